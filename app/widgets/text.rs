//! Laying out short texts.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Color32, FontId, Galley, Painter, Rect, Response, TextFormat, Ui, pos2, vec2};

use super::Icon;
use crate::theme::{self, ICON_SIZE, Palette, UNIT};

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
    let text = text.as_ref().chars().take(LONGEST_LINE).map(|it| if it.is_control() { ' ' } else { it }).collect();
    let mut job = LayoutJob::simple_singleline(text, font, colour);
    job.wrap = TextWrapping::truncate_at_width(width);
    painter.layout_job(job)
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
        let (font, colour) =
            if index % 2 == 1 { (theme::code(), Palette::of(ui).code_name) } else { (theme::body(), colour) };
        job.append(part, 0.0, TextFormat { valign: Align::Center, ..TextFormat::simple(font, colour) });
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
        icon.paint(self.painter, self.free.left_center() + vec2(ICON_SIZE / 2.0, 0.0), colour);
        self.free.min.x += ICON_SIZE + UNIT * 0.75;
    }

    /// Returns whether all of it fitted.
    pub(crate) fn text(&mut self, text: &str, font: FontId, colour: Color32) -> bool {
        self.text_within(1.0, text, font, colour)
    }

    /// Takes at most this share of the room that is left.
    pub(crate) fn text_within(&mut self, share: f32, text: &str, font: FontId, colour: Color32) -> bool {
        let Some(galley) = self.fit(share, text, font, colour) else { return text.is_empty() };
        self.painter.galley(
            pos2(self.free.left(), self.free.center().y - galley.size().y / 2.0),
            galley.clone(),
            colour,
        );
        self.free.min.x += galley.size().x + UNIT;
        !galley.elided
    }

    /// Loses its start rather than its end if it is too wide, as suits a pointer.
    pub(crate) fn tail(&mut self, text: &str, font: FontId, colour: Color32) {
        let width = self.painter.layout_no_wrap("0".to_owned(), font.clone(), colour).size().x;
        let excess = text.chars().count().saturating_sub((self.free.width() / width) as usize);
        let shown = if excess == 0 {
            text.to_owned()
        } else {
            format!("…{}", text.chars().skip(excess + 1).collect::<String>())
        };
        self.text(&shown, font, colour);
    }

    /// At the right end, in at most a third of the room.
    pub(crate) fn trail(&mut self, text: &str, colour: Color32) {
        let Some(galley) = self.fit(0.36, text, theme::small(), colour) else { return };
        self.free.max.x -= galley.size().x;
        self.painter.galley(pos2(self.free.right(), self.free.center().y - galley.size().y / 2.0), galley, colour);
        self.free.max.x -= UNIT;
    }

    fn fit(&self, share: f32, text: &str, font: FontId, colour: Color32) -> Option<Arc<Galley>> {
        (!text.is_empty() && self.free.width() > UNIT)
            .then(|| one_line(self.painter, text, font, colour, self.free.width() * share))
    }
}
