//! One step of the trace, with its stack, its dynamic scope and what counts as evaluated.

use std::sync::Arc;

use schemascope_engine::record::Step;
use schemascope_engine::trace::{Stride, Trace};
use schemascope_engine::{Reach, SchemaKeyword, uri};

use super::library::locked;
use super::output::MAX_ROWS;
use super::row::shown_pointer;
use super::session::Session;
use super::{Blocker, Row, Rows, Verdict};
use crate::ui::widgets::Icon;
use crate::workspace::{FileId, FileSpan};

/// A step, named by a move from an earlier one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Position {
    pub(crate) from: usize,
    pub(crate) movement: Movement,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Movement {
    #[default]
    Stay,
    By(Stride),
    /// To the keyword at this offset.
    ToCaret(FileId, usize),
}

pub(crate) struct TraceView {
    pub(crate) position: Position,
    pub(crate) index: usize,
    /// Such as "Step 3 of 40".
    pub(crate) progress: String,
    /// Where the editors follow to.
    pub(crate) spots: Vec<FileSpan>,
    pub(crate) stack: Rows,
    pub(crate) context: Rows,
}

impl Session {
    /// The trace of the first value of the instance in front, which is recorded once for each edit.
    pub(super) fn trace(&self) -> Result<(FileId, Arc<Trace>), Blocker> {
        let (schema, (file, values)) = (self.entry(Reach::Definitions)?, self.instance()?);
        let is_current = |known: &Arc<Trace>| {
            known.schema().is_same(&schema) && Arc::ptr_eq(known.instance(), &values[0].document)
        };
        if let Some(known) = locked(&self.memory.trace).clone().filter(is_current) {
            return Ok((file, known));
        }
        let trace = Arc::new(schema.trace(values[0].document.clone(), &self.cancel)?);
        *locked(&self.memory.trace) = Some(trace.clone());
        Ok((file, trace))
    }

    /// Why the keyword at this place was not evaluated for the instance in front, as a sentence.
    pub(super) fn why_not_evaluated(&self, file: &FileId, offset: usize) -> Option<String> {
        let ((instance, trace), loaded) = (self.trace().ok()?, self.load(file));
        let reason = trace.why_not_evaluated(loaded.value_at(offset)?.1)?;
        Some(format!(
            "Not evaluated for {}, because {reason}.",
            instance.name()
        ))
    }
}

pub(super) fn at(session: &Session, position: &Position) -> Result<TraceView, Blocker> {
    let (file, trace) = session.trace()?;
    let from = trace
        .step(position.from)
        .or(trace.step(0))
        .ok_or(Blocker::NoInstance)?;
    let (reached, if_nowhere) = match &position.movement {
        Movement::Stay => (Some(from), ""),
        Movement::By(stride @ Stride::NextFailure) => {
            (trace.go(from, *stride), "Nothing fails after this step.")
        }
        Movement::By(stride) => (trace.go(from, *stride), "There is no step that way."),
        Movement::ToCaret(file, offset) => {
            let keyword = keyword_at(session, &trace, file, *offset);
            (
                keyword.and_then(|it| trace.go(from, Stride::ToKeyword(it.id()))),
                "No evaluated keyword is at the caret.",
            )
        }
    };
    let (step, record) = (reached.unwrap_or(from), trace.record());
    let omitted = if record.omitted() > 0 {
        format!(", and {} not kept", record.omitted())
    } else {
        String::new()
    };
    let remark = if reached.is_none() { if_nowhere } else { "" };
    let offset = session.instance()?.1[0].offset;
    let value_spot = |value: schemascope_engine::Value<'_>| {
        session.spot(&file, value.focus_span().shifted(offset))
    };
    let row = |step: Step<'_>| Row {
        icon: Some(Verdict::from(step.is_valid()).icon()),
        lead: shown_pointer(step.instance().pointer()),
        text: describe(step),
        instance: Some(value_spot(step.instance())),
        ..session.row_for(step.schema(), step.keyword())
    };
    let mut stack: Vec<Row> = step
        .path()
        .into_iter()
        .rev()
        .map(|it| Row {
            is_quiet: true,
            ..row(it)
        })
        .collect();
    stack[0].is_quiet = false;
    Ok(TraceView {
        position: position.clone(),
        index: step.index(),
        progress: format!(
            "Step {} of {}{omitted}. {remark}",
            step.index() + 1,
            record.len()
        )
        .trim_end()
        .to_owned(),
        spots: stack[0]
            .schema
            .iter()
            .chain(&stack[0].instance)
            .cloned()
            .collect(),
        stack: stack.into(),
        context: context(session, step, value_spot).into(),
    })
}

fn keyword_at<'t>(
    session: &Session,
    trace: &'t Trace,
    file: &FileId,
    offset: usize,
) -> Option<SchemaKeyword<'t>> {
    let loaded = session.load(file);
    loaded.value_at(offset)?.1.ancestors().find_map(|value| {
        trace
            .schema()
            .subschema_at(value.parent()?)?
            .keyword(value.as_member()?.name())
    })
}

fn describe(step: Step<'_>) -> String {
    match step.keyword() {
        Some(keyword) if step.is_valid() => format!("{} passes", keyword.name()),
        Some(keyword) => format!("{}: {}", keyword.name(), keyword.message(step.instance())),
        None => format!(
            "against {}#{}",
            uri::short_name(step.schema().source().location()),
            step.schema().value().pointer()
        ),
    }
}

fn context(
    session: &Session,
    step: Step<'_>,
    value_spot: impl Fn(schemascope_engine::Value<'_>) -> FileSpan,
) -> Vec<Row> {
    let heading = |text: &str| Row {
        text: text.to_owned(),
        ..Row::default()
    };
    let mut rows = vec![heading("Dynamic scope, outermost first")];
    rows.extend(step.dynamic_scope().into_iter().map(|schema| Row {
        depth: 1,
        lead: uri::short_name(schema.base_uri()),
        ..session.row_for(schema, None)
    }));
    rows.extend(step.dynamic_choices().into_iter().map(|choice| Row {
        depth: 1,
        lead: choice.keyword.name().to_owned(),
        text: format!(
            "chose {}#{}",
            uri::short_name(choice.chosen.base_uri()),
            choice.chosen.value().pointer()
        ),
        ..session.row_for(choice.chosen, None)
    }));
    let children = step.evaluated_children();
    let title = if step.keyword().is_some() {
        "Evaluated before this keyword"
    } else {
        "Evaluated by this schema"
    };
    rows.extend((!children.is_empty()).then(|| heading(title)));
    rows.extend(children.into_iter().take(MAX_ROWS).map(|(child, by)| {
        Row {
            depth: 1,
            icon: Some(if by.is_some() {
                Icon::Full
            } else {
                Icon::Empty
            }),
            lead: child.pointer_from(step.instance()),
            text: by.map_or_else(
                || "not evaluated".to_owned(),
                |keyword| format!("by {}", keyword.name()),
            ),
            instance: Some(value_spot(child)),
            ..by.map(|keyword| session.row_for(keyword.schema(), Some(keyword)))
                .unwrap_or_default()
        }
    }));
    rows
}
