//! The panels' tabs, in three groups. Their places depend on the width alone.

use egui::accesskit::Role;
use egui::{Id, Rect, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::View;
use crate::analysis::coverage::Extent;
use crate::analysis::problems::Breadth;
use crate::ui::commands::Command;
use crate::ui::theme::{self, Palette, TAB_HEIGHT, UNIT};
use crate::ui::widgets::{self, Icon, MenuLine, Strip};
use crate::workspace::Panel;

/// Those about this value, the schema and the tests.
pub(super) const GROUPS: [&[Panel]; 3] = [
    &[
        Panel::Output,
        Panel::Annotations,
        Panel::Trace,
        Panel::Dialects,
    ],
    &[Panel::Map, Panel::Bundle, Panel::Changes, Panel::Problems],
    &[Panel::Tests, Panel::Coverage],
];
const PADDINGS: std::ops::RangeInclusive<f32> = UNIT * 0.6..=UNIT * 1.5;
const BUTTONS_WIDTH: f32 = UNIT * 7.5;

impl Panel {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Output => "Output",
            Self::Annotations => "Annotations",
            Self::Trace => "Trace",
            Self::Dialects => "Dialects",
            Self::Map => "Map",
            Self::Bundle => "Bundle",
            Self::Changes => "Changes",
            Self::Problems => "Problems",
            Self::Tests => "Tests",
            Self::Coverage => "Coverage",
        }
    }

    /// As wide as its badge may be.
    fn widest_badge(self) -> &'static str {
        match self {
            Self::Output | Self::Problems => "99+",
            Self::Tests => "00/00",
            Self::Coverage => "100% branches",
            _ => "",
        }
    }

    /// Only a part that is kept up to date has one.
    fn badge(self, is_active: bool, view: &View<'_>) -> Option<String> {
        let report = view.report;
        let count = |count: usize| match count {
            0 => None,
            1..100 => Some(count.to_string()),
            _ => Some("99+".to_owned()),
        };
        match self {
            Self::Output => {
                let counts = report.verdict.current()?.counts;
                count(counts.errors + counts.unjudged)
            }
            Self::Problems => count(
                report
                    .problems
                    .current()
                    .filter(|it| it.breadth == Breadth::All)?
                    .count,
            ),
            Self::Tests => {
                let tests = report.tests.current()?;
                match tests.count {
                    0 => None,
                    1..100 => Some(format!("{}/{}", tests.passed, tests.count)),
                    all => Some(format!("{}%", tests.passed * 100 / all)),
                }
            }
            Self::Coverage if is_active || view.workspace.settings.layout.coverage_gutter => {
                let coverage = report
                    .coverage
                    .current()
                    .filter(|it| it.extent == Extent::Project)?;
                let branches = coverage.totals.branches;
                (branches.total > 0).then(|| format!("{branches} branches"))
            }
            _ => None,
        }
    }

    fn width(self, ui: &Ui) -> f32 {
        let title = widgets::width_of(ui.painter(), self.title(), theme::body());
        match self.widest_badge() {
            "" => title,
            badge => title + UNIT + widgets::width_of(ui.painter(), badge, theme::small()),
        }
    }
}

/// The panel of each group that was last in front.
pub(super) struct Fronts([Panel; 3]);

impl Default for Fronts {
    fn default() -> Self {
        Self(GROUPS.map(|group| group[0]))
    }
}

pub(super) fn show(ui: &mut Ui, active: Panel, fronts: &mut Fronts, view: &mut View<'_>) {
    let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), TAB_HEIGHT), Sense::hover());
    let line = Palette::of(ui).line();
    ui.painter()
        .hline(whole.x_range(), whole.bottom() - 0.5, line);
    let (room, corner) = whole.split_left_right_at_x(whole.right() - BUTTONS_WIDTH);
    show_buttons(ui, corner, view);

    let panels = GROUPS.concat();
    let needed: f32 = panels.iter().map(|panel| panel.width(ui)).sum();
    let padding = (room.width() - UNIT - needed) / (panels.len() * 2) as f32;
    let mut left = room.left() + UNIT / 2.0;
    let mut take = |width: f32| {
        left += width;
        room.with_min_x(left - width).with_max_x(left)
    };
    for (index, group) in GROUPS.into_iter().enumerate() {
        if index > 0 {
            ui.painter().vline(
                take(0.0).left().round() + 0.5,
                room.y_range().shrink(UNIT * 1.25),
                line,
            );
        }
        if group.contains(&active) {
            fronts.0[index] = active;
        }
        if padding < *PADDINGS.start() {
            let width = ((room.width() - UNIT) / GROUPS.len() as f32).min(UNIT * 23.0);
            show_group(ui, take(width), group, fronts.0[index], active, view);
            continue;
        }
        let padding = padding.min(*PADDINGS.end());
        for &panel in group {
            show_tab(
                ui,
                take(panel.width(ui) + padding * 2.0),
                padding,
                panel,
                active,
                view,
            );
        }
    }
}

fn show_tab(ui: &Ui, rect: Rect, padding: f32, panel: Panel, active: Panel, view: &mut View<'_>) {
    let (palette, is_active) = (Palette::of(ui), panel == active);
    let response = ui.interact(rect, Id::unique(("panel", panel.title())), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_active, panel.title()));
    let mut strip = Strip::new(ui.painter(), rect.with_min_x(rect.left() + padding));
    let colour = if is_active || response.hovered() {
        palette.text
    } else {
        palette.quiet
    };
    strip.text(panel.title(), theme::body(), colour);
    let badge = panel.badge(is_active, view).unwrap_or_default();
    if widgets::width_of(ui.painter(), &badge, theme::small()) <= strip.free.width() {
        strip.text(&badge, theme::small(), palette.quiet);
    }
    if is_active {
        let right = (strip.free.left() - UNIT + padding).min(rect.right());
        let underline = rect.with_min_y(rect.bottom() - 2.0).with_max_x(right);
        ui.painter().rect_filled(underline, 0.0, palette.accent);
    }
    widgets::focus_ring(ui, &response);
    if response.clicked() {
        view.run(Command::Show(panel));
    }
    if response.double_clicked() {
        view.run(Command::MaximisePanel);
    }
}

/// Where there is no room for all its tabs, a group has one, and a menu of the others.
fn show_group(
    ui: &mut Ui,
    rect: Rect,
    group: &[Panel],
    front: Panel,
    active: Panel,
    view: &mut View<'_>,
) {
    let (tab, corner) = rect.split_left_right_at_x(rect.right() - UNIT * 3.5);
    show_tab(ui, tab, UNIT * 1.5, front, active, view);
    let titles = Vec::from_iter(group.iter().map(|panel| panel.title())).join(", ");
    let corner = &mut ui.new_child(
        UiBuilder::new()
            .id_salt(&titles)
            .max_rect(corner.shrink2(vec2(2.0, 6.0))),
    );
    let button = widgets::icon_button(corner, Icon::Unfolded, &titles);
    let line = |&panel: &Panel| MenuLine::Choice {
        label: panel.title().to_owned(),
        keys: panel.badge(panel == active, view).unwrap_or_default(),
        is_ticked: panel == active,
        is_enabled: true,
        value: panel,
    };
    let shown = egui::Popup::menu(&button).show(|ui| widgets::menu(ui, group.iter().map(line)));
    if let Some(panel) = shown.and_then(|it| it.inner) {
        view.run(Command::Show(panel));
    }
}

fn show_buttons(ui: &mut Ui, corner: Rect, view: &mut View<'_>) {
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(corner).layout(layout));
    ui.spacing_mut().item_spacing.x = UNIT / 2.0;
    let (icon, label) = if view.workspace.settings.layout.panel_beside {
        (Icon::Below, "Put the panel below the editors")
    } else {
        (Icon::Beside, "Put the panel beside the editors")
    };
    if widgets::icon_button(ui, icon, label).clicked() {
        view.run(Command::PanelBeside);
    }
    let (icon, label) = if view.is_maximised {
        (Icon::Restore, "Bring the editors back")
    } else {
        (Icon::Maximise, "Maximise the panel")
    };
    if widgets::icon_button(ui, icon, label).clicked() {
        view.run(Command::MaximisePanel);
    }
}
