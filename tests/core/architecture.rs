//! The source has the shape that `docs/architecture.md` gives it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::modules::{Path, Source};
use crate::rig::project;

/// Each of these is one recursive walk, whose files call each other as statements and expressions hold each other.
const TREE_WALKS: [&str; 3] =
    ["compiler::yeast::syntax::parser", "compiler::yeast::check", "compiler::yeast::lower"];

/// The folders of the page's first table, from the top.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    page.lines()
        .take_while(|line| !line.starts_with("## "))
        .filter_map(|line| Some(line.strip_prefix("| `")?.split_once("/` |")?.0.into()))
        .collect()
}

#[track_caller]
fn assert_none(offences: impl IntoIterator<Item = String>) {
    let offences: BTreeSet<String> = offences.into_iter().collect();
    assert!(offences.is_empty(), "{offences:#?}");
}

#[test]
fn each_folder_uses_only_those_below_it() {
    let (layers, source) = (layers(), Source::read());
    let height = |module: &Path| layers.iter().position(|layer| *layer == module[0]).expect(&module[0]);
    let uses = source.uses_within();
    assert!(uses.iter().any(|(user, used)| user[0] == "app" && used[0] == "console"));
    let upward = uses.iter().filter(|(user, used)| height(used) < height(user));
    assert_none(upward.map(|(user, used)| format!("{} uses {}", user.join("::"), used.join("::"))));
}

#[test]
fn neighbouring_modules_use_each_other_in_no_circle() {
    let mut graph: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (user, used) in Source::read().uses_within() {
        if let Some(fork) = user.iter().zip(&used).position(|(one, other)| one != other)
            && !TREE_WALKS.contains(&&*user[..fork].join("::"))
        {
            graph.entry(user[..=fork].join("::")).or_default().insert(used[..=fork].join("::"));
        }
    }
    assert!(graph.len() > 100);
    let leads_back = |start: &String, first: &String| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![first]);
        while let Some(module) = next.pop() {
            if seen.insert(module) {
                next.extend(graph.get(module).into_iter().flatten());
            }
        }
        seen.contains(start)
    };
    let edges = graph.iter().flat_map(|(user, all_used)| all_used.iter().map(move |used| (user, used)));
    assert_none(
        edges.filter(|(user, used)| leads_back(user, used)).map(|(user, used)| format!("{user} uses {used}")),
    );
}

#[test]
fn the_outside_world_is_known_only_where_it_belongs() {
    let desktop = "winit pixels softbuffer gilrs gilrs_core rodio rfd std::thread::spawn std::time::Instant";
    let writing = "tempfile std::fs::write std::fs::rename std::fs::copy std::fs::create_dir std::fs::create_dir_all \
                   std::fs::remove_file std::fs::remove_dir std::fs::remove_dir_all std::fs::OpenOptions \
                   std::fs::File::create std::fs::File::create_new std::fs::File::options";
    let rules: [(&str, &[&str]); 4] = [
        (desktop, &["app"]),
        (writing, &["store"]),
        ("std::time::SystemTime", &["app", "store"]),
        ("std::fs", &["cli", "app", "store", "cartridge", "source"]),
    ];
    let uses = Source::read().uses_outside();
    for (names, homes) in rules {
        let is_named = |used: &Path| {
            names.split(' ').any(|name| (used.join("::") + "::").starts_with(&format!("{name}::")))
        };
        let (at_home, strays): (Vec<_>, Vec<_>) =
            uses.iter().filter(|(_, used)| is_named(used)).partition(|(user, _)| homes.contains(&&*user[0]));
        assert!(!at_home.is_empty(), "{names}");
        assert_none(
            strays.iter().map(|(user, used)| format!("{} uses {}", user.join("::"), used.join("::"))),
        );
    }
}
