//! What a state holds of a console, and what makes it one that can run.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::packing;
use crate::console::{Activity, Console, MAX_FRAMES};
use crate::device::Devices;
use crate::source::printable;

/// A machine at every limit at once unpacks to less. Most of it is for the heap.
const MAX_BYTES: usize = 128 << 20;
const MAX_INSTRUCTIONS: u64 = 1 << 62;
const MAX_FAULT_BYTES: usize = 64 << 10;

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    #[serde(rename = "devices")]
    devices: Cow<'a, Devices>,
    #[serde(rename = "cpu", with = "serde_bytes")]
    cpu: Vec<u8>,
    #[serde(rename = "activity")]
    activity: Cow<'a, Activity>,
    #[serde(rename = "instructions")]
    instructions: u64,
}

/// A packed machine that never left this process. Cloning it is cheap.
#[derive(Clone)]
pub(in crate::console) struct Snapshot(Arc<[u8]>);

impl Snapshot {
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// A measure of the work that it took.
    pub fn unpacked_length(&self) -> usize {
        packing::unpacked_length(&self.0).unwrap_or(0)
    }
}

impl Console {
    pub(in crate::console) fn snapshot(&self) -> Snapshot {
        let machine = Stored {
            devices: Cow::Borrowed(&self.devices),
            cpu: self.cpu.state(),
            activity: Cow::Borrowed(&self.activity),
            instructions: self.instructions,
        };
        Snapshot(packing::pack(&machine).into())
    }

    pub(in crate::console) fn restore(&mut self, snapshot: &Snapshot) {
        let restored = packing::unpack_own(&snapshot.0).and_then(|machine| self.adopt(machine));
        restored.expect("a console can be as it once was");
    }

    pub(super) fn restore_untrusted(&mut self, packed: &[u8]) -> Option<()> {
        let machine = packing::unpack(packed, MAX_BYTES).filter(|machine| self.is_valid(machine))?;
        self.adopt(machine)
    }

    fn is_valid(&self, Stored { devices, cpu, activity, instructions }: &Stored<'_>) -> bool {
        let is_safe_to_show = |text: String| {
            text.len() <= MAX_FAULT_BYTES && printable(&text) == text.replace(['\n', '\t'], " ")
        };
        devices.frame <= MAX_FRAMES
            && *instructions <= MAX_INSTRUCTIONS
            && devices.is_valid(self.cartridge.assets(), self.cartridge.info().screen)
            && packing::is_modest(cpu)
            && !matches!(&**activity, Activity::Faulted(fault) if !is_safe_to_show(fault.to_string()))
    }

    fn adopt(&mut self, machine: Stored<'_>) -> Option<()> {
        self.cpu.restore(&machine.cpu).ok()?;
        self.devices = machine.devices.into_owned();
        self.activity = machine.activity.into_owned();
        self.instructions = machine.instructions;
        self.unflipped.take();
        self.forget_output();
        Some(())
    }
}
