//! Warnings for names that nothing reads. A name that starts with `_` is left alone, as is all of `std`.

use super::Checker;
use crate::compiler::yeast::habits;
use crate::compiler::yeast::ir::{FunctionId, LocalId};
use crate::compiler::yeast::names::{Function, Item, ModuleId};
use crate::source::Span;

pub(super) fn warn(checker: &mut Checker<'_>) {
    let declarations = checker.declarations;
    let is_own = |module: ModuleId| !declarations.modules[module.0].is_built_in;
    let mut locals: Vec<LocalId> =
        checker.uses.unread.iter().filter(|&(_, &module)| is_own(module)).map(|(&id, _)| id).collect();
    for (id, function) in (0..).map(FunctionId).zip(&declarations.functions) {
        if matches!(function, Function::Named(named) if is_own(named.module))
            && !checker.uses.callbacks.contains(&id)
        {
            let parameters = checker.program.functions[id.0].parameters.iter();
            locals.extend(parameters.filter(|parameter| checker.uses.unread_parameters.contains(parameter)));
        }
    }
    let locals = locals.into_iter().filter_map(|id| checker.program.locals[id.0].name.clone());
    let mut unused: Vec<(Span, String, String)> = locals
        .filter(|(name, _)| !name.starts_with('_') && &**name != "self")
        .map(|(name, span)| {
            (span, format!("nothing reads `{name}`"), format!("remove it, or call it `_{name}`"))
        })
        .collect();

    for (module, names) in (0..).map(ModuleId).zip(&declarations.names).filter(|&(module, _)| is_own(module))
    {
        for (name, &(item, span)) in names.iter().filter(|(_, (item, _))| !checker.uses.items.contains(item))
        {
            let hint = match item {
                Item::Function(_) if let Some(habit) = habits::for_callback(name) => habit.into(),
                Item::Function(_) if module != ModuleId::MAIN && ["update", "draw"].contains(name) => {
                    "each frame calls only the main file's, so call this one from there".into()
                }
                // A file may be used only for its statements.
                Item::Module(used) if is_own(used) => continue,
                _ if name.starts_with('_') => continue,
                Item::Module(_) => "remove this `use`".into(),
                // A file that several games share offers more than each of them needs.
                _ if module != ModuleId::MAIN => continue,
                _ => format!("remove it, or call it `_{name}`"),
            };
            unused.push((span, format!("nothing uses `{name}`"), hint));
        }
    }
    // Only the first are kept, and which those are must not depend on a hash.
    unused.sort_by_key(|(span, ..)| (span.file, span.start));
    for (span, message, hint) in unused {
        checker.warn(span, message, hint);
    }
}
