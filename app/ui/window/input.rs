//! Turns shortcuts and dropped files into actions, before any widget sees them.

use super::{Workbench, editors};
use crate::ui::commands::{self, Action, Command};

impl Workbench {
    pub(super) fn take_input(&mut self, context: &egui::Context) {
        let is_in_editor = editors::has_focus(context);
        let is_in_other_text = !is_in_editor
            && (context.text_edit_focused()
                || context
                    .memory(|memory| memory.focused())
                    .is_some_and(crate::ui::panels::is_code_view));
        // The prompt needs a frame to take the keyboard.
        let is_waiting = self.awaits_prompt;
        self.awaits_prompt &= self.tasks.is_answering();
        let is_modal = self.picker.is_some()
            || self.confirmation.is_some()
            || self.map_dialog.is_some()
            || self.lesson_form.is_open
            || self.manual.is_some();
        context.input_mut(|input| {
            self.actions.extend(
                input
                    .raw
                    .dropped_files
                    .drain(..)
                    .map(|file| Action::OpenPath(file.path().to_owned())),
            );
            input
                .events
                .splice(..0, std::mem::take(&mut self.typed_ahead));
            self.typed_ahead = if is_waiting {
                take_typing(&mut input.events, 0)
            } else {
                hold_back_typing(&mut input.events, is_modal)
            };
            // A shortcut with Alt comes as its letter too.
            let mut follows_shortcut = false;
            input.events.retain(|event| {
                if std::mem::take(&mut follows_shortcut) && matches!(event, egui::Event::Text(_)) {
                    return false;
                }
                let &egui::Event::Key {
                    key,
                    pressed: true,
                    modifiers,
                    ..
                } = event
                else {
                    return true;
                };
                let command = commands::for_key(key, modifiers).filter(|command| match command {
                    // The system turns these into clipboard events.
                    Command::Cut | Command::Copy | Command::Paste => false,
                    Command::Undo | Command::Redo | Command::SelectAll | Command::Find => {
                        !is_in_other_text && !is_modal
                    }
                    _ => !is_modal,
                });
                self.actions.extend(command.map(Action::Run));
                follows_shortcut = command.is_some() && modifiers.alt;
                command.is_none()
            });
        });
        if !self.typed_ahead.is_empty() {
            context.request_repaint();
        }
    }
}

/// Takes out what was typed after a key that can move the focus. In a slow frame it would go to the
/// wrong widget.
fn hold_back_typing(events: &mut Vec<egui::Event>, is_modal: bool) -> Vec<egui::Event> {
    let moves_focus = |event: &egui::Event| {
        let &egui::Event::Key {
            key,
            pressed: true,
            modifiers,
            ..
        } = event
        else {
            return false;
        };
        commands::for_key(key, modifiers).is_some()
            || is_modal && matches!(key, egui::Key::Enter | egui::Key::Escape)
    };
    let Some(index) = events.iter().position(moves_focus) else {
        return Vec::new();
    };
    // A command runs before the frame is drawn, and so before an editor takes what came earlier.
    if events[..index].iter().any(is_typing) {
        return take_typing(events, index);
    }
    let has_alt = matches!(events[index], egui::Event::Key { modifiers, .. } if modifiers.alt);
    let is_its_letter = has_alt && matches!(events.get(index + 1), Some(egui::Event::Text(_)));
    let after = index + 1 + usize::from(is_its_letter);
    take_typing(events, after)
}

fn is_typing(event: &egui::Event) -> bool {
    use egui::Event::{Copy, Cut, Ime, Key, Paste, Text};
    matches!(
        event,
        Key { pressed: true, .. } | Text(_) | Paste(_) | Cut | Copy | Ime(_)
    )
}

fn take_typing(events: &mut Vec<egui::Event>, from: usize) -> Vec<egui::Event> {
    events.extract_if(from.., |it| is_typing(it)).collect()
}
