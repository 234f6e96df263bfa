//! Follows the interpreter through hot code, and has each instruction translated just before it runs.

use super::builder::{Builder, Flow};
use super::op::Op;
use super::run::{MAX_UNPAID, Progress};
use super::{link, translate};

/// A recording may have strayed into code that runs once, so after this many instructions it waits to get hot again.
const MAX_INSTRUCTIONS: usize = 2048;

/// Runs the program for as long as the recording lasts.
#[inline(never)]
pub(super) fn record(mut builder: Builder<'_, '_>) -> Progress {
    let progress = follow(&mut builder);
    builder.cache.threaded.extend(&builder.cache.ops);
    progress
}

fn follow(builder: &mut Builder<'_, '_>) -> Progress {
    let mut progress = Ok(None);
    for _ in 0..MAX_INSTRUCTIONS {
        let Some(&instruction) = builder.program.get(builder.snapshot.next as usize) else { break };
        if builder.cache.is_full() || builder.bus.cycles_left == 0 || progress != Ok(None) {
            break;
        }
        if between_instructions(builder) == Flow::Ended {
            return progress;
        }
        match translate::instruction(builder, instruction) {
            Some(Flow::Onward) => progress = builder.machine.step(builder.program, builder.bus),
            Some(Flow::Ended) => return progress,
            None => {
                builder.interpret();
                return progress;
            }
        }
        // Instructions that leave no operation take time to record all the same.
        builder.cache.spend(size_of::<Op>());
    }
    let exit = builder.guard_exit();
    builder.emit(Op::Leave { exit });
    progress
}

/// Joins earlier code if it can, and keeps the snapshot, the registers and the unpaid instructions within limits.
fn between_instructions(builder: &mut Builder<'_, '_>) -> Flow {
    builder.spill_excess();
    if !builder.snapshot.tried_linking {
        let flow =
            if builder.is_out_of_registers() { link::go_to_entry(builder) } else { link::arrive(builder) };
        if flow == Flow::Ended {
            return Flow::Ended;
        }
        builder.snapshot.tried_linking = true;
    }
    if builder.snapshot.unpaid == MAX_UNPAID {
        builder.pay();
    }
    Flow::Onward
}
