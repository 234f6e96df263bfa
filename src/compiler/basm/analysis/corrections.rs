//! Release 0.1.0 took shortcuts that give a wrong result in a few programs. Save states belong to exact code, so
//! each shortcut is still taken wherever it is safe.
//!
//! The first pass takes them all, which gives the release's code, and notes a [`Hazard`] at each. If any hazard proves
//! real, a second pass avoids just those shortcuts. The passes know a site by how many came before it.

use std::collections::HashSet;

use super::effects::EffectAnalysis;
use super::flow::{Node, Solution};
use crate::compiler::emitter::{Linked, Term};
use crate::cpu::baker::instruction::Type;

/// What would make a shortcut wrong.
pub(super) enum Hazard {
    Certain,
    /// Working out the second term may change the first, so it matters when that is read.
    Overwritten(Term, Term),
    /// The indices of these places are worked out twice, and may not come out the same.
    Swap(Term, Term),
    /// `x - x` stands for zero.
    Infinite(Node),
    /// The same, and the greater of `x` and `-x` stands for its size.
    InfiniteOrAddr(Node),
    /// A cast to this type is left out, since the value is declared to have it.
    OtherType(Node, Type),
}

#[derive(Default)]
pub(in crate::compiler::basm) struct Corrections {
    /// The sites that this pass corrects.
    needed: HashSet<usize>,
    sites: usize,
    hazards: Vec<(usize, Hazard)>,
}

impl Corrections {
    /// Whether to correct the next site. Every pass must ask at the same sites, so one without a hazard asks too.
    pub(super) fn applies(&mut self, hazard: Option<Hazard>) -> bool {
        self.sites += 1;
        if let Some(hazard) = hazard {
            self.hazards.push((self.sites, hazard));
        }
        self.needed.contains(&self.sites)
    }

    /// The corrections for a second pass, if `program` needs any.
    pub(super) fn check(self, solution: &Solution, program: &Linked) -> Option<Self> {
        let mut effects = EffectAnalysis::new(program, solution);
        let mut needed = HashSet::new();
        for (site, hazard) in self.hazards {
            let is_real = match hazard {
                Hazard::Certain => true,
                Hazard::Overwritten(first, later) => effects.may_change(&later, &first),
                Hazard::Swap(a, b) => effects.may_disturb_a_swap(&a, &b),
                Hazard::Infinite(node) => solution.values(node).may_be_infinite(),
                Hazard::InfiniteOrAddr(node) => {
                    solution.values(node).may_be_infinite() || solution.values(node).may_be(Type::Addr)
                }
                Hazard::OtherType(node, to) => solution.values(node).may_change_when_cast(to),
            };
            if is_real {
                needed.insert(site);
            }
        }
        (!needed.is_empty()).then(|| Self { needed, ..Self::default() })
    }
}
