//! The programs in `examples/yeast` play, and the manual lists them.

use std::fs;

use crate::rig::{Folder, project};

/// Steers right, presses A and B, and drags the mouse.
const INPUT: &str = "[
    (5, PadDown(1, Right)), (10, PadDown(1, A)), (12, PadUp(1, A)),
    (20, MouseMove(30, 70)), (21, MouseDown(Left)), (22, MouseMove(60, 30)), (23, MouseUp(Left)),
    (25, PadDown(1, B)), (26, PadUp(1, B)),
    (30, MouseDown(Left)), (31, MouseMove(90, 80)), (32, MouseMove(130, 40)), (33, MouseUp(Left)),
    (100, PadDown(1, A)), (102, PadUp(1, A)), (110, PadDown(1, A)), (112, PadUp(1, A)),
    (295, PadDown(1, A)), (297, PadUp(1, A)),
]";

#[test]
fn every_example_is_listed_and_answers_the_player_without_a_warning() {
    let manual = fs::read_to_string(project("docs/yeast.md")).unwrap();
    let folder = Folder::new();
    folder.write("input.ron", INPUT).write("idle.ron", "[]");
    let mut examples = 0;
    for file in fs::read_dir(project("examples/yeast")).unwrap().map(|file| file.unwrap()) {
        let (name, path) = (file.file_name().into_string().unwrap(), file.path());
        assert!(manual.contains(&format!("(../examples/yeast/{name})")), "the manual lacks {name}");
        let [played, idle] = ["input.ron", "idle.ron"].map(|input| {
            let flags = ["--headless", "--frames", "320", "--input", input, "--screenshot", "last.png"];
            let run = folder.run(&[&[path.to_str().unwrap()], &flags[..]].concat());
            assert_eq!((run.status, &*run.stderr), (0, ""), "{name}");
            folder.read("last.png")
        });
        assert!(played != idle, "{name} looks the same whatever is pressed");
        examples += 1;
    }
    assert_eq!(examples, manual.matches("(../examples/yeast/").count());
}
