//! Find and replace.

use std::ops::Range;

use egui::{Id, Key, RichText, Ui};

use super::{Access, Editor, Seek};
use crate::text::{Buffer, Case, Grouping, Selection, Version, find_all};
use crate::ui::theme::{self, UNIT};
use crate::ui::widgets;

/// The room for the buttons and the count.
const BESIDE_FIELD: f32 = UNIT * 29.0;

#[derive(Default)]
pub(crate) struct FindBar {
    is_open: bool,
    wants_focus: bool,
    query: String,
    /// `None` while the replace field is hidden.
    replacement: Option<String>,
    case: Case,
    matches: Vec<Range<usize>>,
    searched: Option<(Version, String, Case)>,
    /// The text that Replace all left, and how many it replaced.
    replaced: Option<(Version, usize)>,
}

impl FindBar {
    /// Opens the bar, with a short selection as the text to find.
    pub(crate) fn open(&mut self, buffer: &Buffer) {
        let selected = buffer.selection().range();
        if (1..200).contains(&selected.len())
            && buffer.line_of(selected.start) == buffer.line_of(selected.end)
        {
            self.query = buffer.slice(selected).into_owned();
        }
        self.is_open = true;
        self.wants_focus = true;
    }

    pub(crate) fn offer_replacing(&mut self) {
        self.replacement.get_or_insert_default();
    }

    pub(super) fn close(&mut self) {
        self.is_open = false;
        self.replacement = None;
    }

    pub(super) fn matches_in(
        &self,
        buffer: &Buffer,
        range: &Range<usize>,
    ) -> impl Iterator<Item = &Range<usize>> {
        let is_current = self.is_open
            && self
                .searched
                .as_ref()
                .is_some_and(|(version, ..)| *version == buffer.version());
        let (matches, end) = (if is_current { &self.matches[..] } else { &[] }, range.end);
        matches[matches.partition_point(|found| found.end <= range.start)..]
            .iter()
            .take_while(move |found| found.start < end)
    }

    fn search(&mut self, buffer: &Buffer) {
        let wanted = Some((buffer.version(), self.query.clone(), self.case));
        if self.searched != wanted {
            self.matches = find_all(&buffer.slice(0..buffer.len()), &self.query, self.case);
            self.searched = wanted;
        }
    }
}

impl Editor {
    /// Selects the match before the selection, at it, or after it.
    pub(crate) fn find_match(&mut self, buffer: &mut Buffer, direction: Seek) {
        self.find.search(buffer);
        let (matches, selected) = (&self.find.matches, buffer.selection().range());
        let next = matches.partition_point(|found| {
            found.start
                < if direction == Seek::Next {
                    selected.end
                } else {
                    selected.start
                }
        });
        let index = if direction == Seek::Previous {
            next + matches.len().max(1) - 1
        } else {
            next
        };
        if let Some(found) = matches.get(index % matches.len().max(1)) {
            buffer.select(Selection::of(found.clone()));
            self.wanted_in_view = Some(super::scrolling::Wanted::Centred);
        }
    }

    pub(super) fn show_find_bar(
        &mut self,
        ui: &mut Ui,
        id: Id,
        buffer: &mut Buffer,
        access: Access,
    ) {
        if !self.find.is_open {
            return;
        }
        egui::Frame::new()
            .fill(theme::Palette::of(ui).raised)
            .inner_margin(UNIT * 0.75)
            .show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.spacing_mut().item_spacing.y = UNIT / 2.0;
                let field_width =
                    (ui.available_width() - BESIDE_FIELD).clamp(UNIT * 8.0, UNIT * 40.0);
                let is_tabbed = ui.memory(|memory| memory.has_focus(id.with("find")))
                    && ui.input(|input| input.key_pressed(Key::Tab) && !input.modifiers.shift);
                ui.horizontal(|ui| self.show_query(ui, id, buffer, field_width));
                if let Some(mut replacement) = self.find.replacement.take()
                    && access == Access::Editable
                {
                    ui.horizontal(|ui| {
                        self.show_replacement(ui, id, buffer, &mut replacement, field_width)
                    });
                    if is_tabbed {
                        ui.memory_mut(|memory| memory.request_focus(id.with("replace")));
                    }
                    if self.find.is_open {
                        self.find.replacement = Some(replacement);
                    }
                }
            });
    }

    fn show_query(&mut self, ui: &mut Ui, id: Id, buffer: &mut Buffer, width: f32) {
        let field = widgets::text_field(
            ui,
            id.with("find"),
            &mut self.find.query,
            "Find",
            width,
            std::mem::take(&mut self.find.wants_focus),
        );
        let (is_entered, is_shifted) = (
            field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)),
            ui.input(|it| it.modifiers.shift),
        );
        let mut matches_case = self.find.case == Case::Matched;
        let case = ui
            .toggle_value(&mut matches_case, "Aa")
            .accessible_name("Match case")
            .on_hover_text("Match case");
        self.find.case = if matches_case {
            Case::Matched
        } else {
            Case::Ignored
        };
        if widgets::icon_button(ui, widgets::Icon::Up, "Previous match").clicked()
            || is_entered && is_shifted
        {
            self.find_match(buffer, Seek::Previous);
        }
        if widgets::icon_button(ui, widgets::Icon::Unfolded, "Next match").clicked()
            || is_entered && !is_shifted
        {
            self.find_match(buffer, Seek::Next);
        }
        if field.changed() || case.changed() {
            self.find_match(buffer, Seek::Here);
        }
        if is_entered {
            field.request_focus();
        }
        if widgets::icon_button(ui, widgets::Icon::Close, "Close find").clicked()
            || (field.lost_focus() || case.lost_focus())
                && ui.input(|it| it.key_pressed(Key::Escape))
        {
            self.find.close();
            self.focus();
        }
        self.find.search(buffer);
        let current = self
            .find
            .matches
            .binary_search_by_key(&buffer.selection().range().start, |found| found.start);
        let count = match (current, self.find.matches.len()) {
            (_, 0) => {
                if self.find.query.is_empty() {
                    String::new()
                } else {
                    "No matches".to_owned()
                }
            }
            (Ok(index), count) => format!("{} of {count}", index + 1),
            (Err(_), count) => format!("{count} found"),
        };
        self.find
            .replaced
            .take_if(|&mut (version, _)| version != buffer.version() || field.changed());
        let count = self
            .find
            .replaced
            .map_or(count, |(_, replaced)| format!("Replaced {replaced}"));
        ui.label(RichText::new(count).small().weak());
    }

    fn show_replacement(
        &mut self,
        ui: &mut Ui,
        id: Id,
        buffer: &mut Buffer,
        replacement: &mut String,
        width: f32,
    ) {
        let field = widgets::text_field(
            ui,
            id.with("replace"),
            replacement,
            "Replace with",
            width,
            false,
        );
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.button("Replace").clicked() || is_entered {
            if self.find.matches.contains(&buffer.selection().range()) {
                buffer.insert(replacement, Grouping::Alone);
            }
            self.find_match(buffer, Seek::Next);
        }
        if is_entered {
            field.request_focus();
        }
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.find.close();
            self.focus();
        }
        if ui.button("Replace all").clicked() {
            buffer.edit(
                self.find
                    .matches
                    .iter()
                    .map(|found| (found.clone(), replacement.clone()))
                    .collect(),
                None,
                Grouping::Alone,
            );
            self.find.replaced = Some((buffer.version(), self.find.matches.len()));
        }
    }
}
