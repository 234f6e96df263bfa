//! Does slow jobs one after another, so that no frame waits for a disk or an encoder.

use std::sync::mpsc::{self, Sender};
use std::thread;

type Job = Box<dyn FnOnce() + Send>;

/// Dropping it waits for the last job.
pub(super) struct Worker(Sender<Job>);

impl Worker {
    pub fn new() -> Self {
        let (sender, jobs) = mpsc::channel::<Job>();
        thread::spawn(move || {
            for job in jobs {
                job();
            }
        });
        Self(sender)
    }

    pub fn give(&self, job: impl FnOnce() + Send + 'static) {
        _ = self.0.send(Box::new(job));
    }

    /// Returns once every job given so far is done.
    pub fn wait(&self) {
        let (working, done) = mpsc::channel::<()>();
        self.give(move || drop(working));
        _ = done.recv();
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.wait();
    }
}
