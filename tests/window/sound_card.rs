//! A sound device that plays in real time, and can be listened to.

use std::io::Read;
use std::process::Stdio;

use crate::desktop::{Desktop, Process, wait_until};

const RATE: usize = 48_000;

pub struct SoundCard<'a> {
    desktop: &'a Desktop,
    pub server: Process,
}

impl<'a> SoundCard<'a> {
    pub fn plug_in(desktop: &'a Desktop) -> Self {
        let mut command = desktop.command("pulseaudio");
        command
            .args(["-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm=yes"])
            .arg(format!("--load=module-null-sink sink_name=card rate={RATE} norewinds=1"))
            .arg(format!(
                "--load=module-native-protocol-unix auth-anonymous=1 socket={}",
                desktop.path("sound").display()
            ));
        let server = Process::start(command.stderr(Stdio::null()));
        wait_until("the sound server", || {
            desktop.command("pactl").arg("info").output().unwrap().status.success()
        });
        Self { desktop, server }
    }

    pub fn is_in_use(&self) -> bool {
        !self
            .desktop
            .command("pactl")
            .args(["list", "short", "sink-inputs"])
            .output()
            .unwrap()
            .stdout
            .is_empty()
    }

    #[track_caller]
    pub fn hears(&self, hertz: f64) {
        self.hears_on_each_side([hertz; 2]);
    }

    /// Listens until a quarter of a second holds these pitches, left and right, to within one part in a hundred.
    #[track_caller]
    pub fn hears_on_each_side(&self, hertz: [f64; 2]) {
        let mut command = self.desktop.command("parec");
        command.args([
            "-d",
            "card.monitor",
            "--format=s16le",
            "--channels=2",
            "--rate=48000",
            "--latency-msec=20",
        ]);
        let mut recorder = Process::start(command.stdout(Stdio::piped()));
        wait_until(&format!("tones of {hertz:?} Hz"), || {
            let mut bytes = vec![0; RATE / 4 * 4];
            recorder.0.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
            let samples: Vec<i16> =
                bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect();
            (0..2).all(|side| {
                let samples: Vec<i16> = samples.iter().skip(side).step_by(2).copied().collect();
                pitch(&samples).is_some_and(|heard| (heard / hertz[side] - 1.0).abs() < 0.01)
            })
        });
    }
}

/// From the usual time between upward swings, which a gap on a busy machine does not change.
fn pitch(samples: &[i16]) -> Option<f64> {
    let swings: Vec<usize> =
        (1..samples.len()).filter(|&at| samples[at - 1] < 300 && samples[at] >= 300).collect();
    let mut spans: Vec<usize> = swings.windows(9).map(|eight| eight[8] - eight[0]).collect();
    spans.sort_unstable();
    (spans.len() > 20).then(|| 8.0 * RATE as f64 / spans[spans.len() / 2] as f64)
}
