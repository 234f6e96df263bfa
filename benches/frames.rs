//! Frames of each CPU, of drawing and of sound, through the public API.

use std::fs;
use std::path::Path;

use bakebox::{Cartridge, Console, Options, Status};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};

const CYCLES: u64 = 1_000_000;

/// The same endless loop for each CPU: add to a whole number and to a float, and test the first.
const LOOPS: [(&str, &str); 4] = [
    ("loop.basm", "var! n = 0, x = 0.0\nwhile! n != -1\nadd n, 1\nadd x, 0.5\nend!"),
    (
        "loop.copper",
        "push 0\npush 0.0\nagain:\npush 0.5\nfadd\nswap 1\npush 1\nadd\nswap 1\npush 1\njnz again\nhalt",
    ),
    ("loop.asm", "@again\nINC u1\nADD u2 #0.5\nJGT u1 #0 @again"),
    (
        "loop.vkasm",
        "push 0.0\npush 0\nagain:\nswp\npush 0.5\naddf\nswp\npush 1\naddi\ndup\npush -1\nif_eq done\ngoto again\ndone:",
    ),
];

/// Each is drawn 100 times a frame, at places `x` and `y` all over the screen.
const DRAWINGS: [(&str, &str); 16] = [
    ("clear", "%clear%, #203050"),
    ("line", "%line%, x, y, 160 - x, 100 - y, #ffc857"),
    ("fill_rect", "%fill_rect%, x, y, 32, 32, #ffc857"),
    ("shade", "%shade%, x, y, 32, 32, #ffc857, 40"),
    ("fill_circle", "%fill_circle%, x, y, 16, #ffc857"),
    ("sprite", "%sprite%, SPRITES, x, y, NO_FLIP"),
    ("flipped_sprite", "%sprite%, SPRITES, x, y, FLIP_X"),
    ("big_sprite", "%big_sprite%, SPRITES, x, y, NO_FLIP, 3"),
    ("map", "%map%, MAP, -x, -y"),
    ("text", "%text%, \"Fresh bread\", x, y, #ffc857"),
    ("pixel", "%pixel%, x, y, #ffc857"),
    ("fill_ellipse", "%fill_ellipse%, x, y, 48, 32, #ffc857"),
    ("fill_triangle", "%fill_triangle%, x, y, x + 40, y + 10, x + 10, y + 40, #ffc857"),
    (
        "textured_triangle",
        "%textured_triangle%, SPRITES, x, y, 0, 0, x + 40, y + 10, 16, 0, x + 10, y + 40, 0, 16",
    ),
    ("stretch_sprite", "%stretch_sprite%, SPRITES, x, y, 40, 40, NO_FLIP"),
    ("text_box", "%text_box%, \"Fresh bread, warm rolls\", x, y, 70, #ffc857, ALL_LETTERS"),
];

/// The horizon is the top edge, so the plane fills the screen.
const LOOK_DOWN: &str = "sig %lens%, 160, 0, 160\nsig %viewpoint%, 200, 100, 24, frame() / 50.0";
const PLANE: &str = "sig %map_plane%, TRACK, 0, WRAP";

/// Each fills a frame of 320 x 180, with the art of `tests/drawing`.
const SCENES: [(&str, &[&str]); 7] = [
    ("plane", &[LOOK_DOWN, PLANE]),
    ("plane_in_fog", &[LOOK_DOWN, "sig %fog%, #a8d8f0, 0, 400", PLANE]),
    (
        "plane_of_changed_tiles",
        &[
            LOOK_DOWN,
            "if! frame() == 0\nfor! n in 0..640\nsig %set_tile%, TRACK, n % 32, n / 32, 4\nend!\nend!",
            PLANE,
        ],
    ),
    (
        "turned_sprites",
        &[
            "for! n in 0..1000",
            "sig %turned_sprite%, THINGS + n % 4, 12 + n * 37 % 296, 12 + n * 23 % 156, n, 1, 0",
            "end!",
        ],
    ),
    ("columns", &["for! x in 0..320", "sig %textured_column%, TILES + 4, x, 0, 180, x, 0, x, 16", "end!"]),
    ("swapped_map", &["sig %swap_color%, #5a6283, #e0475b", "sig %map%, TRACK, 0, 0"]),
    ("translucent_rect", &["sig %opacity%, 50", "sig %fill_rect%, 0, 0, 320, 180, #e0475b"]),
];

/// Each is done once a frame.
const SOUNDS: [(&str, &str); 3] = [
    ("silence", "nop"),
    ("four_tones", "for! channel in 0..4\nsig %tone%, channel, 440, 10, 50\nend!"),
    ("tune_and_effect", "sig %music%, TUNE\nif! frame() % 20 == 0 then sig %sfx%, COIN"),
];

const MANIFEST: &str = r#"(
    sprites: [(name: "SPRITES", file: "sprites.png", size: (16, 16))],
    maps: [(name: "MAP", file: "map.txt", sheet: "SPRITES", legend: {'a': 0, 'b': 1})],
    sounds: ["game.sound"],
)"#;

const SOUND_FILE: &str = "
effect COIN pulse duty 25 envelope 0 18 0 0
  a5:4 d6:18

instrument lead pulse duty 25 volume 40 envelope 0 12 60 5 vibrato 0.15 6
instrument bass triangle volume 60
drum hat noise note 9000hz length 4 volume 25

tune TUNE tempo 132
  lead:  e5 - g5 e5 d5 c5 d5 - |
  bass:  c3 - c3 g2 c3 - g2 c3 |
  drums: hat*8 |
";

fn boot(cartridge: &Cartridge) -> Console {
    let mut options = Options::default();
    options.cycles_per_frame = CYCLES;
    Console::new(cartridge, options)
}

/// Times one frame after another. A program that halts starts again.
fn time_frames(group: &mut BenchmarkGroup<'_, WallTime>, name: &str, cartridge: &Cartridge) {
    let mut console = boot(cartridge);
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            console.step(&[]);
            match console.status() {
                Status::Running => {}
                Status::Halted => console = boot(cartridge),
                status => panic!("{name} is {status:?}: {:?}", console.fault()),
            }
        });
    });
}

fn in_repository(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A game with sprites, a map and sounds, which does `frame` in every frame.
fn game(frame: &str) -> Cartridge {
    let folder = tempfile::tempdir().unwrap();
    let source = format!("loop!\n{frame}\nsig %flush_frame%\nend!");
    let map = format!("{}\n", "ab".repeat(12)).repeat(16);
    for (name, text) in
        [("cart.ron", MANIFEST), ("main.basm", &source), ("map.txt", &map), ("game.sound", SOUND_FILE)]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    fs::copy(in_repository("assets/template/sprites.png"), folder.path().join("sprites.png")).unwrap();
    Cartridge::open(folder.path()).unwrap_or_else(|error| panic!("{error}"))
}

fn cpus(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("cpu");
    group.throughput(Throughput::Elements(CYCLES));
    for (name, source) in LOOPS {
        time_frames(&mut group, name, &Cartridge::from_bytes(name, source.as_bytes()).unwrap());
    }
}

fn workloads(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("workload");
    let files = fs::read_dir(in_repository("benches/workloads")).unwrap().map(|file| file.unwrap().path());
    let mut sources: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|end| end == "basm")).collect();
    sources.sort();
    for path in sources {
        time_frames(
            &mut group,
            &path.file_stem().unwrap().to_string_lossy(),
            &Cartridge::open(&path).unwrap(),
        );
    }
}

fn drawing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("drawing");
    group.throughput(Throughput::Elements(100));
    for (name, signal) in DRAWINGS {
        let frame = format!("for! n in 0..100\nlocal! x = n * 37 % 144, y = n * 23 % 84\nsig {signal}\nend!");
        time_frames(&mut group, name, &game(&frame));
    }
}

fn scenes(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("scene");
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(in_repository("tests/drawing")).unwrap().map(|file| file.unwrap()) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    for (name, lines) in SCENES {
        let source = format!("loop!\n{}\nsig %flush_frame%\nend!", lines.join("\n"));
        fs::write(folder.path().join("main.basm"), source).unwrap();
        time_frames(
            &mut group,
            name,
            &Cartridge::open(folder.path()).unwrap_or_else(|error| panic!("{error}")),
        );
    }
}

fn sound(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("sound");
    for (name, frame) in SOUNDS {
        time_frames(&mut group, name, &game(frame));
    }
}

fn main() {
    let second = std::time::Duration::from_secs(1);
    let quick = Criterion::default().warm_up_time(second / 2).measurement_time(2 * second).sample_size(20);
    let mut criterion = quick.configure_from_args();
    for group in [cpus, workloads, drawing, scenes, sound] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
