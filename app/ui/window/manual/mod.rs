//! The manual, read in the window.

mod markdown;

use egui::{Align, Color32, Id, RichText, Ui, vec2};
use include_dir::{Dir, include_dir};

use self::markdown::{Block, Run, anchor, blocks};
use super::Workbench;
use crate::ui::theme::{self, Palette, RADIUS, UNIT};
use crate::ui::widgets::{self, Icon};

static PAGES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/docs");
/// Those for people who use the program, in the order of reading.
const NAMES: [&str; 12] = [
    "start",
    "window",
    "projects",
    "authoring",
    "changes",
    "repair",
    "teaching",
    "dialects",
    "openapi",
    "command-line",
    "downloads",
    "formats-and-limits",
];

pub(super) struct Manual {
    pages: Vec<Vec<Block>>,
    open: usize,
    /// The heading that a link has led to, until it is in view.
    wanted_anchor: Option<String>,
}

/// The page and the anchor that a link leads to, if they are in the manual. An empty anchor stands
/// for the page's title.
fn destination(link: &str, from: usize) -> Option<(usize, &str)> {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    if file.is_empty() {
        return Some((from, anchor));
    }
    let name = file.strip_suffix(".md")?;
    Some((NAMES.iter().position(|&it| it == name)?, anchor))
}

impl Manual {
    pub(super) fn new() -> Self {
        let text = |name| PAGES.get_file(format!("{name}.md"))?.contents_utf8();
        Self {
            pages: NAMES.into_iter().filter_map(text).map(blocks).collect(),
            open: 0,
            wanted_anchor: None,
        }
    }

    /// Returns whether it is to close.
    fn show(&mut self, ui: &mut Ui) -> bool {
        let size = (ui.content_rect().size() - vec2(UNIT * 10.0, UNIT * 10.0))
            .min(vec2(UNIT * 125.0, f32::INFINITY));
        ui.set_min_size(size);
        ui.set_max_size(size);
        let contents = |ui: &mut Ui| {
            let is_closed = ui.vertical(|ui| self.show_contents(ui)).inner;
            ui.separator();
            egui::ScrollArea::vertical()
                .id_salt(self.open)
                .auto_shrink(false)
                .show(ui, |ui| ui.vertical(|ui| self.show_page(ui)));
            is_closed
        };
        ui.horizontal_top(contents).inner
    }

    fn show_page(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = UNIT * 1.25;
        let mut page = Page {
            index: self.open,
            wanted_anchor: self.wanted_anchor.take(),
            followed: None,
        };
        for block in &self.pages[self.open] {
            page.show_block(ui, block);
        }
        if let Some((index, anchor)) = page.followed {
            self.open = index;
            self.wanted_anchor = Some(anchor);
            ui.request_repaint();
        }
    }

    fn show_contents(&mut self, ui: &mut Ui) -> bool {
        let is_closed = widgets::icon_button(ui, Icon::Close, "Close the manual").clicked();
        for (index, page) in self.pages.iter().enumerate() {
            if let Some(Block::Heading(_, title)) = page.first() {
                ui.selectable_value(&mut self.open, index, title);
            }
        }
        is_closed
    }
}

/// A page while it is being drawn.
struct Page {
    index: usize,
    wanted_anchor: Option<String>,
    /// Where a link that was clicked leads.
    followed: Option<(usize, String)>,
}

impl Page {
    fn show_block(&mut self, ui: &mut Ui, block: &Block) {
        let palette = Palette::of(ui);
        match block {
            Block::Heading(level, title) => {
                let font = theme::strong(22.0 - 3.0 * *level as f32);
                let heading = ui.label(RichText::new(title).font(font));
                let is_wanted = |it: &mut String| it.is_empty() || *it == anchor(title);
                if self.wanted_anchor.take_if(is_wanted).is_some() {
                    heading.scroll_to_me(Some(Align::TOP));
                }
            }
            Block::Paragraph(runs) => self.show_text(ui, runs, palette.text),
            Block::Code(code) => {
                let frame = egui::Frame::new()
                    .fill(palette.surface)
                    .corner_radius(RADIUS)
                    .inner_margin(UNIT);
                let label = egui::Label::new(RichText::new(code).monospace());
                frame.show(ui, |ui| ui.add(label.selectable(true).wrap()));
            }
            Block::Table(rows) => {
                for (index, row) in rows.iter().enumerate() {
                    let colour = if index == 0 {
                        palette.quiet
                    } else {
                        palette.text
                    };
                    ui.columns(row.len(), |columns| {
                        for (ui, cell) in columns.iter_mut().zip(row) {
                            ui.vertical(|ui| self.show_text(ui, cell, colour));
                        }
                    });
                    let y = ui.cursor().top() - UNIT * 0.6;
                    ui.painter()
                        .hline(ui.max_rect().x_range(), y, palette.line());
                }
            }
        }
    }

    fn show_text(&mut self, ui: &mut Ui, runs: &[Run], colour: Color32) {
        // Or a first line would be as high as a button.
        ui.spacing_mut().interact_size.y = 0.0;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
            for run in runs.iter().filter(|run| !run.text.is_empty()) {
                let link = run.link.as_ref();
                let Some((index, anchor)) = link.and_then(|it| destination(it, self.index)) else {
                    widgets::prose(ui, &run.text, colour);
                    continue;
                };
                let label = RichText::new(run.text.replace('`', "")).underline();
                if ui.link(label.color(Palette::of(ui).accent)).clicked() {
                    self.followed = Some((index, anchor.to_owned()));
                }
            }
        });
    }
}

impl Workbench {
    pub(super) fn show_manual(&mut self, context: &egui::Context) {
        let Some(manual) = &mut self.manual else {
            return;
        };
        let frame = egui::Frame::popup(&context.global_style()).inner_margin(UNIT * 2.0);
        let modal = egui::Modal::new(Id::unique("Manual"))
            .frame(frame)
            .show(context, |ui| manual.show(ui));
        if modal.inner || modal.should_close() {
            self.manual = None;
            self.wants_focus = Some(self.side);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs_of(block: &Block) -> Vec<&Run> {
        match block {
            Block::Paragraph(runs) => runs.iter().collect(),
            Block::Table(rows) => rows.iter().flatten().flatten().collect(),
            Block::Heading(..) | Block::Code(_) => Vec::new(),
        }
    }

    #[test]
    fn every_page_is_there_and_shows_no_markup() {
        let pages = Manual::new().pages;
        assert_eq!(pages.len(), NAMES.len());
        for block in pages.iter().flatten() {
            for Run { text, .. } in runs_of(block) {
                assert!(!text.contains("](") && !text.contains("| --"), "{text}");
            }
            if let Block::Table(rows) = block {
                assert!(rows.iter().all(|it| it.len() == rows[0].len()), "{rows:?}");
            }
        }
    }

    #[test]
    fn every_link_to_a_heading_finds_it() {
        let (pages, mut count) = (Manual::new().pages, 0);
        for (from, page) in pages.iter().enumerate() {
            for link in page.iter().flat_map(runs_of).flat_map(|run| &run.link) {
                if let Some((to, wanted)) = destination(link, from)
                    && !wanted.is_empty()
                {
                    let is_it = |block: &Block| match block {
                        Block::Heading(_, title) => anchor(title) == wanted,
                        _ => false,
                    };
                    assert!(pages[to].iter().any(is_it), "{link} in {}", NAMES[from]);
                    count += 1;
                }
            }
        }
        assert!(count > 10);
    }
}
