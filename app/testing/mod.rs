//! Test files: Sourcemeta's format, and that of the official test suite.

mod append;
mod run;

pub(crate) use append::{NewCase, new_test_file, with_cases};
pub(crate) use run::{CaseResult, Outcome, Runner};
use schemascope_engine::{Cause, Diagnostic, Place, Value};

pub(crate) fn is_test_file(root: Value<'_>) -> bool {
    let has = |value: Value<'_>, name| {
        value.get(name).is_some() && value.get("tests").is_some_and(Value::is_array)
    };
    has(root, "target") || root.item(0).is_some_and(|first| has(first, "schema"))
}

/// Cases that share their schemas.
struct Group<'d> {
    description: Option<&'d str>,
    targets: Vec<Target<'d>>,
    cases: Vec<Case<'d>>,
}

#[derive(Clone, Copy)]
enum Target<'d> {
    /// A path relative to the test file, or a URI.
    Named(Value<'d>),
    Inline(Value<'d>),
}

struct Case<'d> {
    value: Value<'d>,
    description: String,
    is_valid: bool,
    data: Data<'d>,
}

enum Data<'d> {
    Inline(Value<'d>),
    Path(&'d str),
}

fn parse<'d>(uri: &str, root: Value<'d>) -> Result<Vec<Group<'d>>, Diagnostic> {
    let fault = |value: Value<'_>, message: &str| {
        Diagnostic::error(Cause::Malformed, message).at(Place::new(
            uri,
            value.document(),
            value.focus_span(),
        ))
    };
    let case = |(index, value): (usize, Value<'d>)| {
        let is_valid = value
            .get("valid")
            .and_then(Value::as_bool)
            .ok_or_else(|| fault(value, "a test needs \"valid\": true or false"))?;
        let data = match (value.get("data"), value.get("dataPath").map(Value::as_str)) {
            (Some(data), None) => Data::Inline(data),
            (None, Some(Some(path))) => Data::Path(path),
            _ => {
                return Err(fault(
                    value,
                    "a test needs either \"data\", or \"dataPath\" with a path",
                ));
            }
        };
        let description = value
            .get("description")
            .and_then(Value::as_str)
            .map_or_else(|| format!("test {}", index + 1), str::to_owned);
        Ok(Case {
            value,
            description,
            is_valid,
            data,
        })
    };
    let group = |holder: Value<'d>| {
        let targets = match (holder.get("target"), holder.get("schema")) {
            (Some(one), _) if one.as_str().is_some() => vec![Target::Named(one)],
            (Some(list), _)
                if !list.is_empty() && list.children().all(|it| it.as_str().is_some()) =>
            {
                list.children().map(Target::Named).collect()
            }
            (Some(other), _) => {
                return Err(fault(
                    other,
                    "\"target\" must be a path, a URI or a list of them",
                ));
            }
            (None, Some(schema)) => vec![Target::Inline(schema)],
            (None, None) => {
                return Err(fault(
                    holder,
                    "this is not a test file: it needs \"target\" and \"tests\"",
                ));
            }
        };
        let tests = holder
            .get("tests")
            .filter(|tests| tests.is_array())
            .ok_or_else(|| fault(holder, "\"tests\" must be an array"))?;
        let description = holder
            .get("description")
            .and_then(Value::as_str)
            .filter(|_| root.is_array());
        Ok(Group {
            description,
            targets,
            cases: tests
                .items()
                .enumerate()
                .map(case)
                .collect::<Result<_, _>>()?,
        })
    };
    if root.is_array() {
        root.items().map(group).collect()
    } else {
        group(root).map(|only| vec![only])
    }
}
