//! Finds values that are left on the stack again and again, by following the stack's depth through the code.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::cpu::baker::instruction::{Condition, Instruction, Target};

/// How many instructions are looked at in one program. After that, nothing more is found.
const MAX_STEPS: usize = 4_000_000;
/// How far calls within calls are followed.
const MAX_CALLS_FOLLOWED: usize = 200;
/// Code that takes more values than this from its caller takes them in a loop.
const MAX_TAKEN: i32 = 512;

/// What code does to the depth of the stack, on the paths that take the most from it.
#[derive(Clone, Copy, Default)]
struct Summary {
    lowest: i32,
    /// `None` if it never returns.
    at_return: Option<i32>,
}

pub(super) struct LeakAnalysis<'a> {
    code: &'a [Instruction],
    /// For each `ret`, the addresses that it may return to.
    returns: HashMap<u32, Vec<u32>>,
    /// By the address that is called. It is `None` where the analysis gave up.
    summaries: HashMap<u32, Option<Summary>>,
    steps_left: usize,
}

impl<'a> LeakAnalysis<'a> {
    pub fn new(code: &'a [Instruction]) -> Self {
        let mut leaks =
            Self { code, returns: HashMap::new(), summaries: HashMap::new(), steps_left: MAX_STEPS };
        leaks.find_returns();
        leaks
    }

    /// Whether the value that was pushed just before `address` is never taken, and that push can come round again.
    pub fn is_leaked(&mut self, address: u32) -> bool {
        let is_never_taken = self.walk(address, None).is_some();
        is_never_taken && self.leads_to(address, address - 1) == Some(true)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        (self.steps_left > 0).then_some(())
    }

    /// Where the instruction at `address` goes on to, stepping over a call.
    fn successors(&self, address: u32) -> impl Iterator<Item = u32> + use<> {
        match self.code.get(address as usize) {
            None | Some(Instruction::Ret | Instruction::Halt) => [None, None],
            Some(&Instruction::Jump(Condition::Always, to)) => [Some(to), None],
            Some(&Instruction::Jump(_, to)) => [Some(to), Some(address + 1)],
            Some(_) => [Some(address + 1), None],
        }
        .into_iter()
        .flatten()
    }

    fn find_returns(&mut self) -> Option<()> {
        let mut callers: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for (address, instruction) in (0..).zip(self.code) {
            if let Instruction::Call(entry) = *instruction {
                callers.entry(entry).or_default().push(address + 1);
            }
        }
        for (entry, after_calls) in callers {
            let (mut pending, mut seen) = (vec![entry], HashSet::from([entry]));
            while let Some(address) = pending.pop() {
                self.spend(1)?;
                if self.code.get(address as usize) == Some(&Instruction::Ret) {
                    self.spend(after_calls.len())?;
                    self.returns.entry(address).or_default().extend(&after_calls);
                }
                pending.extend(self.successors(address).filter(|&next| seen.insert(next)));
            }
        }
        Some(())
    }

    /// Follows every path from `start`, at a depth of 0.
    ///
    /// Inside a call, `call_depth` is how many are open, and a path ends at its `ret`. Otherwise it goes on after each
    /// caller, and the walk fails at the first value that it takes from below.
    fn walk(&mut self, start: u32, call_depth: Option<usize>) -> Option<Summary> {
        let floor = if call_depth.is_some() { -MAX_TAKEN } else { 0 };
        let mut summary = Summary::default();
        let (mut pending, mut depths) = (vec![(start, 0)], HashMap::new());
        while let Some((address, mut depth)) = pending.pop() {
            self.spend(1)?;
            if depths.get(&address).is_some_and(|&lowest| lowest <= depth) {
                continue;
            }
            depths.insert(address, depth);
            let change = match self.code.get(address as usize) {
                Some(&Instruction::Call(entry)) => self.summary(entry, call_depth.unwrap_or(0) + 1)?,
                Some(Instruction::Ret) if call_depth.is_some() => {
                    summary.at_return = Some(summary.at_return.map_or(depth, |other| other.min(depth)));
                    continue;
                }
                Some(Instruction::Ret) => {
                    pending
                        .extend(self.returns.get(&address).into_iter().flatten().map(|&next| (next, depth)));
                    continue;
                }
                Some(&other) => Summary { lowest: net_change(other), at_return: Some(net_change(other)) },
                None => continue,
            };
            summary.lowest = summary.lowest.min(depth.saturating_add(change.lowest));
            if summary.lowest < floor {
                return None;
            }
            if let Some(net) = change.at_return {
                depth = depth.saturating_add(net);
                pending.extend(self.successors(address).map(|next| (next, depth)));
            }
        }
        Some(summary)
    }

    fn summary(&mut self, entry: u32, call_depth: usize) -> Option<Summary> {
        if let Some(&known) = self.summaries.get(&entry) {
            return known;
        }
        if call_depth > MAX_CALLS_FOLLOWED {
            return None;
        }
        // A recursive call counts as never returning, so the paths without one decide.
        self.summaries.insert(entry, Some(Summary::default()));
        let summary = self.walk(entry, Some(call_depth));
        self.summaries.insert(entry, summary);
        summary
    }

    fn leads_to(&mut self, start: u32, goal: u32) -> Option<bool> {
        // Code that was entered by a call returns to that call alone, which is stepped over anyway.
        let (mut pending, mut seen) = (vec![(start, false)], HashSet::new());
        while let Some((address, is_called)) = pending.pop() {
            self.spend(1)?;
            if address == goal {
                return Some(true);
            }
            if !seen.insert((address, is_called)) {
                continue;
            }
            if let Some(&Instruction::Call(entry)) = self.code.get(address as usize) {
                pending.push((entry, true));
            }
            if let Some(after_calls) = self.returns.get(&address).filter(|_| !is_called) {
                pending.extend(after_calls.iter().map(|&next| (next, false)));
            }
            pending.extend(self.successors(address).map(|next| (next, is_called)));
        }
        Some(false)
    }
}

/// How many more values the stack holds after `instruction`, which is no call.
fn net_change(instruction: Instruction) -> i32 {
    let on_stack = |target: Target| i32::from(target == Target::Stack);
    match instruction {
        Instruction::Push(to, _) => on_stack(to),
        Instruction::Mov(to, from) => on_stack(to) - on_stack(from),
        Instruction::Arithmetic(_, _, from) => -on_stack(from),
        Instruction::Dup(_) => 1,
        Instruction::Sig(signal) => i32::from(signal.result().is_some()) - signal.parameters().len() as i32,
        _ => 0,
    }
}
