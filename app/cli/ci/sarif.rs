//! SARIF 2.1.0, which code scanning services read.

use std::path::Path;

use schemascope_engine::uri;
use serde_json::{Value, json};

use super::{Location, Remark};

/// `is_complete` says whether everything could be judged.
pub(in crate::cli) fn log(remarks: &[Remark], is_complete: bool) -> String {
    let mut rules: Vec<&str> = remarks.iter().map(|it| it.rule.as_str()).collect();
    rules.sort_unstable();
    rules.dedup();
    let rules: Vec<Value> = rules.into_iter().map(|id| json!({"id": id})).collect();
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "schemascope",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules,
            }},
            "invocations": [{"executionSuccessful": is_complete}],
            "columnKind": "unicodeCodePoints",
            "results": remarks.iter().map(result).collect::<Vec<_>>(),
        }],
    });
    format!("{log:#}\n")
}

fn result(remark: &Remark) -> Value {
    // In a message, braces mark placeholders and brackets mark links.
    let text = remark
        .message
        .replace('{', "{{")
        .replace('}', "}}")
        .replace("](", "\\](");
    json!({
        "ruleId": remark.rule,
        "level": remark.level(),
        "message": {"text": text},
        "locations": remark.location.iter().map(location).collect::<Vec<_>>(),
    })
}

fn location(at: &Location) -> Value {
    json!({"physicalLocation": {
        "artifactLocation": {"uri": reference(&at.file)},
        "region": {
            "startLine": at.line,
            "startColumn": at.columns.start,
            "endColumn": at.columns.end,
        },
    }})
}

fn reference(file: &str) -> String {
    if file.contains("://") {
        return file.to_owned();
    }
    let absolute = uri::from_path(file);
    if Path::new(file).is_absolute() {
        return absolute;
    }
    uri::relative(&uri::from_path("here"), &absolute).unwrap_or(absolute)
}
