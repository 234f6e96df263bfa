//! Programs with their right results, run through the executable. `tests/conformance/README.md` has the format.

use std::collections::BTreeMap;

use base64::Engine;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use crate::rig::{Folder, project, read_png};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub file: String,
    source: Option<String>,
    base64: Option<String>,
    #[serde(default)]
    others: BTreeMap<String, String>,
    input: Option<String>,
    #[serde(default)]
    fault: bool,
    error_line: Option<u32>,
    stdout: Option<String>,
    instructions: Option<u64>,
    rgb_sha256: Option<String>,
}

impl Case {
    pub fn all(name: &str) -> Vec<Self> {
        let lines = std::fs::read_to_string(project(&format!("tests/conformance/{name}.jsonl"))).unwrap();
        let cases: Vec<Self> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(!cases.is_empty());
        cases
    }

    pub fn program(&self) -> Vec<u8> {
        match &self.base64 {
            Some(image) => base64::engine::general_purpose::STANDARD.decode(image).unwrap(),
            None => self.source.clone().unwrap().into(),
        }
    }

    fn check(&self, cycles_per_frame: &str) {
        let folder = Folder::new();
        folder.write(&self.file, self.program()).write("input.ron", self.input.as_deref().unwrap_or("[]"));
        for (file, source) in &self.others {
            folder.write(file, source);
        }
        let mut arguments = vec![&*self.file, "--headless", "--stats", "--input", "input.ron"];
        arguments.extend(["--cycles-per-frame", cycles_per_frame]);
        if [".basm", ".img", ".asm"].iter().any(|extension| self.file.ends_with(extension)) {
            arguments.push("--print-state");
        }
        if self.rgb_sha256.is_some() {
            arguments.extend(["--screenshot", "screen.png"]);
        }
        let run = folder.run(&arguments);

        let case = format!("{} at {cycles_per_frame} cycles a frame: {}", self.file, run.stderr);
        assert_eq!(run.status, if self.fault { 3 } else { self.error_line.is_some().into() }, "{case}");
        if let Some(line) = self.error_line {
            // Warnings, and the calls that led to a fault, name lines too.
            let start = run.stderr.find(if self.fault { "fault: " } else { "error: " }).expect(&case);
            let place = run.stderr[start..].lines().nth(1).expect(&case);
            assert!(place.contains(&format!("{}:{line}:", self.file)), "{case}");
        }
        assert_eq!(&run.stdout, self.stdout.as_ref().unwrap_or(&run.stdout), "{case}");
        if let Some(count) = self.instructions {
            assert!(run.stderr.contains(&format!("instructions={count} ")), "{case}");
        }
        if let Some(expected) = &self.rgb_sha256 {
            let rgb: Vec<u8> =
                read_png(&folder.read("screen.png")).2.iter().flat_map(|pixel| pixel.rgb()).collect();
            let found: String = Sha256::digest(rgb).iter().map(|byte| format!("{byte:02x}")).collect();
            assert_eq!(&found, expected, "{case}");
        }
    }
}

pub fn conforms(name: &str) {
    for case in Case::all(name) {
        case.check("1000000");
        if case.input.is_none() {
            case.check("7");
        }
    }
}

#[test]
fn baker_does_what_release_0_9_0_did() {
    conforms("baker");
}

#[test]
fn baker_does_what_its_reference_says() {
    conforms("baker-spec");
}

#[test]
fn structured_assembly_does_what_its_manual_says() {
    conforms("structured");
}

#[test]
fn yeast_does_what_its_reference_says() {
    conforms("yeast");
}

#[test]
fn yeast_keeps_to_its_reference_in_the_corners() {
    conforms("yeast-spec");
}

#[test]
fn copper_does_what_the_original_did() {
    conforms("copper");
}

#[test]
fn asmx_does_what_its_reference_says() {
    conforms("asmx");
}

#[test]
fn vack_does_what_the_original_did() {
    conforms("vack");
}
