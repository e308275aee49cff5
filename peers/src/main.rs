//! The engine against the `jsonschema` crate and Corvus, in one run and on one allocator. Each
//! figure is the time of the best peer's best way divided by ours, so more is better.
//!
//! `cargo run --release --manifest-path peers/Cargo.toml -- [ARGUMENT]...`, where an argument is:
//! - `sourcemeta`, `schemastore`, `large`, `memory`, `restore` or `macro`, to run only that part
//! - a column's name, such as `parsed`, to run only that task
//! - `--only=NAME` for one set, `--sets=FOLDER` for other sets in Sourcemeta's layout, or `--times`
//!   for nanoseconds too

mod corvus;
#[cfg(feature = "macro")]
mod generated;
mod jsonschema_crate;
mod memory;
mod ours;
mod race;
mod restoring;
mod sets;
mod tasks;
mod timing;

use std::path::{Path, PathBuf};
use std::time::Duration;

use jsonschema::json::JsonText;
use jsonschema_crate::Patterns;
use race::Times;
use sets::Set;
use tasks::Task;

const PARTS: [&str; 6] = [
    "sourcemeta",
    "schemastore",
    "large",
    "memory",
    "restore",
    "macro",
];
const BUDGET: Duration = Duration::from_millis(200);
/// SchemaStore has ten times as many sets, each of a few files.
const SHORT_BUDGET: Duration = Duration::from_millis(20);

struct Arguments(Vec<String>);

impl Arguments {
    fn has(&self, word: &str) -> bool {
        self.0.iter().any(|it| it == word)
    }

    fn value(&self, prefix: &str) -> Option<&str> {
        self.0.iter().find_map(|it| it.strip_prefix(prefix))
    }

    /// Whether this one of the choices was named, or none was.
    fn wants(&self, word: &str, choices: &[&str]) -> bool {
        self.has(word) || !choices.iter().any(|it| self.has(it))
    }

    fn select(&self, mut sets: Vec<Set>) -> Vec<Set> {
        if let Some(name) = self.value("--only=") {
            sets.retain(|set| set.name == name);
        }
        sets
    }
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn median(ratios: &[f64]) -> f64 {
    let mut sorted = ratios.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(f64::NAN)
}

fn lowest(ratios: &[f64]) -> f64 {
    ratios.iter().copied().fold(f64::INFINITY, f64::min)
}

fn print_row(name: &str, cells: impl Iterator<Item = String>, width: usize) {
    let cells: String = cells.map(|cell| format!("{cell:>width$}")).collect();
    println!("{name:<24.24}{cells}");
}

fn table(title: &str, sets: &[Set], budget: Duration, arguments: &Arguments) {
    let names = Task::ALL.map(|(_, name)| name);
    let mut wanted = Task::ALL.to_vec();
    wanted.retain(|(_, name)| arguments.wants(name, &names));
    if budget == SHORT_BUDGET {
        // Emptying the caches takes far longer than these sets do.
        wanted.retain(|&(task, _)| task != Task::Cold);
    }
    let tasks: Vec<Task> = wanted.iter().map(|&(task, _)| task).collect();
    let shows_times = arguments.has("--times");
    let width = if shows_times { 16 } else { 9 };
    let cell = |times: &Option<Times>| match times {
        Some(times) if shows_times => format!("{:.0} {:.2}x", times.ours * 1e9, times.ratio()),
        Some(times) => format!("{:.2}x", times.ratio()),
        None => String::new(),
    };

    print_row(title, wanted.iter().map(|it| it.1.to_owned()), width);
    let mut columns = vec![Vec::new(); tasks.len()];
    let mut left_out = Vec::new();
    for set in sets {
        let Some(row) = race::run(set, &tasks, budget) else {
            left_out.push(set.name.as_str());
            continue;
        };
        print_row(&set.name, row.iter().map(cell), width);
        for (column, times) in columns.iter_mut().zip(row) {
            column.extend(times.map(Times::ratio));
        }
    }
    let summary = |of: fn(&[f64]) -> f64| columns.iter().map(move |it| format!("{:.2}x", of(it)));
    print_row("geometric mean", summary(geometric_mean), width);
    print_row("median", summary(median), width);
    print_row("lowest", summary(lowest), width);
    print_row("sets", columns.iter().map(|it| it.len().to_string()), width);
    if !left_out.is_empty() {
        let (count, names) = (left_out.len(), left_out.join(", "));
        println!("{count} left out, since some side cannot compile the schema alone: {names}");
    }
    println!();
}

/// From the texts of the schema and the instance to the verdict, with both texts counted.
fn compare_memory(set: &Set) {
    let ours = memory::peak(|| {
        let validator = ours::compile(&set.schema).unwrap();
        validator.is_valid(&set.valid[0]).unwrap()
    });
    let (mut on_values, mut on_text) = (usize::MAX, usize::MAX);
    for patterns in [Patterns::Backtracking, Patterns::Linear] {
        if jsonschema_crate::compile::<JsonText>(&set.schema, patterns).is_none() {
            continue;
        }
        on_values = on_values.min(memory::peak(|| {
            let validator: jsonschema::Validator =
                jsonschema_crate::compile(&set.schema.clone(), patterns).unwrap();
            let instance = serde_json::from_str(&set.valid[0].clone()).unwrap();
            validator.is_valid(&instance)
        }));
        on_text = on_text.min(memory::peak(|| {
            let validator = jsonschema_crate::compile::<JsonText>(&set.schema.clone(), patterns);
            let text = set.valid[0].clone();
            let instance = JsonText::parse(text.as_bytes()).unwrap();
            validator.unwrap().is_valid(instance.root())
        }));
    }
    println!(
        "{:<24}{:>6.1} MB: {:.2} of the crate's on values, and {:.2} on flat text",
        set.name,
        ours as f64 / 1e6,
        ours as f64 / on_values as f64,
        ours as f64 / on_text as f64,
    );
}

fn main() {
    let arguments = Arguments(std::env::args().skip(1).collect());
    if let Some(way) = arguments.value(restoring::ONCE) {
        return restoring::time_once(way);
    }
    let usual = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    let data = std::env::var_os("SCHEMASCOPE_TEST_DATA").map_or(usual, PathBuf::from);
    let folder = arguments
        .value("--sets=")
        .map_or(data.join("benchmark"), PathBuf::from);
    let sourcemeta = sets::sourcemeta(&folder);
    assert!(
        !sourcemeta.is_empty(),
        "there are no sets in {}",
        folder.display()
    );
    let sourcemeta = arguments.select(sourcemeta);
    let large = arguments.select(sets::large(&data.join("large")));
    let wants = |part| arguments.wants(part, &PARTS);

    if wants("sourcemeta") {
        table("Sourcemeta", &sourcemeta, BUDGET, &arguments);
    }
    if wants("schemastore") {
        let sets = arguments.select(sets::schemastore(&data.join("schemastore")));
        table("SchemaStore", &sets, SHORT_BUDGET, &arguments);
    }
    if wants("large") {
        table("Large files", &large, BUDGET, &arguments);
    }
    if wants("memory") {
        println!("Peak memory, text to verdict");
        for set in &large {
            compare_memory(set);
        }
        println!();
    }
    if wants("restore") {
        restoring::compare(&sourcemeta, BUDGET);
    }
    #[cfg(feature = "macro")]
    if wants("macro") {
        generated::compare(&sourcemeta, BUDGET);
    }
}
