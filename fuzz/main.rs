//! Fuzzes the target that `FUZZ_TARGET` names, from seeds that it writes to the folder `corpus`.
#![no_main]

use std::sync::LazyLock;

use bakebox::fuzzing::{TARGETS, feed, seeds};

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("FUZZ_TARGET").unwrap_or_default());

fn sow() {
    assert!(TARGETS.contains(&TARGET.as_str()), "the target must be one of {TARGETS:?}");
    std::fs::create_dir_all("corpus").unwrap();
    for (number, seed) in seeds(&TARGET).iter().enumerate() {
        std::fs::write(format!("corpus/seed-{number}"), seed).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(init: sow(), |bytes: &[u8]| feed(&TARGET, bytes));
