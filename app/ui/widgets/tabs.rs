//! The tabs of files.

use egui::accesskit::Role;
use egui::scroll_area::ScrollBarVisibility;
use egui::{Rect, Sense, Ui, UiBuilder, WidgetInfo, pos2, vec2};

use super::{Icon, MenuLine, Strip, focus_ring, icon_button, menu, one_line, row_background};
use crate::ui::theme::{self, Palette, TAB_HEIGHT, UNIT};

const WIDEST_LABEL: f32 = 220.0;

pub(crate) struct Tab {
    pub(crate) label: String,

    pub(crate) is_active: bool,
    pub(crate) is_modified: bool,
}

/// Returns the tab that was chosen, and the one that was closed.
pub(crate) fn tab_bar(ui: &mut Ui, name: &str, tabs: &[Tab]) -> (Option<usize>, Option<usize>) {
    let (mut chosen, mut closed) = (None, None);
    let whole = Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), TAB_HEIGHT));
    ui.painter().hline(
        whole.x_range(),
        whole.bottom() - 0.5,
        Palette::of(ui).line(),
    );
    let active = tabs
        .iter()
        .find(|tab| tab.is_active)
        .map(|tab| (tab.label.clone(), whole.width() as u32));
    let is_newly_active = ui.data_mut(|data| {
        std::mem::replace(
            data.get_temp_mut_or_default(egui::Id::unique(name)),
            active.clone(),
        )
    }) != active;
    ui.style_mut().always_scroll_the_only_direction = true;
    let widths: Vec<f32> = tabs.iter().map(|tab| width_of(ui, tab)).collect();
    let overflows = widths.iter().sum::<f32>() > whole.width();
    if overflows {
        let corner = whole
            .with_min_x(whole.right() - TAB_HEIGHT)
            .shrink(UNIT * 0.75);
        let button = icon_button(
            &mut ui.new_child(UiBuilder::new().id_salt(name).max_rect(corner)),
            Icon::Unfolded,
            &format!("All {}", name.to_lowercase()),
        );
        let lines = tabs
            .iter()
            .enumerate()
            .map(|(index, tab)| MenuLine::choice(&tab.label, tab.is_active, index));
        chosen = egui::Popup::menu(&button)
            .show(|ui| menu(ui, lines))
            .and_then(|shown| shown.inner);
    }
    egui::ScrollArea::horizontal()
        .id_salt(name)
        .max_width(whole.width() - if overflows { TAB_HEIGHT } else { 0.0 })
        .scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.set_height(TAB_HEIGHT);
                ui.spacing_mut().item_spacing.x = 0.0;
                for (index, tab) in tabs.iter().enumerate() {
                    let (response, is_closed) = show_tab(ui, tab, widths[index]);
                    if tab.is_active && is_newly_active {
                        response.scroll_to_me(None);
                    }
                    if response.clicked() {
                        chosen = Some(index);
                    }
                    if is_closed {
                        closed = Some(index);
                    }
                }
            });
        });
    (chosen, closed)
}

fn width_of(ui: &Ui, tab: &Tab) -> f32 {
    let label = one_line(
        ui.painter(),
        &tab.label,
        theme::body(),
        egui::Color32::WHITE,
        WIDEST_LABEL,
    );
    label.size().x + UNIT * 5.75
}

fn show_tab(ui: &mut Ui, tab: &Tab, width: f32) -> (egui::Response, bool) {
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(width, TAB_HEIGHT), Sense::click());
    let name = format!(
        "{}{}",
        tab.label,
        if tab.is_modified { " (unsaved)" } else { "" }
    );
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, tab.is_active, &name));
    let mut strip = Strip::new(
        ui.painter(),
        rect.with_min_x(rect.left() + UNIT * 2.0)
            .with_max_x(rect.left() + UNIT * 2.0 + WIDEST_LABEL),
    );
    strip.text(
        &tab.label,
        theme::body(),
        if tab.is_active || response.hovered() {
            palette.text
        } else {
            palette.quiet
        },
    );

    if tab.is_active {
        ui.painter()
            .rect_filled(rect.with_min_y(rect.bottom() - 2.0), 0.0, palette.accent);
    }
    focus_ring(ui, &response);

    let corner = Rect::from_center_size(
        pos2(rect.right() - UNIT * 1.9, rect.center().y),
        vec2(18.0, 18.0),
    );
    let close = ui.interact(corner, response.id.with("close"), Sense::CLICK);
    close.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Close {}", tab.label)));
    row_background(ui, corner, false, close.hovered());
    if tab.is_modified && !close.hovered() {
        ui.painter()
            .circle_filled(corner.center(), 4.0, palette.quiet);
    } else if response.contains_pointer() {
        Icon::Close.paint(ui.painter(), corner.center(), palette.quiet);
    }
    let is_closed = close.clicked() || response.middle_clicked();
    (response, is_closed)
}
