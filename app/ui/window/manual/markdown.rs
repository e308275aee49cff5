//! As much Markdown as the manual's pages use.

#[derive(Debug)]
pub(super) enum Block {
    /// With its level.
    Heading(usize, String),
    Paragraph(Vec<Run>),
    Code(String),
    /// Rows of cells. The first row is the heading.
    Table(Vec<Vec<Vec<Run>>>),
}

/// A piece of a text, in which back quotes mark code.
#[derive(Debug)]
pub(super) struct Run {
    pub(super) text: String,
    /// Where it leads, such as `repair.md#lint`.
    pub(super) link: Option<String>,
}

/// What a link calls a heading.
pub(super) fn anchor(title: &str) -> String {
    let mut anchor = title.to_lowercase().replace(' ', "-");
    anchor.retain(|it| it.is_alphanumeric() || "-_".contains(it));
    anchor
}

fn runs(text: &str) -> Vec<Run> {
    let run = |text: &str, link: Option<&str>| Run {
        text: text.replace("**", ""),
        link: link.map(str::to_owned),
    };
    let (mut runs, mut rest) = (Vec::new(), text);
    while let Some((before, after)) = rest.split_once("](")
        && let Some((plain, label)) = before.rsplit_once('[')
        && let Some((link, after)) = after.split_once(')')
    {
        runs.push(run(plain, None));
        runs.push(run(label, Some(link)));
        rest = after;
    }
    runs.push(run(rest, None));
    runs
}

fn cells(row: &str) -> Vec<Vec<Run>> {
    let row = row.replace("\\|", "\0");
    let cell = |text: &str| runs(&text.trim().replace('\0', "|"));
    row.trim_matches('|').split('|').map(cell).collect()
}

fn starts_item(line: &str) -> bool {
    let is_numbered = line
        .split_once(". ")
        .is_some_and(|(number, _)| number.parse::<u8>().is_ok());
    is_numbered || line.starts_with("- ")
}

pub(super) fn blocks(page: &str) -> Vec<Block> {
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
            let mut text = line.to_owned();
            while let Some(next) = lines.next_if(|it| !it.is_empty() && !starts_item(it)) {
                text = format!("{text} {}", next.trim_start());
            }
            blocks.push(Block::Paragraph(runs(&text)));
        }
    }
    blocks
}
