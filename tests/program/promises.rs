//! What was written against a release keeps working. Nothing in `samples/release-1` may be edited.
//!
//! Each stored format has its sample in the tests of what reads it.

#[allow(
    dead_code,
    unused_imports,
    clippy::all,
    reason = "it is frozen, and never runs"
)]
#[path = "../samples/release-1/api.rs"]
mod api;
#[path = "../samples/release-1/program.rs"]
mod program;

use schemascope::engine::uri;
use serde_json::Value;

use crate::{Scratch, assert_holds};

/// Members whose text is for people, and so may be reworded.
const PROSE: [&str; 4] = ["description", "error", "message", "reason"];

fn recorded() -> Value {
    serde_json::from_str(include_str!("../samples/release-1/commands.json")).unwrap()
}

/// Whether a program that read the old value finds all of it in the new one.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(name, value)| match new.get(name) {
                Some(Value::String(_)) if PROSE.contains(&&**name) => value.is_string(),
                Some(now) => is_kept(value, now),
                None => false,
            })
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn released_commands_keep_their_exit_codes_and_their_json() {
    let (recorded, scratch) = (recorded(), Scratch::with(&[]));
    for (name, text) in recorded["files"].as_object().unwrap() {
        scratch.write(name, text.as_str().unwrap());
    }
    let folder = uri::from_path(scratch.path(""));
    let runs = recorded["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 22);
    for run in runs {
        let arguments = run["arguments"].as_str().unwrap();
        let ran = scratch.run(arguments);
        assert_eq!(run["exit"], ran.code, "{arguments}: {}", ran.err);
        let printed = ran.out.replace(folder.trim_end_matches('/'), "FOLDER");
        let values = serde_json::Deserializer::from_str(&printed).into_iter::<Value>();
        let output = values.map(Result::unwrap).collect();
        assert!(
            is_kept(&run["output"], &output),
            "{arguments}:\n{}\n{output}",
            run["output"]
        );
    }
}

#[test]
fn released_flags_are_still_there() {
    let scratch = Scratch::with(&[]);
    for (subcommand, flags) in recorded()["flags"].as_object().unwrap() {
        let help = scratch.run(&format!("{subcommand} --help")).exits(0).out;
        for flag in flags.as_array().unwrap() {
            assert_holds(&help, flag.as_str().unwrap());
        }
    }
}
