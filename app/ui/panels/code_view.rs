//! Generated JSON, shown read-only in the code editor.

use egui::{Id, Ui};
use ropey::Rope;

use crate::text::{Buffer, Language};
use crate::ui::editor::{Access, Editor};

#[derive(Default)]
pub(super) struct CodeView {
    editor: Editor,
    buffer: Option<Buffer>,
}

impl CodeView {
    pub(super) fn show(&mut self, ui: &mut Ui, label: &str, text: &Rope, takes_focus: bool) {
        self.buffer
            .take_if(|buffer| !buffer.rope().is_instance(text));
        let buffer = self
            .buffer
            .get_or_insert_with(|| Buffer::new(text.clone(), Language::Json));
        if takes_focus {
            self.editor.focus();
        }
        // The window leaves these two shortcuts to whichever view has the keyboard.
        let (id, pressed) = (Id::unique(label), |key| {
            ui.input(|input| input.modifiers.command && input.key_pressed(key))
        });
        if ui.memory(|memory| memory.has_focus(id)) && pressed(egui::Key::A) {
            buffer.select(crate::text::Selection::of(0..buffer.len()));
        } else if ui.memory(|memory| memory.has_focus(id)) && pressed(egui::Key::F) {
            self.editor.find.open(buffer);
        }
        self.editor
            .show(ui, id, label, buffer, Access::ReadOnly, None);
    }
}
