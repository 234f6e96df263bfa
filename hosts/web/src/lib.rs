//! The console as a WebAssembly module, which imports nothing. `page/machine.js` is its only caller.
//!
//! Numbers cross as arguments. Bytes cross in one buffer: the page fills it after [`reserve`], and reads a function's
//! answer from it at [`buffer_start`].

mod events;
mod player;

use std::cell::RefCell;

use bakebox::{Analog, Cartridge, Picture, SavedData, StateError, Status};
use player::Player;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The cartridge that was opened last, which need not be the one that is playing.
    static OPENED: RefCell<Option<Cartridge>> = const { RefCell::new(None) };
    static PLAYER: RefCell<Option<Player>> = const { RefCell::new(None) };
}

fn answer(bytes: impl Into<Vec<u8>>) {
    BUFFER.set(bytes.into());
}

/// A failure answers with its message.
fn succeeded(result: Result<(), impl ToString>) -> bool {
    result.map_err(|error| answer(error.to_string())).is_ok()
}

fn opened() -> Cartridge {
    OPENED.with_borrow(Clone::clone).expect("the page opens a cartridge first")
}

fn with_player<T>(action: impl FnOnce(&mut Player) -> T) -> T {
    PLAYER.with_borrow_mut(|player| action(player.as_mut().expect("the page starts a game first")))
}

/// Answers with red, green, blue and alpha for each pixel, and returns the width.
fn answer_picture(picture: &Picture) -> u32 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(picture.pixels().len() * 4, 0);
        for (rgba, color) in buffer.as_chunks_mut().0.iter_mut().zip(picture.pixels()) {
            *rgba = (color.hex() << 8 | 0xff).to_be_bytes();
        }
    });
    picture.width()
}

/// Makes the buffer `length` bytes long, for the page to fill.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Where the last answer starts.
#[unsafe(no_mangle)]
pub extern "C" fn buffer_start() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

/// How long the last answer is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}

/// Opens the file in the buffer, where it follows its name.
#[unsafe(no_mangle)]
pub extern "C" fn open(name_length: usize) -> bool {
    let buffer = BUFFER.take();
    let (name, bytes) = buffer.split_at(name_length);
    #[cfg(feature = "any-file")]
    let loaded = Cartridge::from_bytes(&String::from_utf8_lossy(name), bytes);
    #[cfg(not(feature = "any-file"))]
    let loaded = Cartridge::from_packed(&String::from_utf8_lossy(name), bytes);
    succeeded(loaded.map(|cartridge| OPENED.set(Some(cartridge))))
}

/// Answers with the opened cartridge as a `.cart.png`.
#[cfg(feature = "any-file")]
#[unsafe(no_mangle)]
pub extern "C" fn pack() {
    answer(opened().pack());
}

/// Answers with what the opened cartridge says of itself, a line for each text. None of them holds a line break.
#[unsafe(no_mangle)]
pub extern "C" fn describe() {
    let cartridge = opened();
    let (identity, players) = (cartridge.identity(), cartridge.players().to_string());
    let pointer = if cartridge.shows_pointer() { "pointer" } else { "" };
    let mut lines =
        vec![&*identity, cartridge.title(), cartridge.author(), cartridge.description(), &players, pointer];
    lines.extend(cartridge.controls().flat_map(|(input, action)| [input, action]));
    answer(lines.join("\n"));
}

/// Answers with the opened cartridge's cover and returns its width, or 0 if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn cover() -> u32 {
    opened().cover().map_or(0, answer_picture)
}

/// Switches a console on with the opened cartridge.
#[unsafe(no_mangle)]
pub extern "C" fn start(seed: u32) {
    PLAYER.set(Some(Player::new(&opened(), seed.into())));
}

/// Queues the event that [`events::decode`] makes of these numbers, for the next frame.
#[unsafe(no_mangle)]
pub extern "C" fn send(kind: u32, first: u32, second: u32) {
    if let Some(event) = events::decode(kind, first, second) {
        with_player(|player| player.send(event));
    }
}

/// Says where a player's sticks and triggers are, from the seven floats in the buffer: the arguments of
/// [`Analog::from_readings`].
#[unsafe(no_mangle)]
pub extern "C" fn set_analog(seat: u8) {
    let floats: Vec<f32> = BUFFER.take().as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    if let [left_x, left_y, right_x, right_y, left, right, dead_zone] = floats[..] {
        let analog = Analog::from_readings([[left_x, left_y], [right_x, right_y]], [left, right], dead_zone);
        with_player(|player| player.set_analog(seat, analog));
    }
}

/// Runs a frame, and answers with its samples, left and right in turn. Returns whether it changed the saved data.
#[unsafe(no_mangle)]
pub extern "C" fn step() -> bool {
    with_player(|player| {
        player.step();
        let console = player.console();
        answer(
            console
                .stereo_samples()
                .as_flattened()
                .iter()
                .flat_map(|sample| sample.to_le_bytes())
                .collect::<Vec<u8>>(),
        );
        console.saved_data_changed()
    })
}

/// Answers with the screen, and returns its width.
#[unsafe(no_mangle)]
pub extern "C" fn screen() -> u32 {
    with_player(|player| answer_picture(player.console().screen()))
}

/// 0 while the program runs or waits, 1 while it reads a line, 2 once it has halted and 3 after a fault.
#[unsafe(no_mangle)]
pub extern "C" fn status() -> u32 {
    with_player(|player| match player.console().status() {
        Status::Halted => 2,
        Status::Faulted => 3,
        _ => player.console().is_reading_line().into(),
    })
}

/// Answers with the fault's message.
#[unsafe(no_mangle)]
pub extern "C" fn fault() {
    answer(with_player(|player| player.console().fault().map(ToString::to_string).unwrap_or_default()));
}

/// What the last frame asked of a player's pad, as 256 times the frames plus the percentage, or else -1.
#[unsafe(no_mangle)]
pub extern "C" fn rumble(seat: u8) -> i32 {
    let wish = with_player(|player| player.console().rumble(seat));
    wish.map_or(-1, |wish| (wish.frames.min(0xffff) as i32) << 8 | i32::from(wish.percent))
}

/// Goes back by `frames`, or as far as is kept.
#[unsafe(no_mangle)]
pub extern "C" fn rewind(frames: u32) {
    with_player(|player| player.rewind(frames.into()));
}

/// Whether the run is one that a player would wish to continue.
#[unsafe(no_mangle)]
pub extern "C" fn has_progress() -> bool {
    with_player(|player| player.has_progress())
}

/// Answers with a save state.
#[unsafe(no_mangle)]
pub extern "C" fn save_state() {
    answer(with_player(|player| player.console().save_state()));
}

/// Goes on from the state in the buffer.
#[unsafe(no_mangle)]
pub extern "C" fn load_state() -> bool {
    succeeded(with_player(|player| player.load_state(&BUFFER.take())))
}

/// Whether the state in the buffer is from another build than the opened cartridge.
#[unsafe(no_mangle)]
pub extern "C" fn is_from_other_build() -> bool {
    Player::new(&opened(), 0).load_state(&BUFFER.take()) == Err(StateError::OtherCartridge)
}

/// Answers with the game's saved data.
#[unsafe(no_mangle)]
pub extern "C" fn saved_data() {
    answer(with_player(|player| player.console().saved_data().to_bytes()));
}

/// Gives the game the saved data in the buffer.
#[unsafe(no_mangle)]
pub extern "C" fn set_saved_data() -> bool {
    let data = SavedData::from_bytes("saved data", &BUFFER.take());
    succeeded(data.map(|data| with_player(|player| player.set_saved_data(data))))
}
