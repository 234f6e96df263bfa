//! Calls through a value. bakerVM cannot jump through one, so each type of function has a routine that reads the
//! value's number and finds the code by halving.

use std::collections::HashMap;

use super::Lowered;
use crate::compiler::emitter::{DISCARD, Emitter, Label, SCRATCH, Term};
use crate::compiler::yeast::types::Type;
use crate::cpu::baker::instruction::{Condition, Instruction, Target};
use crate::device::signal::HeapSignal;

#[derive(Default)]
pub(super) struct Dispatchers {
    /// In the order in which they were first needed.
    dispatchers: Vec<Dispatcher>,
    places: HashMap<Type, usize>,
    /// Each function's number among those of its type, by its entry.
    numbers: HashMap<Label, usize>,
}

struct Dispatcher {
    entry: Label,
    is_called: bool,
    functions: Vec<Callee>,
}

struct Callee {
    entry: Label,
    takes_closure: bool,
}

impl Dispatchers {
    /// What to call with the arguments and then a function of type `ty` on the stack.
    pub fn entry(&mut self, emitter: &mut Emitter, ty: &Type) -> Label {
        let dispatcher = self.of(emitter, ty);
        dispatcher.is_called = true;
        dispatcher.entry
    }

    /// Returns the number that stands for the function.
    pub fn add_function(
        &mut self,
        emitter: &mut Emitter,
        ty: &Type,
        entry: Label,
        takes_closure: bool,
    ) -> usize {
        if let Some(&number) = self.numbers.get(&entry) {
            return number;
        }
        let functions = &mut self.of(emitter, ty).functions;
        let number = functions.len();
        functions.push(Callee { entry, takes_closure });
        self.numbers.insert(entry, number);
        number
    }

    fn of(&mut self, emitter: &mut Emitter, ty: &Type) -> &mut Dispatcher {
        let place = *self.places.entry(ty.clone()).or_insert_with(|| {
            self.dispatchers.push(Dispatcher {
                entry: emitter.code.named_label(),
                is_called: false,
                functions: Vec::new(),
            });
            self.dispatchers.len() - 1
        });
        &mut self.dispatchers[place]
    }

    pub fn write(self, emitter: &mut Emitter) -> Lowered {
        for Dispatcher { entry, functions, .. } in
            self.dispatchers.iter().filter(|dispatcher| dispatcher.is_called)
        {
            emitter.code.place(*entry);
            if functions.len() > 1 {
                emitter.code.emit(Instruction::Dup(Target::Stack))?;
                emitter.push(&Term::int(0))?;
                emitter.code.emit(Instruction::Sig(HeapSignal::heap_item.into()))?;
                emitter.code.emit(Instruction::Mov(SCRATCH[0], Target::Stack))?;
            }
            halve(emitter, functions, 0)?;
        }
        Ok(())
    }
}

/// Jumps to the one of `functions` whose number is in the scratch cell. They are numbered from `first`.
fn halve(emitter: &mut Emitter, functions: &[Callee], first: usize) -> Lowered {
    match functions {
        // The program has no value of this type, so the call is never made.
        [] => emitter.code.emit(Instruction::Halt),
        [only] => {
            if !only.takes_closure {
                emitter.code.emit(Instruction::Mov(DISCARD, Target::Stack))?;
            }
            emitter.code.jump(Condition::Always, only.entry)
        }
        _ => {
            let ((lower, upper), in_upper) = (functions.split_at(functions.len() / 2), emitter.code.label());
            emitter.compare(&Term::variable(SCRATCH[0], None), &Term::int(first + lower.len()))?;
            emitter.code.jump(Condition::GreaterOrEqual, in_upper)?;
            halve(emitter, lower, first)?;
            emitter.code.place(in_upper);
            halve(emitter, upper, first + lower.len())
        }
    }
}
