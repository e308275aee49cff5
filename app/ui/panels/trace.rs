//! Steps through the evaluation of the instance in front.

use egui::{RichText, Ui, UiBuilder};
use schemascope_engine::trace::Stride;

use super::View;
use super::list::List;
use crate::analysis::ValueName;
use crate::analysis::trace::{Movement, Position};
use crate::ui::commands::{self, Action, Command};
use crate::ui::report::Report;
use crate::ui::theme::Palette;
use crate::ui::widgets;

const BUTTONS: [(Command, &str); 7] = [
    (Command::RestartTrace, "Restart"),
    (Command::Step(Stride::Back), "Back"),
    (Command::Step(Stride::Forward), "Forward"),
    (Command::Step(Stride::Over), "Over"),
    (Command::Step(Stride::Out), "Out"),
    (Command::Step(Stride::NextFailure), "Next failure"),
    (Command::RunToCaret, "To the caret"),
];

#[derive(Default)]
pub(super) struct Trace {
    pub(super) position: Position,
    /// The user moved, and the editors have yet to follow.
    has_moved: bool,
    about: Option<ValueName>,
    stack: List,
    context: List,
}

impl Trace {
    /// With no movement, it starts again.
    pub(super) fn go(&mut self, report: &Report, movement: Option<Movement>) {
        let from = report.trace.value.as_ref().map_or(0, |view| view.index);
        self.position = movement
            .map(|movement| Position { from, movement })
            .unwrap_or_default();
        self.has_moved = true;
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let report = view.report;
        widgets::toolbar(
            ui,
            &mut (),
            |_, ()| {},
            |ui, ()| {
                for (command, label) in BUTTONS {
                    let keys = commands::item_of(command)
                        .map(|item| item.keys(ui.ctx()))
                        .unwrap_or_default();
                    let button = ui.button(label).on_hover_text(keys);
                    if button.clicked() {
                        view.actions.push(command.into());
                    }
                }
                if let Some(trace) = report.trace.current() {
                    let text = format!("{} · {}", trace.name, trace.progress);
                    ui.add(egui::Label::new(RichText::new(text).weak()).truncate());
                }
            },
        );
        let Some(trace) = view.value_of(ui, &report.trace) else {
            return;
        };
        // A step's number means nothing for another value.
        if self
            .about
            .replace(trace.name.clone())
            .is_some_and(|before| before != trace.name)
            && !self.has_moved
        {
            self.position = Position::default();
            ui.request_repaint();
        }
        if trace.position == self.position && std::mem::take(&mut self.has_moved) {
            view.actions.push(Action::Reveal(trace.spans.clone()));
        }
        let (left, right) = ui
            .available_rect_before_wrap()
            .split_left_right_at_fraction(0.68);
        ui.painter()
            .vline(right.left(), right.y_range(), Palette::of(ui).line());
        self.stack.show(
            &mut ui.new_child(UiBuilder::new().max_rect(left)),
            "Stack",
            &trace.stack,
            None,
            view,
            "",
        );
        view.takes_focus = false;
        self.context.show(
            &mut ui.new_child(UiBuilder::new().max_rect(right)),
            "Scope",
            &trace.context,
            None,
            view,
            "",
        );
    }
}
