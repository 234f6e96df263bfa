//! Keys and pad inputs, by the names that the settings file gives them and by those that players try.

mod key;
mod pad_input;

pub(crate) use key::Key;
pub(crate) use pad_input::PadInput;
#[cfg(any(feature = "app", test, fuzzing))]
pub(crate) use pad_input::Sign;
