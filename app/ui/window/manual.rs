//! The manual, read in the window. It knows only as much Markdown as the pages use.

use egui::{Id, RichText, Ui, vec2};
use include_dir::{Dir, include_dir};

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
}

#[derive(Debug)]
enum Block {
    /// With its level.
    Heading(usize, String),
    Paragraph(String),
    Code(String),
    /// The first row is the heading.
    Table(Vec<Vec<String>>),
}

/// Leaves the text of each link.
fn without_links(text: &str) -> String {
    let mut text = text.replace("**", "");
    while let Some(middle) = text.find("](")
        && let Some(start) = text[..middle].rfind('[')
        && let Some(length) = text[middle..].find(')')
    {
        text.replace_range(middle..=middle + length, "");
        text.remove(start);
    }
    text
}

fn cells(row: &str) -> Vec<String> {
    let row = row.replace("\\|", "\0");
    row.trim_matches('|')
        .split('|')
        .map(|cell| without_links(cell.trim()).replace('\0', "|"))
        .collect()
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().peekable();
    while let Some(line) = lines.next() {
        if line.starts_with("```") {
            let code = lines.by_ref().take_while(|it| !it.starts_with("```"));
            blocks.push(Block::Code(Vec::from_iter(code).join("\n")));
        } else if line.starts_with('|') {
            let mut rows = vec![cells(line)];
            lines.next();
            while let Some(row) = lines.next_if(|it| it.starts_with('|')) {
                rows.push(cells(row));
            }
            blocks.push(Block::Table(rows));
        } else if line.starts_with('#')
            && let Some((marks, title)) = line.split_once(' ')
        {
            blocks.push(Block::Heading(marks.len(), title.replace('`', "")));
        } else if !line.is_empty() && !line.starts_with("![") {
            let starts_item = |it: &str| {
                it.starts_with("- ")
                    || it
                        .split_once(". ")
                        .is_some_and(|(number, _)| number.parse::<u8>().is_ok())
            };
            let mut text = line.to_owned();
            while let Some(next) = lines.next_if(|it| !it.is_empty() && !starts_item(it)) {
                text = format!("{text} {}", next.trim_start());
            }
            blocks.push(Block::Paragraph(without_links(&text)));
        }
    }
    blocks
}

impl Manual {
    pub(super) fn new() -> Self {
        let text = |name| PAGES.get_file(format!("{name}.md"))?.contents_utf8();
        Self {
            pages: NAMES.into_iter().filter_map(text).map(blocks).collect(),
            open: 0,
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
                .show(ui, |ui| {
                    ui.vertical(|ui| {
                        ui.spacing_mut().item_spacing.y = UNIT * 1.25;
                        for block in &self.pages[self.open] {
                            show_block(ui, block);
                        }
                    });
                });
            is_closed
        };
        ui.horizontal_top(contents).inner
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

fn show_block(ui: &mut Ui, block: &Block) {
    let palette = Palette::of(ui);
    match block {
        Block::Heading(level, title) => {
            ui.label(RichText::new(title).font(theme::strong(22.0 - 3.0 * *level as f32)));
        }
        Block::Paragraph(text) => _ = widgets::prose(ui, text, palette.text),
        Block::Code(code) => {
            let frame = egui::Frame::new()
                .fill(palette.surface)
                .corner_radius(RADIUS)
                .inner_margin(UNIT);
            frame.show(ui, |ui| {
                ui.add(
                    egui::Label::new(RichText::new(code).monospace())
                        .selectable(true)
                        .wrap(),
                )
            });
        }
        Block::Table(rows) => {
            for (index, row) in rows.iter().enumerate() {
                ui.columns(row.len(), |columns| {
                    for (ui, cell) in columns.iter_mut().zip(row) {
                        ui.vertical(|ui| {
                            widgets::prose(
                                ui,
                                cell,
                                if index == 0 {
                                    palette.quiet
                                } else {
                                    palette.text
                                },
                            )
                        });
                    }
                });
                ui.painter().hline(
                    ui.max_rect().x_range(),
                    ui.cursor().top() - UNIT * 0.6,
                    palette.line(),
                );
            }
        }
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
    use super::{Block, Manual, NAMES};

    #[test]
    fn every_page_is_there_and_shows_no_markup() {
        let pages = Manual::new().pages;
        assert_eq!(pages.len(), NAMES.len());
        for block in pages.iter().flatten() {
            match block {
                Block::Paragraph(text) => {
                    assert!(!text.contains("](") && !text.contains("| --"), "{text}")
                }
                Block::Table(rows) => {
                    assert!(rows.iter().all(|it| it.len() == rows[0].len()), "{rows:?}")
                }
                _ => {}
            }
        }
    }
}
