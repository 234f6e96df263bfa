use std::fmt::Write;
use std::mem::offset_of;
use std::process::Command;

use super::*;

/// The C compiler checks each number and layout that the core relies on against the system's `libretro.h`.
#[test]
fn the_bindings_agree_with_the_header() {
    let mut source = "#include <stddef.h>\n#include <libretro.h>\n".to_owned();
    let mut check = |expression: &str, value: usize| {
        writeln!(source, "_Static_assert(({expression}) == {value}, \"{expression}\");").unwrap();
    };
    macro_rules! constants {
        ($($name:ident)*) => { $(check(concat!("RETRO_", stringify!($name)), sys::$name as usize);)* };
    }
    macro_rules! layout {
        ($rust:ident, $c:literal, $($field:ident)*) => {
            check(concat!("sizeof(struct ", $c, ")"), size_of::<sys::$rust>());
            $(check(concat!("offsetof(struct ", $c, ", ", stringify!($field), ")"), offset_of!(sys::$rust, $field));)*
        };
    }
    constants!(
        API_VERSION MEMORY_SAVE_RAM ENVIRONMENT_SET_VARIABLES ENVIRONMENT_GET_VARIABLE ENVIRONMENT_SET_MESSAGE
        ENVIRONMENT_SET_INPUT_DESCRIPTORS ENVIRONMENT_GET_LOG_INTERFACE ENVIRONMENT_GET_RUMBLE_INTERFACE
        ENVIRONMENT_SET_KEYBOARD_CALLBACK ENVIRONMENT_SET_PIXEL_FORMAT ENVIRONMENT_SET_GEOMETRY
        DEVICE_JOYPAD DEVICE_ANALOG DEVICE_KEYBOARD DEVICE_MOUSE DEVICE_POINTER
        DEVICE_ID_JOYPAD_UP DEVICE_ID_JOYPAD_DOWN DEVICE_ID_JOYPAD_LEFT DEVICE_ID_JOYPAD_RIGHT DEVICE_ID_JOYPAD_A
        DEVICE_ID_JOYPAD_B DEVICE_ID_JOYPAD_X DEVICE_ID_JOYPAD_Y DEVICE_ID_JOYPAD_START DEVICE_ID_JOYPAD_SELECT
        DEVICE_INDEX_ANALOG_LEFT DEVICE_ID_ANALOG_X DEVICE_ID_ANALOG_Y DEVICE_ID_MOUSE_LEFT DEVICE_ID_MOUSE_MIDDLE
        DEVICE_ID_MOUSE_RIGHT DEVICE_ID_POINTER_X DEVICE_ID_POINTER_Y DEVICE_ID_POINTER_PRESSED
        DEVICE_INDEX_ANALOG_RIGHT DEVICE_ID_JOYPAD_L2 DEVICE_ID_JOYPAD_R2 DEVICE_ID_MOUSE_WHEELUP
        DEVICE_ID_MOUSE_WHEELDOWN
    );
    layout!(SystemInfo, "retro_system_info", library_name library_version valid_extensions need_fullpath block_extract);
    layout!(GameGeometry, "retro_game_geometry", base_width base_height max_width max_height aspect_ratio);
    layout!(SystemTiming, "retro_system_timing", fps sample_rate);
    layout!(SystemAvInfo, "retro_system_av_info", geometry timing);
    layout!(GameInfo, "retro_game_info", path);
    layout!(InputDescriptor, "retro_input_descriptor", port device index id description);
    layout!(Variable, "retro_variable", key value);
    layout!(Message, "retro_message", msg frames);
    layout!(KeyboardCallback, "retro_keyboard_callback", callback);
    layout!(LogCallback, "retro_log_callback", log);
    layout!(RumbleInterface, "retro_rumble_interface", set_rumble_state);
    let [one_instance, two_instances, netplay] = callbacks::ROLLBACK_CONTEXTS;
    for (name, value) in [
        ("ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE", callbacks::GET_AUDIO_VIDEO_ENABLE as usize),
        ("ENVIRONMENT_GET_SAVESTATE_CONTEXT", callbacks::GET_SAVESTATE_CONTEXT as usize),
        ("SAVESTATE_CONTEXT_RUNAHEAD_SAME_INSTANCE", one_instance as usize),
        ("SAVESTATE_CONTEXT_RUNAHEAD_SAME_BINARY", two_instances as usize),
        ("SAVESTATE_CONTEXT_ROLLBACK_NETPLAY", netplay as usize),
        ("PIXEL_FORMAT_XRGB8888", sys::PixelFormat::ARGB8888 as usize),
        ("DEVICE_INDEX_ANALOG_BUTTON", callbacks::DEVICE_INDEX_ANALOG_BUTTON as usize),
        ("RUMBLE_WEAK", sys::RumbleEffect::Weak as usize),
        ("LOG_ERROR", LogLevel::Error as usize),
    ] {
        check(&format!("RETRO_{name}"), value);
    }

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("check.c");
    std::fs::write(&file, source).unwrap();
    let compiler =
        Command::new("cc").args(["-fsyntax-only", "-I/usr/include/libretro-common"]).arg(file).output();
    let output = compiler.unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn the_info_file_agrees_with_the_core() {
    let info = include_str!("../../bakebox_libretro.info");
    assert!(info.contains(&format!("supported_extensions = {EXTENSIONS:?}")));
    assert!(info.contains(&format!("display_version = {:?}", env!("CARGO_PKG_VERSION"))));
}

/// One test, because there is one core in a process.
#[test]
fn calls_out_of_order_and_panics_do_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.basm");
    std::fs::write(&path, "halt").unwrap();
    let mut buffer = vec![0_u8; 2 << 20];
    // SAFETY: The buffer has that many bytes.
    let mut serialize = || unsafe { retro_serialize(buffer.as_mut_ptr().cast(), buffer.len()) };

    retro_run();
    retro_reset();
    // SAFETY: Null is allowed.
    assert!(!unsafe { retro_load_game(std::ptr::null()) });
    assert_eq!(
        (serialize(), retro_serialize_size(), memory(sys::MEMORY_SAVE_RAM)),
        (false, 0, (null_mut(), 0))
    );

    with_core(|core| core.game = Some(Game::new(Cartridge::open(path).unwrap(), &core.frontend)));
    let save_ram = memory(sys::MEMORY_SAVE_RAM);
    assert_eq!(with_core(|_| serialize()), Some(false));
    assert_eq!(with_game(|_, _| panic!("a bug")), None::<()>);
    retro_run();
    assert_eq!((serialize(), memory(sys::MEMORY_SAVE_RAM)), (false, save_ram));
    retro_reset();
    assert!(serialize());
}
