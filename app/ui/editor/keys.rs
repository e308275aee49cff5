//! The keyboard, the clipboard and input methods.

use egui::{EventFilter, Id, ImeEvent, Key, Modifiers, Ui};

use super::{Access, Editor, Event, Geometry};
use crate::text::{Buffer, Grouping, Motion, Selection};

fn motion_of(key: Key, modifiers: Modifiers) -> Option<Motion> {
    let by_word = modifiers.alt || modifiers.ctrl;
    Some(match key {
        Key::ArrowLeft | Key::Backspace if modifiers.mac_cmd => Motion::LineStart,
        Key::ArrowRight if modifiers.mac_cmd => Motion::LineEnd,
        Key::ArrowUp if modifiers.mac_cmd => Motion::Top,
        Key::ArrowDown if modifiers.mac_cmd => Motion::Bottom,
        Key::ArrowLeft | Key::Backspace if by_word => Motion::WordLeft,
        Key::ArrowRight | Key::Delete if by_word => Motion::WordRight,
        Key::ArrowLeft | Key::Backspace => Motion::Left,
        Key::ArrowRight | Key::Delete => Motion::Right,
        Key::Home if modifiers.command => Motion::Top,
        Key::End if modifiers.command => Motion::Bottom,
        Key::Home => Motion::LineStart,
        Key::End => Motion::LineEnd,
        _ => return None,
    })
}

fn move_caret(buffer: &mut Buffer, head: usize, modifiers: Modifiers) {
    buffer.select(Selection {
        anchor: if modifiers.shift {
            buffer.selection().anchor
        } else {
            head
        },
        head,
    });
}

impl Editor {
    pub(super) fn handle_keys(
        &mut self,
        ui: &Ui,
        id: Id,
        buffer: &mut Buffer,
        access: Access,
        geometry: &Geometry,
        events: &mut Vec<Event>,
    ) {
        let (before, is_editable) = (
            (buffer.version(), buffer.selection()),
            access == Access::Editable,
        );
        for event in ui.input(|input| input.events.clone()) {
            let kept_x = self.preferred_x;
            match event {
                egui::Event::Copy => {
                    ui.copy_text(buffer.slice(buffer.clipboard_range()).into_owned())
                }
                egui::Event::Cut if is_editable => {
                    ui.copy_text(buffer.slice(buffer.clipboard_range()).into_owned());
                    buffer.edit(
                        vec![(buffer.clipboard_range(), String::new())],
                        None,
                        Grouping::Alone,
                    );
                }
                egui::Event::Paste(text) if is_editable => buffer.insert(&text, Grouping::Alone),
                egui::Event::Text(text) if is_editable => {
                    buffer.type_text(&text);
                    events.extend(self.after_typing(buffer, &text));
                }
                egui::Event::Ime(event) if is_editable => self.compose(buffer, event),
                // While an input method composes, the keys are its own.
                egui::Event::Key {
                    key,
                    pressed: true,
                    modifiers,
                    ..
                } if self.composition.is_empty() => {
                    if !self.steer_completions(buffer, key, events) {
                        self.handle_key(ui, buffer, access, geometry, key, modifiers);
                    }
                    if matches!(
                        key,
                        Key::ArrowUp | Key::ArrowDown | Key::PageUp | Key::PageDown
                    ) {
                        continue;
                    }
                }
                _ => continue,
            }
            let is_unmoved = before == (buffer.version(), buffer.selection());
            self.preferred_x = if is_unmoved { kept_x } else { None };
            self.catch_up(buffer);
        }
        if before != (buffer.version(), buffer.selection()) {
            self.follow_caret();
            self.releases_tab = false;
        }
        let filter = EventFilter {
            tab: is_editable && !self.releases_tab,
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: true,
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
    }

    fn compose(&mut self, buffer: &mut Buffer, event: ImeEvent) {
        match event {
            ImeEvent::Preedit { text, .. } => self.composition = text,
            ImeEvent::Commit(text) => {
                self.composition.clear();
                if !text.is_empty() {
                    buffer.insert(&text, Grouping::Typing);
                }
            }
            ImeEvent::DeleteSurrounding {
                before_chars,
                after_chars,
            } => {
                let (rope, range) = (buffer.rope(), buffer.selection().range());
                let start =
                    rope.char_to_byte(rope.byte_to_char(range.start).saturating_sub(before_chars));
                let end = rope.char_to_byte(
                    (rope.byte_to_char(range.end) + after_chars).min(rope.len_chars()),
                );
                buffer.edit(
                    vec![
                        (start..range.start, String::new()),
                        (range.end..end, String::new()),
                    ],
                    None,
                    Grouping::Deleting,
                );
            }
            _ => {}
        }
    }

    fn handle_key(
        &mut self,
        ui: &Ui,
        buffer: &mut Buffer,
        access: Access,
        geometry: &Geometry,
        key: Key,
        modifiers: Modifiers,
    ) {
        let (selection, page) = (buffer.selection(), geometry.rows() as isize);
        match (key, motion_of(key, modifiers)) {
            (Key::Backspace | Key::Delete | Key::Enter | Key::Tab, _)
                if access == Access::ReadOnly => {}
            (Key::Backspace | Key::Delete, Some(motion)) => buffer.delete(motion),
            (_, Some(Motion::Left)) if !selection.is_empty() && !modifiers.shift => {
                move_caret(buffer, selection.range().start, modifiers)
            }
            (_, Some(Motion::Right)) if !selection.is_empty() && !modifiers.shift => {
                move_caret(buffer, selection.range().end, modifiers)
            }
            (_, Some(motion)) => {
                move_caret(buffer, buffer.moved(selection.head, motion), modifiers)
            }
            (Key::ArrowUp, _) => self.move_by_rows(ui, buffer, geometry, -1, modifiers),
            (Key::ArrowDown, _) => self.move_by_rows(ui, buffer, geometry, 1, modifiers),
            (Key::PageUp, _) => self.move_by_rows(ui, buffer, geometry, -page, modifiers),
            (Key::PageDown, _) => self.move_by_rows(ui, buffer, geometry, page, modifiers),
            (Key::Enter, _) => buffer.break_line(),
            (Key::Tab, _) if self.releases_tab || modifiers.ctrl => self.releases_tab = false,
            (Key::Tab, _) if modifiers.shift => buffer.outdent(),
            (Key::Tab, _) => buffer.indent(),
            (Key::Escape, _) => {
                self.releases_tab = true;
                self.find.close();
                buffer.select(Selection::caret(selection.head));
            }
            _ => {}
        }
    }

    fn move_by_rows(
        &mut self,
        ui: &Ui,
        buffer: &mut Buffer,
        geometry: &Geometry,
        rows: isize,
        modifiers: Modifiers,
    ) {
        let head = buffer.selection().head;
        let (row, last) = (self.row_of(buffer, head), self.row_count(buffer) - 1);
        let across =
            f64::from(self.lay_out(ui, buffer, geometry, row).x_of(buffer, head)) + self.scroll.x;
        let x = *self.preferred_x.get_or_insert(across) - self.scroll.x;
        let target = match row.saturating_add_signed(rows).min(last) {
            same if same == row => {
                if rows < 0 {
                    0
                } else {
                    buffer.len()
                }
            }
            other => self
                .lay_out(ui, buffer, geometry, other)
                .offset_at(buffer, x as f32),
        };
        move_caret(buffer, target, modifiers);
    }
}
