//! A WAV file that is written as its sound is made.

use std::fmt::Display;
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::anyhow;

use crate::SAMPLE_RATE;

/// The format counts its bytes in 32 bits.
const MAX_SAMPLES: u32 = u32::MAX / 2 - 2 * SAMPLE_RATE;

pub(crate) struct WavFile {
    path: PathBuf,
    writer: hound::WavWriter<BufWriter<File>>,
}

impl WavFile {
    pub fn create(path: &Path) -> anyhow::Result<Self> {
        let format = hound::WavSpec {
            channels: 1,
            sample_rate: SAMPLE_RATE,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        let writer = hound::WavWriter::create(path, format).map_err(|cause| failure(path, cause))?;
        Ok(Self { path: path.into(), writer })
    }

    pub fn append(&mut self, samples: &[i16]) -> anyhow::Result<()> {
        if self.writer.len() >= MAX_SAMPLES {
            return Err(failure(&self.path, "WAV's limit is 4 GiB"));
        }
        for &sample in samples {
            self.writer.write_sample(sample).map_err(|cause| failure(&self.path, cause))?;
        }
        Ok(())
    }

    pub fn finish(self) -> anyhow::Result<()> {
        self.writer.finalize().map_err(|cause| failure(&self.path, cause))
    }
}

fn failure(path: &Path, cause: impl Display) -> anyhow::Error {
    anyhow!("cannot write {}: {cause}", path.display())
}
