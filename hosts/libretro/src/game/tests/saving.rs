use super::*;

const COUNT: &str = "sig %save%, 0, saved(0) + 1\nsig %print%, saved(0)";

impl Rig {
    fn put_in_save_ram(&self, bytes: &[u8]) {
        for (cell, &byte) in self.game.save_ram().iter().zip(bytes) {
            cell.set(byte);
        }
    }

    fn save_ram(&self) -> Vec<u8> {
        self.game.save_ram().iter().map(Cell::get).collect()
    }
}

#[test]
fn save_ram_of_version_1_and_the_desktops_file_are_read() {
    for name in ["libretro-1/game.srm", "saved-data-1/sample-ecafd7d3e4e934aa.ron"] {
        let mut rig = Rig::new("sig %print%, saved(0)\nsig %print%, saved(2)");
        rig.put_in_save_ram(&std::fs::read(format_sample(name)).unwrap());
        assert_eq!(rig.run(1), "1200 2.5", "{name}");
    }
}

#[test]
fn the_longest_saved_data_fits_and_is_a_file_of_the_desktop() {
    let cells = vec!["Float(-2.2250738585072014e-308)"; 1024].join(",");
    let text = format!("(version:1,cells:[{cells}])");
    let mut rig = Rig::new("sig %save%, 0, saved(0) * 2.0");
    rig.put_in_save_ram(text.as_bytes());
    rig.run(1);
    assert_ne!(rig.save_ram().trim_ascii_end(), text.as_bytes());
    assert_eq!(&SavedData::from_bytes("game.srm", &rig.save_ram()).unwrap(), rig.game.console.saved_data());
}

#[test]
fn save_ram_that_is_newer_or_damaged_is_reported_and_left_alone() {
    for (text, cause) in [("(version:3,cells:[])", "newer"), ("(version:1,cel", "Expected colon")] {
        let mut rig = Rig::new(&each_frame(COUNT));
        rig.put_in_save_ram(text.as_bytes());
        let logged = rig.run(3);
        assert!(logged.contains(cause) && logged.ends_with("1 2 3"), "{logged}");
        assert_eq!(rig.save_ram().trim_ascii_end(), text.as_bytes());
        assert_eq!(rig.notes.shown, ["Unreadable save RAM: nothing will be saved."]);
    }
}

#[test]
fn a_load_and_a_reset_keep_the_latest_saved_data() {
    let mut rig = Rig::new(&each_frame(COUNT));
    let state = rig.save().unwrap();
    rig.run(3);
    assert!(rig.load(&state));
    assert_eq!(rig.run(1), "4");
    rig.game.reset(&mut rig.notes);
    assert_eq!(rig.run(1), "5");
}

#[test]
fn frames_that_are_rolled_back_save_nothing() {
    let mut rig = Rig::new(&each_frame(COUNT));
    rig.put_in_save_ram(b"(version:1,cells:[Int(7)])");
    let (before, state) = (rig.save_ram(), rig.save().unwrap());
    assert_eq!(rig.run(3), "8 9 10");
    rig.notes.is_rolling_back = true;
    assert!(rig.load(&state));
    assert!(rig.save_ram() == before);
    assert_eq!(rig.run(1), "8");
}
