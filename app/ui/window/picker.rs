//! A field over a list that it narrows: the palette, and every other prompt.

use egui::accesskit::Role;
use egui::{Align2, Id, Key, Modifiers, RichText, Sense, Ui, WidgetInfo, vec2};
use schemascope_engine::dialect;

use super::Workbench;
use crate::ui::commands::{self, Action, Command};
use crate::ui::theme::{self, MENU_BAR_HEIGHT, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets::{self, Strip};
use crate::workspace::lessons;

const ROWS_SHOWN: usize = 12;
const DEEPEST_SHOWN: usize = 12;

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
    /// How far in each choice is, if they form a tree.
    depths: Vec<usize>,
    /// The places of the choices that the query leaves.
    matching: Vec<usize>,
    chosen: usize,
    is_new: bool,
}

impl Picker {
    pub(super) fn of(title: impl Into<String>, choices: impl IntoIterator<Item = Choice>) -> Self {
        let choices: Vec<Choice> = choices.into_iter().collect();
        Self {
            title: title.into(),
            query: String::new(),
            matching: (0..choices.len()).collect(),
            choices,
            answer: None,
            depths: Vec::new(),
            chosen: 0,
            is_new: true,
        }
    }

    /// Offers these while the answer is typed.
    pub(super) fn completing(self, choices: impl IntoIterator<Item = Choice>) -> Self {
        Self {
            answer: self.answer,
            ..Self::of(self.title, choices)
        }
    }

    pub(super) fn indented(self, depths: Vec<usize>, chosen: usize) -> Self {
        Self {
            depths,
            chosen,
            ..self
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

    /// Leaves those that hold every word: first one that is the text, then those that start with
    /// it.
    fn narrow(&mut self) {
        let query = self.query.trim().to_lowercase();
        let mut ranked = Vec::new();
        for (index, choice) in self.choices.iter().enumerate() {
            let (label, detail) = (choice.label.to_lowercase(), choice.detail.to_lowercase());
            if query
                .split_whitespace()
                .all(|word| label.contains(word) || detail.contains(word))
            {
                ranked.push((
                    choice.label != self.query.trim(),
                    label != query,
                    label.find(&query).map_or(2, |at| at.min(1)),
                    index,
                ));
            }
        }
        ranked.sort_unstable();
        self.matching = ranked.into_iter().map(|(.., index)| index).collect();
        self.chosen = 0;
    }

    fn choice(&self) -> Option<&Choice> {
        self.matching
            .get(self.chosen)
            .map(|&index| &self.choices[index])
    }

    /// Returns what was chosen.
    fn show(&mut self, ui: &mut Ui, id: Id) -> Option<Action> {
        let width = (theme::POPUP_WIDTH * 1.4).min(ui.content_rect().width() - UNIT * 8.0);
        ui.set_width(width);
        let [down, up, enter, tab] = [Key::ArrowDown, Key::ArrowUp, Key::Enter, Key::Tab]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        let (field_id, is_new) = (id.with("field"), std::mem::take(&mut self.is_new));
        if self.answer.is_some() {
            ui.label(RichText::new(&self.title).weak());
            if tab > 0
                && let Some(choice) = self.choice()
            {
                self.query = choice.label.clone();
                widgets::put_caret_at_end(ui, field_id, &self.query);
                self.narrow();
            }
        }
        let field = widgets::text_field(ui, field_id, &mut self.query, &self.title, width, is_new);
        field.request_focus();
        let keeps_tab = egui::EventFilter {
            tab: true,
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: false,
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(field_id, keeps_tab));
        if field.changed() {
            self.narrow();
        }
        let count = self.matching.len().max(1);
        self.chosen = (self.chosen + down + (count - 1) * up) % count;

        let clicked = self.show_list(ui, is_new || down + up > 0 || field.changed());
        if self.matching.is_empty() && self.answer.is_none() {
            widgets::bar(ui, ROW_HEIGHT, |ui| {
                ui.label(RichText::new("Nothing matches.").weak())
            });
        }
        if enter == 0 {
            return clicked;
        }
        match (self.choice(), &self.answer) {
            (Some(choice), _) => Some(choice.action.clone()),
            (None, Some(answer)) => Some(answer(self.query.clone())),
            (None, None) => None,
        }
    }

    fn show_list(&self, ui: &mut Ui, follows_choice: bool) -> Option<Action> {
        let palette = Palette::of(ui);
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = (self.matching.len().min(ROWS_SHOWN) as f32 * ROW_HEIGHT)
            .min(ui.content_rect().height() * 0.7);
        let mut list = egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height);
        if follows_choice {
            list = list
                .vertical_scroll_offset(((self.chosen + 1) as f32 * ROW_HEIGHT - height).max(0.0));
        }
        let mut clicked = None;
        list.show_rows(ui, ROW_HEIGHT, self.matching.len(), |ui, visible| {
            for row in visible {
                let (index, is_chosen) = (self.matching[row], row == self.chosen);
                let choice = &self.choices[index];
                let (rect, response) =
                    ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
                response.widget_info(|| {
                    WidgetInfo::selected(Role::ListBoxOption, true, is_chosen, &choice.label)
                });
                widgets::row_background(ui, rect, is_chosen, response.hovered());
                let mut free = rect.shrink2(vec2(UNIT, 0.0));
                if self.query.is_empty()
                    && let Some(&depth) = self.depths.get(index)
                {
                    free.min.x += depth.min(DEEPEST_SHOWN) as f32 * UNIT * 2.0;
                }
                let mut strip = Strip::new(ui.painter(), free);
                strip.trail(&choice.detail, palette.quiet, 0.5);
                strip.text(&choice.label, theme::body(), palette.text);
                if response.clicked() {
                    clicked = Some(choice.action.clone());
                }
            }
        });
        clicked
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
    let built_in = lessons::built_in();
    let all = built_in
        .iter()
        .flat_map(|it| it.siblings())
        .chain([lessons::example()]);
    let lessons = all.map(|it| Choice {
        label: format!("Lesson: {}", it.lesson().plain_title()),
        detail: String::new(),
        action: Action::OpenLesson(it),
    });
    Picker::of(
        "Type a command",
        named.chain(dialect_choices()).chain(lessons),
    )
}

/// The commands that have keys.
pub(super) fn keys(context: &egui::Context) -> Picker {
    let keyed = commands::items().filter(|item| item.shortcut.is_some());
    let choice = |item: &commands::Item| Choice {
        label: item.label.to_owned(),
        detail: item.keys(context),
        action: item.command.into(),
    };
    Picker::of("Keys: type to find a command", keyed.map(choice))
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
            .show(context, |ui| picker.show(ui, id));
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
