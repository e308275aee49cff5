//! Which schema judges the current value, and what is assumed in reading it.

use schemascope_engine::{DialectReason, Reach, Schema, uri};

use crate::analysis::{FileSpan, Snapshot, ValueName, Verdict};
use crate::project::{Pairing, Target};

pub(crate) const OVERRIDING: &str = "overriding $schema";

/// Which schema the results are about, and why.
#[derive(Default)]
pub(crate) struct SubjectView {
    pub(crate) schema: Option<Target>,
    /// Where that is written, if its text can be shown.
    pub(crate) source: Option<FileSpan>,
    pub(crate) pairing: Option<Pairing>,
    /// The test case that is judged in place of an instance.
    pub(crate) case: Option<ValueName>,
    /// The verdict that this case expects.
    pub(crate) expected: Option<Verdict>,
}

/// What is assumed in reading the schema on show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    pub(crate) dialect: String,
    /// Such as "from $schema".
    pub(crate) why: &'static str,
    /// Whether the schema names no dialect.
    pub(crate) is_dialect_assumed: bool,
    pub(crate) asserts_formats: bool,
    pub(crate) is_in_description: bool,
    /// The schema's place in its file.
    pub(crate) fragment: String,
}

pub(super) fn view(snapshot: &Snapshot) -> (SubjectView, Option<(Schema, Assumptions)>) {
    let subject = snapshot.subject();
    let mut view = SubjectView {
        pairing: subject.pairing,
        expected: subject.expected,
        ..SubjectView::default()
    };
    if subject.instance.is_none() {
        view.case = subject.value.ok().map(|value| value.name);
    }
    let Ok(judge) = subject.judge else {
        return (view, None);
    };
    view.schema = Some(judge.target.clone());
    if judge.inline.is_none()
        && judge.project.reader.exists(&judge.target.file)
        && judge.target.file.is_local()
    {
        view.source = Some(snapshot.span(&judge.target.file, Default::default()));
    }
    let Ok(schema) = judge.compile(Reach::Entry) else {
        return (view, None);
    };
    let root = schema.root();
    view.source = Some(snapshot.span_in(root.source(), root.value().focus_span()));
    let why = match root.dialect_reason() {
        DialectReason::Declared => "from $schema",
        DialectReason::OpenApi => "from the document",
        DialectReason::Forced => OVERRIDING,
        DialectReason::Default if judge.project.config().dialect.is_none() => "the default",
        _ => "chosen",
    };
    let name = root.dialect().name();
    let assumptions = Assumptions {
        dialect: if uri::scheme(name).is_some() {
            uri::short_name(name)
        } else {
            name.to_owned()
        },
        why,
        is_dialect_assumed: root.dialect_reason() == DialectReason::Default,
        asserts_formats: judge.project.engine().asserts_formats(root.dialect()),
        is_in_description: root.dialect_reason() == DialectReason::OpenApi,
        fragment: root.value().pointer(),
    };
    (view, Some((schema, assumptions)))
}
