//! The engine against the `jsonschema` crate, side by side in one run and on one allocator.
//!
//! `cargo bench -p schemascope-engine --no-default-features --bench peer [-- SETS
//! [LARGE]]`. `SETS` holds a folder for each set, with `schema.json` and `instances.jsonl`. Each
//! speed is the crate's time divided by ours, so more is better.

mod memory;
mod timing;

use std::hint::black_box;
use std::path::{Path, PathBuf};

use jsonschema::{PatternOptions, Validator};
use schemascope_engine::{Document, Engine, FormatAssertion, OutputFormat, Schema};
use timing::race;

const LARGE: [(&str, &str); 3] = [
    ("fhir.schema.json", "patient-example-d.json"),
    ("swagger.json", "kubernetes.json"),
    ("geojson.json", "canada.json"),
];
const COLUMNS: [&str; 5] = ["verdict", "from text", "full", "as JSON", "compile"];

struct Set {
    name: String,
    schema: String,
    instances: Vec<String>,
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
}

fn compile_ours(text: &str) -> Schema {
    let mut engine = Engine::new();
    (
        engine.options_mut().offline,
        engine.options_mut().format_assertion,
    ) = (true, FormatAssertion::Off);
    engine
        .compile_document(
            "https://example.com/schema",
            Document::parse_json(text).unwrap(),
        )
        .unwrap()
}

/// The crate with its default pattern engine, and with its linear one if that takes the schema's
/// patterns.
fn compile_theirs(text: &str, is_linear: bool) -> Option<Validator> {
    let (schema, options) = (
        serde_json::from_str(text).unwrap(),
        jsonschema::options().should_validate_formats(false),
    );
    if is_linear {
        options
            .with_pattern_options(PatternOptions::regex())
            .build(&schema)
            .ok()
    } else {
        options.build(&schema).ok()
    }
}

fn each<T>(items: &[T], work: impl Fn(&T)) -> impl Fn() {
    move || items.iter().for_each(|item| work(black_box(item)))
}

/// One ratio for each of [`COLUMNS`], against whichever setting of the crate does best there.
fn measure(set: &Set) -> [f64; 5] {
    let ours = compile_ours(&set.schema);
    let documents: Vec<Document> = set
        .instances
        .iter()
        .map(|text| Document::parse_json(text.as_str()).unwrap())
        .collect();
    let values: Vec<serde_json::Value> = set
        .instances
        .iter()
        .map(|text| serde_json::from_str(text).unwrap())
        .collect();
    let against = |is_linear: bool| {
        let theirs = compile_theirs(&set.schema, is_linear)?;
        for (document, value) in documents.iter().zip(&values) {
            assert_eq!(
                ours.is_valid(document).unwrap(),
                theirs.is_valid(value),
                "the verdicts differ in {}",
                set.name
            );
        }
        Some([
            race(
                each(&documents, |it| drop(black_box(ours.is_valid(it)))),
                each(&values, |it| _ = black_box(theirs.is_valid(it))),
            ),
            race(
                each(&set.instances, |text| {
                    drop(black_box(
                        ours.is_valid(&Document::parse_json(text.as_str()).unwrap()),
                    ))
                }),
                each(&set.instances, |text| {
                    _ = black_box(theirs.is_valid(&serde_json::from_str(text).unwrap()))
                }),
            ),
            race(
                each(&documents, |it| {
                    drop(black_box(ours.evaluation(it).output(OutputFormat::Basic)))
                }),
                each(&values, |it| drop(black_box(theirs.evaluate(it)))),
            ),
            race(
                each(&documents, |it| {
                    drop(black_box(
                        ours.evaluation(it)
                            .output(OutputFormat::Basic)
                            .unwrap()
                            .to_string(),
                    ))
                }),
                each(&values, |it| {
                    drop(black_box(serde_json::to_string(
                        &theirs.evaluate(it).list(),
                    )))
                }),
            ),
            race(
                || drop(black_box(compile_ours(&set.schema))),
                || drop(black_box(compile_theirs(&set.schema, is_linear))),
            ),
        ])
    };
    let runs: Vec<[f64; 5]> = [false, true].into_iter().filter_map(against).collect();
    assert!(!runs.is_empty(), "the crate cannot compile {}", set.name);
    std::array::from_fn(|column| {
        runs.iter()
            .map(|run| run[column])
            .fold(f64::INFINITY, f64::min)
    })
}

fn print_row(name: &str, ratios: [f64; 5]) {
    println!(
        "{name:<26}{}",
        ratios.map(|ratio| format!("{ratio:>10.2}x")).concat()
    );
}

fn table(sets: &[Set]) {
    println!(
        "{:<26}{}",
        "",
        COLUMNS.map(|column| format!("{column:>11}")).concat()
    );
    let rows: Vec<[f64; 5]> = sets
        .iter()
        .map(|set| {
            Some(measure(set))
                .inspect(|&ratios| print_row(&set.name, ratios))
                .unwrap()
        })
        .collect();
    let column = |index: usize| rows.iter().map(move |row| row[index]);
    print_row(
        "geometric mean",
        std::array::from_fn(|index| {
            (column(index).map(f64::ln).sum::<f64>() / rows.len() as f64).exp()
        }),
    );
    print_row(
        "lowest",
        std::array::from_fn(|index| column(index).fold(f64::INFINITY, f64::min)),
    );
    println!();
}

/// From the texts of the schema and the instance to the verdict, with both texts counted.
fn compare_memory(set: &Set) {
    let ours = memory::peak(|| {
        compile_ours(&set.schema)
            .is_valid(&Document::parse_json(set.instances[0].clone()).unwrap())
            .unwrap()
    });
    let theirs = |is_linear| {
        memory::peak(|| {
            let validator = compile_theirs(&set.schema.clone(), is_linear)?;
            let instance = serde_json::from_str(&set.instances[0].clone()).unwrap();
            Some(validator.is_valid(&instance))
        })
    };
    let settings = [false, true]
        .into_iter()
        .filter(|&is_linear| compile_theirs(&set.schema, is_linear).is_some());
    let (ours, theirs) = (
        ours as f64 / 1e6,
        settings.map(theirs).min().unwrap() as f64 / 1e6,
    );
    println!(
        "{:<26}{ours:>8.1} MB against {theirs:>5.1} MB: {:.2} of it",
        set.name,
        ours / theirs
    );
}

fn main() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    let mut folders = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .map(PathBuf::from);
    let (sets, large) = (
        folders.next().unwrap_or(data.join("benchmark")),
        folders.next().unwrap_or(data.join("large")),
    );
    let listed = sets.read_dir().unwrap_or_else(|error| {
        panic!(
            "name a folder of sets; cannot read {}: {error}",
            sets.display()
        )
    });
    let mut paths: Vec<PathBuf> = listed
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.join("schema.json").exists())
        .collect();
    paths.sort();
    let load = |path: &PathBuf| Set {
        name: path.file_name().unwrap().to_string_lossy().into_owned(),
        schema: read(&path.join("schema.json")),
        instances: read(&path.join("instances.jsonl"))
            .lines()
            .filter(|line| !line.trim().is_empty())
            .map(str::to_owned)
            .collect(),
    };
    table(&paths.iter().map(load).collect::<Vec<_>>());
    if !large.is_dir() {
        return println!(
            "There is no {}, so the large files are left out.",
            large.display()
        );
    }
    let large = LARGE.map(|(schema, instance)| Set {
        name: instance.to_owned(),
        schema: read(&large.join(schema)),
        instances: vec![read(&large.join(instance))],
    });
    table(&large);
    println!("Peak memory, text to verdict");
    large.iter().for_each(compare_memory);
}
