//! The frontend's functions, behind a safe interface.
//!
//! Every call rests on libretro's contract: a function that the frontend has given stays callable, takes for each
//! command the type that `libretro.h` names, and keeps no pointer but to the static text here.

use std::ffi::{CStr, CString, c_char, c_int, c_uint};
use std::ptr::{from_mut, null};
use std::sync::{Mutex, MutexGuard, PoisonError};

use libretro_sys::{self as sys, LogLevel, RumbleEffect};

use crate::frontend::{Control, Frontend};
use crate::input::{AXES, BINDINGS, PORTS, STICKS, TRIGGERS};
use crate::{keys, options};

// These are newer than the bindings.
pub(super) const GET_AUDIO_VIDEO_ENABLE: c_uint = 47 | sys::ENVIRONMENT_EXPERIMENTAL;
pub(super) const GET_SAVESTATE_CONTEXT: c_uint = 72 | sys::ENVIRONMENT_EXPERIMENTAL;
/// The contexts of run-ahead, with one instance or two, and of netplay.
pub(super) const ROLLBACK_CONTEXTS: [c_int; 3] = [1, 2, 3];
const FAST_SAVESTATES: c_int = 4;
pub(super) const DEVICE_INDEX_ANALOG_BUTTON: c_uint = 2;

/// The bindings leave out the dots, and some platforms pass those arguments in another way.
type LogFn = unsafe extern "C" fn(LogLevel, *const c_char, ...);

/// The largest screen of any cartridge, which is larger than the terminal.
const MAX_SIDE: u32 = 1024;
const MESSAGE_FRAMES: c_uint = 600;
const MAX_TYPED_BYTES: usize = 1024;

#[derive(Clone, Copy, Default)]
pub struct Callbacks {
    pub environment: Option<sys::EnvironmentFn>,
    pub video_refresh: Option<sys::VideoRefreshFn>,
    pub audio_batch: Option<sys::AudioSampleBatchFn>,
    pub input_poll: Option<sys::InputPollFn>,
    pub input_state: Option<sys::InputStateFn>,
    log: Option<LogFn>,
    rumble: Option<sys::SetRumbleStateFn>,
}

/// This has a lock of its own, because a frontend reports keys from inside the core's calls to it.
fn typed() -> MutexGuard<'static, String> {
    static TYPED: Mutex<String> = Mutex::new(String::new());
    TYPED.lock().unwrap_or_else(PoisonError::into_inner)
}

extern "C" fn on_key(is_down: bool, key: c_uint, character: u32, _modifiers: u16) {
    let mut typed = typed();
    if is_down && typed.len() < MAX_TYPED_BYTES {
        typed.extend(keys::typed(key, character));
    }
}

pub fn geometry((width, height): (u32, u32)) -> sys::GameGeometry {
    sys::GameGeometry {
        base_width: width,
        base_height: height,
        max_width: MAX_SIDE,
        max_height: MAX_SIDE,
        aspect_ratio: width as f32 / height as f32,
    }
}

/// The names of a port's sticks and triggers, for the frontend's menu of controls.
fn describe_analog(port: u32) -> [sys::InputDescriptor; 6] {
    let [(left, right), (x, y)] = [STICKS, AXES].map(<(u32, u32)>::from);
    [
        (sys::DEVICE_ANALOG, left, x, c"Left stick X"),
        (sys::DEVICE_ANALOG, left, y, c"Left stick Y"),
        (sys::DEVICE_ANALOG, right, x, c"Right stick X"),
        (sys::DEVICE_ANALOG, right, y, c"Right stick Y"),
        (sys::DEVICE_JOYPAD, 0, TRIGGERS[0], c"Left trigger"),
        (sys::DEVICE_JOYPAD, 0, TRIGGERS[1], c"Right trigger"),
    ]
    .map(|(device, index, id, name)| sys::InputDescriptor {
        port,
        device,
        index,
        id,
        description: name.as_ptr(),
    })
}

impl Callbacks {
    /// # Safety
    ///
    /// `data` must be what `libretro.h` asks for with this command.
    unsafe fn ask<T: ?Sized>(&self, command: c_uint, data: &mut T) -> bool {
        // SAFETY: The caller vouches for the type, and the reference outlives the call.
        self.environment.is_some_and(|environment| unsafe { environment(command, from_mut(data).cast()) })
    }

    pub fn declare_options(&self) {
        let options = options::DEFINITIONS.iter().map(|(key, value)| (key.as_ptr(), value.as_ptr()));
        let mut list: Vec<_> =
            options.chain([(null(), null())]).map(|(key, value)| sys::Variable { key, value }).collect();
        // SAFETY: It takes variables up to a null one.
        unsafe { self.ask(sys::ENVIRONMENT_SET_VARIABLES, &mut list[..]) };
    }

    /// Sets up all that a game needs. Returns whether the frontend takes its pixels.
    pub fn connect(&mut self) -> bool {
        let describe = |port, id, description| sys::InputDescriptor {
            port,
            device: sys::DEVICE_JOYPAD,
            index: 0,
            id,
            description,
        };
        let mut buttons: Vec<_> = (0..PORTS as u32)
            .flat_map(|port| BINDINGS.map(|binding| describe(port, binding.id, binding.name.as_ptr())))
            .chain((0..PORTS as u32).flat_map(describe_analog))
            .chain([describe(0, 0, null())])
            .collect();
        let (mut log, mut rumble) = (None, None);
        typed().clear();
        // SAFETY: The descriptors end with a null one. Each of the two interfaces is a struct of one function
        // pointer, which has the layout of an `Option` of it. The other two are the header's own types.
        let takes_pixels = unsafe {
            self.ask(sys::ENVIRONMENT_SET_INPUT_DESCRIPTORS, &mut buttons[..]);
            self.ask::<Option<LogFn>>(sys::ENVIRONMENT_GET_LOG_INTERFACE, &mut log);
            self.ask::<Option<sys::SetRumbleStateFn>>(sys::ENVIRONMENT_GET_RUMBLE_INTERFACE, &mut rumble);
            self.ask(sys::ENVIRONMENT_SET_KEYBOARD_CALLBACK, &mut sys::KeyboardCallback { callback: on_key });
            self.ask(sys::ENVIRONMENT_SET_PIXEL_FORMAT, &mut (sys::PixelFormat::ARGB8888 as c_int))
        };
        (self.log, self.rumble) = (log, rumble);
        takes_pixels
    }

    /// Gives the frontend its turn in a frame that has no game to run, so that its menu still opens.
    pub fn idle(&mut self) {
        self.poll();
        self.draw(&[0], (1, 1));
    }
}

impl Frontend for Callbacks {
    fn poll(&mut self) -> String {
        if let Some(poll) = self.input_poll {
            // SAFETY: It takes nothing.
            unsafe { poll() };
        }
        std::mem::take(&mut typed())
    }

    fn read(&self, control: Control) -> i16 {
        let (port, device, index, id) = match control {
            Control::Joypad { port, id } => (port, sys::DEVICE_JOYPAD, 0, id),
            Control::Stick { port, index, axis } => (port, sys::DEVICE_ANALOG, index, axis),
            Control::Pressure { port, id } => (port, sys::DEVICE_ANALOG, DEVICE_INDEX_ANALOG_BUTTON, id),
            Control::Key(id) => (0, sys::DEVICE_KEYBOARD, 0, id),
            Control::Mouse(id) => (0, sys::DEVICE_MOUSE, 0, id),
            Control::Pointer(id) => (0, sys::DEVICE_POINTER, 0, id),
        };
        // SAFETY: It takes only numbers, and these are within the header's ranges.
        self.input_state.map_or(0, |state| unsafe { state(port, device, index, id) })
    }

    fn rumble(&mut self, port: u32, strength: u16) {
        let Some(rumble) = self.rumble else { return };
        for motor in [RumbleEffect::Strong, RumbleEffect::Weak] {
            // SAFETY: It takes only numbers.
            unsafe { rumble(port, motor, strength) };
        }
    }

    fn resize(&mut self, size: (u32, u32)) {
        // SAFETY: It takes a geometry.
        unsafe { self.ask(sys::ENVIRONMENT_SET_GEOMETRY, &mut geometry(size)) };
    }

    fn draw(&mut self, pixels: &[u32], (width, height): (u32, u32)) {
        assert!(pixels.len() == width as usize * height as usize && width.max(height) <= MAX_SIDE);
        if let Some(refresh) = self.video_refresh {
            // SAFETY: The slice has just been found to hold that many rows of that length.
            unsafe { refresh(pixels.as_ptr().cast(), width, height, width as usize * size_of::<u32>()) };
        }
    }

    fn play(&mut self, mut samples: &[[i16; 2]]) {
        let Some(batch) = self.audio_batch else { return };
        while !samples.is_empty() {
            // SAFETY: The slice holds that many pairs.
            match unsafe { batch(samples.as_ptr().cast(), samples.len()) } {
                0 => break,
                taken => samples = samples.get(taken..).unwrap_or_default(),
            }
        }
    }

    fn option(&self, key: &CStr) -> Option<String> {
        let mut variable = sys::Variable { key: key.as_ptr(), value: null() };
        // SAFETY: It takes a variable, whose value it leaves null or points at a C string, which is copied at once.
        unsafe {
            let is_set = self.ask(sys::ENVIRONMENT_GET_VARIABLE, &mut variable) && !variable.value.is_null();
            is_set.then(|| CStr::from_ptr(variable.value).to_string_lossy().into_owned())
        }
    }

    fn is_rolling_back(&self) -> bool {
        let mut answer: c_int = 0;
        // SAFETY: Both write an int. The second is how older frontends say it.
        unsafe {
            if self.ask(GET_SAVESTATE_CONTEXT, &mut answer) {
                ROLLBACK_CONTEXTS.contains(&answer)
            } else {
                self.ask(GET_AUDIO_VIDEO_ENABLE, &mut answer) && answer & FAST_SAVESTATES != 0
            }
        }
    }

    fn log(&mut self, level: LogLevel, line: &str) {
        if let (Some(log), Ok(line)) = (self.log, CString::new(line)) {
            // SAFETY: The format is fixed and takes one C string, so the text is never read as a format.
            unsafe { log(level, c"[Bakebox] %s\n".as_ptr(), line.as_ptr()) };
        }
    }

    fn show(&mut self, line: &str) {
        let Ok(line) = CString::new(line) else { return };
        let mut message = sys::Message { msg: line.as_ptr(), frames: MESSAGE_FRAMES };
        // SAFETY: It takes a message, and copies the text.
        unsafe { self.ask(sys::ENVIRONMENT_SET_MESSAGE, &mut message) };
    }
}
