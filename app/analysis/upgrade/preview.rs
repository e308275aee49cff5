//! The file of the schema on show in a later dialect: the difference, and whether every verdict
//! stays.

use schemascope_engine::document::{Span, Strictness};
use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{Cause, Diagnostic, Error, Reach, Schema, uri};
use similar::{ChangeTag, TextDiff};

use crate::analysis::coverage::Scope;
use crate::analysis::subject::Judge;
use crate::analysis::{Blocker, FileSpan, Snapshot, ValueName, Verdict, samples};
use crate::project::FileId;

const CONTEXT_LINES: usize = 2;
/// Past this the difference is still right, but may be longer than it need be.
const DIFF_PATIENCE: std::time::Duration = std::time::Duration::from_secs(1);

pub(crate) struct Preview {
    pub(crate) lines: Vec<DiffLine>,
    pub(crate) verdicts: Verdicts,
    /// What cannot be kept.
    pub(crate) warnings: Vec<Diagnostic>,
    /// Each file that changes, and its new text.
    pub(crate) edits: Vec<(FileSpan, String)>,
}

pub(crate) enum DiffLine {
    Same(String),
    Removed(String),
    Added(String),
    Gap,
    /// The lines that follow are in this file.
    File(String),
}

pub(crate) enum Verdicts {
    Compared {
        count: usize,
        /// Each with its old verdict and its new.
        changed: Vec<(ValueName, [Verdict; 2])>,
    },
    Unusable(Diagnostic),
}

pub(crate) fn preview(snapshot: &Snapshot, dialect: &str) -> Result<Preview, Blocker> {
    let judge = snapshot.judge()?;
    let before = judge.compile(Reach::Entry)?;
    if let Some(description) = judge.project.descriptions().around(&judge.target.file) {
        return of_description(snapshot, &judge, &before, description, dialect);
    }
    let source = before.root().source();
    let (file, old) = (FileId::new(source.location()), source.document());
    let upgraded = judge.engine()?.upgrade(judge.target.file.uri(), dialect)?;
    let mut warnings = upgraded.losses.clone();
    let text = super::rewritten(&file, old, &upgraded, &mut warnings);
    let lines = difference(old.text(), &text);
    let verdicts = match compile_upgraded(&judge, &upgraded, &file, &text) {
        Ok(after) => compare(snapshot, &judge, [&before, &after])?,
        Err(error) => Verdicts::Unusable(error.diagnostics()[0].clone()),
    };
    let whole = snapshot.span_in(source, Span::new(0, old.text().len()));
    let mut edits = Vec::new();
    if !lines.is_empty() && whole.remote.is_none() {
        edits.push((whole, text));
    }
    Ok(Preview {
        lines,
        verdicts,
        warnings,
        edits,
    })
}

/// A description changes with all of its files.
fn of_description(
    snapshot: &Snapshot,
    judge: &Judge<'_>,
    before: &Schema,
    description: &FileId,
    dialect: &str,
) -> Result<Preview, Blocker> {
    let projects = &snapshot.projects;
    let rewrites = super::together(
        projects,
        std::slice::from_ref(description),
        |_| false,
        dialect,
    )
    .map_err(Blocker::Faults)?;
    let afterwards = super::together::as_they_would_be(projects, &rewrites.texts);
    let verdicts = match afterwards
        .of(description)
        .compile(&judge.target, Reach::Entry)
    {
        Ok(after) => compare(snapshot, judge, [before, &after])?,
        Err(error) => Verdicts::Unusable(error.diagnostics()[0].clone()),
    };
    let (mut lines, mut edits) = (Vec::new(), Vec::new());
    for (file, text) in rewrites.texts {
        let old = projects.reader.text(&file)?;
        lines.push(DiffLine::File(file.name()));
        lines.extend(difference(&old, &text));
        edits.push((snapshot.span(&file, Span::new(0, old.len())), text));
    }
    Ok(Preview {
        lines,
        verdicts,
        warnings: rewrites.warnings,
        edits,
    })
}

fn difference(old: &str, new: &str) -> Vec<DiffLine> {
    let diff = TextDiff::configure()
        .timeout(DIFF_PATIENCE)
        .diff_lines(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(CONTEXT_LINES) {
        if !lines.is_empty() {
            lines.push(DiffLine::Gap);
        }
        for change in group
            .iter()
            .flat_map(|operation| diff.iter_changes(operation))
        {
            let text = change.value().trim_end().to_owned();
            lines.push(match change.tag() {
                ChangeTag::Equal => DiffLine::Same(text),
                ChangeTag::Delete => DiffLine::Removed(text),
                ChangeTag::Insert => DiffLine::Added(text),
            });
        }
    }
    lines
}

fn compile_upgraded(
    judge: &Judge<'_>,
    upgraded: &Upgraded,
    file: &FileId,
    text: &str,
) -> Result<Schema, Error> {
    let parsed = judge
        .project
        .reader
        .syntax(file)
        .parse(text, Strictness::Lenient);
    let document = parsed.or_else(|_| upgraded.schema.to_document());
    let document = document.map_err(|error| Diagnostic::error(Cause::Limit, error.message))?;
    let address = judge.target.file.uri();
    let mut engine = judge.engine()?;
    engine.unregister(address);
    engine.options_mut().read_as = None;
    engine.register_at(address, document)?;
    let fragment = uri::decode(&judge.target.fragment);
    let moved = upgraded.moved(address, &fragment);
    engine.compile(&uri::with_fragment(
        address,
        moved.as_deref().unwrap_or(&fragment),
    ))
}

fn compare(
    snapshot: &Snapshot,
    judge: &Judge<'_>,
    schemas: [&Schema; 2],
) -> Result<Verdicts, Blocker> {
    let (mut count, mut changed) = (0, Vec::new());
    for sample in samples::gather(snapshot, judge, schemas[0], Scope::All)? {
        for value in &sample.values {
            let verdicts = schemas.map(|schema| {
                Verdict::of(
                    &schema
                        .evaluation(value.root())
                        .cancel(&snapshot.cancel)
                        .run(),
                )
            });
            count += 1;
            if verdicts[0] != verdicts[1] {
                let name = match sample.values.len() {
                    1 => sample.name.clone(),
                    _ => ValueName::Line(sample.file.clone(), value.line_of(value.root().span())),
                };
                changed.push((name, verdicts));
            }
        }
    }
    Ok(Verdicts::Compared { count, changed })
}
