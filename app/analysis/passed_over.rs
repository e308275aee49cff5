//! Files that a job passes over, although they may have been meant for it.

use schemascope_engine::document::Position;
use schemascope_engine::{Cause, Diagnostic, Place, Severity};

use crate::project::{FileId, Kind, Nature, Project, is_general, is_named_as_tests};

/// The warning for an instance that a search for schemas or for test files has found.
pub(crate) fn doubt(project: &Project, file: &FileId, sought: Kind) -> Option<Diagnostic> {
    if project.is_paired_on_purpose(file) || !is_general(project.reader.syntax(file)) {
        return None;
    }
    let facts = project.reader.facts(file);
    let at_top = |message: String| {
        let top = Place::at(file.uri(), Position { line: 1, column: 1 });
        Some(Diagnostic::warning(Cause::NotASchema, message).at(top))
    };
    let what = if sought == Kind::Tests {
        "a test file"
    } else {
        "a schema"
    };
    match (&facts.fault, &facts.nature, sought) {
        (Some(fault), ..) => {
            let mut warning = fault.clone();
            warning.severity = Severity::Warning;
            warning.message = format!("this cannot be read, and may be {what}: {}", fault.message);
            Some(warning)
        }
        (_, Nature::Foreign(kind), Kind::Schema) => {
            at_top(format!("this is not checked: it is {kind}"))
        }
        (_, Nature::OpenApiPart(kind), Kind::Schema) => at_top(format!(
            "this is not checked: it looks like {kind}, and no OpenAPI description here uses it"
        )),
        (_, _, Kind::Tests) if is_named_as_tests(&file.name()) => {
            at_top("this is not run: it has neither \"target\" nor \"tests\"".to_owned())
        }
        _ => None,
    }
}
