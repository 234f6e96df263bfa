//! Carries out hotkeys, the menus' commands and changes of the settings.

use super::{Request, Shell, in_one_line};
use crate::app::controls::Source;
use crate::app::game::Motion;
use crate::app::loader::Purpose;
use crate::app::ui::{self, Command, Input, Press};
use crate::config::{Change, Hotkey, Settings};
use crate::source::Report;

/// How the notice about a broken settings file starts.
const BROKEN_SETTINGS: &str = "Settings not applied";

impl Shell {
    pub(super) fn navigate(&mut self, input: Input) {
        if !self.shows_menus() {
            self.repeat = None;
            return;
        }
        let mut ui = std::mem::take(&mut self.ui);
        let response = self.with_context(|context| ui.handle(input, context));
        self.ui = ui;
        self.needs_redraw |= response.redraw;
        if let Some(cue) = response.cue {
            self.speaker.start_cue(&cue.samples());
        }
        if let Some(command) = response.command {
            self.obey(command);
        }
        self.forget_dismissed_refusal();
    }

    pub(super) fn obey_hotkey(&mut self, hotkey: Hotkey, source: Source) {
        self.needs_redraw = true;
        match hotkey {
            Hotkey::Menu if self.ui.is_open() => self.ui.close(),
            Hotkey::Menu if self.game.is_some() => {
                self.look_at_slots();
                self.ui.open_menu();
            }
            Hotkey::Menu => self.navigate(Input::Press(Press::Back)),
            Hotkey::Fullscreen => self.settings.toggle_fullscreen(),
            Hotkey::Stats => self.shows_stats = !self.shows_stats,
            Hotkey::Open => self.obey(Command::OpenFile),
            Hotkey::Reset => self.obey(Command::Reset),
            Hotkey::Quit => self.obey(Command::Quit),
            Hotkey::Rewind => self.hold_motion(source, Motion::Rewind),
            Hotkey::FastForward => self.hold_motion(source, Motion::Fast),
            Hotkey::SlowMotion => self.switch_motion(Motion::Slow),
            Hotkey::Pause => self.set_paused(|is_paused| !is_paused),
            Hotkey::StepFrame => {
                self.set_paused(|_| true);
                self.run_frame();
            }
            Hotkey::SaveState => self.save_state(self.slot),
            Hotkey::NextSlot => self.next_slot(),
            Hotkey::LoadState => self.load_state(self.slot),
            Hotkey::UndoLoad => self.undo_load(),
            Hotkey::Record => self.toggle_recording(),
            Hotkey::Screenshot => self.save_screenshot(),
            Hotkey::Gif => self.save_gif(),
        }
        self.forget_dismissed_refusal();
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::Play(entry) => self.open_entry(entry, Purpose::Open),
            Command::Continue(entry) => self.open_entry(entry, Purpose::Continue),
            Command::Resume => self.set_paused(|_| false),
            Command::Reset => self.reset(),
            Command::BackToShelf => self.leave_game(),
            Command::SaveState(slot) => self.save_state(slot),
            Command::LoadState(slot) => self.load_state(slot),
            Command::UndoLoad => self.undo_load(),
            Command::Rewind => self.rewind(self.frame_rate().into()),
            Command::StepFrame => self.run_frame(),
            Command::ToggleFastForward => self.switch_motion(Motion::Fast),
            Command::ToggleSlowMotion => self.switch_motion(Motion::Slow),
            Command::ToggleRecording => self.toggle_recording(),
            Command::Screenshot => self.save_screenshot(),
            Command::Gif => self.save_gif(),
            Command::Change(changes) => self.change_settings(changes),
            Command::OpenFile => self.choose_file(),
            Command::Quit => self.requests.push(Request::Quit),
        }
    }

    fn change_settings(&mut self, changes: Vec<Change>) {
        let before = self.settings().clone();
        if let Err(report) = self.settings.change(changes) {
            self.warn(format!("Changed for now, but not saved: {}", in_one_line(&report)));
        }
        for name in ui::hotkeys_left_without_keys(&before, self.settings()) {
            self.tell(format!("{name} has no key now"));
        }
        self.follow_settings(&before);
    }

    pub(super) fn reload_settings(&mut self) {
        let before = self.settings().clone();
        self.notices.remove(|text| text.starts_with(BROKEN_SETTINGS));
        match self.settings.reload() {
            // The menus' own writes come back this way too, and change nothing.
            Ok(()) if *self.settings() == before => {}
            Ok(()) => self.tell("Settings applied"),
            Err(mistake) => self.tell_of_settings(&mistake),
        }
        self.follow_settings(&before);
    }

    /// A notice rather than a message, so that the game goes on under the last good settings.
    pub(super) fn tell_of_settings(&mut self, mistake: &Report) {
        self.stderr.line(format_args!("error: {mistake}"));
        self.tell(format!("{BROKEN_SETTINGS}: {}", in_one_line(mistake)));
    }

    /// Most settings are looked up where they are used; these few are not.
    fn follow_settings(&mut self, before: &Settings) {
        let Settings { machine, video, .. } = *self.settings();
        if machine != before.machine {
            self.game.iter_mut().for_each(|game| game.set_machine(machine));
        }
        if video.scale != before.video.scale {
            self.requests.push(Request::Fit(self.fit()));
        }
        if self.settings().folders != before.folders && self.game.is_none() {
            self.fill_shelf();
        }
        self.needs_redraw = true;
    }
}
