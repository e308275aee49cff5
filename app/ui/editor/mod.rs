//! The code editor. A frame's work depends on what is visible, not on the size of the text.

mod access;
mod colours;
mod completion;
mod decorations;
mod find;
mod folds;
mod keys;
mod layout;
mod paint;
mod pointer;
mod scrolling;
mod wrapping;

use egui::{Id, Rect, Sense, Ui, pos2};

use self::decorations::Shown;
pub(crate) use self::decorations::{CoveredKeyword, Decorations, Mark};
use self::find::FindBar;
use self::folds::Folds;
use self::layout::{Geometry, Line};
use self::scrolling::Scroll;
use crate::analysis::assist::Hover;
use crate::text::{Buffer, Selection, Version};
use crate::ui::theme::{LINE_HEIGHT, Palette};

/// Which one to go to, from the caret.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Seek {
    Previous,
    Here,
    Next,
}

/// What the editor's surroundings may want to answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// The user moved the caret without editing.
    CaretMoved,
    Focused,
    WantsCompletion,
    /// The pointer rests on this offset.
    Hovered(usize),
    /// A click with Ctrl or Cmd, which has also put the caret there.
    Followed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Editable,
    ReadOnly,
}

/// The state of one view on a buffer.
#[derive(Default)]
pub(crate) struct Editor {
    scroll: Scroll,
    folds: Folds,
    /// Whether long lines go on in further rows.
    pub(crate) wraps: bool,
    wrapping: wrapping::Wrapping,
    /// The text, the folds and the columns that the rows were counted for.
    rows_are_for: Option<(Version, Version, Option<usize>)>,
    shown: Shown,
    colours: colours::Cache,
    pub(crate) find: FindBar,
    completions: Option<completion::Popup>,
    pub(crate) hover: Option<Hover>,
    asked_about: Option<(Version, usize)>,
    /// The version that the folds and decorations have been carried to.
    version: Version,
    /// The value or keyword that a panel's row points at.
    highlight: Option<std::ops::Range<usize>>,
    /// What to scroll into view.
    wanted_in_view: Option<scrolling::Wanted>,
    /// Where the caret was, across, when it started to move up or down.
    preferred_x: Option<f64>,
    drag: Option<pointer::Drag>,
    /// Text that an input method is composing.
    composition: String,
    brackets: Option<((Version, usize), BracketPair)>,
    /// The pointer has moved since the last key, so hover help is wanted.
    is_pointer_resting: bool,
    wants_focus: bool,
    /// Escape was pressed, so the next Tab leaves the editor.
    releases_tab: bool,
}

impl Editor {
    pub(crate) fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Marks a range, puts the caret at its start and scrolls to it.
    pub(crate) fn reveal(&mut self, buffer: &mut Buffer, range: std::ops::Range<usize>) {
        self.catch_up(buffer);
        buffer.select(Selection::caret(range.start));
        self.highlight = Some(range);
        self.wanted_in_view = Some(scrolling::Wanted::Centred);
    }

    pub(crate) fn unmark(&mut self) {
        self.highlight = None;
    }

    /// The last [`Event::Hovered`] could not be answered, so it should come again.
    pub(crate) fn ask_again(&mut self) {
        self.asked_about = None;
    }

    pub(crate) fn follow_caret(&mut self) {
        self.wanted_in_view = Some(scrolling::Wanted::Visible);
    }

    /// Carries everything that points into the text through the edits since the last frame.
    fn catch_up(&mut self, buffer: &Buffer) {
        if self.version == buffer.version() {
            return;
        }
        match buffer.shifts_since(self.version) {
            Some(shifts) => {
                let mut changed: Option<std::ops::Range<usize>> = None;
                for shift in shifts.filter(|it| it.moves_text()) {
                    self.folds.shift(shift);
                    changed = Some(shift.with_own(changed));
                }
                self.wrapping
                    .follow_edit(buffer, changed.unwrap_or_default());
            }
            None => {
                self.folds = Folds::default();
                self.wrapping = Default::default();
            }
        }
        self.folds.settle(buffer);
        self.wrapping.count_rows(&self.folds);
        self.version = buffer.version();
        self.highlight = None;
    }

    /// Draws the editor in all the room that is left. `label` is its accessible name.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        id: Id,
        label: &str,
        buffer: &mut Buffer,
        access: Access,
        decorations: Option<&std::sync::Arc<Decorations>>,
    ) -> Vec<Event> {
        let mut events = Vec::new();
        self.show_find_bar(ui, id, buffer, access);
        let area = ui.available_rect_before_wrap();
        ui.advance_cursor_after_rect(area);
        let response = ui.interact(area, id, Sense::click_and_drag());
        // A tap on a touchpad is pressed and released within one frame.
        if std::mem::take(&mut self.wants_focus)
            || response.is_pointer_button_down_on()
            || response.clicked()
            || response.secondary_clicked()
        {
            response.request_focus();
        }
        let has_focus = response.has_focus();
        if has_focus {
            events.push(Event::Focused);
        }
        let before = (buffer.version(), buffer.selection());
        self.catch_up(buffer);
        let mut geometry = Geometry::new(ui, area, buffer);
        self.settle_rows(buffer, geometry.columns());
        if has_focus {
            self.handle_keys(ui, id, buffer, access, &geometry, &mut events);
            self.catch_up(buffer);
            geometry = Geometry::new(ui, area, buffer);
        }
        self.handle_pointer(ui, &response, buffer, &geometry, &mut events);
        if before.0 == buffer.version() && before.1 != buffer.selection() {
            self.highlight = None;
            events.push(Event::CaretMoved);
        }
        self.folds.open_around(buffer, buffer.selection().head);
        self.settle_rows(buffer, geometry.columns());
        self.shown.update(decorations);
        self.update_scroll(ui, &response, buffer, &geometry);

        let lines = self.visible_lines(ui, buffer, &geometry);
        let palette = Palette::of(ui);
        let caret = self.paint(
            ui,
            buffer,
            &geometry,
            &lines,
            has_focus,
            before.0 != buffer.version(),
        );
        self.show_scroll_bars(ui, id, buffer, &geometry, palette);
        self.show_hover(ui, &response, buffer, &geometry, &lines, &mut events);
        if has_focus {
            let cursor_rect = caret.unwrap_or(Rect::from_min_max(
                area.min,
                pos2(area.left(), area.top() + LINE_HEIGHT),
            ));
            if access == Access::Editable {
                let ime = egui::output::IMEOutput {
                    purpose: egui::IMEPurpose::Normal,
                    rect: cursor_rect,
                    cursor_rect,
                    should_interrupt_composition: false,
                };
                ui.output_mut(|output| output.ime = Some(ime));
            }
            events.extend(self.show_completions(ui, id, buffer, cursor_rect));
        }
        access::describe(ui, &response, label, buffer, access, &geometry);
        events
    }

    fn visible_lines(&mut self, ui: &Ui, buffer: &Buffer, geometry: &Geometry) -> Vec<Line> {
        let first = (self.scroll.y / f64::from(LINE_HEIGHT)) as usize;
        let rows = first..self.row_count(buffer).min(first + geometry.rows() + 2);
        self.colours.start_frame(ui);
        let lines: Vec<Line> = rows
            .map(|row| self.lay_out(ui, buffer, geometry, row))
            .collect();
        self.scroll.widest = lines.iter().map(|line| line.width).fold(0.0, f64::max);
        lines
    }
}

/// The offsets of the bracket at the caret and of its partner.
type BracketPair = Option<[usize; 2]>;
