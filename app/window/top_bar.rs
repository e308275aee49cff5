//! The menus, the assumptions in force, and the verdict.

use egui::{Align, Button, Layout, RichText, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use schemascope_engine::{FormatAssertion, dialect};

use super::Workbench;
use crate::analysis::Verdict;
use crate::commands::{Action, Command, MENUS, Panel};
use crate::theme::{self, ICON_SIZE, MENU_BAR_HEIGHT, Palette, RADIUS, ROW_HEIGHT, UNIT};
use crate::widgets::{self, Icon, Strip};
use crate::workspace::lessons;

/// Below this width the bar keeps only what it must.
const ROOMY: f32 = 1180.0;

/// A menu entry, with a tick in its margin if it is in force.
fn entry(ui: &mut Ui, label: &str, shortcut: &str, is_ticked: bool) -> bool {
    let response = ui
        .add(
            Button::new((egui::Atom::custom(egui::IdSalt::new(label), vec2(UNIT * 1.5, UNIT)), label))
                .shortcut_text(shortcut),
        )
        .accessible_name(label);
    if is_ticked {
        Icon::Passed.paint(ui.painter(), response.rect.left_center() + vec2(UNIT * 1.25, 0.0), Palette::of(ui).accent);
    }
    response.clicked()
}

/// A menu scrolls if the window is too low for it.
fn scrolling(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    let height = ui.content_rect().height() - MENU_BAR_HEIGHT - UNIT * 3.0;
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
}

fn heading(ui: &mut Ui, text: &str) {
    widgets::bar(ui, ROW_HEIGHT, |ui| ui.label(RichText::new(text).small().weak()));
}

impl Workbench {
    pub(super) fn show_top_bar(&mut self, ui: &mut Ui) {
        let width = ui.available_width();
        widgets::bar(ui, MENU_BAR_HEIGHT, |ui| {
            if width >= ROOMY * 0.8 {
                ui.label(RichText::new("Schemascope").font(theme::strong(13.5)));
            }
            ui.scope(|ui| {
                egui::containers::menu::menu_style(ui.style_mut());
                (ui.spacing_mut().button_padding, ui.spacing_mut().item_spacing.x) = (vec2(UNIT, UNIT / 2.0), 0.0);
                self.show_menus(ui);
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.shrink_clip_rect(ui.max_rect().expand2(vec2(2.0, UNIT)));
                self.show_verdict(ui);
                self.show_assumptions(ui, width >= ROOMY);
            });
        });
    }

    fn is_in_force(&self, command: Command) -> bool {
        let settings = &self.workspace.settings;
        match command {
            Command::Show(panel) => self.panels.active == panel,
            Command::Theme(choice) => settings.theme == choice,
            Command::Formats(choice) => self.workspace.project.format_assertion.unwrap_or_default() == choice,
            Command::ToggleGutter => settings.layout.coverage_gutter,
            Command::ToggleOffline => settings.offline,
            _ => false,
        }
    }

    fn show_menus(&mut self, ui: &mut Ui) {
        for (name, groups) in MENUS {
            ui.menu_button(*name, |ui| {
                scrolling(ui, |ui| {
                    for (index, group) in groups.iter().enumerate() {
                        (index > 0).then(|| ui.separator());
                        for item in *group {
                            let shortcut =
                                item.shortcut.map(|shortcut| ui.format_shortcut(&shortcut)).unwrap_or_default();
                            self.actions.extend(
                                entry(ui, item.label, &shortcut, self.is_in_force(item.command))
                                    .then_some(item.command.into()),
                            );
                        }
                    }
                });
            });
        }
        ui.menu_button("Lessons", |ui| {
            scrolling(ui, |ui| {
                for lesson in lessons::all().iter().chain([lessons::example()]) {
                    lesson.text.is_empty().then(|| ui.separator());
                    let is_open = self.workspace.lesson.is_some_and(|open| open.name == lesson.name);
                    self.actions
                        .extend(entry(ui, &lesson.plain_title(), "", is_open).then_some(Action::OpenLesson(lesson)));
                }
                self.actions.extend(
                    (self.workspace.lesson.is_some() && entry(ui, "Reset this lesson", "", false))
                        .then_some(Command::ResetLesson.into()),
                );
            });
        });
    }

    fn show_verdict(&mut self, ui: &mut Ui) {
        let (report, palette) = (&self.analysis.report, Palette::of(ui));
        let Some(verdict) = report.overall() else { return };
        let text = match (verdict, report.verdict.value.as_ref().map_or(0, |judgement| judgement.errors)) {
            (Verdict::Invalid, 1) => "Invalid · 1 error".to_owned(),
            (Verdict::Invalid, errors @ 2..) => format!("Invalid · {errors} errors"),
            _ => verdict.title().to_owned(),
        };
        let (font, colour) = (theme::strong(13.5), verdict.icon().colour(palette));
        let width = widgets::one_line(ui.painter(), &text, font.clone(), colour, f32::INFINITY).size().x
            + ICON_SIZE
            + UNIT * 3.5;
        let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("Verdict: {text}")));
        ui.painter().rect(
            rect,
            RADIUS,
            theme::tint(colour),
            Stroke::new(1.0, colour.gamma_multiply(0.5)),
            StrokeKind::Inside,
        );
        widgets::focus_ring(ui, &response);
        let mut strip = Strip::new(ui.painter(), rect.with_min_x(rect.left() + UNIT * 1.25));
        strip.icon(verdict.icon(), colour);
        strip.text(&text, font, colour);
        self.actions.extend(response.clicked().then_some(Command::Show(Panel::Output).into()));
    }

    fn show_assumptions(&mut self, ui: &mut Ui, is_roomy: bool) {
        let Some(entry_schema) = self.workspace.entry.clone() else { return };
        let assumed = self.analysis.report.assumptions.clone();
        let formats =
            assumed.as_ref().map_or("", |assumed| if assumed.asserts_formats { "asserted" } else { "annotate only" });
        widgets::dropdown(ui, "Formats", "Formats", formats, |ui| {
            for (choice, label) in [
                (FormatAssertion::Auto, "As the dialect says"),
                (FormatAssertion::On, "Assert"),
                (FormatAssertion::Off, "Annotate only"),
            ] {
                self.actions.extend(
                    entry(ui, label, "", self.is_in_force(Command::Formats(choice)))
                        .then_some(Command::Formats(choice).into()),
                );
            }
        });
        let (name, why) = match (&self.workspace.read_as, &assumed) {
            (Some(forced), _) => (forced.clone(), "overriding $schema"),
            (None, Some(assumed)) => (assumed.dialect.clone(), assumed.why),
            (None, None) => ("Dialect".to_owned(), ""),
        };
        widgets::dropdown(ui, "Dialect", &name, why, |ui| scrolling(ui, |ui| self.dialect_menu(ui)));
        let fragment = assumed.map(|assumed| assumed.fragment).unwrap_or_default();
        let short = |text: &str| {
            if text.chars().count() > 28 { text.chars().take(27).chain(['…']).collect() } else { text.to_owned() }
        };
        let name = short(
            &fragment
                .rsplit('/')
                .next()
                .filter(|last| !last.is_empty())
                .map_or_else(|| entry_schema.file.name(), |last| format!("#…/{last}")),
        );
        if is_roomy || ui.available_width() > UNIT * 28.0 {
            let hint = format!(
                "Instances are judged by {}{}{fragment}",
                entry_schema.file.name(),
                if fragment.is_empty() { "" } else { "#" }
            );
            self.actions.extend(
                widgets::choice_button(ui, "Entry", &name, "entry")
                    .on_hover_text(hint)
                    .clicked()
                    .then_some(Command::ChooseEntry.into()),
            );
        }
    }

    fn dialect_menu(&mut self, ui: &mut Ui) {
        ui.set_min_width(UNIT * 28.0);
        ui.set_max_width(UNIT * 28.0);
        let (read_as, default) =
            (self.workspace.read_as.as_deref(), self.workspace.project.dialect.as_deref().unwrap_or("2020-12"));
        heading(ui, "Read the schemas as");
        self.actions.extend(entry(ui, "What $schema says", "", read_as.is_none()).then_some(Action::ReadAs(None)));
        for &(name, _) in dialect::BUILT_IN {
            self.actions
                .extend(entry(ui, name, "", read_as == Some(name)).then(|| Action::ReadAs(Some(name.to_owned()))));
        }
        ui.separator();
        ui.menu_button(format!("With no $schema: {default}"), |ui| {
            for &(name, _) in dialect::BUILT_IN {
                self.actions.extend(
                    entry(ui, &format!("Assume {name}"), "", default == name)
                        .then(|| Action::DefaultDialect(name.to_owned())),
                );
            }
        });
    }
}
