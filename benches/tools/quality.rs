//! How good the answers are: causes, inferred schemas and suggested tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use schemascope::engine::document::{Strictness, Syntax};
use schemascope::engine::infer::Samples;
use schemascope::engine::{Cancel, Document, Engine, FormatAssertion, Schema, uri};
use serde_json::Value;

use crate::data;
use crate::planted::plant;

const FAULTS_FOR_A_FILE: usize = 12;
const FAULTS_FOR_A_SET: usize = 2000;

fn entries(folder: PathBuf) -> Vec<PathBuf> {
    let listed = folder.read_dir().into_iter().flatten();
    let mut paths: Vec<PathBuf> = listed.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn compile(path: &Path) -> Schema {
    let mut engine = Engine::new();
    engine.options_mut().offline = true;
    engine.options_mut().format_assertion = FormatAssertion::Off;
    for host in ["json", "www"] {
        engine.map(
            &format!("https://{host}.schemastore.org/"),
            data().join("schemastore/schemas"),
        );
    }
    engine.compile(&uri::from_path(path)).unwrap()
}

fn document(value: &Value) -> Document {
    Document::try_from(value).unwrap()
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole as f64
}

/// How often the first cause is at the fault that was planted in one of SchemaStore's files.
pub fn causes() {
    let (mut planted, mut found) = (0, 0);
    for folder in entries(data().join("schemastore/valid")) {
        let name = folder.file_name().unwrap().to_string_lossy();
        let schema = compile(&data().join(format!("schemastore/schemas/{name}.json")));
        for path in entries(folder.clone()) {
            let text = fs::read_to_string(&path).unwrap();
            let parsed = Syntax::of_path(&path)
                .unwrap()
                .parse(text.trim_start_matches('\u{feff}'), Strictness::Lenient);
            let valid = parsed.unwrap().root().into();
            for fault in (0..FAULTS_FOR_A_FILE).filter_map(|number| plant(&valid, number)) {
                let instance = document(&fault.instance);
                // One schema has a reference loop, and there a fault gets no verdict.
                if let Ok(explanation) = schema.evaluation(&instance).explain()
                    && let Some(first) = explanation.faults.first()
                {
                    planted += 1;
                    found += usize::from(
                        fault
                            .places
                            .contains(&instance.value(first.cause.instance).pointer()),
                    );
                }
            }
        }
    }
    println!(
        "the first cause is at {found} of {planted} faults ({:.1}%)",
        percent(found, planted)
    );
}

/// A schema is inferred from every tenth instance of a set, and tried on the others. A fault counts
/// only if the set's real schema refuses it.
pub fn infer() {
    let mut shares = Vec::new();
    for set in entries(data().join("benchmark")) {
        let Ok(lines) = fs::read_to_string(set.join("instances.jsonl")) else {
            continue;
        };
        let (mut samples, mut others) = (Samples::new(), Vec::new());
        for (number, line) in lines.lines().filter(|it| !it.is_empty()).enumerate() {
            match number % 10 {
                0 => samples.add(Document::parse_json(line).unwrap()),
                _ => others.push(serde_json::from_str::<Value>(line).unwrap()),
            }
        }
        let text = Engine::new()
            .infer(samples, &Default::default())
            .unwrap()
            .schema;
        let inferred = Engine::new()
            .compile_document("urn:x:inferred", text.to_document().unwrap())
            .unwrap();
        let real = compile(&set.join("schema.json"));
        let accepts = |schema: &Schema, value: &Value| schema.is_valid(&document(value)).unwrap();

        let unseen = others.len();
        others.retain(|value| accepts(&inferred, value));
        let (mut planted, mut caught) = (0, 0);
        for number in 0..FAULTS_FOR_A_SET {
            if let Some(fault) = plant(&others[number / 4 % others.len()], number)
                && !accepts(&real, &fault.instance)
            {
                planted += 1;
                caught += usize::from(!accepts(&inferred, &fault.instance));
            }
        }
        let (accepted, caught) = (percent(others.len(), unseen), percent(caught, planted));
        let name = set.file_name().unwrap().display();
        println!("{name:<24}accepts {accepted:5.1}%, catches {caught:5.1}%");
        shares.push([accepted, caught]);
    }
    let mean =
        |column: usize| shares.iter().map(|it| it[column]).sum::<f64>() / shares.len() as f64;
    println!(
        "on average it accepts {:.1}% and catches {:.1}%",
        mean(0),
        mean(1)
    );
}

pub fn suggest() {
    let schema = compile(&data().join("large/fhir.schema.json"));
    let started = Instant::now();
    let found = schema.suggest(&[], &Cancel::new()).unwrap();
    let branches = found.coverage.totals().branches;
    println!("FHIR: {branches} of branches in {:.1?}", started.elapsed());
}
