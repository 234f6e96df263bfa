//! Headless runs and the subcommands.

use std::io::Read;
use std::process::Stdio;

use crate::conformance::Case;
use crate::rig::{Folder, assert_mentions, project, read_png};

#[test]
fn a_headless_run_ends_when_and_as_it_should() {
    let stats = |source: &str, flags: &[&str]| {
        let folder = Folder::new();
        folder.write("a.basm", source).write("keys.ron", "[(9, KeyUp(1)), (5, KeyDown(1))]");
        let run = folder.run(&[&["a.basm", "--headless", "--stats"], flags].concat());
        (run.status, run.stderr.lines().next().unwrap().to_owned())
    };
    assert_eq!(stats("nop\nhalt", &["--frames", "9"]), (0, "frames=1 instructions=2 status=halted".into()));
    assert_eq!(stats("pause", &[]), (0, "frames=1 instructions=1 status=waiting".into()));
    assert_eq!(stats("pause", &["--frames", "4"]), (0, "frames=4 instructions=1 status=waiting".into()));
    assert_eq!(
        stats(".a pause\njmp a", &["--input", "keys.ron"]),
        (0, "frames=10 instructions=5 status=waiting".into())
    );
    let budget = ["--frames", "3", "--cycles-per-frame", "7"];
    assert_eq!(stats(".a jmp a", &budget), (0, "frames=3 instructions=21 status=running".into()));
    assert_eq!(stats("ret", &[]), (3, "frames=1 instructions=1 status=faulted".into()));
}

#[test]
fn wrong_usage_is_status_2() {
    for arguments in [
        &["--headless"][..],
        &["a.basm", "--frames", "1"],
        &["--scale", "0"],
        &["--nope"],
        &["build"],
        &["new", "a", "--language", "lua"],
    ] {
        assert_eq!(Folder::new().run(arguments).status, 2, "{arguments:?}");
    }
}

#[test]
fn headless_honours_only_an_explicit_config_and_a_flag_outranks_it() {
    let folder = Folder::new();
    let settings = "(machine: (cycles_per_frame: 5))";
    folder
        .write("a.basm", ".a jmp a")
        .write("slow.ron", settings)
        .write(".config/bakebox/config.ron", settings);
    let stats = |flags: &[&str]| {
        folder.run(&[&["a.basm", "--headless", "--stats", "--frames", "1"], flags].concat()).stderr
    };
    assert_mentions(&stats(&[]), &["instructions=1000000 "]);
    assert_mentions(&stats(&["--config", "slow.ron"]), &["instructions=5 "]);
    assert_mentions(&stats(&["--config", "slow.ron", "--cycles-per-frame", "9"]), &["instructions=9 "]);
}

#[test]
fn a_mistake_in_an_input_file_is_shown_with_its_line() {
    let folder = Folder::new();
    folder.write("a.basm", "").write("in.ron", "[\n(1, PadDown(5, A))]");
    assert_mentions(
        &folder.refusal(&["a.basm", "--headless", "--input", "in.ron"]),
        &["in.ron:2", "no player 5"],
    );
}

#[test]
fn the_wav_has_every_frame() {
    let folder = Folder::new();
    folder.write("a.basm", "sig %tone%, 2, 220, 60, 100\npause");
    folder.output(&["a.basm", "--headless", "--frames", "30", "--wav", "a.wav"]);
    let samples: Vec<i16> =
        hound::WavReader::open(folder.path("a.wav")).unwrap().samples().map(Result::unwrap).collect();
    assert_eq!(samples.len(), 24_000);
    assert!(samples.windows(2).filter(|pair| pair[0] > 0 && pair[1] <= 0).count().abs_diff(110) <= 1);
}

#[test]
fn a_closed_pipe_ends_a_flood_quietly() {
    let folder = Folder::new();
    folder.write("a.basm", "loop!\nsig %print%, 1\nend!");
    let mut child = folder
        .command(&["a.basm", "--headless"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_names_the_file() {
    let folder = Folder::new();
    folder.write("a.basm", "");
    for flag in ["--wav", "--screenshot"] {
        assert_mentions(
            &folder.refusal(&["a.basm", "--headless", flag, "/dev/full"]),
            &["/dev/full", "No space"],
        );
    }
}

#[test]
fn images_from_release_0_9_0_disassemble_and_build_back_to_the_same_bytes() {
    let folder = Folder::new();
    let images: Vec<Case> =
        Case::all("baker").into_iter().filter(|case| case.file.ends_with(".img")).collect();
    assert!(!images.is_empty());
    for case in images {
        folder.write("old.img", case.program()).write("again.basm", folder.output(&["disasm", "old.img"]));
        folder.output(&["build", "again.basm", "-o", "again.img"]);
        assert_eq!(folder.read("again.img"), case.program(), "{}", case.file);
    }
}

#[test]
fn a_header_and_odd_values_survive_disassembly() {
    let folder = Folder::new();
    let source = "title! \"a \\\"é\\\"\\n;\"\nscreen! 3, 4\nscale! 2.5\nhide_cursor! false\ninput_enabled! false\n\
                  push $st, '\\n'\npush $st, '\\u{a0}'\npush $st, '\\'\npush $st, '''\npush $ram(1), 0.0 / 0.0\n\
                  push $st, -inf\npush $st, -0.0\npush $st, 1.0e300\nsig %atan2%\njmp end\n.end";
    folder.write("a.basm", source).output(&["build", "a.basm", "-o", "a.img"]);
    folder.write("b.basm", folder.output(&["disasm", "a.img"])).output(&["build", "b.basm", "-o", "b.IMG"]);
    assert_eq!(folder.read("a.img"), folder.read("b.IMG"));
}

#[test]
fn build_loses_nothing() {
    let folder = Folder::new();
    folder.output(&["new", "game"]);
    let cover = folder.read("game/cover.png");
    assert_mentions(&folder.refusal(&["build", "game", "-o", "game/cover.png"]), &["would be lost"]);
    assert_eq!(folder.read("game/cover.png"), cover);
    assert_mentions(&folder.refusal(&["build", "game", "-o", "game.img"]), &["sprites and sounds"]);
    assert_mentions(&folder.refusal(&["build", "game", "-o", "game.vm"]), &[".cart.png or .img"]);
    folder.write("game/main.basm", "oops").write("old.cart.png", "earlier");
    folder.refusal(&["build", "game", "-o", "old.cart.png"]);
    assert_eq!(folder.read("old.cart.png"), b"earlier");
}

#[test]
fn new_makes_a_game_of_any_name_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.output(&["new", "my 'crêpe' (2)"]);
    assert_eq!(bakebox::Cartridge::open(folder.path("my 'crêpe' (2)")).unwrap().title(), "my 'crêpe' (2)");

    folder.write("mine/main.basm", "precious");
    assert_mentions(&folder.refusal(&["new", "mine"]), &["main.basm already exists"]);
    assert_eq!(std::fs::read_dir(folder.path("mine")).unwrap().count(), 1);
    assert_eq!(folder.read("mine/main.basm"), b"precious");
}

#[test]
fn a_packed_picture_draws_as_its_sprite_does() {
    let folder = Folder::new();
    folder.write("my art.png", std::fs::read(project("assets/template/sprites.png")).unwrap());
    folder.write("cart.ron", r#"(sprites: [(name: "ART", file: "my art.png")])"#);
    let drawn = |lines: &str| {
        folder.write(
            "main.basm",
            format!("include! my art.png\nsig %clear%, #0000ff\n{lines}\ndup $bp\nsig %flush_frame%"),
        );
        assert_eq!(folder.output(&[".", "--headless", "--print-state", "--screenshot", "out.png"]), "@0\n");
        read_png(&folder.read("out.png"))
    };
    folder.output(&["pack", "my art.png"]);
    assert_eq!(drawn("call assets.images.draw_my_art.png"), drawn("sig %sprite%, ART, 0, 0, 0"));
    folder.output(&["pack", "my art.png", "--type", "dynamic-pos"]);
    assert_eq!(
        drawn("call assets.images.draw_my_art.png, @140, @90"),
        drawn("sig %sprite%, ART, 140, 90, 0")
    );
}

#[test]
fn list_names_every_folder_of_games_and_each_name_plays() {
    let folder = Folder::new();
    let mut listed: Vec<String> =
        folder.output(&["list"]).lines().map(|line| line.split(' ').next().unwrap().into()).collect();
    let folders =
        std::fs::read_dir(project("games")).unwrap().flatten().filter(|entry| entry.path().is_dir());
    let mut names: Vec<String> = folders.map(|entry| entry.file_name().into_string().unwrap()).collect();
    listed.sort();
    names.sort();
    assert_eq!(listed, names);
    for name in listed {
        folder.output(&[&name, "--headless", "--frames", "2"]);
    }
    assert_mentions(&folder.refusal(&["padles", "--headless"]), &["did you mean `paddles`?"]);
}

#[cfg(target_os = "linux")]
#[test]
fn install_registers_only_our_own_types_and_remove_undoes_it() {
    let folder = Folder::new();
    let executable = folder.path("odd $name \"100%\"\nExec=x");
    // A separate process makes the copy, because a file that this one has had open for writing may refuse to run.
    let succeeds =
        |command: &mut std::process::Command| assert!(command.status().unwrap().success(), "{command:?}");
    succeeds(std::process::Command::new("cp").arg(env!("CARGO_BIN_EXE_bakebox")).arg(&executable));
    succeeds(
        std::process::Command::new(&executable)
            .arg("install")
            .env("XDG_DATA_HOME", folder.path(".local/share")),
    );

    let entry = folder.path(".local/share/applications/bakebox.desktop");
    succeeds(std::process::Command::new("desktop-file-validate").arg(&entry));
    assert_mentions(&std::fs::read_to_string(&entry).unwrap(), &[r#"/odd \\$name \\"100%%\\"\nExec=x" %f"#]);
    let patterns = || -> Vec<String> {
        let globs = String::from_utf8(folder.read(".local/share/mime/globs")).unwrap();
        let mut patterns: Vec<String> =
            globs.lines().filter_map(|line| Some(line.split_once(":*")?.1.into())).collect();
        patterns.retain(|pattern| !pattern.ends_with(").png"));
        patterns.sort();
        patterns
    };
    assert_eq!(patterns(), [".bakebox", ".basm", ".cart.png", ".copper", ".vkasm", ".vkbc", ".yeast"]);

    // What a file manager asks GLib.
    let type_of = |name: &str| {
        folder.write(name, include_bytes!("../../assets/icon-16.png"));
        let mut gio = std::process::Command::new("gio");
        gio.args(["info", "-a", "standard::content-type"]).arg(folder.path(name));
        String::from_utf8(gio.env("XDG_DATA_HOME", folder.path(".local/share")).output().unwrap().stdout)
            .unwrap()
    };
    for name in ["a.cart.png", "a.cart (1).png", "A.CART(9).PNG"] {
        assert_mentions(&type_of(name), &["application/x-bakebox-cartridge"]);
    }
    assert_mentions(&type_of("a.cartoon.png"), &["image/png"]);
    let thumbnailer =
        String::from_utf8(folder.read(".local/share/thumbnailers/bakebox.thumbnailer")).unwrap();
    assert_mentions(&thumbnailer, &["MimeType=application/x-bakebox-cartridge;"]);

    folder.output(&["install", "--remove"]);
    assert!(!entry.exists() && patterns().is_empty());
}
