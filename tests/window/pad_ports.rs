//! Stand-in gamepads on the far side of the real gilrs. `pad_ports/evdev.c` tells how they work.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::desktop::Desktop;
use crate::running::Running;

const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/window/pad_ports");

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    // Another run of the tests may have the last one loaded, so it is replaced and not written over.
    let (draft, library) = (folder.join(format!("evdev-{}.so", std::process::id())), folder.join("evdev.so"));
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o"]).arg(&draft).arg(Path::new(SOURCES).join("evdev.c"));
    assert!(compiler.status().expect("a C compiler is needed").success());
    fs::rename(draft, &library).unwrap();
    library
});

/// A button's code, or an axis's with a value that presses it and the one at which it rests.
#[derive(Clone, Copy, Debug)]
pub enum Input {
    Key(u16),
    Axis(u16, i32, i32),
}

pub struct Pad {
    events: File,
    path: PathBuf,
}

impl Desktop {
    /// Starts Bakebox with the pads that are, or will be, plugged into this desktop.
    pub fn start_with_pads(&self, arguments: &[&str]) -> Running<'_> {
        fs::create_dir_all(self.path("pads")).unwrap();
        self.start(|command| {
            let command = command.env("LD_PRELOAD", &*LIBRARY).env("PADS", self.path("pads"));
            command.env("GILRS_DISABLE_UDEV", "1").args(arguments)
        })
    }

    pub fn plug(&self, port: usize, model: &str) -> Pad {
        let [pad] = self.plug_together([(port, model)]);
        pad
    }

    /// As when a hub is plugged in.
    pub fn plug_together<const N: usize>(&self, pads: [(usize, &str); N]) -> [Pad; N] {
        let waiting = pads.map(|(port, model)| {
            let description = fs::read_to_string(format!("{SOURCES}/{model}.pad")).unwrap();
            self.write(&format!("pads/{port}.pad"), &description);
            let fifo = self.path(&format!("event{port}"));
            assert!(self.command("mkfifo").arg(&fifo).status().unwrap().success());
            let events = File::options().read(true).write(true).open(&fifo).unwrap();
            (fifo, Pad { events, path: self.path(&format!("pads/event{port}")) })
        });
        waiting.map(|(fifo, pad)| {
            fs::rename(fifo, &pad.path).unwrap();
            pad
        })
    }
}

impl Pad {
    pub fn press(&self, input: Input) {
        match input {
            Input::Key(code) => self.send(1, code, 1),
            Input::Axis(code, pressed, _) => self.send(3, code, pressed),
        }
    }

    pub fn release(&self, input: Input) {
        match input {
            Input::Key(code) => self.send(1, code, 0),
            Input::Axis(code, _, rest) => self.send(3, code, rest),
        }
    }

    pub fn tap(&self, inputs: &[Input]) {
        for &input in inputs {
            self.press(input);
            self.release(input);
        }
    }

    pub fn unplug(self) {
        fs::remove_file(self.path).unwrap();
    }

    /// Writes a `struct input_event`, and the report that ends it.
    fn send(&self, kind: u16, code: u16, value: i32) {
        let time = [0; 2 * size_of::<usize>()];
        let event =
            [&time[..], &kind.to_ne_bytes(), &code.to_ne_bytes(), &value.to_ne_bytes(), &time, &[0; 8]];
        (&self.events).write_all(&event.concat()).unwrap();
    }
}
