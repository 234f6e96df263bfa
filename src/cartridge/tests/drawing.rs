//! The examples of `docs/drawing.md`, and drawing as programs meet it.

use super::*;
use crate::device::picture::{Color, snapshot};
use crate::device::signal::Signal;

/// A game with the manual's art and this program.
pub(super) fn game(program: &str) -> Folder {
    Folder::of("drawing").with("main.basm", program)
}

/// Each program, with the name of the picture under it.
pub(super) fn examples() -> Vec<(String, String)> {
    let page = fs::read_to_string(in_tests("../docs/drawing.md")).unwrap();
    let example = |rest: &str| {
        let (program, after) = rest.split_once("```")?;
        Some((program.to_owned(), after.split_once("snapshots/")?.1.split_once(".png")?.0.to_owned()))
    };
    page.split("```basm").skip(1).map(|rest| example(rest).unwrap()).collect()
}

fn fault(program: &str) -> String {
    let mut console = boot(&game(program).open());
    console.step(&[]);
    console.fault().expect(program).to_string()
}

#[test]
fn each_example_draws_its_picture_from_source_and_packed() {
    for (program, name) in examples() {
        let cartridge = game(&program).open();
        let picture = first_picture(&cartridge);
        snapshot::check(&name, &picture);
        assert_eq!(first_picture(&repacked(&cartridge)), picture, "{name}");
    }
}

#[test]
fn each_signal_is_in_an_example() {
    let programs: String = examples().into_iter().map(|(program, _)| program).collect();
    for name in Signal::all().filter(|signal| signal.number() / 100 == 1).map(Signal::name) {
        assert!(programs.contains(&format!("%{name}%")) || programs.contains(&format!("{name}(")), "{name}");
    }
}

#[test]
fn all_four_cpus_draw_the_same() {
    let baker =
        "sig %tint%, #00ff00, 50\nsig %turned_sprite%, THINGS, 20.5, 20, 0.5, 2, 0\nsig %flush_frame%";
    let stack = "push 65280\npush 50\nsig tint\npush 0\npush 20.5\npush 20.0\npush 0.5\npush 2.0\npush 0\n\
                 sig turned_sprite\nsig flush_frame\n";
    let asmx = "SIG tint #65280 #50\nSIG turned_sprite #0 #20.5 #20 #0.5 #2 #0\nSIG flush_frame";
    let expected = first_picture(&game(baker).open());
    assert_ne!(expected.pixel(20, 20), Color::BLACK);
    for (entry, program) in [("a.copper", stack), ("a.vkasm", stack), ("a.asm", asmx)] {
        let folder = game("").with(entry, program).edited(
            "cart.ron",
            "screen:",
            &format!("entry: {entry:?}, screen:"),
        );
        assert_eq!(first_picture(&folder.open()), expected, "{entry}");
    }
}

/// The loop is hot, so the fast path draws most of the pixels.
#[test]
fn pixels_follow_the_ink_and_the_target_but_the_framebuffer_register_does_not() {
    let program = "
        local! surface = new_surface(200, 1)
        sig %draw_to%, surface
        sig %swap_color%, #ff0000, #0000ff
        for! x in 0..200
          sig %pixel%, x, 0, #ff0000
          mov $vi(0), addr(x)
          mov $fb, #ff0000
        end!
        sig %draw_to%, SCREEN
        sig %sprite%, surface, 0, 1, NO_FLIP
        sig %flush_frame%";
    let picture = first_picture(&game(program).open());
    for x in 0..200 {
        assert_eq!([0, 1].map(|y| picture.pixel(x, y).hex()), [0xff0000, 0x0000ff], "{x}");
    }
}

/// A program that sets all that a state must hold in its first frame, and only draws in the later ones.
const SETTLED: &str = "
    local! surface = new_surface(40, 40), other = new_surface(20, 20)
    sig %draw_to%, other
    sig %sprite%, THINGS, 0, 0, NO_FLIP
    sig %swap_color%, #e0475b, #00ff00
    sig %hide_color%, #fff1d6
    sig %tint%, #0000ff, 20
    sig %opacity%, 80
    sig %blend_mode%, BLEND_ADD
    sig %dither%, 90
    sig %fade%, #ff8000, 10
    sig %viewpoint%, 200, 64, 30, 0.3
    sig %lens%, 100, 40, 120
    sig %fog%, #ffffff, 50, 500
    sig %font%, SLANT
    loop!
      sig %draw_to%, surface
      sig %camera%, -frame(), 2
      sig %flush_frame%
      sig %sprite%, other, 0, 0, NO_FLIP
      sig %draw_to%, SCREEN
      sig %clear%, #000000
      sig %map_plane%, TRACK, 0, WRAP
      sig %sprite%, surface, 0, 0, NO_FLIP
      sig %text%, \"buns\", 60, 4, #ffffff
    end!";

fn next_picture(cartridge: &Cartridge, state: &[u8]) -> Picture {
    let mut console = boot(cartridge);
    console.load_state(state).unwrap();
    console.step(&[]);
    console.screen().clone()
}

#[test]
fn a_state_holds_the_ink_the_perspective_the_font_and_the_surfaces() {
    let cartridge = game(SETTLED).open();
    let mut console = boot(&cartridge);
    console.step(&[]);
    console.step(&[]);
    let state = console.save_state();
    console.step(&[]);
    assert_eq!(console.fault(), None);
    assert_eq!(next_picture(&repacked(&cartridge), &state), *console.screen());
}

/// The samples were made of [`SETTLED`], and are never written again.
#[test]
fn a_stored_cartridge_with_fonts_goes_on_from_its_stored_state() {
    let cartridge = Cartridge::open(in_tests("formats/drawing-1/settled.cart.png")).unwrap();
    let state = fs::read(in_tests("formats/drawing-1/settled.state")).unwrap();
    snapshot::check("drawing/settled", &next_picture(&cartridge, &state));
}

#[test]
fn a_damaged_state_is_refused_or_runs() {
    let mut console = boot(&game(SETTLED).edited("cart.ron", "(320, 180)", "(8, 8)").open());
    console.step(&[]);
    let machine = crate::console::StateFile::open(&console.save_state()).unwrap().unpacked_machine();
    let find = |name: &[u8]| machine.windows(name.len()).position(|window| window == name).unwrap();
    let mut refused = 0;
    for start in [&b"\xa4font"[..], b"\xa8surfaces", b"\xa6target", b"\xabperspective"].map(find) {
        for (at, byte) in (start..start + 150).flat_map(|at| [(at, 0), (at, 0x7f), (at, 0xff)]) {
            let mut machine = machine.clone();
            machine[at] = byte;
            match console.load_state(&console.state_around(&machine)) {
                Ok(()) => console.step(&[]),
                Err(_) => refused += 1,
            }
        }
    }
    assert!((1..1800).contains(&refused), "{refused}");
}

#[test]
fn a_programs_own_names_hide_new_signals_and_constants() {
    let program = "const! SCREEN = 5\nsig %print%, pixel_at(SCREEN)\nhalt\n.pixel_at\nret";
    let mut console = boot(&game(program).open());
    console.step(&[]);
    assert_eq!(console.output(), b"5\n");
}

#[test]
fn mistakes_are_faults_in_words() {
    for (program, words) in [
        ("sig %turned_sprite%, THINGS, 0, 0, NaN, 1, 0", "`angle` must be a number, not NaN"),
        ("sig %billboard%, 99, 0, 0, 0, 1, 0", "no `sprite` number 99"),
        ("sig %map_plane%, 9, 0, 0", "no `map` number 9"),
        ("sig %lens%, 0, 0, 0", "`focal_length` must be more than 0"),
        ("sig %font%, 4", "no `font` number 4"),
        ("sig %draw_to%, THINGS", "there is no surface 0"),
        ("sig %clear_surface%, SCREEN", "there is no surface"),
        ("mov _, new_surface(0, 1)", "`width` must be from 1 to 1024"),
        ("loop!\nmov _, new_surface(1, 1)\nend!", "more than 256 surfaces"),
        ("mov _, new_surface(1024, 1024)\nmov _, new_surface(1, 1)", "limit of 1048576 pixels"),
        (
            "local! s = new_surface(1, 1)\nsig %free_surface%, s\nsig %sprite%, s, 0, 0, 0",
            "no `sprite` number",
        ),
        ("for! n in 0..300\nsig %hide_color%, n\nend!", "more than 256 colours"),
    ] {
        assert!(fault(program).contains(words), "{}", fault(program));
    }
}
