//! The list of completions at the caret, which narrows as one types.

use std::ops::Range;

use egui::{Align2, Id, Key, Rect, Sense, Ui, WidgetInfo, vec2};

use super::{Editor, Event};
use crate::analysis::assist::{Completions, Suggestion};
use crate::text::{Buffer, Grouping, Language, Selection};
use crate::ui::theme::{self, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets;

const ROWS_SHOWN: usize = 8;

pub(super) struct Popup {
    completions: Completions,
    chosen: usize,
}

impl Popup {
    /// The token as it is now, grown by whatever was typed at its end.
    fn token(&self, buffer: &Buffer) -> Option<Range<usize>> {
        let shifts = buffer.shifts_since(self.completions.version)?;
        let Range { start, end } = self.completions.token;
        let (start, end) = shifts.fold((start, end), |(start, end), shift| {
            (shift.offset(start), shift.range(end..end).end)
        });
        let head = buffer.selection().head;
        let typed = buffer.slice(start..head);
        let is_left = typed.contains(['\n', ',', ' ']) && !typed.starts_with('"')
            || typed.len() > 1 && typed.ends_with('"');
        ((start..=end).contains(&head) && !is_left).then_some(start..end)
    }

    /// Those that start with what was typed, and then those that only contain it.
    fn matching(&self, buffer: &Buffer) -> Vec<&Suggestion> {
        let Some(token) = self.token(buffer) else {
            return Vec::new();
        };
        let typed = buffer
            .slice(token.start..buffer.selection().head)
            .trim_start_matches(['"', '\''])
            .to_lowercase();
        let placed = self.completions.suggestions.iter().filter_map(|it| {
            Some((
                it.label
                    .trim_start_matches('"')
                    .to_lowercase()
                    .find(&typed)?
                    > 0,
                it,
            ))
        });
        let mut placed: Vec<_> = placed.collect();
        placed.sort_by_key(|&(is_inside, _)| is_inside);
        placed
            .into_iter()
            .map(|(_, suggestion)| suggestion)
            .collect()
    }
}

impl Editor {
    pub(crate) fn offer(&mut self, completions: Completions) {
        self.completions = Some(Popup {
            completions,
            chosen: 0,
        });
    }

    /// Asks for completions when a token begins.
    pub(super) fn after_typing(&mut self, buffer: &Buffer, typed: &str) -> Option<Event> {
        self.completions
            .take_if(|popup| popup.token(buffer).is_none());
        if let Some(popup) = &mut self.completions {
            popup.chosen = 0;
        }
        let head = buffer.selection().head;
        let begins_token = match typed.chars().next()? {
            '"' => buffer.byte(head) == Some(b'"'),
            ' ' => {
                let language = buffer.language().definition();
                let before = buffer.slice(buffer.clamp(head.saturating_sub(2))..head);
                language.completes_after_separator
                    && before.len() == 2
                    && buffer.language().syntax().separator().ends_with(&*before)
            }
            first => {
                (first.is_alphabetic() || "$#".contains(first))
                    && (first == '#' || buffer.word_at(head).start + typed.len() == head)
            }
        };
        (begins_token && self.completions.is_none()).then_some(Event::WantsCompletion)
    }

    /// Returns whether the list took the key.
    pub(super) fn steer_completions(
        &mut self,
        buffer: &mut Buffer,
        key: Key,
        events: &mut Vec<Event>,
    ) -> bool {
        let Some((count, popup)) = self
            .completions
            .as_mut()
            .map(|it| (it.matching(buffer).len(), it))
            .filter(|&(count, _)| count > 0)
        else {
            return false;
        };
        match key {
            Key::ArrowDown => popup.chosen = (popup.chosen + 1) % count,
            Key::ArrowUp => popup.chosen = (popup.chosen + count - 1) % count,
            Key::Enter | Key::Tab => events.extend(self.accept(buffer)),
            Key::Escape => self.completions = None,
            _ => return false,
        }
        true
    }

    fn accept(&mut self, buffer: &mut Buffer) -> Option<Event> {
        let popup = self.completions.take()?;
        let (token, suggestion) = (
            popup.token(buffer)?,
            *popup.matching(buffer).get(popup.chosen)?,
        );
        let separator = buffer.language().syntax().separator();
        let after = buffer.slice(token.end..token.end + 8);
        let after = after.trim_start_matches(' ');
        // A name may also be part of a dotted key or of a table's header.
        let line_start = buffer.line_range(buffer.line_of(token.start)).start;
        let is_in_header = separator.contains('=') && buffer.byte(line_start) == Some(b'[');
        let is_followed = after.starts_with(separator.trim()) || after.starts_with('.');
        let needs_separator = suggestion.is_name && !is_followed && !is_in_header;
        let mut text = suggestion.text.clone();
        if needs_separator {
            text += separator;
        }
        let mut selected = text.len()..text.len();
        let has_no_value = after.is_empty() || after.starts_with(['\r', '\n', ',', '}']);
        let value = if needs_separator && has_no_value {
            suggestion.value.as_ref()
        } else {
            None
        };
        if let Some(value) = value {
            if value.before.starts_with('\n') {
                text.truncate(text.trim_end().len());
            }
            text += &buffer.with_own_line_ends(&value.before);
            selected = text.len()..text.len() + value.selected.len();
            text += value.selected;
            text += value.after;
            let rest = buffer.slice(token.end..token.end + 400);
            if buffer.language() == Language::Json && rest.trim_start().starts_with('"') {
                text.push(',');
            }
        }
        let wants_more = needs_separator && value.is_none_or(|it| it.after == "\"");
        let selection = Selection::of(token.start + selected.start..token.start + selected.end);
        buffer.edit(vec![(token, text)], Some(selection), Grouping::Alone);
        wants_more.then_some(Event::WantsCompletion)
    }

    pub(super) fn show_completions(
        &mut self,
        ui: &Ui,
        id: Id,
        buffer: &mut Buffer,
        caret: Rect,
    ) -> Option<Event> {
        self.completions
            .take_if(|popup| popup.token(buffer).is_none());
        let popup = self.completions.as_ref()?;
        let matching = Some(popup.matching(buffer)).filter(|matching| !matching.is_empty())?;
        let (palette, first) = (
            Palette::of(ui),
            (popup.chosen + 1).saturating_sub(ROWS_SHOWN),
        );
        let has_room_below =
            caret.bottom() + ROW_HEIGHT * (ROWS_SHOWN + 1) as f32 <= ui.content_rect().bottom();
        let (pivot, corner) = if has_room_below {
            (Align2::LEFT_TOP, caret.left_bottom())
        } else {
            (Align2::LEFT_BOTTOM, caret.left_top())
        };
        let mut clicked = None;
        egui::Area::new(id.with("completions"))
            .order(egui::Order::Foreground)
            .pivot(pivot)
            .fixed_pos(corner)
            .show(ui.ctx(), |ui| {
                egui::Frame::menu(ui.style()).show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    for (index, suggestion) in
                        matching.iter().enumerate().skip(first).take(ROWS_SHOWN)
                    {
                        let (rect, response) = ui.allocate_exact_size(
                            vec2(theme::POPUP_WIDTH, ROW_HEIGHT),
                            Sense::CLICK,
                        );
                        response.widget_info(|| {
                            WidgetInfo::selected(
                                egui::accesskit::Role::ListBoxOption,
                                true,
                                index == popup.chosen,
                                &suggestion.label,
                            )
                        });
                        widgets::row_background(
                            ui,
                            rect,
                            index == popup.chosen,
                            response.hovered(),
                        );
                        let mut line =
                            widgets::Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0)));
                        line.text(
                            &suggestion.label,
                            theme::code(),
                            if suggestion.is_name {
                                palette.code_name
                            } else {
                                palette.text
                            },
                        );
                        line.text(&suggestion.detail, theme::small(), palette.quiet);
                        clicked = clicked
                            .or((response.is_pointer_button_down_on() || response.clicked())
                                .then_some(index));
                    }
                });
            });
        self.completions.as_mut()?.chosen = clicked?;
        self.focus();
        self.accept(buffer)
    }
}
