//! The public test suites. They are read from `SCHEMASCOPE_TEST_DATA` or `../shared/data`, and are
//! listed as ignored where neither exists. No test of any suite is skipped, and each suite's size
//! is checked.

mod agreement;
mod annotations;
mod bundles;
mod containment;
mod descriptions;
mod official;
mod openapi;
mod real_files;
mod toml;

use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};
use schemascope_engine::document::{Encoding, Strictness, Syntax};
use schemascope_engine::{Document, Engine};

type Suite = (&'static str, &'static str, usize, fn(&Path, &mut Tally));

/// Each suite's name, its folder, how many tests it has, and how they are run.
const SUITES: &[Suite] = &[
    (
        "required",
        "json-schema-test-suite",
        4942,
        official::required,
    ),
    (
        "optional",
        "json-schema-test-suite",
        644,
        official::optional,
    ),
    ("formats", "json-schema-test-suite", 2741, official::formats),
    ("output", "json-schema-test-suite", 8, official::output),
    (
        "annotations",
        "json-schema-test-suite",
        217,
        annotations::run,
    ),
    ("bundles", "bundle-tests", 325, bundles::run),
    ("openapi_documents", "openapi", 118, openapi::documents),
    (
        "openapi_mutations",
        "openapi",
        118 * openapi::MUTATIONS,
        openapi::mutations,
    ),
    ("openapi_checks", "openapi", 78, descriptions::samples),
    ("openapi_upgrades", "openapi", 6, descriptions::upgrades),
    ("openapi_split", "openapi-split", 121, descriptions::split),
    ("schemastore", "schemastore", 724, real_files::schemastore),
    (
        "benchmark_sets",
        "benchmark",
        17,
        real_files::benchmark_sets,
    ),
    ("containment", "containment", 12_749, containment::run),
    ("containment_edits", "schema-edits", 100, containment::run),
    ("large_files", "large", 3, real_files::large),
    (
        "json_accepted",
        "json-accepted",
        95,
        real_files::json_accepted,
    ),
    ("toml_test", "toml/toml-test", 220, toml::valid_files),
    (
        "toml_schemastore",
        "toml/schemastore",
        34,
        toml::schemastore,
    ),
];

fn main() {
    let default = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let data = std::env::var_os("SCHEMASCOPE_TEST_DATA").map_or(default, PathBuf::from);
    let trials = SUITES.iter().map(|&(name, folder, size, run)| {
        let path = data.join(folder);
        if !path.is_dir() {
            let name =
                format!("{name} (needs {folder}/ in the folder that SCHEMASCOPE_TEST_DATA names)");
            return Trial::test(name, || Err("the data is missing".into())).with_ignored_flag(true);
        }
        Trial::test(name, move || {
            let mut tally = Tally::default();
            run(&path, &mut tally);
            let summary = format!("{name}: {} of {size} hold", tally.passed);
            println!("{summary}");
            if tally.failures.is_empty() && tally.passed == size {
                Ok(())
            } else {
                Err(format!(
                    "{summary}\n{}",
                    tally.failures[..tally.failures.len().min(40)].join("\n")
                )
                .into())
            }
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[derive(Default)]
struct Tally {
    passed: usize,
    failures: Vec<String>,
}

impl Tally {
    fn check(&mut self, name: impl FnOnce() -> String, test: impl FnOnce() -> Outcome) {
        match test() {
            Ok(()) => self.passed += 1,
            Err(error) => self.failures.push(format!("{}: {error}", name())),
        }
    }
}

fn expect<T: PartialEq + std::fmt::Debug>(what: &str, found: T, wanted: T) -> Outcome {
    if found == wanted {
        Ok(())
    } else {
        Err(format!("{what} is {found:?}, not {wanted:?}").into())
    }
}

fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = folder
        .as_ref()
        .read_dir()
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
}

fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    entries(folder)
        .into_iter()
        .filter(|path| Syntax::of_path(path).is_some())
        .collect()
}

fn read(path: impl AsRef<Path>) -> Document {
    let (path, bytes) = (path.as_ref(), std::fs::read(&path).unwrap());
    let text = Encoding::detect(&bytes).decode(bytes).unwrap();
    Syntax::of_path(path)
        .unwrap()
        .parse(text, Strictness::Lenient)
        .unwrap_or_else(|error| panic!("{}:{error}", path.display()))
}

fn copy(value: schemascope_engine::Value<'_>) -> Document {
    Document::parse_json(value.to_string()).unwrap()
}

fn offline_engine() -> Engine {
    let mut engine = Engine::new();
    engine.options_mut().offline = true;
    engine
}

/// Each draft's name, its folder in the official suite, and its number in a `compatibility` field.
const DRAFTS: [(&str, &str, u32); 5] = [
    ("draft-04", "draft4", 4),
    ("draft-06", "draft6", 6),
    ("draft-07", "draft7", 7),
    ("2019-09", "draft2019-09", 2019),
    ("2020-12", "draft2020-12", 2020),
];

/// The drafts that a case's `compatibility` admits.
fn compatible_drafts(case: schemascope_engine::Value<'_>) -> impl Iterator<Item = &'static str> {
    let constraints = case
        .get("compatibility")
        .and_then(|value| value.as_str())
        .unwrap_or("0");
    let admits = move |draft: u32| {
        constraints.split(',').all(|constraint| {
            match (constraint.strip_prefix("<="), constraint.strip_prefix('=')) {
                (Some(latest), _) => draft <= latest.parse().unwrap(),
                (_, Some(only)) => draft == only.parse::<u32>().unwrap(),
                _ => draft >= constraint.parse().unwrap(),
            }
        })
    };
    DRAFTS
        .into_iter()
        .filter(move |&(_, _, number)| admits(number))
        .map(|(name, ..)| name)
}
