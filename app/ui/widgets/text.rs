//! Laying out short texts.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Color32, FontId, Galley, Painter, Rect, Response, TextFormat, Ui, pos2, vec2};

use super::Icon;
use crate::ui::theme::{self, ICON_SIZE, Palette, UNIT};

/// No row is wide enough for more, so the rest need not be laid out.
const LONGEST_LINE: usize = 400;

/// One line that ends in an ellipsis if it is too wide.
pub(crate) fn one_line(
    painter: &Painter,
    text: impl AsRef<str>,
    font: FontId,
    colour: Color32,
    width: f32,
) -> Arc<Galley> {
    let text = text
        .as_ref()
        .chars()
        .take(LONGEST_LINE)
        .map(|it| if it.is_control() { ' ' } else { it })
        .collect();
    let mut job = LayoutJob::simple_singleline(text, font, colour);
    job.wrap = TextWrapping::truncate_at_width(width);
    painter.layout_job(job)
}

pub(crate) fn width_of(painter: &Painter, text: impl AsRef<str>, font: FontId) -> f32 {
    one_line(painter, text, font, Color32::WHITE, f32::INFINITY)
        .size()
        .x
}

/// A pointer in at most so many characters. The segments that only hold names go first, and then
/// the middle.
fn abridged(pointer: &str, most: usize) -> String {
    if pointer.chars().count() <= most {
        return pointer.to_owned();
    }
    let telling = ["/properties/", "/definitions/", "/$defs/"]
        .iter()
        .fold(pointer.to_owned(), |text, it| text.replace(it, "…/"));
    let excess = telling.chars().count().saturating_sub(most);
    let kept = most.saturating_sub(1) / 3;
    let cut = || {
        telling
            .chars()
            .take(kept)
            .chain(['…'])
            .chain(telling.chars().skip(kept + excess + 1))
            .collect()
    };
    if excess == 0 { telling.clone() } else { cut() }
}

/// Wrapped text, in which back quotes mark code.
pub(crate) fn prose(ui: &mut Ui, text: &str, colour: Color32) -> Response {
    ui.add(egui::Label::new(prose_job(ui, text, colour)).wrap())
}

pub(crate) fn prose_height(ui: &Ui, text: &str, width: f32) -> f32 {
    let mut job = prose_job(ui, text, Color32::WHITE);
    job.wrap.max_width = width;
    ui.painter().layout_job(job).size().y
}

fn prose_job(ui: &Ui, text: &str, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (index, part) in text.split('`').enumerate() {
        let (font, colour) = if index % 2 == 1 {
            (theme::code(), Palette::of(ui).code_name)
        } else {
            (theme::body(), colour)
        };
        job.append(
            part,
            0.0,
            TextFormat {
                valign: Align::Center,
                ..TextFormat::simple(font, colour)
            },
        );
    }
    job
}

/// Fills a row from both ends. Whatever is added first gets its room first.
pub(crate) struct Strip<'a> {
    painter: &'a Painter,
    pub(crate) free: Rect,
}

impl<'a> Strip<'a> {
    pub(crate) fn new(painter: &'a Painter, free: Rect) -> Self {
        Self { painter, free }
    }

    pub(crate) fn icon(&mut self, icon: Icon, colour: Color32) {
        icon.paint(
            self.painter,
            self.free.left_center() + vec2(ICON_SIZE / 2.0, 0.0),
            colour,
        );
        self.free.min.x += ICON_SIZE + UNIT * 0.75;
    }

    /// Returns whether all of it fitted.
    pub(crate) fn text(&mut self, text: &str, font: FontId, colour: Color32) -> bool {
        let Some(galley) = self.fit(self.free.width(), text, font, colour) else {
            return text.is_empty();
        };
        self.painter.galley(
            pos2(
                self.free.left(),
                self.free.center().y - galley.size().y / 2.0,
            ),
            galley.clone(),
            colour,
        );
        self.free.min.x += galley.size().x + UNIT;
        !galley.elided
    }

    /// A pointer in at most this width. Its ends say the most, so its middle gives way. Returns
    /// whether all of it fitted.
    pub(crate) fn pointer(&mut self, pointer: &str, colour: Color32, width: f32) -> bool {
        let character = width_of(self.painter, "0".repeat(50), theme::code()) / 50.0;
        let shown = abridged(
            pointer,
            ((width.min(self.free.width()) + 0.5) / character) as usize,
        );
        self.text(&shown, theme::code(), colour) && shown == pointer
    }

    /// Code that is left out rather than cut to a stub. Returns whether all of it fitted.
    pub(crate) fn sample(&mut self, text: &str, colour: Color32) -> bool {
        self.free.min.x += UNIT;
        text.is_empty() || self.free.width() > UNIT * 10.0 && self.text(text, theme::code(), colour)
    }

    /// A remark that is left out rather than cut to a stub.
    pub(crate) fn aside(&mut self, text: &str, colour: Color32) {
        if self.free.width() >= width_of(self.painter, text, theme::small()).min(UNIT * 10.0) {
            self.text(text, theme::small(), colour);
        }
    }

    /// At the right end, in at most this share of the room.
    pub(crate) fn trail(&mut self, text: &str, colour: Color32, share: f32) {
        let Some(galley) = self.fit(self.free.width() * share, text, theme::small(), colour) else {
            return;
        };
        self.free.max.x -= galley.size().x;
        self.painter.galley(
            pos2(
                self.free.right(),
                self.free.center().y - galley.size().y / 2.0,
            ),
            galley,
            colour,
        );
        self.free.max.x -= UNIT;
    }

    fn fit(&self, width: f32, text: &str, font: FontId, colour: Color32) -> Option<Arc<Galley>> {
        (!text.is_empty() && self.free.width() > UNIT)
            .then(|| one_line(self.painter, text, font, colour, width))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_abridged_pointer_keeps_its_ends() {
        let abridged = |most| super::abridged("/$defs/Patient/properties/name/const", most);
        assert_eq!(abridged(36), "/$defs/Patient/properties/name/const");
        assert_eq!(abridged(30), "…/Patient…/name/const");
        assert_eq!(abridged(16), "…/Pat…name/const");
        assert_eq!(abridged(0), "…");
    }
}
