//! The local names that are in sight at one point of a function.

use std::collections::HashMap;
use std::rc::Rc;

use crate::compiler::yeast::ir::LocalId;

#[derive(Default)]
pub(in crate::compiler::yeast) struct Scopes {
    /// Each name's meanings, innermost last, with the depth of the block that declared each.
    meanings: HashMap<Rc<str>, Vec<(LocalId, usize)>>,
    /// The names of each open block.
    blocks: Vec<Vec<Rc<str>>>,
}

impl Scopes {
    pub fn open(&mut self) {
        self.blocks.push(Vec::new());
    }

    pub fn close(&mut self) {
        for name in self.blocks.pop().unwrap_or_default() {
            if let Some(meanings) = self.meanings.get_mut(&name) {
                meanings.pop();
            }
        }
    }

    /// Returns the local that the innermost block already has by this name, if any.
    pub fn declare(&mut self, name: &Rc<str>, local: LocalId) -> Option<LocalId> {
        let depth = self.blocks.len();
        self.blocks.last_mut()?.push(name.clone());
        let meanings = self.meanings.entry(name.clone()).or_default();
        let earlier = meanings.last().filter(|&&(_, block)| block == depth).map(|&(earlier, _)| earlier);
        meanings.push((local, depth));
        earlier
    }

    /// Innermost first.
    pub fn find(&self, name: &str) -> impl Iterator<Item = LocalId> {
        self.meanings.get(name).into_iter().flatten().rev().map(|&(local, _)| local)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.blocks.iter().flatten().map(|name| &**name)
    }
}
