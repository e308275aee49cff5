//! One step of the trace among its neighbours, with its stack, its dynamic scope and what counts as
//! evaluated.

use schemascope_engine::record::Step;
use schemascope_engine::trace::Stride;
use schemascope_engine::{Value, uri};

use super::row::shown_pointer;
use super::{Row, Rows};
use crate::analysis::trace::{self, Movement, Position, Traced};
use crate::analysis::{Blocker, FileSpan, MAX_LISTED, Snapshot, ValueName};
use crate::ui::widgets::Icon;

pub(crate) struct TraceView {
    pub(crate) name: ValueName,
    pub(crate) position: Position,
    pub(crate) index: usize,
    /// Such as "Step 3 of 40".
    pub(crate) progress: String,
    /// Where the editors follow to.
    pub(crate) spans: Vec<FileSpan>,
    pub(crate) count: usize,
    /// For each equal share of the steps, whether a failure starts in it.
    pub(crate) timeline: Vec<bool>,
    /// The steps around this one, and the number of the first of them.
    pub(crate) steps: Vec<Row>,
    pub(crate) first_listed: usize,
    pub(crate) context: Rows,
}

const MOST_TICKS: usize = 200;
const MOST_STEPS_LISTED: usize = 600;

pub(crate) fn view(snapshot: &Snapshot, position: &Position) -> Result<TraceView, Blocker> {
    let traced = trace::at(snapshot, position)?;
    let step = traced.trace.step(traced.step).ok_or(Blocker::NoInstance)?;
    let current = &traced.current;
    let span_of =
        |value: Value<'_>| snapshot.span(&current.file, current.value.in_file(value.focus_span()));
    let row_of = |step: Step<'_>| Row {
        icon: Some(icon_of(step)),
        lead: shown_pointer(step.instance().pointer()),
        text: describe(step),
        instance: Some(span_of(step.instance())),
        origin: String::new(),
        ..Row::at(snapshot, step.schema(), step.keyword())
    };

    let count = traced.trace.record().len();
    let first_listed = traced
        .step
        .saturating_sub(MOST_STEPS_LISTED / 2)
        .min(count.saturating_sub(MOST_STEPS_LISTED));
    let mut steps = Vec::new();
    for listed in
        (first_listed..first_listed + MOST_STEPS_LISTED).map_while(|it| traced.trace.step(it))
    {
        let depth = listed
            .path()
            .iter()
            .filter(|it| it.keyword().is_some())
            .count();
        let is_quiet = listed.keyword().is_none();
        steps.push(Row {
            depth,
            is_quiet,
            ..row_of(listed)
        });
    }

    let mut context = evaluated_rows(snapshot, step, span_of);
    context.extend(scope_rows(snapshot, step));
    let mut outer = step.path();
    outer.retain(|it| it.keyword().is_some() && it.index() != step.index());
    if !outer.is_empty() {
        context.push(heading("On the way here"));
    }
    for step in outer {
        let name = step.keyword().map(|it| it.name().to_owned());
        context.push(Row {
            depth: 1,
            icon: None,
            text: name.unwrap_or_default(),
            ..row_of(step)
        });
    }
    let own = row_of(step);
    Ok(TraceView {
        name: current.name.clone(),
        position: position.clone(),
        index: traced.step,
        progress: progress(&traced, &position.movement),
        spans: own.schema.into_iter().chain(own.instance).collect(),
        count,
        timeline: timeline(&traced),
        steps,
        first_listed,
        context: context.into(),
    })
}

/// What fails inside a condition, or in an alternative that is not needed, is no failure.
fn timeline(traced: &Traced) -> Vec<bool> {
    let count = traced.trace.record().len();
    let mut ticks = vec![false; count.min(MOST_TICKS)];
    let mut index = 0;
    while let Some(step) = traced.trace.step(index) {
        if !step.is_valid() && step.children().all(Step::is_valid) {
            let tick = index * ticks.len() / count;
            ticks[tick] = true;
        }
        index = if step.is_valid() {
            step.end()
        } else {
            index + 1
        };
    }
    ticks
}

fn icon_of(step: Step<'_>) -> Icon {
    if step.condition_held().is_some() {
        Icon::Note
    } else if step.is_valid() {
        Icon::Passed
    } else if step.path().into_iter().any(Step::is_valid) {
        Icon::Aside
    } else {
        Icon::Failed
    }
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
        Some(keyword) if let Some(held) = step.condition_held() => {
            format!(
                "{}: the condition {}",
                keyword.name(),
                if held { "held" } else { "did not hold" }
            )
        }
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
