//! The same schema and instance under every dialect, side by side.

use egui::{Id, Rect, Sense, Ui, UiBuilder, vec2};
use schemascope_engine::compare::Status;

use super::View;
use super::list::reveal;
use crate::ui::commands::Action;
use crate::ui::report::dialects::{DialectRow, DialectsView};
use crate::ui::theme::{self, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets::rows::{focusable, row_target, scrolled, steer};
use crate::ui::widgets::{self, Icon, Strip};

/// A longer table starts without the keywords that every dialect treats alike.
const SHORT_TABLE: usize = 8;

#[derive(Default)]
pub(super) struct Dialects {
    /// The pointer and the place of the chosen row.
    selected: Option<(String, String)>,
    /// `None` until the user chooses.
    only_differences: Option<bool>,
}

/// The name's cell, and then one for each dialect.
fn cells(row: Rect, count: usize) -> impl Iterator<Item = Rect> {
    let inner = row.shrink2(vec2(UNIT * 2.0, 0.0));
    let width = (inner.width() * 0.7 / count as f32)
        .clamp(UNIT * 9.25, UNIT * 13.0)
        .min(inner.width() * 0.85 / count as f32);
    let first = inner.left() + (inner.width() - width * count as f32).min(UNIT * 56.0);
    let edge = move |column: usize| first + width * column as f32;
    let rest = (0..count).map(move |column| {
        inner
            .with_min_x(edge(column))
            .with_max_x(edge(column + 1) - 1.0)
    });
    std::iter::once(inner.with_max_x(first - UNIT)).chain(rest)
}

/// Takes its room from the bottom of the panel, and scrolls if that would leave the table too
/// little.
fn show_reason(ui: &mut Ui, sentence: &str) {
    let (whole, palette) = (ui.available_rect_before_wrap(), Palette::of(ui));
    let margin = vec2(UNIT * 2.0, UNIT * 0.75);
    let needed =
        widgets::prose_height(ui, sentence, whole.width() - margin.x * 2.0) + margin.y * 2.0;
    let most = (whole.height() - ROW_HEIGHT * 4.5).max(ROW_HEIGHT * 1.5);
    // The verdicts matter more than the rule.
    if whole.height() - needed.min(most) < ROW_HEIGHT * 2.25 {
        return;
    }
    let (above, below) = whole.split_top_bottom_at_y(whole.bottom() - needed.min(most).ceil());
    ui.painter()
        .hline(below.x_range(), below.top(), palette.line());
    let inner = &mut ui.new_child(UiBuilder::new().max_rect(below.shrink2(margin)));
    let scroll = egui::ScrollArea::vertical()
        .id_salt(sentence)
        .min_scrolled_height(0.0)
        .auto_shrink(false);
    scroll.show(inner, |ui| widgets::prose(ui, sentence, palette.text));
    ui.set_max_height(above.height());
    ui.shrink_clip_rect(above);
}

impl Dialects {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let Some(table) = view.value_of(ui, &view.report.dialects) else {
            return;
        };
        let (id, palette) = (Id::unique("Dialect table"), Palette::of(ui));
        let differs = |row: &&DialectRow| !row.row.text.is_empty();
        let is_long = table.rows.len() > SHORT_TABLE && table.rows.iter().any(|row| differs(&row));
        let mut only_differences = self.only_differences.unwrap_or(is_long);
        let rows: Vec<&DialectRow> = table
            .rows
            .iter()
            .filter(|row| !only_differences || differs(row))
            .collect();
        // Until a row is chosen, the first difference that turns a verdict speaks.
        let causes = || rows.iter().enumerate().filter(|(_, row)| row.is_cause);
        let telling = causes()
            .find(|(_, row)| row.statuses.contains(&Status::Failed))
            .or_else(|| causes().next());
        let telling = telling.or_else(|| {
            rows.iter()
                .enumerate()
                .rfind(|(_, row)| row.statuses.contains(&Status::Failed))
        });
        let is_chosen = |it: &&DialectRow| {
            self.selected
                .as_ref()
                .is_some_and(|(lead, trail)| (lead, trail) == (&it.row.lead, &it.row.trail))
        };
        let selected = rows
            .iter()
            .position(is_chosen)
            .or(telling.map(|(index, _)| index));
        let sentence = match selected.map(|index| rows[index].row.text.as_str()) {
            Some("") => "Every dialect treats this keyword alike here.",
            Some(reason) => reason,
            None => "Every dialect treats each keyword alike on this instance.",
        };
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(ui.available_rect_before_wrap()));
        show_reason(ui, sentence);
        let corner = heading(ui, table, view);
        let corner = &mut ui.new_child(UiBuilder::new().max_rect(corner));
        corner.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        if corner
            .checkbox(
                &mut only_differences,
                egui::RichText::new("Only differences").small(),
            )
            .changed()
        {
            self.only_differences = Some(only_differences);
        }
        let has_focus = focusable(ui, id, "Dialect table", view.takes_focus);
        let wanted = has_focus
            .then(|| steer(ui, id, selected, rows.len()))
            .flatten();
        let mut chosen = wanted;
        let shown = selected.map(|index| {
            (
                index,
                rows[index].row.lead.clone(),
                ui.available_height() as u32,
            )
        });
        let is_new = ui
            .data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), shown.clone()))
            != shown;
        let wanted = if is_new { wanted.or(selected) } else { wanted };
        scrolled(ui, id, rows.len(), wanted, |ui, index, rect| {
            let DialectRow {
                row,
                statuses,
                is_cause,
            } = rows[index];
            let label = || {
                format!(
                    "{}: {}",
                    row.lead,
                    statuses
                        .iter()
                        .map(|status| status.described())
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            };
            let response = row_target(
                ui,
                rect,
                id.with(index),
                label,
                selected == Some(index),
                has_focus,
            )
            .on_hover_text(format!("{}  {}", row.lead, row.trail));
            chosen = chosen.or(response.clicked().then_some(index));
            let mut strips = cells(rect, statuses.len()).map(|cell| Strip::new(ui.painter(), cell));
            if let Some(mut name) = strips.next() {
                name.pointer(
                    &row.lead,
                    if *is_cause {
                        palette.code_name
                    } else {
                        palette.quiet
                    },
                    f32::INFINITY,
                );
            }
            for (mut strip, status) in strips.zip(statuses) {
                match status {
                    Status::Passed => strip.icon(Icon::Passed, palette.good),
                    Status::Failed => strip.icon(Icon::Failed, palette.bad),
                    other => {
                        _ = strip.text(
                            other.described(),
                            theme::small(),
                            if *other == Status::NotAllowed {
                                palette.warning
                            } else {
                                palette.quiet
                            },
                        )
                    }
                }
            }
        });
        if let Some(row) = chosen.map(|index| &rows[index].row) {
            self.selected = Some((row.lead.clone(), row.trail.clone()));
            ui.memory_mut(|memory| memory.request_focus(id));
            view.actions.push(reveal(row));
        }
    }
}

/// The dialects' names, each of which reads the schema that way, and their verdicts. Returns the
/// free corner.
fn heading(ui: &mut Ui, table: &DialectsView, view: &mut View<'_>) -> Rect {
    let palette = Palette::of(ui);
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT * 2.0 + UNIT / 2.0));
    let (names, verdicts) = whole.split_top_bottom_at_fraction(0.5);
    ui.painter()
        .hline(whole.x_range(), whole.bottom() - 0.5, palette.line());
    let mut columns = cells(names, table.columns.len()).zip(cells(verdicts, table.columns.len()));
    if let Some((_, cell)) = columns.next() {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        super::name_value(
            &mut ui.new_child(UiBuilder::new().max_rect(cell).layout(layout)),
            &table.name,
        );
    }
    for ((above, below), (name, verdict, error)) in columns.zip(&table.columns) {
        let response = ui.interact(
            above
                .union(below)
                .translate(vec2(-UNIT * 0.6, 0.0))
                .shrink2(vec2(0.0, 2.0)),
            Id::unique(("dialect", name)),
            Sense::CLICK,
        );
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::accesskit::Role::Button,
                true,
                format!("{name}: {}", verdict.word()),
            )
        });
        let is_forced = view.workspace.read_as.as_deref() == Some(name);
        let is_in_force = view
            .report
            .assumptions
            .as_ref()
            .is_some_and(|assumed| assumed.dialect == *name);
        widgets::row_background(
            ui,
            response.rect,
            is_forced || is_in_force,
            response.hovered(),
        );
        let short = if above.width() < UNIT * 10.5 {
            name.replace("openapi-", "OAS ")
        } else {
            (*name).to_owned()
        };
        Strip::new(ui.painter(), above).text(&short, theme::small(), palette.quiet);
        let (mut strip, colour) = (
            Strip::new(ui.painter(), below),
            verdict.icon().colour(palette),
        );
        strip.icon(verdict.icon(), colour);
        strip.text(verdict.title(), theme::body(), colour);
        let response =
            response.on_hover_text(format!("{error}\nClick to read the schema as {name}.").trim());
        if response.clicked() {
            let dialect = if is_forced {
                None
            } else {
                Some((*name).to_owned())
            };
            view.actions.push(Action::ReadAs(dialect));
        }
    }
    cells(names, table.columns.len()).next().unwrap_or(names)
}
