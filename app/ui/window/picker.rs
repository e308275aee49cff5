//! A field over a list that it narrows: the palette, and every other prompt.

use egui::accesskit::Role;
use egui::{Align2, Id, Key, Modifiers, RichText, Sense, WidgetInfo, vec2};
use schemascope_engine::dialect;

use super::Workbench;
use crate::ui::commands::{self, Action, Command};
use crate::ui::theme::{self, MENU_BAR_HEIGHT, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets::{self, Strip};
use crate::workspace::lessons;

const ROWS_SHOWN: usize = 12;

pub(super) struct Choice {
    pub(super) label: String,
    pub(super) detail: String,
    pub(super) action: Action,
}

pub(super) struct Picker {
    title: String,
    query: String,
    choices: Vec<Choice>,
    /// What to do with the text itself, if it is an answer rather than a filter.
    answer: Option<Box<dyn Fn(String) -> Action>>,
    chosen: usize,
    is_new: bool,
}

impl Picker {
    pub(super) fn of(title: impl Into<String>, choices: impl IntoIterator<Item = Choice>) -> Self {
        Self {
            title: title.into(),
            query: String::new(),
            choices: choices.into_iter().collect(),
            answer: None,
            chosen: 0,
            is_new: true,
        }
    }

    pub(super) fn prompt(
        title: impl Into<String>,
        start: String,
        answer: impl Fn(String) -> Action + 'static,
    ) -> Self {
        Self {
            query: start,
            answer: Some(Box::new(answer)),
            ..Self::of(title, [])
        }
    }

    /// Those that hold every word, with the ones that start with the text first.
    fn matching(&self) -> Vec<&Choice> {
        let query = self.query.to_lowercase();
        let holds_all = |choice: &&Choice| {
            Some(format!("{} {}", choice.label, choice.detail).to_lowercase())
                .is_some_and(|it| query.split_whitespace().all(|word| it.contains(word)))
        };
        let mut matching: Vec<&Choice> = self.choices.iter().filter(holds_all).collect();
        matching.sort_by_cached_key(|choice| {
            choice
                .label
                .to_lowercase()
                .find(query.trim())
                .map_or(2, |at| at.min(1))
        });
        matching
    }
}

pub(super) fn dialect_choices() -> impl Iterator<Item = Choice> {
    let choice = |label: String, action| Choice {
        label,
        detail: String::new(),
        action,
    };
    let names = dialect::BUILT_IN.iter().map(|&(name, _)| name.to_owned());
    let forced = names.clone().map(move |name| {
        choice(
            format!("Read the schemas as {name}"),
            Action::ReadAs(Some(name)),
        )
    });
    let assumed = names.map(move |name| {
        choice(
            format!("With no $schema, assume {name}"),
            Action::DefaultDialect(name),
        )
    });
    std::iter::once(choice(
        "Read the schemas as $schema says".to_owned(),
        Action::ReadAs(None),
    ))
    .chain(forced)
    .chain(assumed)
}

pub(super) fn palette(context: &egui::Context) -> Picker {
    let named = commands::items()
        .filter(|item| item.command != Command::Palette)
        .map(|item| Choice {
            label: item.label.to_owned(),
            detail: item.keys(context),
            action: item.command.into(),
        });
    let choice = |label: String, action| Choice {
        label,
        detail: String::new(),
        action,
    };
    let lessons = lessons::all().iter().chain([lessons::example()]).map(|it| {
        choice(
            format!("Lesson: {}", it.plain_title()),
            Action::OpenLesson(it),
        )
    });
    Picker::of(
        "Type a command",
        named.chain(dialect_choices()).chain(lessons).chain([choice(
            "Reset this lesson".to_owned(),
            Command::ResetLesson.into(),
        )]),
    )
}

impl Workbench {
    pub(super) fn show_picker(&mut self, context: &egui::Context) {
        let Some(mut picker) = self.picker.take() else {
            return;
        };
        let id = Id::unique("picker");
        let area = egui::Modal::default_area(id)
            .anchor(Align2::CENTER_TOP, vec2(0.0, MENU_BAR_HEIGHT + UNIT));
        let modal = egui::Modal::new(id)
            .area(area)
            .backdrop_color(egui::Color32::from_black_alpha(50))
            .show(context, |ui| {
                let (width, palette) = (
                    (theme::POPUP_WIDTH * 1.4).min(ui.content_rect().width() - UNIT * 8.0),
                    Palette::of(ui),
                );
                ui.set_width(width);
                let [down, up, enter] = [Key::ArrowDown, Key::ArrowUp, Key::Enter].map(|key| {
                    ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key))
                });
                if picker.answer.is_some() {
                    ui.label(RichText::new(&picker.title).weak());
                }
                let field = widgets::text_field(
                    ui,
                    id.with("field"),
                    &mut picker.query,
                    &picker.title,
                    width,
                    std::mem::take(&mut picker.is_new),
                );
                field.request_focus();
                let count = picker.matching().len().max(1);
                picker.chosen =
                    (if field.changed() { 0 } else { picker.chosen } + down + (count - 1) * up)
                        % count;
                let matching = picker.matching();
                let mut taken = None;
                if enter > 0
                    && let Some(choice) = matching.get(picker.chosen)
                {
                    taken = Some(choice.action.clone());
                }
                ui.spacing_mut().item_spacing.y = 0.0;
                let height = (matching.len().min(ROWS_SHOWN) as f32 * ROW_HEIGHT)
                    .min(ui.content_rect().height() * 0.7);
                let mut list = egui::ScrollArea::vertical()
                    .max_height(height)
                    .min_scrolled_height(height);
                if down + up > 0 || field.changed() {
                    list = list.vertical_scroll_offset(
                        ((picker.chosen + 1) as f32 * ROW_HEIGHT - height).max(0.0),
                    );
                }
                list.show_rows(ui, ROW_HEIGHT, matching.len(), |ui, visible| {
                    for (index, choice) in visible.clone().zip(&matching[visible]) {
                        let (rect, response) = ui.allocate_exact_size(
                            vec2(ui.available_width(), ROW_HEIGHT),
                            Sense::CLICK,
                        );
                        response.widget_info(|| {
                            WidgetInfo::selected(
                                Role::ListBoxOption,
                                true,
                                index == picker.chosen,
                                &choice.label,
                            )
                        });
                        widgets::row_background(
                            ui,
                            rect,
                            index == picker.chosen,
                            response.hovered(),
                        );
                        let mut strip = Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0)));
                        strip.trail(&choice.detail, palette.quiet, 0.4);
                        strip.text(&choice.label, theme::body(), palette.text);
                        taken = taken
                            .take()
                            .or(response.clicked().then(|| choice.action.clone()));
                    }
                });
                if matching.is_empty() && picker.answer.is_none() {
                    widgets::bar(ui, ROW_HEIGHT, |ui| {
                        ui.label(RichText::new("Nothing matches.").weak())
                    });
                }
                if taken.is_none()
                    && enter > 0
                    && let Some(answer) = &picker.answer
                {
                    taken = Some(answer(picker.query.clone()));
                }
                taken
            });
        match (modal.should_close(), modal.inner) {
            (false, None) => self.picker = Some(picker),
            (_, taken) => {
                self.wants_focus = Some(self.side);
                self.actions.extend(taken);
                context.request_repaint();
            }
        }
    }
}
