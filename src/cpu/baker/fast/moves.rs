//! Parallel moves, which put a path's values into the registers where earlier code expects them.

use super::builder::Builder;
use super::cache::Cache;
use super::op::{Op, Unary};
use super::register::Register;

/// How many operations back a value can still be given another register.
const MAX_RENAMING_DISTANCE: usize = 96;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub to: Register,
    pub from: Register,
}

/// Does `moves` as if all at once, before a jump to the operation `target`.
pub(super) fn emit_parallel(builder: &mut Builder<'_, '_>, mut moves: Vec<Move>, target: usize) {
    moves.sort_unstable();
    moves.dedup();
    let nearest = builder.cache.ops.len().saturating_sub(MAX_RENAMING_DISTANCE);
    coalesce(builder.cache, &mut moves, nearest.max(builder.first_op).max(target));
    moves.retain(|Move { to, from }| to != from);

    while !moves.is_empty() {
        let is_free = |register: Register| moves.iter().all(|other| other.from != register);
        let Move { to, from } = match moves.iter().position(|candidate| is_free(candidate.to)) {
            Some(index) => moves.remove(index),
            // Only cycles are left, so one value waits in the scratch register.
            None => {
                Move { to: Register::SCRATCH, from: std::mem::replace(&mut moves[0].from, Register::SCRATCH) }
            }
        };
        builder.emit(Op::Unary { function: Unary::Move, to, a: from });
    }
}

/// Saves moves by having operations from `first_op` on put their results where they are wanted.
fn coalesce(cache: &mut Cache, moves: &mut [Move], first_op: usize) {
    // One renaming can free the register that another needs, so there are two rounds.
    for _ in 0..2 {
        for index in 0..moves.len() {
            let Move { to, from } = moves[index];
            let is_still_read = moves.iter().any(|other| other.from == to);
            let must_stay = moves.contains(&Move { to: from, from });
            if is_still_read || must_stay || from.is_constant() || !rename(cache, from, to, first_op) {
                continue;
            }
            for other in moves.iter_mut().filter(|other| other.from == from) {
                other.from = to;
            }
        }
    }
}

/// Renames a register if it is written from `first_op` on and `new` is not used after that. Returns whether it did.
fn rename(cache: &mut Cache, old: Register, new: Register, first_op: usize) -> bool {
    let Some(writer) = (first_op..cache.ops.len()).rfind(|&index| cache.ops[index].writes(old)) else {
        return false;
    };
    let unaffected = cache.side_exits.partition_point(|side_exit| side_exit.op <= writer);
    let (later_ops, later_exits) = (&mut cache.ops[writer + 1..], &mut cache.side_exits[unaffected..]);
    if later_ops.iter().any(|op| op.reads(new) || op.writes(new))
        || later_exits.iter().any(|side_exit| side_exit.snapshot.uses(new))
    {
        return false;
    }
    for input in later_ops.iter_mut().flat_map(Op::inputs_mut) {
        if *input == old {
            *input = new;
        }
    }
    for side_exit in later_exits {
        side_exit.snapshot.rename(old, new);
    }
    *cache.ops[writer].output_mut().expect("it writes `old`") = new;
    true
}
