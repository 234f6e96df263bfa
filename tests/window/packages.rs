//! What `scripts/package` has made for Linux and macOS. `scripts/test-targets` makes it and runs these.

use std::fs;
use std::path::{Path, PathBuf};

use crate::desktop::{Desktop, wait_until};

impl Desktop {
    /// Unpacks the package whose name has this ending into a folder with an awkward name.
    pub fn unpack(&self, ending: &str) -> PathBuf {
        let packages = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("packages");
        let mut paths =
            fs::read_dir(packages).expect("scripts/package makes them").map(|entry| entry.unwrap().path());
        let is_wanted = |name: &str| name.ends_with(ending) && name.contains(env!("CARGO_PKG_VERSION"));
        let package =
            paths.find(|path| is_wanted(path.file_name().unwrap().to_str().unwrap())).expect(ending);
        let folder = self.path("My Gämes");
        fs::create_dir_all(&folder).unwrap();
        let (program, before, after) = match package.extension().unwrap().to_str().unwrap() {
            "deb" => ("dpkg-deb", "-x", &["."][..]),
            "zip" => ("unzip", "-q", &[][..]),
            _ => ("tar", "-xf", &[][..]),
        };
        assert!(
            self.command(program)
                .arg(before)
                .arg(package)
                .args(after)
                .current_dir(&folder)
                .status()
                .unwrap()
                .success()
        );
        let only_entry = fs::read_dir(&folder).unwrap().next().unwrap().unwrap();
        only_entry.path()
    }
}

#[test]
#[ignore = "needs the packages; scripts/test-targets runs it"]
fn each_package_plays_from_any_folder_and_exports_a_page() {
    for (ending, executable) in
        [(".tar.gz", "bakebox"), (".deb", "bin/bakebox"), ("macos.zip", "Contents/MacOS/bakebox")]
    {
        let desktop = Desktop::new();
        let executable = desktop.unpack(ending).join(executable);
        let export =
            desktop.command(&executable).args(["export", "paddles", "-o", "game.html"]).output().unwrap();
        assert!(export.status.success() && desktop.read("game.html").contains("Paddles"), "{export:?}");

        let mut app = desktop.start_program(&executable, |command| command);
        app.wait_for_shot("the shelf", |shot| shot.count(0) < shot.pixels.len() / 2);
        app.tap("Return");
        wait_until("a game", || app.title() == "Bun Voyage - Bakebox");
        assert!(app.quit().success());
    }
}
