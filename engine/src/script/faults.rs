//! Rhai's errors as diagnostics, each with a place in the script.

use rhai::{Dynamic, EvalAltResult, ParseError, Position};

use super::Code;
use super::sandbox::Limits;
use crate::diagnostic::{Cause, Diagnostic, Place};
use crate::document::Span;

const TYPE_NAMES: [(&str, &str); 3] = [
    ("&str | ImmutableString | String", "string"),
    ("i64", "integer"),
    ("f64", "number"),
];

fn place(uri: &str, text: &str, position: Position) -> Option<Place> {
    let mut lines = text.split_inclusive('\n');
    let start: usize = lines
        .by_ref()
        .take(position.line()? - 1)
        .map(str::len)
        .sum();
    let before = lines
        .next()
        .unwrap_or_default()
        .chars()
        .take(position.position().unwrap_or(1) - 1);
    let offset = start + before.map(char::len_utf8).sum::<usize>();
    Some(Place::in_text(
        uri,
        text,
        Span::new(offset, text.ceil_char_boundary(offset + 1)),
    ))
}

/// Rhai starts its sentences with a capital, and names types as Rust does.
fn reworded(message: impl ToString) -> String {
    let mut message = message.to_string();
    for (theirs, ours) in TYPE_NAMES {
        message = message.replace(theirs, ours);
    }
    let mut characters = message.chars();
    characters
        .next()
        .into_iter()
        .flat_map(char::to_lowercase)
        .chain(characters)
        .collect()
}

pub(super) fn of_syntax(uri: &str, text: &str, error: &ParseError) -> Diagnostic {
    let place = place(uri, text, error.position())
        .unwrap_or_else(|| Place::in_text(uri, text, Span::default()));
    Diagnostic::error(Cause::Script, reworded(error.err_type())).at(place)
}

/// At the function's name, or else at the script's start.
pub(super) fn in_function(code: &Code, function: &str, message: impl Into<String>) -> Diagnostic {
    let heading = format!("fn {function}");
    let span = code.text.find(&heading).map_or(Span::default(), |start| {
        Span::new(start, start + heading.len())
    });
    Diagnostic::error(Cause::Script, message).at(Place::in_text(&code.uri, &code.text, span))
}

pub(super) fn of_result(code: &Code, function: &str, result: &Dynamic, wanted: &str) -> Diagnostic {
    let found = match result.type_name() {
        "()" => "nothing",
        name => name.rsplit("::").next().unwrap_or(name),
    };
    in_function(
        code,
        function,
        format!("{function} must return {wanted}, and returned {found}"),
    )
}

pub(super) fn of_run(
    code: &Code,
    function: &str,
    error: &EvalAltResult,
    limits: &Limits,
) -> Diagnostic {
    let innermost = error.unwrap_inner();
    let limit = match innermost {
        EvalAltResult::ErrorTooManyOperations(_) => {
            Some(format!("{} operations", limits.operations))
        }
        EvalAltResult::ErrorStackOverflow(_) => Some("nested calls".to_owned()),
        EvalAltResult::ErrorTooManyVariables(_) => Some("variables".to_owned()),
        EvalAltResult::ErrorDataTooLarge(..) => Some(format!(
            "{} bytes or {} entries in one value",
            limits.bytes, limits.entries
        )),
        _ => None,
    };
    let mut fault = in_function(code, function, "");
    if let Some(limit) = limit {
        fault.cause = Cause::Limit;
        fault.message = format!("the script was stopped at its limit of {limit}");
    } else if let EvalAltResult::ErrorRuntime(thrown, _) = innermost
        && thrown.is_string()
    {
        fault.message = format!("the script failed: {thrown}");
    } else {
        let whole = innermost.to_string();
        let without_position = whole.strip_suffix(&format!(" ({})", innermost.position()));
        fault.message = format!(
            "the script failed: {}",
            reworded(without_position.unwrap_or(&whole))
        );
    }
    let place_of = |error: &EvalAltResult| place(&code.uri, &code.text, error.position());
    if let Some(place) = place_of(innermost).or_else(|| place_of(error)) {
        fault.place = Some(Box::new(place));
    }
    fault
}
