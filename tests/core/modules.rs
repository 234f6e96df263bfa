//! Reads which module of `src/` uses what. Tests are left out, since they may use anything.

use std::collections::BTreeMap;
use std::fs;

use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree};

use crate::rig::project;

/// From the crate's root, or else from the name of another crate.
pub type Path = Vec<String>;

pub struct Source(BTreeMap<Path, Module>);

#[derive(Default)]
struct Module {
    children: Vec<String>,
    /// What each `use` brings in, under its name here.
    imports: BTreeMap<String, Path>,
    /// All its paths, as they are written.
    paths: Vec<Path>,
}

enum Home {
    Module(Path),
    Outside(Path),
}

impl Source {
    pub fn read() -> Self {
        let (mut modules, mut unread) = (BTreeMap::new(), vec![Path::new()]);
        while let Some(path) = unread.pop() {
            let name = if path.is_empty() { "lib".into() } else { path.join("/") };
            let text = fs::read_to_string(project(&format!("src/{name}.rs"))).expect(&name);
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&text).expect(&name));
            unread.extend(
                module.children.iter().map(|child| [&path[..], std::slice::from_ref(child)].concat()),
            );
            modules.insert(path, module);
        }
        Self(modules)
    }

    /// Each module with each that declares something that it uses.
    pub fn uses_within(&self) -> Vec<(Path, Path)> {
        let within = self.uses().filter_map(|(user, home)| match home {
            Home::Module(used) if !used.is_empty() => Some((user, used)),
            _ => None,
        });
        within.collect()
    }

    /// Each module with each item of another crate that it uses.
    pub fn uses_outside(&self) -> Vec<(Path, Path)> {
        let outside = self.uses().filter_map(|(user, home)| match home {
            Home::Outside(used) => Some((user, used)),
            Home::Module(_) => None,
        });
        outside.collect()
    }

    fn uses(&self) -> impl Iterator<Item = (Path, Home)> {
        let modules = self.0.iter().filter(|(user, _)| !user.is_empty());
        modules.flat_map(|(user, module)| {
            module.paths.iter().map(|path| (user.clone(), self.home_of(path, user)))
        })
    }

    /// Follows `path`, as `user` writes it, through every re-export.
    fn home_of(&self, path: &[String], user: &Path) -> Home {
        let mut here = user.clone();
        for (index, name) in path.iter().enumerate() {
            let module = &self.0[&here];
            match name.as_str() {
                "crate" => here.clear(),
                "super" => _ = here.pop(),
                "self" => {}
                _ if module.children.contains(name) => here.push(name.clone()),
                _ => {
                    return match module.imports.get(name).filter(|import| import[0] != *name) {
                        Some(import) => self.home_of(&[import, &path[index + 1..]].concat(), &here),
                        None if index == 0 => Home::Outside(path.into()),
                        None => Home::Module(here),
                    };
                }
            }
        }
        Home::Module(here)
    }
}

impl Module {
    fn import(&mut self, mut path: Path, tree: &UseTree) {
        let (name, known_as) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.import(path.clone(), tree);
                }
                return;
            }
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(last) => (last.ident.to_string(), None),
            UseTree::Rename(last) => (last.ident.to_string(), Some(last.rename.to_string())),
        };
        path.extend((name != "self").then_some(name));
        self.imports.insert(known_as.unwrap_or_else(|| path[path.len() - 1].clone()), path.clone());
        self.paths.push(path);
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| {
        list.path.is_ident("cfg") && ["test", "any (test , fuzzing)"].contains(&&*list.tokens.to_string())
    })
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(syn::ItemMod { attrs, .. })
            | Item::Use(syn::ItemUse { attrs, .. })
            | Item::Fn(syn::ItemFn { attrs, .. })
            | Item::Impl(syn::ItemImpl { attrs, .. })
                if is_for_tests(attrs) => {}
            Item::Mod(child) if child.content.is_none() => self.children.push(child.ident.to_string()),
            Item::Mod(_) => {}
            Item::Use(import) => self.import(Path::new(), &import.tree),
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        if !is_for_tests(&method.attrs) {
            visit::visit_impl_item_fn(self, method);
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}
