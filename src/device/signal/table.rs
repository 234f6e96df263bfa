//! Every signal, in blocks of a hundred numbers. Images store a signal's number, so a new row goes at the end of its
//! block.

use super::Row;
use crate::device::event::Button;
use crate::source::Symbols;

/// Makes a [`Row`] of each `name(parameter: Type as Role = default, …) -> Result { body }`. A `#[field = value, …]`
/// before it sets those of its `Effects` that are not the default. Without `as`, a parameter's `Role` is `Plain`. Only a
/// language with optional arguments uses a default.
macro_rules! rows {
    ($bus:ident; $(
        $(#[$($effect:ident = $value:expr),*])*
        $name:ident($($parameter:ident: $type:ty $(as $role:ident)? $(= $default:literal)?),*) $(-> $result:ty)? $body:block
    )*) => {
        /// Each row's number, by its name.
        #[allow(non_camel_case_types, dead_code)]
        #[derive(Clone, Copy)]
        pub(crate) enum RowName { $($name),* }

        pub(super) const ROWS: &[$crate::device::signal::Row] = &[$({
            #[allow(unused_imports)]
            use $crate::device::signal::{argument::{self, Answer, Argument}, Effects, Parameter, Role, Row};

            type Answered = rows!(@result $($result)?);
            const PARAMETERS: &[Parameter] = &[$(Parameter {
                name: stringify!($parameter),
                kind: <$type as Argument>::KIND,
                takes_fraction: <$type as Argument>::TAKES_FRACTION,
                role: rows!(@role $($role)?),
                default: rows!(@default $($default)?),
            }),*];
            Row {
                name: stringify!($name),
                parameters: PARAMETERS,
                result: <Answered as Answer>::KIND,
                #[allow(clippy::needless_update)]
                effects: Effects { $($($effect: $value,)*)* ..Effects::NONE },
                run: |#[allow(unused_variables)] $bus, arguments| {
                    let [$($parameter),*] = arguments else {
                        return Err(argument::missing(PARAMETERS, arguments.len()));
                    };
                    $(let $parameter: $type = argument::read(stringify!($parameter), $parameter)?;)*
                    let answer: Answered = $body;
                    Ok(answer.outcome())
                },
            }
        }),*];
    };
    (@role) => { Role::Plain };
    (@role $role:ident) => { Role::$role };
    (@default) => { None };
    (@default $default:literal) => { Some($default) };
    (@result) => { () };
    (@result $result:ty) => { $result };
}

pub(super) mod basic;
mod drawing;
pub(super) mod heap;
mod input;
mod levels;
pub(super) mod numbers;
mod sound;

/// How many numbers each block has to itself.
pub(super) const BLOCK_SIZE: u16 = 100;

pub(super) static BLOCKS: [&[Row]; 7] =
    [basic::ROWS, drawing::ROWS, sound::ROWS, input::ROWS, levels::ROWS, heap::ROWS, numbers::ROWS];

/// Names for the numbers that signals take.
pub(crate) fn constants() -> Symbols {
    let others =
        [basic::CONSTANTS, drawing::CONSTANTS, sound::CONSTANTS, input::CONSTANTS, levels::CONSTANTS];
    let others = others.into_iter().flatten().map(|&(name, number)| (name.to_owned(), number));
    let buttons =
        Button::ALL.map(|button| (format!("BUTTON_{}", button.name()).to_uppercase(), button.bit().into()));
    others.chain(buttons).collect()
}
