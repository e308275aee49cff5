//! One step of the trace, with its stack, its dynamic scope and what counts as evaluated.

use schemascope_engine::record::Step;
use schemascope_engine::trace::Stride;
use schemascope_engine::{Value, uri};

use super::row::shown_pointer;
use super::{Row, Rows};
use crate::analysis::trace::{self, Movement, Position, Traced};
use crate::analysis::{Blocker, FileSpan, MAX_LISTED, Snapshot, ValueName, Verdict};
use crate::ui::widgets::Icon;

pub(crate) struct TraceView {
    pub(crate) name: ValueName,
    pub(crate) position: Position,
    pub(crate) index: usize,
    /// Such as "Step 3 of 40".
    pub(crate) progress: String,
    /// Where the editors follow to.
    pub(crate) spans: Vec<FileSpan>,
    pub(crate) stack: Rows,
    pub(crate) context: Rows,
}

pub(crate) fn view(snapshot: &Snapshot, position: &Position) -> Result<TraceView, Blocker> {
    let traced = trace::at(snapshot, position)?;
    let step = traced.trace.step(traced.step).ok_or(Blocker::NoInstance)?;
    let current = &traced.current;
    let span_of =
        |value: Value<'_>| snapshot.span(&current.file, current.value.in_file(value.focus_span()));
    let mut stack = Vec::new();
    for step in step.path().into_iter().rev() {
        stack.push(Row {
            icon: Some(Verdict::from(step.is_valid()).icon()),
            lead: shown_pointer(step.instance().pointer()),
            text: describe(step),
            is_quiet: !stack.is_empty(),
            instance: Some(span_of(step.instance())),
            ..Row::at(snapshot, step.schema(), step.keyword())
        });
    }
    let mut context = scope_rows(snapshot, step);
    context.extend(evaluated_rows(snapshot, step, span_of));
    Ok(TraceView {
        name: current.name.clone(),
        position: position.clone(),
        index: traced.step,
        progress: progress(&traced, &position.movement),
        spans: stack[0]
            .schema
            .iter()
            .chain(&stack[0].instance)
            .cloned()
            .collect(),
        stack: stack.into(),
        context: context.into(),
    })
}

fn progress(traced: &Traced, movement: &Movement) -> String {
    let record = traced.trace.record();
    let mut text = format!("Step {} of {}", traced.step + 1, record.len());
    if record.omitted() > 0 {
        text += &format!(", and {} not kept", record.omitted());
    }
    text + match movement {
        _ if !traced.is_stuck => "",
        Movement::By(Stride::NextFailure) => ". Nothing fails after this step.",
        Movement::ToCaret(..) => ". No evaluated keyword is at the caret.",
        _ => ". There is no step that way.",
    }
}

fn describe(step: Step<'_>) -> String {
    match step.keyword() {
        Some(keyword) if step.is_valid() => format!("{} passes", keyword.name()),
        Some(keyword) => format!("{}: {}", keyword.name(), keyword.message(step.instance())),
        None => {
            let file = uri::short_name(step.schema().source().location());
            format!("against {file}#{}", step.schema().value().pointer())
        }
    }
}

fn heading(text: &str) -> Row {
    Row {
        text: text.to_owned(),
        ..Row::default()
    }
}

fn scope_rows(snapshot: &Snapshot, step: Step<'_>) -> Vec<Row> {
    let mut rows = vec![heading("Dynamic scope, outermost first")];
    for schema in step.dynamic_scope() {
        rows.push(Row {
            depth: 1,
            lead: uri::short_name(schema.base_uri()),
            ..Row::at(snapshot, schema, None)
        });
    }
    for choice in step.dynamic_choices() {
        let chosen = choice.chosen;
        rows.push(Row {
            depth: 1,
            lead: choice.keyword.name().to_owned(),
            text: format!(
                "chose {}#{}",
                uri::short_name(chosen.base_uri()),
                chosen.value().pointer()
            ),
            ..Row::at(snapshot, chosen, None)
        });
    }
    rows
}

fn evaluated_rows(
    snapshot: &Snapshot,
    step: Step<'_>,
    span_of: impl Fn(Value<'_>) -> FileSpan,
) -> Vec<Row> {
    let children = step.evaluated_children();
    let mut rows = match step.keyword() {
        _ if children.is_empty() => return Vec::new(),
        Some(_) => vec![heading("Evaluated before this keyword")],
        None => vec![heading("Evaluated by this schema")],
    };
    for (child, evaluator) in children.into_iter().take(MAX_LISTED) {
        let row = match evaluator {
            Some(keyword) => Row {
                icon: Some(Icon::Full),
                text: format!("by {}", keyword.name()),
                ..Row::at(snapshot, keyword.schema(), Some(keyword))
            },
            None => Row::new(Icon::Empty, "not evaluated"),
        };
        rows.push(Row {
            depth: 1,
            lead: child.pointer_from(step.instance()),
            instance: Some(span_of(child)),
            ..row
        });
    }
    rows
}
