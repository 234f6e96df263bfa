//! Standard output and error, written from a thread so that a full or closed pipe never stops the window.

use std::io;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Condvar, Mutex};
use std::thread;
use std::time::Duration;

use crate::source::printable;

/// While this much waits for a reader, more is dropped.
const MAX_WAITING: usize = 16 << 20;
/// How long quitting waits for a reader.
const MAX_WAIT_AT_EXIT: Duration = Duration::from_secs(1);

pub(super) struct BackgroundWriter {
    chunks: Sender<Vec<u8>>,
    /// The bytes not yet written, and a signal that they have become fewer.
    waiting: Arc<(Mutex<usize>, Condvar)>,
}

impl BackgroundWriter {
    pub fn new(mut write: impl FnMut(&[u8]) -> io::Result<()> + Send + 'static) -> Self {
        let (chunks, received) = mpsc::channel::<Vec<u8>>();
        let waiting = Arc::new((Mutex::new(0), Condvar::new()));
        let shared = Arc::clone(&waiting);
        thread::spawn(move || {
            for chunk in received {
                // With nobody reading, the text is still on the screen.
                _ = write(&chunk);
                if let Ok(mut waiting) = shared.0.lock() {
                    *waiting -= chunk.len();
                }
                shared.1.notify_one();
            }
        });
        Self { chunks, waiting }
    }

    pub fn write(&self, bytes: &[u8]) {
        if let Ok(mut waiting) = self.waiting.0.lock()
            && !bytes.is_empty()
            && *waiting < MAX_WAITING
        {
            *waiting += bytes.len();
            _ = self.chunks.send(bytes.to_vec());
        }
    }

    /// Writes a message. It may quote a file's name, so it is made printable.
    pub fn line(&self, text: impl std::fmt::Display) {
        self.write(
            text.to_string()
                .lines()
                .map(|line| format!("{}\n", printable(line)))
                .collect::<String>()
                .as_bytes(),
        );
    }
}

impl Drop for BackgroundWriter {
    fn drop(&mut self) {
        if let Ok(waiting) = self.waiting.0.lock() {
            drop(self.waiting.1.wait_timeout_while(waiting, MAX_WAIT_AT_EXIT, |waiting| *waiting > 0));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};

    use super::*;

    #[test]
    fn a_flood_into_a_pipe_that_nobody_reads_is_cut_short() {
        let (mut reader, mut writer) = io::pipe().unwrap();
        let background = BackgroundWriter::new(move |bytes| writer.write_all(bytes));
        for _ in 0..100 {
            background.write(&vec![b'x'; 1 << 20]);
        }
        let reading = thread::spawn(move || reader.read_to_end(&mut Vec::new()).unwrap());
        drop(background);
        assert_eq!(reading.join().unwrap(), MAX_WAITING);
    }
}
