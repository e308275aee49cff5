//! Small parts that the panels and the window share.

pub(crate) mod gutter;
mod icon;
mod menu;
pub(crate) mod rows;
mod tabs;
mod text;

use egui::accesskit::Role;
use egui::{
    Align, Color32, Id, Layout, Margin, Rect, Response, RichText, Sense, Stroke, StrokeKind, Ui,
    UiBuilder, WidgetInfo, vec2,
};

pub(crate) use self::icon::Icon;
pub(crate) use self::menu::{MenuLine, menu};
pub(crate) use self::tabs::{Tab, tab_bar};
pub(crate) use self::text::{Strip, one_line, prose, prose_height, width_of};
use crate::ui::theme::{self, Palette, RADIUS, ROW_HEIGHT, TOOLBAR_HEIGHT, UNIT};

/// A strip across the available width, whose contents are centred on its height.
pub(crate) fn bar<R>(ui: &mut Ui, height: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let mut inner = ui.new_child(
        UiBuilder::new()
            .max_rect(rect.shrink2(vec2(UNIT * 2.0, 0.0)))
            .layout(Layout::left_to_right(Align::Center)),
    );
    inner.shrink_clip_rect(rect);
    inner.spacing_mut().item_spacing.x = UNIT;
    contents(&mut inner)
}

/// A panel's controls. Those on the right are added first and from the right, so they are never
/// pushed out.
pub(crate) fn toolbar<S>(
    ui: &mut Ui,
    state: &mut S,
    right: impl FnOnce(&mut Ui, &mut S),
    left: impl FnOnce(&mut Ui, &mut S),
) {
    bar(ui, TOOLBAR_HEIGHT, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            right(ui, state);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.shrink_clip_rect(ui.max_rect().expand2(vec2(2.0, UNIT)));
                left(ui, state);
            });
        });
    });
}

/// A choice of one among a few, as a menu where there is no room for all. Returns whether it
/// changed.
pub(crate) fn segments<T: PartialEq + Copy>(
    ui: &mut Ui,
    chosen: &mut T,
    options: &[(T, &str)],
) -> bool {
    let before = *chosen;
    let width_of_all: f32 = options
        .iter()
        .map(|(_, label)| width_of(ui.painter(), label, theme::body()) + UNIT * 3.0)
        .sum();
    if width_of_all > ui.available_width() {
        one_of(ui, "Show", chosen, options);
        return *chosen != before;
    }
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 2.0);
    for &(option, label) in options {
        let is_chosen = option == before;
        let text = if is_chosen {
            RichText::new(label)
        } else {
            RichText::new(label).weak()
        };
        let response = ui.add(egui::Button::new(text).frame_when_inactive(is_chosen));
        response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, label));
        if response.clicked() {
            *chosen = option;
        }
    }
    ui.spacing_mut().item_spacing.x = spacing;
    ui.add_space(UNIT);
    *chosen != before
}

/// A one-line field whose hint is also its accessible name. Taking the focus selects what it holds.
pub(crate) fn text_field(
    ui: &mut Ui,
    id: Id,
    text: &mut String,
    hint: &str,
    width: f32,
    takes_focus: bool,
) -> Response {
    if takes_focus {
        let mut state = egui::TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state
            .cursor
            .set_char_range(Some(egui::text::CCursorRange::two(
                egui::text::CCursor::new(0),
                egui::text::CCursor::end_of_str(text),
            )));
        // Undo must not bring back what was typed here for another purpose.
        state.clear_undoer();
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    ui.add(
        egui::TextEdit::singleline(text)
            .id(id)
            .hint_text(hint)
            .desired_width(width)
            .margin(Margin::symmetric(8, 4))
            .align(egui::Align2::LEFT_CENTER),
    )
    .accessible_name(hint)
}

pub(crate) fn put_caret_at_end(ui: &Ui, field: Id, text: &str) {
    let mut state = egui::TextEdit::load_state(ui.ctx(), field).unwrap_or_default();
    let end = egui::text::CCursorRange::one(egui::text::CCursor::end_of_str(text));
    state.cursor.set_char_range(Some(end));
    state.store(ui.ctx(), field);
}

pub(crate) fn icon_button(ui: &mut Ui, icon: Icon, label: &str) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ROW_HEIGHT - 4.0, ROW_HEIGHT - 4.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    row_background(ui, rect, false, response.hovered());
    focus_ring(ui, &response);
    icon.paint(ui.painter(), rect.center(), Palette::of(ui).quiet);
    response.on_hover_text(label)
}

/// An icon with the keys that do the same, which may be empty.
pub(crate) fn keyed_button(ui: &mut Ui, icon: Icon, label: &str, keys: &str) -> Response {
    let place = egui::Atom::custom(egui::IdSalt::new(label), vec2(theme::ICON_SIZE, UNIT));
    let response = ui.add(
        egui::Button::new((place, RichText::new(keys).small().weak())).frame_when_inactive(false),
    );
    let centre = response.rect.left_center()
        + vec2(ui.spacing().button_padding.x + theme::ICON_SIZE / 2.0, 0.0);
    icon.paint(ui.painter(), centre, Palette::of(ui).text);
    response.accessible_name(label)
}

/// Takes its room from the bottom of a panel, and scrolls if that would leave the rest too little.
/// Returns the rest.
pub(crate) fn footnote(ui: &mut Ui, text: &str) -> Ui {
    let (whole, palette) = (ui.available_rect_before_wrap(), Palette::of(ui));
    let margin = vec2(UNIT * 2.0, UNIT * 0.75);
    let needed = prose_height(ui, text, whole.width() - margin.x * 2.0 - UNIT) + margin.y * 2.0;
    let line = prose_height(ui, "`A`", f32::INFINITY);
    let most_lines = (whole.height() * 0.35 / line).floor().max(2.0);
    let height = needed.min(most_lines * line + margin.y * 2.0).ceil();
    let (above, below) = whole.split_top_bottom_at_y(whole.bottom() - height);
    ui.painter()
        .hline(below.x_range(), below.top(), palette.line());
    let inner = &mut ui.new_child(UiBuilder::new().max_rect(below.shrink2(margin)));
    let scroll = egui::ScrollArea::vertical()
        .id_salt(text)
        .min_scrolled_height(0.0)
        .auto_shrink(false);
    scroll.show(inner, |ui| prose(ui, text, palette.text));
    let mut rest = ui.new_child(UiBuilder::new().max_rect(above));
    rest.shrink_clip_rect(above);
    rest
}

/// A [`choice_button`] that opens a menu.
pub(crate) fn dropdown(
    ui: &mut Ui,
    name: &str,
    text: &str,
    note: &str,
    menu: impl FnOnce(&mut Ui),
) {
    egui::Popup::menu(&choice_button(ui, name, text, note)).show(menu);
}

/// A choice of one among a few, in less room than [`segments`] takes.
pub(crate) fn one_of<T: PartialEq + Copy>(
    ui: &mut Ui,
    name: &str,
    chosen: &mut T,
    options: &[(T, &str)],
) {
    let present = *chosen;
    let shown = options.iter().find(|(option, _)| *option == present);
    dropdown(ui, name, shown.map_or(name, |(_, label)| label), "", |ui| {
        let lines = options
            .iter()
            .map(|&(option, label)| MenuLine::choice(label, option == present, option));
        *chosen = menu(ui, lines).unwrap_or(present);
    });
}

/// A button that shows a choice, with a quieter note after it.
pub(crate) fn choice_button(ui: &mut Ui, name: &str, text: &str, note: &str) -> Response {
    let palette = Palette::of(ui);
    let mut job = egui::text::LayoutJob::default();
    let format = |font, colour| egui::TextFormat {
        valign: Align::Center,
        ..egui::TextFormat::simple(font, colour)
    };
    job.append(text, 0.0, format(theme::body(), palette.text));
    job.append(
        note,
        if note.is_empty() { 0.0 } else { UNIT * 0.75 },
        format(theme::small(), palette.quiet),
    );
    let response = ui.add(
        egui::Button::new((
            job,
            egui::Atom::custom(egui::IdSalt::new(name), vec2(UNIT, UNIT)),
        ))
        .wrap_mode(egui::TextWrapMode::Extend),
    );
    Icon::Unfolded.paint(
        ui.painter(),
        response.rect.right_center() - vec2(UNIT * 1.6, 0.0),
        palette.quiet,
    );
    response.accessible_name(if name == text {
        name.to_owned()
    } else {
        format!("{name}: {text} {note}").trim_end().to_owned()
    })
}

pub(crate) fn row_background(ui: &Ui, rect: Rect, is_selected: bool, is_hovered: bool) {
    let palette = Palette::of(ui);
    if is_selected || is_hovered {
        ui.painter().rect_filled(
            rect,
            RADIUS,
            if is_selected {
                palette.selected
            } else {
                palette.hovered
            },
        );
    }
}

pub(crate) fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect,
            RADIUS,
            Stroke::new(1.0, Palette::of(ui).accent),
            StrokeKind::Inside,
        );
    }
}

/// A tinted message across the available width, with buttons at its right.
pub(crate) fn banner(ui: &mut Ui, colour: Color32, message: &str, buttons: impl FnOnce(&mut Ui)) {
    egui::Frame::new()
        .fill(theme::tint(colour))
        .inner_margin(Margin::symmetric(16, 6))
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.x = UNIT;
            ui.allocate_ui_with_layout(
                vec2(ui.available_width(), ROW_HEIGHT),
                Layout::right_to_left(Align::Min),
                |ui| {
                    buttons(ui);
                    ui.with_layout(Layout::top_down(Align::Min), |ui| {
                        ui.add_space(UNIT / 2.0);
                        prose(ui, message, Palette::of(ui).text);
                    });
                },
            );
        });
}

/// Quiet words at the end of a bar, which are left out rather than cut to a stub.
pub(crate) fn remark(ui: &mut Ui, text: &str) -> Option<Response> {
    let has_room =
        ui.available_width() >= width_of(ui.painter(), text, theme::body()).min(UNIT * 16.0);
    has_room.then(|| ui.add(egui::Label::new(RichText::new(text).weak()).truncate()))
}

/// Says what would fill an empty place.
pub(crate) fn placeholder(ui: &mut Ui, message: &str) {
    ui.add_space((ui.available_height() / 2.0 - UNIT * 4.0).max(UNIT));
    ui.vertical_centered(|ui| {
        ui.set_max_width(ui.available_width().min(theme::POPUP_WIDTH * 1.3) - UNIT * 2.0);
        prose(ui, message, Palette::of(ui).quiet);
    });
}
