//! The screens that can lie over the shelf or the game.

use super::context::Context;
use super::controls::Controls;
use super::menu::Menu;
use super::message::Message;
use super::screen::Screen;
use super::slots::Slots;
use super::step::Destination;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Layer {
    Menu(Menu),
    Slots(Slots),
    Controls(Controls),
    Message(Message),
}

impl Layer {
    pub fn open(destination: Destination, context: &Context<'_>) -> Self {
        match destination {
            Destination::Menu(page) => Self::Menu(Menu::new(page)),
            Destination::Slots(action) => Self::Slots(Slots::new(action, context)),
            Destination::Controls => Self::Controls(Controls::default()),
            Destination::About(entry) => Self::Message(Message::about(&context.shelf[entry].about)),
        }
    }

    pub fn screen(&self) -> &dyn Screen {
        match self {
            Self::Menu(screen) => screen,
            Self::Slots(screen) => screen,
            Self::Controls(screen) => screen,
            Self::Message(screen) => screen,
        }
    }

    pub fn screen_mut(&mut self) -> &mut dyn Screen {
        match self {
            Self::Menu(screen) => screen,
            Self::Slots(screen) => screen,
            Self::Controls(screen) => screen,
            Self::Message(screen) => screen,
        }
    }
}
