//! The bars that show coverage beside a schema's lines, and what they mean.

use egui::{Painter, Rect, Sense, Stroke, StrokeKind, Ui, vec2};
use schemascope_engine::coverage::Reached;

use super::Icon;
use crate::ui::theme::{ICON_SIZE, LINE_HEIGHT, Palette};

/// The shape repeats the colour: a whole bar, its upper or lower half, or an outline.
pub(crate) fn paint_bar(
    painter: &Painter,
    centre: egui::Pos2,
    reached: Reached,
    palette: &Palette,
) {
    let bar = Rect::from_center_size(centre, vec2(4.0, LINE_HEIGHT - 2.0));
    let (upper, lower) = bar.split_top_bottom_at_fraction(0.5);
    let (filled, colour) = match reached {
        Reached::Fully => (bar, palette.good),
        Reached::OnlyPassed => (upper, palette.warning),
        Reached::OnlyFailed => (lower, palette.bad),
        Reached::Never => {
            painter.rect_stroke(
                bar,
                1.0,
                Stroke::new(1.0, palette.faint),
                StrokeKind::Inside,
            );
            return;
        }
    };
    painter.rect_filled(bar, 1.0, colour.gamma_multiply(0.3));
    painter.rect_filled(filled, 1.0, colour);
}

pub(crate) fn legend(ui: &mut Ui) {
    let palette = Palette::of(ui);
    for (reached, meaning) in [
        (Some(Reached::Fully), "Had every outcome that it can"),
        (Some(Reached::OnlyPassed), "Only passed"),
        (Some(Reached::OnlyFailed), "Only failed"),
        (Some(Reached::Never), "Never evaluated"),
        (None, "Has a mutant that no test notices"),
    ] {
        ui.horizontal(|ui| {
            let (place, _) = ui.allocate_exact_size(vec2(ICON_SIZE, LINE_HEIGHT), Sense::hover());
            match reached {
                Some(reached) => paint_bar(ui.painter(), place.center(), reached, palette),
                None => Icon::Missed.paint(ui.painter(), place.center(), palette.warning),
            }
            ui.label(meaning);
        });
    }
}
