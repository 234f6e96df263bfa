//! Carries out hotkeys, the menus' commands and changes of the settings.

use super::{Request, Shell};
use crate::app::controls::Source;
use crate::app::library::Purpose;
use crate::app::notices::in_one_line;
use crate::app::session::{Motion, Outputs};
use crate::config::{Change, Hotkey, Settings};
use crate::source::Report;
use crate::ui::{self, Command, GameCommand, Input, Press};

/// How the notice about a broken settings file starts.
const BROKEN_SETTINGS: &str = "Settings not applied";

impl Shell {
    pub(super) fn navigate(&mut self, input: Input) {
        if !self.shows_menus() {
            return;
        }
        let mut ui = std::mem::take(&mut self.ui);
        let response = self.with_context(|context| ui.handle(input, context));
        self.ui = ui;
        self.window.needs_redraw |= response.redraw;
        if let Some(cue) = response.cue {
            self.speaker.start_cue(&cue.samples());
        }
        if let Some(command) = response.command {
            self.obey(command);
        }
        self.forget_dismissed_refusal();
    }

    pub(super) fn obey_hotkey(&mut self, hotkey: Hotkey, source: Source) {
        self.window.needs_redraw = true;
        match (hotkey, &mut self.session) {
            (Hotkey::Menu, _) if self.ui.is_open() => self.ui.close(),
            (Hotkey::Menu, Some(session)) => {
                session.slots.refresh();
                self.ui.open_menu();
            }
            (Hotkey::Menu, None) => self.navigate(Input::Press(Press::Back)),
            (Hotkey::Fullscreen, _) => self.settings.set_fullscreen(!self.settings.current.video.fullscreen),
            (Hotkey::Stats, _) => self.window.shows_stats = !self.window.shows_stats,
            (Hotkey::Open, _) if self.is_stand_alone => {}
            (Hotkey::Open, _) => self.obey(Command::OpenFile),
            (Hotkey::Quit, _) => self.obey(Command::Quit),
            (_, None) => {}
            (Hotkey::Rewind | Hotkey::FastForward, Some(session)) => {
                let motion = if hotkey == Hotkey::Rewind { Motion::Rewind } else { Motion::Fast };
                session.game.transport.hold(source, motion);
                self.ui.close();
            }
            (Hotkey::Pause, Some(session)) => session.game.set_paused(!session.game.transport.is_paused),
            (Hotkey::StepFrame, Some(session)) => {
                session.game.set_paused(true);
                self.obey_in_game(GameCommand::StepFrame);
            }
            (Hotkey::NextSlot, Some(session)) => {
                let contents = session.slots.choose_next().map_or("empty".into(), ui::describe_state);
                self.notices.remove(|text| text.starts_with("Slot "));
                self.notices.tell(format!("Slot {}: {}", session.slots.current + 1, contents.to_lowercase()));
            }
            (Hotkey::SaveState | Hotkey::LoadState, Some(session)) => {
                let command =
                    if hotkey == Hotkey::SaveState { GameCommand::SaveState } else { GameCommand::LoadState };
                let slot = session.slots.current;
                self.obey_in_game(command(slot));
            }
            (Hotkey::UndoLoad, _) => self.obey_in_game(GameCommand::UndoLoad),
            (Hotkey::Reset, _) => self.obey_in_game(GameCommand::Reset),
            (Hotkey::SlowMotion, _) => self.obey_in_game(GameCommand::ToggleSlowMotion),
            (Hotkey::Record, _) => self.obey_in_game(GameCommand::ToggleRecording),
            (Hotkey::Screenshot, _) => self.obey_in_game(GameCommand::Screenshot),
            (Hotkey::Gif, _) => self.obey_in_game(GameCommand::Gif),
        }
        self.forget_dismissed_refusal();
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::Play(entry) => self.library.open_entry(entry, Purpose::Open),
            Command::Continue(entry) => self.library.open_entry(entry, Purpose::Continue),
            Command::Game(command) => self.obey_in_game(command),
            Command::BackToShelf => self.go_back_to_shelf(),
            Command::Change(changes) => self.change_settings(changes),
            Command::OpenFile => self.library.choose_file(),
            Command::Quit => self.window.requests.push(Request::Quit),
        }
    }

    fn obey_in_game(&mut self, command: GameCommand) {
        let (seed, notices) = (self.seed(), &mut self.notices);
        let Some(session) = &mut self.session else { return };
        let mut plays_on = false;
        match command {
            GameCommand::Resume => session.game.set_paused(false),
            GameCommand::Reset => {
                session.reset(seed, notices);
                plays_on = true;
            }
            GameCommand::SaveState(slot) => {
                session.slots.choose_and_save(slot, &session.game);
                if self.ui.is_open() {
                    session.slots.refresh();
                }
            }
            GameCommand::LoadState(slot) => plays_on = session.load_slot(slot, notices),
            GameCommand::Continue => plays_on = session.load_kept(notices),
            GameCommand::UndoLoad => plays_on = session.undo_load(notices),
            GameCommand::Rewind => session.game.rewind(session.game.console().frame_rate().into()),
            GameCommand::StepFrame => {
                session.run_frame(&mut Outputs {
                    gamepads: &self.input.gamepads,
                    stdout: &self.stdout,
                    notices,
                });
            }
            GameCommand::ToggleFastForward => session.game.transport.switch(Motion::Fast),
            GameCommand::ToggleSlowMotion => session.game.transport.switch(Motion::Slow),
            GameCommand::ToggleRecording => session.toggle_recording(notices),
            GameCommand::Screenshot => self.captures.save_screenshot(&session.game),
            GameCommand::Gif => {
                notices.tell("Baking a GIF…");
                self.captures.save_gif(&mut session.game);
            }
        }
        if plays_on {
            self.ui.close();
        }
    }

    fn change_settings(&mut self, changes: Vec<Change>) {
        let before = self.settings().clone();
        if let Err(report) = self.settings.change(changes) {
            self.notices.warn(format!("Changed for now, but not saved: {}", in_one_line(&report)));
        }
        for name in ui::hotkeys_left_without_keys(&before, &self.settings.current) {
            self.notices.tell(format!("{name} has no key now"));
        }
        self.follow_settings(&before);
    }

    pub(super) fn reload_settings(&mut self) {
        let before = self.settings().clone();
        self.notices.remove(|text| text.starts_with(BROKEN_SETTINGS));
        match self.settings.reload() {
            // The menus' own writes come back this way too, and change nothing.
            Ok(()) if *self.settings() == before => {}
            Ok(()) => self.notices.tell("Settings applied"),
            Err(mistake) => self.tell_of_settings(&mistake),
        }
        self.follow_settings(&before);
    }

    /// A notice rather than a message, so that the game goes on under the last good settings.
    pub(super) fn tell_of_settings(&mut self, mistake: &Report) {
        self.notices.log(format_args!("error: {mistake}"));
        self.notices.tell(format!("{BROKEN_SETTINGS}: {}", in_one_line(mistake)));
    }

    /// Most settings are looked up where they are used; these few are not.
    fn follow_settings(&mut self, before: &Settings) {
        let Settings { machine, video, .. } = *self.settings();
        if let Some(session) = self.session.as_mut().filter(|_| machine != before.machine) {
            session.game.set_pace(machine);
        }
        if video.scale != before.video.scale {
            self.window.requests.push(Request::Fit(self.fit()));
        }
        if self.settings().folders != before.folders && self.session.is_none() {
            self.library.fill_shelf(self.settings.shelf_folders());
        }
        self.window.needs_redraw = true;
    }
}
