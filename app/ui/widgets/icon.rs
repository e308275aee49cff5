//! Icons are painted, so that they look the same whatever fonts a system has.

use egui::{Color32, Painter, Pos2, Shape, Stroke, vec2};

use crate::ui::theme::Palette;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Icon {
    Passed,
    Failed,
    Warning,
    /// A failure that is not the point.
    Aside,
    Note,
    Empty,
    Half,
    Full,
    /// A mutant that no test notices.
    Missed,
    Folded,
    Unfolded,
    Up,
    Close,
    Add,
    Maximise,
    Restore,
    /// Where the panel is to go.
    Beside,
    Below,
    ToStart,
    Previous,
    Next,
    Over,
    Out,
    ToFailure,
    ToCaret,
}

impl Icon {
    pub(crate) fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Passed | Self::Full => palette.good,
            Self::Failed => palette.bad,
            Self::Warning | Self::Half | Self::Missed => palette.warning,
            _ => palette.quiet,
        }
    }

    pub(crate) fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        self.paint_scaled(painter, centre, colour, 1.0);
    }

    pub(crate) fn paint_scaled(self, painter: &Painter, centre: Pos2, colour: Color32, scale: f32) {
        let stroke = Stroke::new(1.5 * scale, colour);
        let at = |&(x, y): &(f32, f32)| centre + vec2(x, y) * scale;
        let line = |points: &[(f32, f32)]| {
            _ = painter.add(Shape::line(points.iter().map(at).collect(), stroke))
        };
        match self {
            Self::Passed => line(&[(-4.5, 0.5), (-1.5, 3.5), (4.5, -3.5)]),
            Self::Failed | Self::Aside | Self::Close => {
                line(&[(-3.5, -3.5), (3.5, 3.5)]);
                line(&[(3.5, -3.5), (-3.5, 3.5)]);
            }
            Self::Add => {
                line(&[(-4.5, 0.0), (4.5, 0.0)]);
                line(&[(0.0, -4.5), (0.0, 4.5)]);
            }
            Self::Warning => {
                let corners = [(0.0, -4.5), (5.0, 4.0), (-5.0, 4.0)];
                painter.add(Shape::closed_line(corners.iter().map(at).collect(), stroke));
            }
            Self::Missed => {
                let corners = [(0.0, -5.0), (5.0, 0.0), (0.0, 5.0), (-5.0, 0.0)];
                painter.add(Shape::convex_polygon(
                    corners.iter().map(at).collect(),
                    colour,
                    Stroke::NONE,
                ));
            }
            Self::Note => _ = painter.circle_filled(centre, 2.5 * scale, colour),
            Self::Full => _ = painter.circle_filled(centre, 5.0 * scale, colour),
            Self::Empty => _ = painter.circle_stroke(centre, 4.3 * scale, stroke),
            Self::Half => {
                Self::Empty.paint_scaled(painter, centre, colour, scale);
                let left = painter.clip_rect().with_max_x(centre.x);
                Self::Full.paint_scaled(&painter.with_clip_rect(left), centre, colour, scale);
            }
            Self::Maximise => {
                line(&[(1.0, -4.5), (4.5, -4.5), (4.5, -1.0)]);
                line(&[(-1.0, 4.5), (-4.5, 4.5), (-4.5, 1.0)]);
            }
            Self::Restore => {
                line(&[(1.5, -5.0), (1.5, -1.5), (5.0, -1.5)]);
                line(&[(-1.5, 5.0), (-1.5, 1.5), (-5.0, 1.5)]);
            }
            Self::Beside | Self::Below => {
                let corners = [(-5.5, -4.5), (5.5, -4.5), (5.5, 4.5), (-5.5, 4.5)];
                painter.add(Shape::closed_line(corners.iter().map(at).collect(), stroke));
                line(if self == Self::Beside {
                    &[(1.0, -4.5), (1.0, 4.5)]
                } else {
                    &[(-5.5, 1.0), (5.5, 1.0)]
                });
            }
            Self::ToStart => {
                line(&[(-4.0, -4.5), (-4.0, 4.5)]);
                line(&[(3.5, -4.0), (-0.5, 0.0), (3.5, 4.0)]);
            }
            Self::Previous | Self::Next => {
                let side = if self == Self::Next { 1.0 } else { -1.0 };
                line(&[(-5.0, 0.0), (5.0, 0.0)]);
                line(&[(side, -4.0), (side * 5.0, 0.0), (side, 4.0)]);
            }
            Self::Over => {
                line(&[
                    (-5.5, 1.0),
                    (-3.5, -3.0),
                    (0.0, -4.5),
                    (3.5, -3.0),
                    (5.0, 1.0),
                ]);
                line(&[(1.5, 0.0), (5.0, 1.0), (6.5, -2.5)]);
                painter.circle_filled(at(&(0.0, 3.5)), 1.6 * scale, colour);
            }
            Self::Out => {
                line(&[(0.0, 1.0), (0.0, -5.5)]);
                line(&[(-3.5, -2.0), (0.0, -5.5), (3.5, -2.0)]);
                painter.circle_filled(at(&(0.0, 4.5)), 1.6 * scale, colour);
            }
            Self::ToFailure | Self::ToCaret => {
                line(&[(-6.0, -4.0), (-2.0, 0.0), (-6.0, 4.0)]);
                if self == Self::ToFailure {
                    Self::Failed.paint_scaled(painter, at(&(3.5, 0.0)), colour, scale * 0.8);
                } else {
                    line(&[(3.5, -4.5), (3.5, 4.5)]);
                    line(&[(1.0, -4.5), (6.0, -4.5)]);
                    line(&[(1.0, 4.5), (6.0, 4.5)]);
                }
            }
            Self::Folded => line(&[(-1.7, -3.5), (1.8, 0.0), (-1.7, 3.5)]),
            Self::Unfolded => line(&[(-3.5, -1.7), (0.0, 1.8), (3.5, -1.7)]),
            Self::Up => line(&[(-3.5, 1.7), (0.0, -1.8), (3.5, 1.7)]),
        }
    }
}
