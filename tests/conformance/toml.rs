//! TOML: the valid files of toml-test, and real files with their schemas.

use std::path::{Path, PathBuf};

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Document, FormatAssertion, Value, uri};

use crate::agreement::every_path;
use crate::real_files::lenient_engine;
use crate::{Outcome, Tally, entries, expect, files, read};

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut found = files(folder);
    for inner in entries(folder).into_iter().filter(|it| it.is_dir()) {
        found.extend(files_below(&inner));
    }
    found
}

pub fn valid_files(suite: &Path, tally: &mut Tally) {
    for path in files_below(&suite.join("valid")) {
        if Syntax::of_path(&path) != Some(Syntax::Toml) {
            continue;
        }
        let twin = read(path.with_extension("json"));
        tally.check(
            || path.display().to_string(),
            || {
                let text = std::fs::read_to_string(&path)?;
                let has_no_json = ["inf\"", "nan\""].iter().any(|it| twin.text().contains(it))
                    && twin.text().contains("\"float\"");
                match Syntax::Toml.parse(text, Strictness::Strict) {
                    Ok(document) => compare(document.root(), twin.root()),
                    Err(error) if has_no_json && error.message.contains("JSON can hold") => Ok(()),
                    Err(error) => Err(error.into()),
                }
            },
        );
    }
}

/// In a twin, a scalar is an object with its `type`, and its `value` as a string.
fn compare(ours: Value<'_>, twin: Value<'_>) -> Outcome {
    let field = |name| twin.get(name).and_then(Value::as_str);
    let (Some(kind), Some(written)) = (field("type"), field("value")) else {
        expect(
            &ours.pointer(),
            (ours.kind(), ours.len()),
            (twin.kind(), twin.len()),
        )?;
        for (item, wanted) in ours.items().zip(twin.items()) {
            compare(item, wanted)?;
        }
        for wanted in twin.members() {
            compare(
                ours.get(wanted.name()).ok_or("a name is missing")?,
                wanted.value(),
            )?;
        }
        return Ok(());
    };
    let found = ours.document().value_at(ours.span().start + 1);
    expect("the value at its offset", found.pointer(), ours.pointer())?;
    let as_json = || Document::parse_json(written.trim_start_matches('+'));
    match kind {
        "string" => expect(&ours.pointer(), ours.as_str(), Some(written)),
        "integer" | "bool" => expect(&ours.pointer(), ours, as_json()?.root()),
        // Twins spell floats as binary64 prints them.
        "float" => expect(
            &ours.pointer(),
            ours.as_number().map(|it| it.to_f64()),
            written.parse().ok(),
        ),
        _ => expect(
            &ours.pointer(),
            ours.as_str().map(without_padding),
            Some(without_padding(written)),
        ),
    }
}

/// Twins pad a fraction of a second to three digits.
fn without_padding(time: &str) -> String {
    let Some((seconds, rest)) = time.split_once('.') else {
        return time.to_owned();
    };
    let (fraction, offset) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    format!("{seconds}.{}{offset}", fraction.trim_end_matches('0'))
}

pub fn schemastore(suite: &Path, tally: &mut Tally) {
    let mut engine = lenient_engine();
    engine.options_mut().format_assertion = FormatAssertion::Off;
    for (folder, valid) in [("test", true), ("negative_test", false)] {
        for path in files_below(&suite.join(folder)) {
            let name = path.parent().unwrap().file_name().unwrap().display();
            let schema = suite.join(format!("schemas/json/{name}.json"));
            tally.check(
                || path.display().to_string(),
                || {
                    every_path(
                        &engine.compile(&uri::from_path(&schema))?,
                        read(&path).root(),
                        valid,
                    )
                },
            );
        }
    }
}
