//! Rebuilds the executable when a file is added to a folder that is built into it.

fn main() {
    for folder in ["games", "assets"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
