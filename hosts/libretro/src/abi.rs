//! The functions that `libretro.h` asks a core to export. No panic leaves them.
//!
//! Exporting by name is unsafe only where names clash, and these are libretro's own. A function that is itself
//! `unsafe` trusts the frontend to pass what the header describes.

mod callbacks;
#[cfg(test)]
mod tests;

use std::ffi::{CStr, c_char, c_uint, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::ptr::null_mut;
use std::slice;
use std::sync::{LazyLock, Mutex};

use bakebox::{Cartridge, Options, SAMPLE_RATE};
use libretro_sys::{self as sys, LogLevel};

use crate::frontend::Frontend;
use crate::game::Game;
use callbacks::Callbacks;

const EXTENSIONS: &CStr = c"bakebox|ron|yeast|basm|img|copper|vm|asm|vkasm|vkbc|png";
const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "\0");

#[derive(Default)]
struct Core {
    frontend: Callbacks,
    game: Option<Game>,
    /// After a panic the game rests until a reset. It is kept, because the frontend still points at its save RAM.
    has_panicked: bool,
}

/// Returns `None` after a panic, and to a call from inside another, which waiting would hang.
fn with_core<T>(work: impl FnOnce(&mut Core) -> T) -> Option<T> {
    static CORE: LazyLock<Mutex<Core>> = LazyLock::new(Mutex::default);
    let mut core = CORE.try_lock().ok()?;
    let result = catch_unwind(AssertUnwindSafe(|| work(&mut core))).ok();
    if result.is_none() {
        core.has_panicked = true;
        core.frontend.report(LogLevel::Error, "Bakebox has met a bug of its own. Reset the game to go on.");
    }
    result
}

fn with_game<T>(work: impl FnOnce(&mut Game, &mut Callbacks) -> T) -> Option<T> {
    with_core(|core| Some(work(core.game.as_mut().filter(|_| !core.has_panicked)?, &mut core.frontend)))?
}

#[unsafe(no_mangle)]
extern "C" fn retro_api_version() -> c_uint {
    sys::API_VERSION
}

#[unsafe(no_mangle)]
extern "C" fn retro_set_environment(callback: Option<sys::EnvironmentFn>) {
    with_core(|core| {
        core.frontend.environment = callback;
        core.frontend.declare_options();
    });
}

#[unsafe(no_mangle)]
extern "C" fn retro_set_video_refresh(callback: Option<sys::VideoRefreshFn>) {
    with_core(|core| core.frontend.video_refresh = callback);
}

/// Sound goes out a frame at a time, through the other callback.
#[unsafe(no_mangle)]
extern "C" fn retro_set_audio_sample(_callback: Option<sys::AudioSampleFn>) {}

#[unsafe(no_mangle)]
extern "C" fn retro_set_audio_sample_batch(callback: Option<sys::AudioSampleBatchFn>) {
    with_core(|core| core.frontend.audio_batch = callback);
}

#[unsafe(no_mangle)]
extern "C" fn retro_set_input_poll(callback: Option<sys::InputPollFn>) {
    with_core(|core| core.frontend.input_poll = callback);
}

#[unsafe(no_mangle)]
extern "C" fn retro_set_input_state(callback: Option<sys::InputStateFn>) {
    with_core(|core| core.frontend.input_state = callback);
}

#[unsafe(no_mangle)]
extern "C" fn retro_init() {}

#[unsafe(no_mangle)]
extern "C" fn retro_deinit() {
    with_core(|core| core.game = None);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn retro_get_system_info(info: *mut sys::SystemInfo) {
    let ours = sys::SystemInfo {
        library_name: c"Bakebox".as_ptr(),
        library_version: VERSION.as_ptr().cast(),
        valid_extensions: EXTENSIONS.as_ptr(),
        // Source needs the files beside it.
        need_fullpath: true,
        block_extract: false,
    };
    // SAFETY: The frontend passes room for one, and the text is static.
    unsafe { info.write(ours) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn retro_get_system_av_info(info: *mut sys::SystemAvInfo) {
    let geometry = callbacks::geometry(with_game(|game, _| game.picture_size()).unwrap_or((1, 1)));
    let timing =
        sys::SystemTiming { fps: Options::default().frame_rate.into(), sample_rate: SAMPLE_RATE.into() };
    // SAFETY: The frontend passes room for one.
    unsafe { info.write(sys::SystemAvInfo { geometry, timing }) };
}

/// Every port has a pad, and the keyboard and the mouse are always read.
#[unsafe(no_mangle)]
extern "C" fn retro_set_controller_port_device(_port: c_uint, _device: c_uint) {}

#[unsafe(no_mangle)]
unsafe extern "C" fn retro_load_game(info: *const sys::GameInfo) -> bool {
    // SAFETY: Each pointer is null or good for this call, and the path is a C string.
    let path =
        unsafe { info.as_ref().filter(|info| !info.path.is_null()).map(|info| CStr::from_ptr(info.path)) };
    let load = |core: &mut Core| {
        let cartridge = match (core.frontend.connect(), path) {
            (false, _) => Err("Bakebox needs a frontend that shows 32-bit pixels.".to_owned()),
            (_, None) => Err("Bakebox needs a cartridge's file.".to_owned()),
            (_, Some(path)) => Cartridge::open(path_from(path)).map_err(|error| error.to_string()),
        };
        let cartridge = cartridge.map_err(|message| core.frontend.report(LogLevel::Error, &message));
        core.game = cartridge.ok().map(|cartridge| Game::new(cartridge, &core.frontend));
        core.has_panicked = false;
        core.game.is_some()
    };
    with_core(load).unwrap_or(false)
}

#[cfg(unix)]
fn path_from(path: &CStr) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes()).into()
}

#[cfg(not(unix))]
fn path_from(path: &CStr) -> PathBuf {
    path.to_string_lossy().into_owned().into()
}

/// No game is made of several files that the frontend picks.
#[unsafe(no_mangle)]
extern "C" fn retro_load_game_special(_kind: c_uint, _info: *const sys::GameInfo, _count: usize) -> bool {
    false
}

#[unsafe(no_mangle)]
extern "C" fn retro_unload_game() {
    with_core(|core| core.game.take().map(|game| game.unload(&mut core.frontend)));
}

#[unsafe(no_mangle)]
extern "C" fn retro_run() {
    if with_game(|game, frontend| game.run_frame(frontend)).is_none() {
        with_core(|core| core.frontend.idle());
    }
}

#[unsafe(no_mangle)]
extern "C" fn retro_reset() {
    with_core(|core| core.has_panicked = false);
    with_game(|game, frontend| game.reset(frontend));
}

#[unsafe(no_mangle)]
extern "C" fn retro_serialize_size() -> usize {
    with_core(|core| core.game.as_ref().map(Game::state_size)).flatten().unwrap_or(0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn retro_serialize(data: *mut c_void, size: usize) -> bool {
    if data.is_null() {
        return false;
    }
    // SAFETY: The frontend lends that many bytes for this call. They may be uninitialised, so they are cleared first.
    let buffer = unsafe {
        data.cast::<u8>().write_bytes(0, size);
        slice::from_raw_parts_mut(data.cast(), size)
    };
    with_game(|game, frontend| game.save_state(buffer, frontend)).unwrap_or(false)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn retro_unserialize(data: *const c_void, size: usize) -> bool {
    if data.is_null() {
        return false;
    }
    // SAFETY: The frontend lends that many bytes for this call.
    let bytes = unsafe { slice::from_raw_parts(data.cast(), size) };
    with_game(|game, frontend| game.load_state(bytes, frontend)).unwrap_or(false)
}

/// The bytes are cells, so the frontend may write through the pointer. It is good until the game is unloaded.
fn memory(id: c_uint) -> (*mut c_void, usize) {
    let save_ram = |core: &mut Core| {
        let cells = core.game.as_ref().filter(|_| id == sys::MEMORY_SAVE_RAM)?.save_ram();
        Some((cells.as_ptr().cast_mut().cast(), cells.len()))
    };
    with_core(save_ram).flatten().unwrap_or((null_mut(), 0))
}

#[unsafe(no_mangle)]
extern "C" fn retro_get_memory_data(id: c_uint) -> *mut c_void {
    memory(id).0
}

#[unsafe(no_mangle)]
extern "C" fn retro_get_memory_size(id: c_uint) -> usize {
    memory(id).1
}

#[unsafe(no_mangle)]
extern "C" fn retro_get_region() -> c_uint {
    sys::Region::NTSC as c_uint
}

/// The console has no cheat codes.
#[unsafe(no_mangle)]
extern "C" fn retro_cheat_reset() {}

#[unsafe(no_mangle)]
extern "C" fn retro_cheat_set(_index: c_uint, _is_enabled: bool, _code: *const c_char) {}
