//! One cartridge, from when the frontend loads it until it unloads it.

mod fault_screen;
mod motors;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::sync::Arc;

use bakebox::{Cartridge, Console, Options, Picture, SavedData, StateError};
use libretro_sys::LogLevel;

use crate::frontend::Frontend;
use crate::input::Input;
use crate::options;
use crate::save_ram::SaveRam;
use crate::state::State;
use motors::Motors;

/// How long an error about a state is not repeated. Rewind meets the same one in every frame.
const QUIET_FRAMES: u64 = 600;

/// A cartridge, and what a state needs to know of it.
#[derive(Clone)]
struct Build {
    cartridge: Cartridge,
    packed: Arc<[u8]>,
    screen: (u32, u32),
}

impl Build {
    fn new(cartridge: Cartridge, packed: Arc<[u8]>) -> Self {
        let screen = dimensions(Console::new(&cartridge, Options::default()).screen());
        Self { cartridge, packed, screen }
    }

    fn switch_on(&self, seed: u64, saved_data: &SavedData) -> Console {
        let mut options = Options::default();
        (options.seed, options.saved_data) = (seed, saved_data.clone());
        options.cycles_per_frame = self.cartridge.cycles_per_frame();
        Console::new(&self.cartridge, options)
    }
}

pub struct Game {
    /// The build that the frontend loaded.
    opened: Build,
    /// The build in the console, which is another after a state from before an update.
    running: Build,
    console: Console,
    input: Input,
    motors: Motors,
    save_ram: SaveRam,
    state_size: usize,
    /// The size of picture that the frontend expects.
    announced_size: (u32, u32),
    pixels: Vec<u32>,
    fault_screen: Option<Picture>,
    /// The first line of the last error about a state, and the frame in which it was shown.
    last_state_error: Option<(String, u64)>,
}

impl Game {
    pub fn new(cartridge: Cartridge, frontend: &impl Frontend) -> Self {
        let packed = cartridge.pack().into();
        let build = Build::new(cartridge, packed);
        Self {
            console: build.switch_on(options::seed(frontend), &SavedData::default()),
            input: Input::default(),
            motors: Motors::default(),
            save_ram: SaveRam::new(),
            state_size: options::room(frontend).state_size(&build.packed, build.screen),
            announced_size: build.screen,
            pixels: Vec::new(),
            fault_screen: None,
            last_state_error: None,
            running: build.clone(),
            opened: build,
        }
    }

    pub fn picture_size(&self) -> (u32, u32) {
        self.announced_size
    }

    pub fn save_ram(&self) -> &[Cell<u8>] {
        self.save_ram.bytes()
    }

    pub fn state_size(&self) -> usize {
        self.state_size
    }

    pub fn run_frame(&mut self, frontend: &mut impl Frontend) {
        self.read_save_ram(frontend);
        let events = self.input.poll(frontend, &self.console, self.running.screen);
        self.console.step(&events);
        if self.console.saved_data_changed() {
            self.save_ram.write(self.console.saved_data());
        }
        self.motors.follow(&self.console, frontend);

        frontend.log_text(LogLevel::Info, &String::from_utf8_lossy(self.console.output()));
        match self.console.fault() {
            None => self.fault_screen = None,
            Some(fault) if self.fault_screen.is_none() => {
                frontend.log_text(LogLevel::Error, &fault.to_string());
                self.fault_screen = Some(fault_screen::draw(fault));
            }
            Some(_) => {}
        }

        self.draw(frontend);
        frontend.play(self.console.stereo_samples());
    }

    fn draw(&mut self, frontend: &mut impl Frontend) {
        let picture = self.fault_screen.as_ref().unwrap_or_else(|| self.console.screen());
        let size = dimensions(picture);
        if std::mem::replace(&mut self.announced_size, size) != size {
            frontend.resize(size);
        }
        self.pixels.clear();
        self.pixels.extend(picture.pixels().iter().map(|color| color.hex()));
        frontend.draw(&self.pixels, size);
    }

    pub fn reset(&mut self, frontend: &mut impl Frontend) {
        self.running = self.opened.clone();
        self.console = self.running.switch_on(options::seed(frontend), self.console.saved_data());
        self.fault_screen = None;
        self.motors.stop(frontend);
    }

    pub fn unload(mut self, frontend: &mut impl Frontend) {
        self.motors.stop(frontend);
    }

    /// Returns whether the state fitted.
    pub fn save_state(&mut self, buffer: &mut [u8], frontend: &mut impl Frontend) -> bool {
        self.read_save_ram(frontend);
        let state = State {
            build: &self.running.packed,
            saved_data: &self.console.saved_data().to_bytes(),
            machine: &self.console.save_state_without_thumbnail(),
        };
        state.write(buffer).map_err(|error| self.report_state_error(&error.to_string(), frontend)).is_ok()
    }

    /// Returns whether the state was loaded. If not, nothing has changed.
    pub fn load_state(&mut self, bytes: &[u8], frontend: &mut impl Frontend) -> bool {
        self.read_save_ram(frontend);
        let result = State::read(bytes).and_then(|state| self.restore(&state, frontend));
        result.map_err(|error| self.report_state_error(&format!("Not loaded: {error}."), frontend)).is_ok()
    }

    fn restore(&mut self, state: &State<'_>, frontend: &mut impl Frontend) -> Result<(), StateError> {
        match self.console.load_state(state.machine) {
            Err(StateError::OtherCartridge) => self.restore_on_other_build(state, frontend)?,
            result => result?,
        }
        if !frontend.is_rolling_back() {
            self.fault_screen = None;
            self.motors.stop(frontend);
        } else if let Ok(data) = SavedData::from_bytes("the state", state.saved_data)
            && data != *self.console.saved_data()
        {
            // A player's load keeps the latest scores, but frames that were only a guess must leave no trace.
            self.save_ram.write(&data);
            self.replace_saved_data(&data);
        }
        Ok(())
    }

    fn restore_on_other_build(
        &mut self,
        state: &State<'_>,
        frontend: &mut impl Frontend,
    ) -> Result<(), StateError> {
        match self.restore_on(self.opened.clone(), state.machine) {
            Err(StateError::OtherCartridge) => {}
            result => return result,
        }
        let kept = Cartridge::from_bytes("build.cart.png", state.build)
            .ok()
            .filter(|kept| kept.identity() == self.opened.cartridge.identity())
            .ok_or(StateError::OtherCartridge)?;
        self.restore_on(Build::new(kept, state.build.into()), state.machine)?;
        frontend.report(LogLevel::Warn, "This state runs on an earlier build of the game, until you reset.");
        Ok(())
    }

    fn restore_on(&mut self, build: Build, machine: &[u8]) -> Result<(), StateError> {
        let mut console = build.switch_on(0, self.console.saved_data());
        console.load_state(machine)?;
        (self.running, self.console) = (build, console);
        Ok(())
    }

    fn report_state_error(&mut self, message: &str, frontend: &mut impl Frontend) {
        let (summary, now) = (message.lines().next().unwrap_or_default(), self.console.frames());
        let is_repeat =
            |(last, frame): &(String, u64)| last == summary && now.abs_diff(*frame) < QUIET_FRAMES;
        if !self.last_state_error.as_ref().is_some_and(is_repeat) {
            self.last_state_error = Some((summary.to_owned(), now));
            frontend.report(LogLevel::Error, message);
        }
    }

    fn read_save_ram(&mut self, frontend: &mut impl Frontend) {
        match self.save_ram.take_change() {
            Some(Ok(data)) if data != *self.console.saved_data() => self.replace_saved_data(&data),
            Some(Err(error)) => frontend
                .report(LogLevel::Error, &format!("Unreadable save RAM: nothing will be saved.\n{error}")),
            _ => {}
        }
    }

    /// A console takes its saved data when it is switched on, so the machine moves to a new one.
    fn replace_saved_data(&mut self, data: &SavedData) {
        let mut console = self.running.switch_on(0, data);
        console
            .load_state(&self.console.save_state_without_thumbnail())
            .expect("a console's own state loads");
        self.console = console;
    }
}

fn dimensions(picture: &Picture) -> (u32, u32) {
    (picture.width(), picture.height())
}
