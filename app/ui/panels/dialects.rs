//! The same schema and instance under every dialect, side by side.

use egui::accesskit::Role;
use egui::text::LayoutJob;
use egui::{Align, Id, Layout, Rect, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use schemascope_engine::compare::Status;
use schemascope_engine::dialect::BUILT_IN;

use super::View;
use super::list::reveal;
use crate::ui::commands::Action;
use crate::ui::report::dialects::{Column, DialectRow};
use crate::ui::theme::{self, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets::rows::{focusable, row_target, scrolled, steer};
use crate::ui::widgets::{self, Icon, Strip};

/// A longer table starts without the keywords that every dialect treats alike.
const SHORT_TABLE: usize = 8;
/// A narrower one starts with its columns merged.
const WIDE_TABLE: f32 = UNIT * 120.0;

/// A narrower cell has a sign in place of words.
const WORDY_CELL: f32 = UNIT * 8.0;

/// A lower panel gives its toolbar's room to the rows, and has a menu in the table's corner.
const HIGH_PANEL: f32 = UNIT * 30.0;

#[derive(Clone, Copy)]
struct Choices {
    only_differences: bool,
    merges: bool,
}

/// Each choice is `None` until the user makes it.
#[derive(Default)]
pub(super) struct Dialects {
    /// The pointer and the place of the chosen row.
    selected: Option<(String, String)>,
    only_differences: Option<bool>,
    merges: Option<bool>,
    /// The row that was last brought into view, and the height of the list then.
    shown: Option<(usize, u32)>,
}

/// The name's cell, and then one for each column.
fn cells(row: Rect, count: usize) -> Vec<Rect> {
    let inner = row.shrink2(vec2(UNIT * 2.0, 0.0));
    let width = (inner.width() * 0.66 / count as f32)
        .clamp(UNIT * 9.5, UNIT * 26.0)
        .min(inner.width() * 0.8 / count as f32);
    let first = inner.left() + (inner.width() - width * count as f32).min(UNIT * 56.0);
    let mut cells = vec![inner.with_max_x(first - UNIT)];
    for column in 0..count {
        let left = first + width * column as f32;
        cells.push(inner.with_min_x(left).with_max_x(left + width - 1.0));
    }
    cells
}

fn differs(row: &DialectRow) -> bool {
    !row.row.text.is_empty()
}

/// The first difference that turns a verdict.
fn most_telling(rows: &[&DialectRow]) -> Option<usize> {
    let fails = |row: &DialectRow| row.statuses.contains(&Status::Failed) && !row.is_condition;
    let failing_cause = rows.iter().position(|row| row.is_cause && fails(row));
    failing_cause
        .or_else(|| rows.iter().position(|row| row.is_cause))
        .or_else(|| rows.iter().rposition(|row| fails(row)))
}

fn switch(ui: &mut Ui, label: &str, choice: &mut Option<bool>, default: bool) {
    let mut is_on = choice.unwrap_or(default);
    if ui.checkbox(&mut is_on, label).changed() {
        *choice = Some(is_on);
    }
}

impl Dialects {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let known = view.report.dialects.value.as_ref();
        let is_long =
            known.is_some_and(|it| it.rows.len() > SHORT_TABLE && it.rows.iter().any(differs));
        let defaults = Choices {
            only_differences: is_long,
            merges: ui.available_width() < WIDE_TABLE,
        };
        let has_toolbar = ui.available_height() >= HIGH_PANEL;
        if has_toolbar {
            widgets::toolbar(
                ui,
                self,
                |ui, this| this.show_switches(ui, defaults),
                |ui, _| {
                    if let Some(table) = known {
                        super::name_value(ui, &table.name);
                    }
                },
            );
        }
        let only_differences = self.only_differences.unwrap_or(defaults.only_differences);
        let merges = self.merges.unwrap_or(defaults.merges);
        if let Some(table) = view.value_of(ui, &view.report.dialects) {
            let rows = table
                .rows
                .iter()
                .filter(|row| !only_differences || differs(row));
            let columns = if merges {
                &table.merged
            } else {
                &table.columns
            };
            let corner = show_heading(ui, columns, view);
            if !has_toolbar {
                let layout = Layout::left_to_right(Align::Center);
                let ui = &mut ui.new_child(UiBuilder::new().max_rect(corner).layout(layout));
                ui.shrink_clip_rect(corner);
                let name = table.name.to_string();
                widgets::dropdown(ui, "Table of", &name, "", |ui| {
                    self.show_switches(ui, defaults)
                });
            }
            self.show_table(ui, columns, &Vec::from_iter(rows), view);
        }
    }

    fn show_switches(&mut self, ui: &mut Ui, defaults: Choices) {
        switch(
            ui,
            "Only differences",
            &mut self.only_differences,
            defaults.only_differences,
        );
        switch(ui, "Merge columns", &mut self.merges, defaults.merges);
    }

    fn show_table(
        &mut self,
        ui: &mut Ui,
        columns: &[Column],
        rows: &[&DialectRow],
        view: &mut View<'_>,
    ) {
        let is_chosen = |it: &&DialectRow| {
            self.selected
                .as_ref()
                .is_some_and(|(lead, trail)| (lead, trail) == (&it.row.lead, &it.row.trail))
        };
        let selected = rows
            .iter()
            .position(is_chosen)
            .or_else(|| most_telling(rows));
        let sentence = match selected.map(|index| rows[index].row.text.as_str()) {
            Some("") => "Every dialect treats this keyword alike here.",
            Some(reason) => reason,
            None => "Every dialect treats each keyword alike on this instance.",
        };
        let ui = &mut widgets::footnote(ui, sentence);

        let id = Id::unique("Dialect table");
        let has_focus = focusable(ui, id, "Dialect table", view.takes_focus);
        let mut chosen = if has_focus {
            steer(ui, id, selected, rows.len())
        } else {
            None
        };
        let shown = selected.map(|index| (index, ui.available_height() as u32));
        let is_new = std::mem::replace(&mut self.shown, shown) != shown;
        let wanted = if is_new { chosen.or(selected) } else { chosen };
        // The heading has no scroll bar, and the cells must stay under it.
        let width = ui.available_width();
        scrolled(ui, id, rows.len(), wanted, |ui, index, rect| {
            let row = rows[index];
            let label = || {
                let words = columns
                    .iter()
                    .map(|column| words_for(row, row.statuses[column.index]));
                format!("{}: {}", row.row.lead, Vec::from_iter(words).join(", "))
            };
            let response = row_target(
                ui,
                rect,
                id.with(index),
                label,
                selected == Some(index),
                has_focus,
            );
            if response
                .on_hover_text(format!("{}  {}", row.row.lead, row.row.trail))
                .clicked()
            {
                chosen = Some(index);
            }
            paint_row(ui, rect.with_max_x(rect.left() + width), row, columns);
        });
        if let Some(row) = chosen.map(|index| &rows[index].row) {
            self.selected = Some((row.lead.clone(), row.trail.clone()));
            ui.memory_mut(|memory| memory.request_focus(id));
            view.actions.push(reveal(row));
        }
    }
}

fn words_for(row: &DialectRow, status: Status) -> &'static str {
    match status {
        Status::Passed if row.is_condition => "held",
        Status::Failed if row.is_condition => "did not hold",
        other => other.described(),
    }
}

fn paint_row(ui: &Ui, rect: Rect, row: &DialectRow, columns: &[Column]) {
    let (palette, cells) = (Palette::of(ui), cells(rect, columns.len()));
    let colour = if row.is_cause {
        palette.code_name
    } else {
        palette.quiet
    };
    Strip::new(ui.painter(), cells[0]).pointer(&row.row.lead, colour, f32::INFINITY);
    for (&cell, column) in cells[1..].iter().zip(columns) {
        let (mut strip, status) = (Strip::new(ui.painter(), cell), row.statuses[column.index]);
        let colour = match status {
            Status::NotAllowed | Status::Unresolved => palette.for_text(palette.warning),
            _ => palette.quiet,
        };
        match status {
            Status::Passed if !row.is_condition => strip.icon(Icon::Passed, palette.good),
            Status::Failed if !row.is_condition => strip.icon(Icon::Failed, palette.bad),
            _ if cell.width() >= WORDY_CELL => {
                strip.text(words_for(row, status), theme::small(), colour);
            }
            Status::NotAllowed | Status::Unresolved => strip.icon(Icon::Warning, palette.warning),
            Status::Passed => _ = strip.text("yes", theme::small(), colour),
            Status::Failed => _ = strip.text("no", theme::small(), colour),
            Status::InEffect => _ = strip.text("acts", theme::small(), colour),
            _ => _ = strip.text("–", theme::small(), colour),
        }
    }
}

/// Such as "draft-04, 06, 07, OAS 3.0".
fn short_names(dialects: &[&str]) -> String {
    if dialects.len() == BUILT_IN.len() {
        return "Every dialect".to_owned();
    }
    let mut names = dialects.join(", ").replace("openapi-", "OAS\u{a0}");
    for prefix in ["draft-", "OAS\u{a0}"] {
        if let Some((before, after)) = names.split_once(prefix) {
            names = format!("{before}{prefix}{}", after.replace(prefix, ""));
        }
    }
    names
}

/// The dialects' names, each of which reads the schema that way, and their verdicts. Returns the
/// corner that is left free.
fn show_heading(ui: &mut Ui, columns: &[Column], view: &mut View<'_>) -> Rect {
    let palette = Palette::of(ui);
    let width = cells(ui.available_rect_before_wrap(), columns.len())[1].width() - UNIT;
    let lay_out = |column: &Column| {
        ui.painter().layout_job(LayoutJob::simple(
            short_names(&column.dialects),
            theme::small(),
            palette.quiet,
            width,
        ))
    };
    let names: Vec<_> = columns.iter().map(lay_out).collect();
    let tallest = names.iter().map(|it| it.size().y).fold(0.0, f32::max);
    let (_, whole) = ui.allocate_space(vec2(
        ui.available_width(),
        tallest + ROW_HEIGHT + UNIT / 2.0,
    ));
    ui.painter()
        .hline(whole.x_range(), whole.bottom() - 0.5, palette.line());
    for ((column, name), &cell) in columns
        .iter()
        .zip(names)
        .zip(&cells(whole, columns.len())[1..])
    {
        let is_among = |name: Option<&str>| name.is_some_and(|it| column.dialects.contains(&it));
        let is_forced = is_among(view.workspace.read_as.as_deref());
        let is_in_force = is_among(
            view.report
                .assumptions
                .as_ref()
                .map(|it| it.dialect.as_str()),
        );
        let area = cell
            .translate(vec2(-UNIT * 0.6, -1.0))
            .shrink2(vec2(0.0, 1.0));
        let response = ui.interact(area, Id::unique(("dialect", column.index)), Sense::CLICK);
        let label = || format!("{}: {}", column.dialects.join(", "), column.verdict.word());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label()));
        widgets::row_background(ui, area, is_forced || is_in_force, response.hovered());
        ui.painter()
            .galley(cell.min + vec2(0.0, UNIT / 2.0), name, palette.quiet);
        let mut strip = Strip::new(ui.painter(), cell.with_min_y(cell.bottom() - ROW_HEIGHT));
        let colour = column.verdict.icon().colour(palette);
        strip.icon(column.verdict.icon(), colour);
        if cell.width() >= WORDY_CELL {
            strip.text(
                column.verdict.title(),
                theme::body(),
                palette.for_text(colour),
            );
        }

        let first = column.dialects[0];
        let hint = format!("{}\nClick to read the schema as {first}.", column.error);
        if response.on_hover_text(hint.trim()).clicked() {
            view.actions
                .push(Action::ReadAs((!is_forced).then(|| first.to_owned())));
        }
    }
    cells(whole, columns.len())[0]
}
