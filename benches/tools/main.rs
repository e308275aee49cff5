//! How long the subcommands take on large inputs, and how good their answers are. `cargo bench
//! --bench tools -- NAME` runs one part.

mod changes;
mod descriptions;
mod growth;
mod planted;
mod quality;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

const PARTS: [(&str, fn()); 7] = [
    ("causes", quality::causes),
    ("infer", quality::infer),
    ("suggest", quality::suggest),
    ("growth", growth::run),
    ("descriptions", descriptions::run),
    ("diff", changes::diff),
    ("mutate", changes::mutate),
];

fn main() {
    let wanted = std::env::args().skip(1).find(|it| !it.starts_with('-'));
    for (name, run) in PARTS {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}

/// The folder of the public test data.
fn data() -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    std::env::var_os("SCHEMASCOPE_TEST_DATA").map_or_else(beside, PathBuf::from)
}

/// The fastest of three runs of the program, with what it printed.
fn timed(folder: &Path, arguments: &[&str]) -> (Duration, Output) {
    let run = |_| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_schemascope"));
        command.current_dir(folder).args(arguments).arg("--offline");
        let started = Instant::now();
        let output = command.output().unwrap();
        (started.elapsed(), output)
    };
    (0..3).map(run).min_by_key(|(time, _)| *time).unwrap()
}
