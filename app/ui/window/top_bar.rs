//! The bar that holds the menus, the assumptions in force, and the verdict.

use egui::{Align, Layout, RichText, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use schemascope_engine::Direction;

use super::Workbench;
use crate::analysis::Verdict;
use crate::project::{Reason, Target};
use crate::ui::commands::Command;
use crate::ui::report::Report;
use crate::ui::report::subject::OVERRIDING;
use crate::ui::theme::{self, ICON_SIZE, MENU_BAR_HEIGHT, Palette, RADIUS, ROW_HEIGHT, UNIT};
use crate::ui::widgets::{self, Icon, Strip};
use crate::wording::errors_counted;
use crate::workspace::Panel;

/// Below this width the bar keeps only what it must.
const ROOMY: f32 = 1240.0;

const WIDEST_ENTRY: f32 = UNIT * 36.0;
const WIDEST_VERDICT: f32 = UNIT * 30.0;

impl Workbench {
    pub(super) fn show_top_bar(&mut self, ui: &mut Ui) {
        let width = ui.available_width();
        widgets::bar(ui, MENU_BAR_HEIGHT, |ui| {
            if width >= ROOMY {
                ui.label(RichText::new("Schemascope").font(theme::strong(13.5)));
            }
            ui.scope(|ui| {
                egui::containers::menu::menu_style(ui.style_mut());
                let padding = if width >= ROOMY { UNIT } else { UNIT * 0.6 };
                ui.spacing_mut().button_padding = vec2(padding, UNIT / 2.0);
                ui.spacing_mut().item_spacing.x = 0.0;
                self.show_menu_bar(ui);
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.shrink_clip_rect(ui.max_rect().expand2(vec2(2.0, UNIT)));
                self.show_verdict(ui, width);
                self.show_assumptions(ui);
            });
        });
    }

    fn show_verdict(&mut self, ui: &mut Ui, bar_width: f32) {
        let palette = Palette::of(ui);
        let Some((icon, text)) = badge(&self.tasks.report) else {
            return;
        };
        let (font, colour) = (theme::strong(13.5), icon.colour(palette));
        let width_of = |text: &str| {
            widgets::width_of(ui.painter(), text, font.clone()) + ICON_SIZE + UNIT * 3.5
        };
        // Where there is room its width stays, so that its neighbours do not move as one types.
        let own = width_of(&text).min(WIDEST_VERDICT);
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
        strip.icon(icon, colour);
        strip.free.max.x -= UNIT / 2.0;
        strip.text(&text, font, palette.for_text(colour));
        if response.clicked() {
            self.actions.push(Command::Show(Panel::Output).into());
        }
    }

    /// What the buttons say, before any of it is left out.
    fn assumed(&self, entry: &Target) -> Assumed {
        let report = &self.tasks.report;
        let assumptions = report.assumptions.as_ref();
        let (dialect, why_dialect) = match (&self.workspace.read_as, assumptions) {
            (Some(forced), _) => (forced.clone(), OVERRIDING),
            (None, Some(assumed)) => (assumed.dialect.clone(), assumed.why),
            (None, None) => ("Dialect".to_owned(), ""),
        };
        let body = entry.body();
        let name = match (
            &body,
            assumptions.and_then(|it| it.fragment.rsplit_once('/')),
        ) {
            (Some(body), _) => body.to_string(),
            (None, Some((_, last))) => format!("#…/{last}"),
            (None, None) => entry.file.name(),
        };
        let chosen = self.workspace.overrides.direction;
        // An operation's name says the direction itself.
        let has_direction = body.is_none()
            && (chosen.is_some() || assumptions.is_some_and(|it| it.is_in_description));
        let is_response = body.is_some_and(|it| it.direction() == Direction::Response);
        Assumed {
            entry: name,
            why_entry: if is_response {
                "response"
            } else {
                in_words(report.subject.pairing.as_ref().map(|it| it.reason)).0
            },
            direction: has_direction.then(|| chosen.map_or("none", Direction::name)),
            dialect,
            why_dialect,
            formats: Some(match assumptions.map(|it| it.asserts_formats) {
                Some(true) => "asserted",
                Some(false) => "annotate only",
                None => "",
            }),
        }
    }

    fn show_assumptions(&mut self, ui: &mut Ui) {
        let subject = &self.tasks.report.subject;
        let Some(entry) = self
            .workspace
            .entry
            .clone()
            .map(|own| subject.schema.clone().unwrap_or(own))
        else {
            return;
        };
        let (_, reason) = in_words(subject.pairing.as_ref().map(|it| it.reason));
        let assumed = self.assumed(&entry).fitted(ui);
        if let Some(formats) = assumed.formats {
            widgets::dropdown(ui, "Formats", "Formats", formats, |ui| {
                self.show_formats_menu(ui)
            });
        }
        widgets::dropdown(ui, "Dialect", &assumed.dialect, assumed.why_dialect, |ui| {
            self.show_dialect_menu(ui)
        });
        if let Some(direction) = assumed.direction {
            widgets::dropdown(ui, "Direction", "Direction", direction, |ui| {
                self.show_direction_menu(ui)
            });
        }
        let room = (ui.available_width() - button_width(ui, "", assumed.why_entry) + UNIT)
            .min(WIDEST_ENTRY);
        if room > UNIT * 8.0 {
            let fitted = widgets::one_line(
                ui.painter(),
                &assumed.entry,
                theme::body(),
                Palette::of(ui).text,
                room,
            );
            let name = fitted.rows.first().map_or(assumed.entry, |row| row.text());
            let button = widgets::choice_button(ui, "Entry", &name, assumed.why_entry);
            if button
                .on_hover_text(format!("{}: {reason}", entry.name()))
                .clicked()
            {
                self.actions.push(Command::ChooseEntry.into());
            }
        }
    }
}

/// The verdict in a few words. A test case is good or bad by what it expects.
fn badge(report: &Report) -> Option<(Icon, String)> {
    if report.is_overdue {
        return Some((Icon::Empty, "Checking…".to_owned()));
    }
    let verdict = report.overall()?;
    if let Some(expected) = report.subject.expected
        && verdict != Verdict::Error
    {
        return Some(if verdict == expected {
            (Icon::Passed, format!("{} · test passes", verdict.title()))
        } else {
            (Icon::Failed, format!("{} · test fails", verdict.title()))
        });
    }
    let text = match (verdict, report.verdict.current().map(|it| it.counts)) {
        (Verdict::Invalid, Some(counts)) if counts.errors > 0 => {
            format!(
                "Invalid · {}",
                errors_counted(counts.errors, counts.is_capped)
            )
        }
        (Verdict::Error, Some(counts)) if counts.invalid > 0 => {
            format!(
                "{} invalid · {} not judged",
                counts.invalid, counts.unjudged
            )
        }
        (Verdict::Error, Some(counts)) => format!("{} not judged", counts.unjudged),
        (Verdict::Error, None) if let Some(file) = report.broken_file() => {
            format!("Error in {}", file.name())
        }
        _ => verdict.title().to_owned(),
    };
    Some((verdict.icon(), text))
}

/// What is `None` or empty is not shown. The Schema menu has it all.
struct Assumed {
    entry: String,
    why_entry: &'static str,
    direction: Option<&'static str>,
    dialect: String,
    why_dialect: &'static str,
    formats: Option<&'static str>,
}

fn button_width(ui: &Ui, text: &str, note: &str) -> f32 {
    let text = widgets::width_of(ui.painter(), text, theme::body()).min(WIDEST_ENTRY);
    text + widgets::width_of(ui.painter(), note, theme::small())
        + UNIT * if note.is_empty() { 5.0 } else { 5.75 }
}

impl Assumed {
    fn width(&self, ui: &Ui) -> f32 {
        button_width(ui, &self.entry, self.why_entry)
            + button_width(ui, &self.dialect, self.why_dialect)
            + self
                .direction
                .map_or(0.0, |it| button_width(ui, "Direction", it))
            + self
                .formats
                .map_or(0.0, |it| button_width(ui, "Formats", it))
    }

    /// Leaves out what matters least, until the entry's name has room.
    fn fitted(mut self, ui: &Ui) -> Self {
        let omissions: [fn(&mut Self); 5] = [
            |it| it.why_entry = "",
            |it| {
                it.why_dialect = if it.why_dialect == OVERRIDING {
                    "forced"
                } else {
                    ""
                }
            },
            |it| it.formats = it.formats.map(|words| words.trim_end_matches(" only")),
            |it| it.formats = None,
            |it| it.direction = it.direction.filter(|&name| name != "none"),
        ];
        for omit in omissions {
            if self.width(ui) > ui.available_width() {
                omit(&mut self);
            }
        }
        self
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
