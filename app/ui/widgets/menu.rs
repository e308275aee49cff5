//! The inside of a menu, which the arrow keys move through.

use egui::{Button, FocusDirection, Key, Modifiers, RichText, Ui, vec2};

use super::Icon;
use crate::ui::theme::{MENU_BAR_HEIGHT, Palette, ROW_HEIGHT, UNIT};

pub(crate) enum MenuLine<T> {
    Choice {
        label: String,
        keys: String,
        is_ticked: bool,
        is_enabled: bool,
        value: T,
    },
    Heading(String),
    Separator,
}

impl<T> MenuLine<T> {
    pub(crate) fn choice(label: impl Into<String>, is_ticked: bool, value: T) -> Self {
        Self::Choice {
            label: label.into(),
            keys: String::new(),
            is_ticked,
            is_enabled: true,
            value,
        }
    }
}

/// Returns the value that was chosen. The menu scrolls if the window is too low for it.
pub(crate) fn menu<T>(ui: &mut Ui, lines: impl IntoIterator<Item = MenuLine<T>>) -> Option<T> {
    (
        ui.spacing_mut().item_spacing.y,
        ui.spacing_mut().button_padding.x,
    ) = (0.0, UNIT * 0.75);
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    let height = ui.content_rect().height() - MENU_BAR_HEIGHT - UNIT * 3.0;
    let (mut buttons, mut chosen) = (Vec::new(), None);
    egui::ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .show(ui, |ui| {
            for line in lines {
                match line {
                    MenuLine::Separator => _ = ui.separator(),
                    MenuLine::Heading(text) => {
                        let size = vec2(0.0, ROW_HEIGHT);
                        _ = ui.add(
                            Button::new(RichText::new(text).small().weak())
                                .min_size(size)
                                .frame(false)
                                .sense(egui::Sense::hover()),
                        );
                    }
                    MenuLine::Choice {
                        label,
                        keys,
                        is_ticked,
                        is_enabled,
                        value,
                    } => {
                        let margin =
                            egui::Atom::custom(egui::IdSalt::new(&label), vec2(UNIT * 1.5, UNIT));
                        let button = ui
                            .add_enabled(
                                is_enabled,
                                Button::new((margin, &label)).shortcut_text(keys),
                            )
                            .accessible_name(&label);
                        if is_ticked {
                            let centre = button.rect.left_center() + vec2(UNIT * 1.4, 0.0);
                            Icon::Passed.paint(ui.painter(), centre, Palette::of(ui).accent);
                        }
                        chosen = chosen.take().or(button.clicked().then_some(value));
                        if is_enabled {
                            buttons.push(button);
                        }
                    }
                }
            }
            steer(ui, &buttons);
        });
    chosen.inspect(|_| ui.close())
}

fn steer(ui: &Ui, buttons: &[egui::Response]) {
    let [down, up] = [Key::ArrowDown, Key::ArrowUp]
        .map(|key| ui.input_mut(|it| it.count_and_consume_key(Modifiers::NONE, key)));
    let count = buttons.len().max(1);
    let focused = buttons.iter().position(egui::Response::has_focus);
    // With none focused, Down leads to the first and Up to the last.
    let from = focused.unwrap_or(if down > 0 { count - 1 } else { 0 });
    if down + up > 0
        && let Some(next) = buttons.get((from + down + (count - 1) * up) % count)
    {
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        next.request_focus();
        next.scroll_to_me(None);
    }
}
