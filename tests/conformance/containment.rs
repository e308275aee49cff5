//! Pairs of schemas, each labelled with whether the new one accepts all that the old one does.

use std::path::Path;

use schemascope_engine::diff::{DiffOptions, Verdict};
use schemascope_engine::{Cancel, Document, FormatAssertion, Json, Schema, Value};

use super::{Outcome, Tally, copy, files, offline_engine};

/// Every pair must be decided. A witness overrules a label.
pub(super) fn run(folder: &Path, tally: &mut Tally) {
    for file in files(folder) {
        for line in std::fs::read_to_string(&file)
            .unwrap()
            .split('\n')
            .filter(|it| !it.is_empty())
        {
            let pair = Document::parse_json(line).unwrap();
            let name = || format!("{} {}", file.display(), pair.root().get("name").unwrap());
            tally.check(name, || decide(pair.root()));
        }
    }
}

fn decide(pair: Value<'_>) -> Outcome {
    let mut engine = offline_engine();
    engine.options_mut().format_assertion = FormatAssertion::Off;
    if let Some(dialect) = pair.get("dialect").and_then(Value::as_str) {
        engine.options_mut().default_dialect = dialect.to_owned();
    }
    let compile =
        |side| engine.compile_document("https://example.com/schema", copy(pair.get(side).unwrap()));
    let (old, new) = (compile("old")?, compile("new")?);
    let diff = old.diff(&new, &DiffOptions::default(), &Cancel::new())?;

    let mut suggested = Vec::new();
    for schema in [&old, &new] {
        suggested.extend(
            schema
                .suggest(&[], &Cancel::new())?
                .cases
                .into_iter()
                .map(|it| it.instance),
        );
    }
    for (answer, sides) in [
        (&diff.backward, [&old, &new]),
        (&diff.forward, [&new, &old]),
    ] {
        let holds = match answer.verdict {
            Verdict::Unknown => false,
            Verdict::Breaking => answer
                .breaks
                .iter()
                .all(|it| is_witness(&it.witness, sides)),
            Verdict::Compatible => !suggested.iter().any(|it| is_witness(it, sides)),
        };
        if !holds {
            return Err(format!(
                "{:?} {:?}",
                answer.verdict,
                answer.undecided.as_ref().map(|it| &it.reason)
            )
            .into());
        }
    }
    let is_labelled_breaking = pair.get("compatible").and_then(Value::as_bool) == Some(false);
    if is_labelled_breaking && diff.backward.verdict == Verdict::Compatible {
        return Err("it is labelled as breaking".into());
    }
    Ok(())
}

fn is_witness(value: &Json, [accepting, refusing]: [&Schema; 2]) -> bool {
    let document = value.to_document().unwrap();
    accepting.is_valid(&document) == Ok(true) && refusing.is_valid(&document) == Ok(false)
}
