//! Steps through the evaluation of the current value.

use egui::accesskit::Role;
use egui::{Id, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use schemascope_engine::trace::Stride;

use super::View;
use super::list::List;
use super::row::show_row;
use crate::analysis::ValueName;
use crate::analysis::trace::{Movement, Position};
use crate::ui::commands::{self, Action, Command};
use crate::ui::report::Report;
use crate::ui::report::trace::TraceView;
use crate::ui::theme::{Palette, TOOLBAR_HEIGHT, UNIT};
use crate::ui::widgets::{self, Icon, rows};

const BUTTONS: [(Command, Icon, &str); 7] = [
    (Command::RestartTrace, Icon::ToStart, "Restart"),
    (Command::Step(Stride::Back), Icon::Previous, "Back"),
    (Command::Step(Stride::Forward), Icon::Next, "Forward"),
    (Command::Step(Stride::Over), Icon::Over, "Over"),
    (Command::Step(Stride::Out), Icon::Out, "Out"),
    (
        Command::Step(Stride::NextFailure),
        Icon::ToFailure,
        "Next failure",
    ),
    (Command::RunToCaret, Icon::ToCaret, "To the caret"),
];
/// A narrower panel leaves the keys to the tooltips, and puts the scope under the steps.
const WIDE: f32 = UNIT * 76.0;

#[derive(Default)]
pub(super) struct Trace {
    pub(super) position: Position,
    /// The user moved, and the editors have yet to follow.
    has_moved: bool,
    about: Option<ValueName>,
    /// The step that was last brought into view, and the height of the list then.
    shown: Option<(usize, u32)>,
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
        let is_wide = ui.available_width() >= WIDE;
        show_toolbar(ui, view, is_wide);
        let Some(trace) = view.value_of(ui, &view.report.trace) else {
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
        let dragged_to = show_timeline(ui, trace);

        let (rest, line) = (ui.available_rect_before_wrap(), Palette::of(ui).line());
        let (steps, context) = if is_wide {
            rest.split_left_right_at_fraction(0.66)
        } else {
            rest.split_top_bottom_at_fraction(0.66)
        };
        let far_end = if is_wide {
            context.left_bottom()
        } else {
            context.right_top()
        };
        ui.painter().line_segment([context.min, far_end], line);
        let chosen = self.show_steps(
            &mut ui.new_child(UiBuilder::new().max_rect(steps)),
            trace,
            view,
        );
        view.takes_focus = false;
        self.context.show(
            &mut ui.new_child(UiBuilder::new().max_rect(context)),
            "Scope",
            &trace.context,
            None,
            view,
            "",
        );
        if let Some(from) = dragged_to.or(chosen) {
            self.position = Position {
                from,
                movement: Movement::Stay,
            };
            self.has_moved = true;
        }
    }

    /// Returns the step that was chosen.
    fn show_steps(&mut self, ui: &mut Ui, trace: &TraceView, view: &mut View<'_>) -> Option<usize> {
        let id = Id::unique("Steps");
        let has_focus = rows::focusable(ui, id, "Steps", view.takes_focus);
        let mut chosen = if has_focus {
            rows::steer(ui, id, Some(trace.index), trace.count)
        } else {
            None
        };
        let place = trace.index - trace.first_listed;
        let shown = (trace.index, ui.available_height() as u32);
        let wanted = (self.shown.replace(shown) != Some(shown)).then_some(place);
        rows::scrolled(ui, id, trace.steps.len(), wanted, |ui, index, rect| {
            let row = &trace.steps[index];
            let label = || format!("{} {}", row.lead, row.text);
            let response =
                rows::row_target(ui, rect, id.with(index), label, index == place, has_focus);
            show_row(ui, &response, row, None, view.actions);
            if response.clicked() {
                chosen = Some(trace.first_listed + index);
                ui.memory_mut(|memory| memory.request_focus(id));
            }
        });
        chosen
    }
}

fn show_toolbar(ui: &mut Ui, view: &mut View<'_>, is_wide: bool) {
    widgets::bar(ui, TOOLBAR_HEIGHT, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = UNIT * 0.75;
        for (command, icon, label) in BUTTONS {
            let keys = commands::item_of(command)
                .map(|item| item.keys(ui.ctx()))
                .unwrap_or_default();
            let button = widgets::keyed_button(ui, icon, label, if is_wide { &keys } else { "" });
            if button.on_hover_text(format!("{label} ({keys})")).clicked() {
                view.run(command);
            }
        }
        ui.add_space(UNIT * 2.0);
        if let Some(trace) = view.report.trace.current() {
            widgets::remark(ui, &format!("{} · {}", trace.name, trace.progress));
        }
    });
}

/// Returns the step that it is dragged to.
fn show_timeline(ui: &mut Ui, trace: &TraceView) -> Option<usize> {
    let palette = Palette::of(ui);
    let (whole, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), UNIT * 2.75),
        Sense::CLICK | Sense::DRAG,
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, "Timeline"));
    let (track, ticks) = (whole.shrink2(vec2(UNIT * 2.0, 0.0)), trace.timeline.len());
    let width = (track.width() / ticks as f32).min(UNIT * 4.0);
    let current = trace.index * ticks / trace.count;
    for (tick, &fails) in trace.timeline.iter().enumerate() {
        // A failure is taller as well as red, and the present step is the tallest.
        let (height, colour) = match (tick == current, fails) {
            (true, _) => (UNIT * 2.25, palette.accent),
            (false, true) => (UNIT * 1.75, palette.bad),
            (false, false) => (UNIT * 1.25, palette.border),
        };
        let centre = track.left_center() + vec2((tick as f32 + 0.5) * width, -2.0);
        let size = vec2(width - (width / 4.0).min(3.0), height);
        ui.painter()
            .rect_filled(egui::Rect::from_center_size(centre, size), 2.0, colour);
    }
    let share = (response.interact_pointer_pos()?.x - track.left()) / (width * ticks as f32);
    Some(((share * trace.count as f32) as usize).min(trace.count - 1))
}
