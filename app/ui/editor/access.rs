//! The text and the caret, for screen readers.

use egui::accesskit::Role;
use egui::emath::TSTransform;
use egui::text::{CCursor, CCursorRange};
use egui::{Response, Ui};

use super::{Access, Geometry};
use crate::text::Buffer;
use crate::ui::theme;

/// How much text on either side of the caret is exposed, so that a frame's work stays bounded.
const REACH: usize = 8 << 10;

pub(super) fn describe(
    ui: &Ui,
    response: &Response,
    label: &str,
    buffer: &Buffer,
    access: Access,
    geometry: &Geometry,
) {
    let exposed = ui.accesskit_node_builder(response.id, |node| {
        let head = buffer.selection().head;
        // The window moves in large steps, so that the reader is not told of a new text at every
        // key.
        let start = buffer.clamp((head / REACH * REACH).saturating_sub(REACH));
        let text = buffer.slice(start..start + REACH * 3).into_owned();
        node.set_role(Role::MultilineTextInput);
        node.set_label(label);
        node.set_value(text.as_str());
        if access == Access::ReadOnly {
            node.set_read_only();
        }
        (start, text)
    });
    let Some((start, text)) = exposed else { return };
    let cursor = |offset: usize| {
        CCursor::new(
            text[..offset.saturating_sub(start).min(text.len())]
                .chars()
                .count(),
        )
    };
    let selection = CCursorRange::two(
        cursor(buffer.selection().anchor),
        cursor(buffer.selection().head),
    );
    let galley = ui
        .painter()
        .layout_no_wrap(text, theme::code(), egui::Color32::WHITE);
    let placed = TSTransform::from_translation(geometry.text.min.to_vec2());
    egui::text_selection::accesskit_text::update_accesskit_for_text_widget(
        ui.ctx(),
        response.id,
        Some(selection),
        placed,
        &galley,
    );
}
