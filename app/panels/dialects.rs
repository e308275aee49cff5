//! The same schema and instance under every dialect, side by side.

use egui::{Id, Rect, Sense, Ui, vec2};
use schemascope_engine::compare::Status;

use super::View;
use super::list::{focusable, reveal, row_target, scrolled, steer};
use crate::analysis::{DialectRow, DialectsView};
use crate::commands::Action;
use crate::theme::{self, Palette, ROW_HEIGHT, UNIT};
use crate::widgets::{self, Icon, Strip};

#[derive(Default)]
pub(super) struct Dialects {
    /// The pointer of the chosen row.
    selected: Option<String>,
}

/// The name's cell, and then one for each dialect.
fn cells(row: Rect, count: usize) -> impl Iterator<Item = Rect> {
    let inner = row.shrink2(vec2(UNIT * 2.0, 0.0));
    let width = (inner.width() * 0.8 / count as f32).min(UNIT * 12.5);
    let edge = move |column: usize| inner.right() - width * (count - column) as f32;
    let rest = (0..count).map(move |column| inner.with_min_x(edge(column)).with_max_x(edge(column + 1) + UNIT / 2.0));
    std::iter::once(inner.with_max_x(edge(0) - UNIT)).chain(rest)
}

impl Dialects {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let Some(table) = view.value_of(ui, &view.report.dialects) else { return };
        let (id, palette) = (Id::unique("Dialect table"), Palette::of(ui));
        // Until a row is chosen, the first difference that turns a verdict speaks.
        let turns_verdict = |row: &DialectRow| row.statuses.contains(&Status::Failed);
        let causes = || table.rows.iter().enumerate().filter(|(_, row)| row.is_cause);
        let telling = causes().find(|(_, row)| turns_verdict(row)).or_else(|| causes().next()).map(|(index, _)| index);
        let selected = table.rows.iter().position(|it| Some(&it.row.lead) == self.selected.as_ref()).or(telling);
        let sentence = match selected.map(|index| table.rows[index].row.text.as_str()) {
            Some("") => "Every dialect treats this keyword alike here.",
            Some(reason) => reason,
            None => "Every dialect treats each keyword alike on this instance.",
        };
        let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(16, 8));
        egui::Panel::bottom("dialect-reason")
            .frame(frame)
            .resizable(false)
            .show(ui, |ui| widgets::prose(ui, sentence, palette.text));
        heading(ui, table, view);
        let has_focus = focusable(ui, id, "Dialect table", view.takes_focus);
        let wanted = has_focus.then(|| steer(ui, id, selected, table.rows.len())).flatten();
        let mut chosen = wanted;
        let is_new = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), selected)) != selected;
        scrolled(ui, id, table.rows.len(), wanted.or(selected.filter(|_| is_new)), |ui, index, rect| {
            let DialectRow { row, statuses, is_cause } = &table.rows[index];
            let label = || {
                format!(
                    "{}: {}",
                    row.lead,
                    statuses.iter().map(|status| status.described()).collect::<Vec<_>>().join(", ")
                )
            };
            let response = row_target(ui, rect, id.with(index), label, selected == Some(index), has_focus)
                .on_hover_text(format!("{}  {}", row.lead, row.trail));
            chosen = chosen.or(response.clicked().then_some(index));
            let mut strips = cells(rect, statuses.len()).map(|cell| Strip::new(ui.painter(), cell));
            if let Some(mut name) = strips.next() {
                name.tail(&row.lead, theme::code(), if *is_cause { palette.code_name } else { palette.quiet });
            }
            for (mut strip, status) in strips.zip(statuses) {
                match status {
                    Status::Passed => strip.icon(Icon::Passed, palette.good),
                    Status::Failed => strip.icon(Icon::Failed, palette.bad),
                    other => {
                        _ = strip.text(
                            other.described(),
                            theme::small(),
                            if *other == Status::NotAllowed { palette.warning } else { palette.quiet },
                        )
                    }
                }
            }
        });
        if let Some(row) = chosen.map(|index| &table.rows[index].row) {
            self.selected = Some(row.lead.clone());
            ui.memory_mut(|memory| memory.request_focus(id));
            view.actions.push(reveal(row));
        }
    }
}

/// The dialects' names, each of which reads the schema that way, and their verdicts.
fn heading(ui: &mut Ui, table: &DialectsView, view: &mut View<'_>) {
    let palette = Palette::of(ui);
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT * 2.0 + UNIT / 2.0));
    let (names, verdicts) = whole.split_top_bottom_at_fraction(0.5);
    ui.painter().hline(whole.x_range(), whole.bottom() - 0.5, palette.line());
    let mut columns = cells(names, table.columns.len()).zip(cells(verdicts, table.columns.len()));
    columns.next().map(|(_, label)| Strip::new(ui.painter(), label).text("Verdict", theme::body(), palette.text));
    for ((above, below), (name, verdict, error)) in columns.zip(&table.columns) {
        let response = ui.interact(
            above.union(below).translate(vec2(-UNIT / 2.0, 0.0)).shrink(2.0),
            Id::unique(("dialect", name)),
            Sense::CLICK,
        );
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("{name}: {}", verdict.word()))
        });
        let is_forced = view.workspace.read_as.as_deref() == Some(name);
        widgets::row_background(ui, response.rect, is_forced, response.hovered());
        Strip::new(ui.painter(), above).text(name, theme::small(), palette.quiet);
        let (mut strip, colour) = (Strip::new(ui.painter(), below), verdict.icon().colour(palette));
        strip.icon(verdict.icon(), colour);
        strip.text(verdict.title(), theme::body(), colour);
        let response = response.on_hover_text(format!("{error}\nClick to read the schema as {name}.").trim());
        view.actions.extend(response.clicked().then(|| Action::ReadAs((!is_forced).then(|| (*name).to_owned()))));
    }
}
