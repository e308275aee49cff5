//! The bar that holds the menus, the assumptions in force, and the verdict.

use egui::{Align, Layout, RichText, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use schemascope_engine::Direction;

use super::Workbench;
use crate::analysis::Verdict;
use crate::project::Reason;
use crate::ui::commands::Command;
use crate::ui::theme::{self, ICON_SIZE, MENU_BAR_HEIGHT, Palette, RADIUS, ROW_HEIGHT, UNIT};
use crate::ui::widgets::{self, Strip};
use crate::wording::errors_counted;
use crate::workspace::Panel;

/// Below this width the bar keeps only what it must.
const ROOMY: f32 = 1240.0;
/// Below this one it keeps the dialect's name, and leaves the rest to the Schema menu.
const CRAMPED: f32 = 880.0;
const WIDEST_ENTRY: f32 = UNIT * 28.0;

impl Workbench {
    pub(super) fn show_top_bar(&mut self, ui: &mut Ui) {
        let width = ui.available_width();
        widgets::bar(ui, MENU_BAR_HEIGHT, |ui| {
            if width >= ROOMY {
                ui.label(RichText::new("Schemascope").font(theme::strong(13.5)));
            }
            ui.scope(|ui| {
                egui::containers::menu::menu_style(ui.style_mut());
                (
                    ui.spacing_mut().button_padding,
                    ui.spacing_mut().item_spacing.x,
                ) = (vec2(UNIT, UNIT / 2.0), 0.0);
                self.show_menu_bar(ui);
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.shrink_clip_rect(ui.max_rect().expand2(vec2(2.0, UNIT)));
                self.show_verdict(ui, width);
                self.show_assumptions(ui, width);
            });
        });
    }

    fn show_verdict(&mut self, ui: &mut Ui, bar_width: f32) {
        let (report, palette) = (&self.tasks.report, Palette::of(ui));
        let Some(verdict) = report.overall() else {
            return;
        };
        let text = match (verdict, report.verdict.current().map(|it| it.counts)) {
            (Verdict::Invalid, Some(counts)) if counts.errors > 0 => {
                format!(
                    "Invalid · {}",
                    errors_counted(counts.errors, counts.is_capped)
                )
            }
            (Verdict::Error, Some(counts)) if counts.invalid > 0 => format!(
                "{} invalid · {} not judged",
                counts.invalid, counts.unjudged
            ),
            (Verdict::Error, Some(counts)) => format!("{} not judged", counts.unjudged),
            _ => verdict.title().to_owned(),
        };
        let (font, colour) = (theme::strong(13.5), verdict.icon().colour(palette));
        let width_of = |text: &str| {
            widgets::width_of(ui.painter(), text, font.clone()) + ICON_SIZE + UNIT * 3.5
        };
        // Where there is room its width stays, so that its neighbours do not move as one types.
        let own = width_of(&text);
        let width = if bar_width >= ROOMY {
            own.max(width_of("Invalid · 0 errors"))
        } else {
            own
        };
        let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
        response.widget_info(|| {
            WidgetInfo::labeled(
                egui::accesskit::Role::Button,
                true,
                format!("Verdict: {text}"),
            )
        });
        ui.painter().rect(
            rect,
            RADIUS,
            theme::tint(colour),
            Stroke::new(1.0, colour.gamma_multiply(0.5)),
            StrokeKind::Inside,
        );
        widgets::focus_ring(ui, &response);
        let mut strip = Strip::new(
            ui.painter(),
            rect.with_min_x(rect.left() + UNIT * 1.25 + (width - own) / 2.0),
        );
        strip.icon(verdict.icon(), colour);
        strip.text(&text, font, colour);
        if response.clicked() {
            self.actions.push(Command::Show(Panel::Output).into());
        }
    }

    fn show_assumptions(&mut self, ui: &mut Ui, bar_width: f32) {
        let Some(entry) = self.workspace.entry.clone() else {
            return;
        };
        let (assumed, is_roomy) = (self.tasks.report.assumptions.clone(), bar_width >= ROOMY);
        let formats = match assumed.as_ref().map(|assumed| assumed.asserts_formats) {
            Some(true) if is_roomy => "asserted",
            Some(false) if is_roomy => "annotate only",
            Some(true) => "on",
            Some(false) => "off",
            None => "",
        };
        if bar_width >= CRAMPED {
            widgets::dropdown(ui, "Formats", "Formats", formats, |ui| {
                self.show_formats_menu(ui)
            });
        }
        let (name, why) = match (&self.workspace.read_as, &assumed) {
            (Some(forced), _) => (
                forced.clone(),
                if is_roomy {
                    "overriding $schema"
                } else {
                    "forced"
                },
            ),
            (None, Some(assumed)) => (assumed.dialect.clone(), assumed.why),
            (None, None) => ("Dialect".to_owned(), ""),
        };
        widgets::dropdown(
            ui,
            "Dialect",
            &name,
            if bar_width >= CRAMPED { why } else { "" },
            |ui| self.show_dialect_menu(ui),
        );

        let entry = self.tasks.report.subject.schema.clone().unwrap_or(entry);
        let (body, chosen) = (entry.body(), self.workspace.overrides.direction);
        let is_in_description = assumed.as_ref().is_some_and(|it| it.is_in_description);
        // An operation's name says the direction itself.
        if body.is_none() && (chosen.is_some() || is_in_description && bar_width >= CRAMPED) {
            let direction = chosen.map_or("none", Direction::name);
            widgets::dropdown(ui, "Direction", "Direction", direction, |ui| {
                self.show_direction_menu(ui)
            });
        }
        let fragment = assumed.map(|assumed| assumed.fragment).unwrap_or_default();
        let name = match (&body, fragment.rsplit_once('/')) {
            (Some(body), _) => body.to_string(),
            (None, Some((_, last))) => format!("#…/{last}"),
            (None, None) => entry.file.name(),
        };
        let reason = self
            .tasks
            .report
            .subject
            .pairing
            .as_ref()
            .map(|pairing| pairing.reason);
        let (short_reason, long_reason) = in_words(reason);
        let note = match &body {
            _ if !is_roomy => "",
            Some(body) if body.direction() == Direction::Response => "response",
            _ => short_reason,
        };
        let beside_name = UNIT * 6.0 + widgets::width_of(ui.painter(), note, theme::small());
        let room = (ui.available_width() - beside_name).min(WIDEST_ENTRY);
        if room > UNIT * 4.0 {
            let fitted = widgets::one_line(
                ui.painter(),
                &name,
                theme::body(),
                Palette::of(ui).text,
                room,
            );
            let name = fitted.rows.first().map_or(name, |row| row.text());
            let hint = format!("{}: {long_reason}", entry.name());
            let button = widgets::choice_button(ui, "Entry", &name, note).on_hover_text(hint);
            if button.clicked() {
                self.actions.push(Command::ChooseEntry.into());
            }
        }
    }
}

/// Why the schema on show judges the current value: in a word or two, and in a clause.
fn in_words(reason: Option<Reason>) -> (&'static str, &'static str) {
    match reason {
        Some(Reason::TestTarget) => ("test target", "the test file names it"),
        Some(Reason::Chosen) => ("chosen", "you chose it for this file, in this window only"),
        Some(Reason::OwnWord) => ("named in file", "the file names it as its own schema"),
        Some(Reason::Rule) => ("paired", "schemascope.json pairs the file with it"),
        Some(Reason::Folder) => ("by folder", "the file's folder is named after it"),
        Some(Reason::Catalog) => ("from catalog", "the catalog pairs the file's name with it"),
        Some(Reason::Entry) => ("entry", "it is the entry in schemascope.json"),
        Some(Reason::Guess) => (
            "a guess",
            "nothing pairs the file, so it is only tried against this",
        ),
        Some(Reason::OnShow) | None => {
            ("on show", "files from outside the folder are judged by it")
        }
    }
}
