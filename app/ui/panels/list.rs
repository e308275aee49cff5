//! A tree of rows that folds, filters and points at source. Only the visible rows are drawn.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use egui::{Id, Key, Ui};

use super::{CaretFilter, View};
use crate::ui::commands::Action;
use crate::ui::report::{Row, Rows};

use super::row::show_row;
use crate::ui::widgets::rows::{focusable, row_target, scrolled, steer};
use crate::ui::widgets::{self, Icon};

#[derive(Default)]
pub(super) struct List {
    filter: String,
    /// The rows whose fold the user has flipped. They are known by their content, so this outlasts
    /// an edit.
    flipped: HashSet<u64>,
    hasher: RandomState,
    selected: Option<usize>,
    shown: Option<Shown>,
}

/// The rows that are left after folding and filtering, and what they were worked out from.
struct Shown {
    rows: Rows,
    filter: String,
    caret: Option<CaretFilter>,
    indexes: Vec<usize>,
    /// Whether a fold has changed since.
    is_stale: bool,
}

pub(super) fn reveal(row: &Row) -> Action {
    Action::Reveal(row.schema.iter().chain(&row.instance).cloned().collect())
}

impl List {
    pub(super) fn filter_field(&mut self, ui: &mut Ui, hint: &str) {
        let width = (ui.available_width() * 0.18).clamp(90.0, 200.0);
        widgets::text_field(
            ui,
            ui.scope_id().with(hint),
            &mut self.filter,
            hint,
            width,
            false,
        );
    }

    fn key(&self, row: &Row) -> u64 {
        self.hasher.hash_one((row.depth, &row.lead, &row.text))
    }

    fn is_folded(&self, row: &Row) -> bool {
        row.is_folded != (!self.flipped.is_empty() && self.flipped.contains(&self.key(row)))
    }

    fn flip(&mut self, row: &Row) {
        if !self.flipped.remove(&self.key(row)) {
            self.flipped.insert(self.key(row));
        }
        if let Some(shown) = &mut self.shown {
            shown.is_stale = true;
        }
    }

    /// A row that matches is shown with those around it, and with those inside it as they are
    /// folded.
    fn arrange(&self, rows: &[Row], caret: Option<&CaretFilter>) -> Vec<usize> {
        let needle = self.filter.to_lowercase();
        let has_text = |row: &Row| {
            needle.is_empty()
                || [&row.lead, &row.text, &row.origin, &row.trail]
                    .iter()
                    .any(|text| text.to_lowercase().contains(&needle))
        };
        let is_here = |row: &Row| {
            caret.is_none_or(|caret| {
                row.instance
                    .as_ref()
                    .is_some_and(|span| caret.range.contains(&span.bytes.start))
            })
        };
        let (mut indexes, mut around) = (Vec::<usize>::new(), Vec::<usize>::new());
        // The depths of the outermost open row that matches, and of the outermost that is folded.
        let (mut matched, mut folded) = (None, None);
        for (index, row) in rows.iter().enumerate() {
            around.truncate(around.partition_point(|&outer| rows[outer].depth < row.depth));
            matched.take_if(|&mut depth| row.depth <= depth);
            folded.take_if(|&mut depth| row.depth <= depth);
            let is_hidden = folded.is_some() && (matched.is_some() || needle.is_empty());
            if !is_hidden && (matched.is_some() || has_text(row) && is_here(row)) {
                let last = indexes.last().copied();
                indexes.extend(around.iter().filter(|&&outer| Some(outer) > last));
                indexes.push(index);
                matched.get_or_insert(row.depth);
            }
            if self.is_folded(row) {
                folded.get_or_insert(row.depth);
            }
            around.push(index);
        }
        indexes
    }

    fn refreshed(&mut self, rows: &Rows, caret: Option<&CaretFilter>) -> Shown {
        match self.shown.take() {
            Some(shown)
                if !shown.is_stale
                    && Arc::ptr_eq(&shown.rows, rows)
                    && shown.filter == self.filter
                    && shown.caret.as_ref() == caret =>
            {
                shown
            }
            old => {
                let before = old
                    .as_ref()
                    .zip(self.selected)
                    .and_then(|(old, selected)| old.rows.get(selected));
                let is_same = |row: &Row| {
                    before.is_some_and(|before| {
                        (&before.lead, &before.text) == (&row.lead, &row.text)
                    })
                };
                self.selected = self
                    .selected
                    .filter(|&it| rows.get(it).is_some_and(is_same))
                    .or_else(|| before.and_then(|_| rows.iter().position(is_same)));
                Shown {
                    indexes: self.arrange(rows, caret),
                    rows: rows.clone(),
                    filter: self.filter.clone(),
                    caret: caret.cloned(),
                    is_stale: false,
                }
            }
        }
    }

    /// `if_empty` says what would fill the list.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        name: &str,
        rows: &Rows,
        caret: Option<&CaretFilter>,
        view: &mut View<'_>,
        if_empty: &str,
    ) {
        let (id, shown) = (Id::unique(name), self.refreshed(rows, caret));
        let has_focus = focusable(ui, id, name, view.takes_focus);
        let has_inside = |index: usize| {
            rows.get(index + 1)
                .is_some_and(|next| next.depth > rows[index].depth)
        };
        let place = self
            .selected
            .and_then(|selected| shown.indexes.binary_search(&selected).ok());
        let wanted = has_focus
            .then(|| steer(ui, id, place, shown.indexes.len()))
            .flatten();
        let (mut chosen, mut flipped) = (wanted.map(|place| shown.indexes[place]), None);
        if has_focus
            && place.is_some()
            && let Some(index) = self.selected
        {
            let row = &rows[index];
            let pressed = |key| ui.input(|input| input.key_pressed(key));
            let flipping_key = if self.is_folded(row) {
                Key::ArrowRight
            } else {
                Key::ArrowLeft
            };
            if has_inside(index) && pressed(flipping_key) {
                flipped = Some(index);
            }
            if pressed(Key::Enter)
                && let Some(span) = row.instance.as_ref().or(row.schema.as_ref())
            {
                view.actions.push(Action::Jump(span.clone()));
            }
            if pressed(Key::Space)
                && let Some(button) = row
                    .buttons
                    .get(usize::from(ui.input(|it| it.modifiers.shift)))
            {
                view.actions.push(button.action.clone());
            }
        }
        match (shown.indexes.is_empty(), caret) {
            (true, _) if rows.is_empty() => widgets::placeholder(ui, if_empty),
            (true, Some(caret)) if self.filter.is_empty() => {
                widgets::placeholder(ui, &format!("Nothing applied to `{}`.", caret.pointer))
            }
            (true, _) => widgets::placeholder(ui, "Nothing matches the filter."),
            (false, _) => scrolled(ui, id, shown.indexes.len(), wanted, |ui, place, rect| {
                let index = shown.indexes[place];
                let fold = has_inside(index).then(|| {
                    if self.is_folded(&rows[index]) {
                        Icon::Folded
                    } else {
                        Icon::Unfolded
                    }
                });
                let label = || {
                    [&rows[index].lead, &rows[index].text]
                        .map(String::as_str)
                        .join(" ")
                        .trim()
                        .to_owned()
                };
                let response = row_target(
                    ui,
                    rect,
                    id.with(index),
                    label,
                    self.selected == Some(index),
                    has_focus,
                );
                let is_flipped = show_row(ui, &response, &rows[index], fold, view.actions)
                    || response.double_clicked() && fold.is_some();
                if response.clicked() {
                    chosen.get_or_insert(index);
                }
                if is_flipped {
                    flipped.get_or_insert(index);
                }
            }),
        }
        self.shown = Some(shown);
        if let Some(index) = chosen {
            self.selected = Some(index);
            ui.memory_mut(|memory| memory.request_focus(id));
            view.actions.push(reveal(&rows[index]));
        }
        if let Some(index) = flipped {
            self.flip(&rows[index]);
            ui.request_repaint();
        }
    }
}
