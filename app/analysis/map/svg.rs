//! The map as a picture for documents: dark on white, with no script and nothing to fetch.

use super::{CARD_WIDTH, Card, Edge, HEADER_HEIGHT, Label, Map, ROW_HEIGHT, Status};
use crate::wording::for_xml;

const STYLE: &str = "text{font:12px \
    Inter,system-ui,sans-serif;fill:#596174;dominant-baseline:central}\
    .title{font-size:14px;font-weight:600;fill:#1c2029}\
    .name{font-family:'JetBrains Mono',ui-monospace,monospace;fill:#1c2029}\
    .end{text-anchor:end}\
    rect{fill:#f5f6f9;stroke:#c4c9d4}path{fill:none;stroke:#8b93a5}.failed{stroke:#c92a36}";
/// About the width of a character, since the viewer's fonts are not known.
const CHARACTER_WIDTH: f32 = 7.2;
const PADDING: f32 = 10.0;

impl Map {
    pub(crate) fn to_svg(&self) -> String {
        let [width, height] = self.size.map(f32::ceil);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <title>{}</title>\n<style>{STYLE}</style>\n\
             <rect width=\"{width}\" height=\"{height}\" style=\"fill:#fff;stroke:none\"/>\n",
            for_xml(&self.cards[0].title)
        );
        svg.extend(self.edges.iter().map(path));
        for edge in self.labelled_edges() {
            let ([x, y], room) = edge.label_room();
            svg += &text("end", [x, y - 7.0], &edge.label, room);
        }
        svg.extend(self.cards.iter().map(card));
        svg + "</svg>\n"
    }
}

fn path(edge: &Edge) -> String {
    let mut steps = String::new();
    for [start, first, second, end] in edge
        .curves
        .iter()
        .map(|curve| curve.map(|[x, y]| format!("{x:.1},{y:.1}")))
    {
        if steps.is_empty() {
            steps = format!("M{start}");
        }
        steps += &format!(" C{first} {second} {end}");
    }
    let [one, tip, other] = edge.arrow().map(|[x, y]| format!("{x:.1},{y:.1}"));
    let class = if edge.is_failing {
        " class=\"failed\""
    } else {
        ""
    };
    format!("<path{class} d=\"{steps} M{one} L{tip} L{other}\"/>\n")
}

fn width_of(content: &str) -> f32 {
    content.chars().count() as f32 * CHARACTER_WIDTH
}

fn text(class: &str, [x, y]: [f32; 2], content: &str, room: f32) -> String {
    let mut shown = content.to_owned();
    if width_of(content) > room {
        shown = content
            .chars()
            .take((room / CHARACTER_WIDTH) as usize)
            .collect();
        shown.pop();
        shown.push('…');
    }
    format!(
        "<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n",
        for_xml(&shown)
    )
}

/// One text at the left, and another in what is left at the right.
fn line(class: &str, [left, right, y]: [f32; 3], first: &str, second: &str) -> String {
    let room = right - left;
    let own = width_of(first).min(if second.is_empty() { room } else { room * 0.65 });
    text(class, [left, y], first, own + 1.0)
        + &text("end", [right, y], second, room - own - PADDING)
}

fn card(card: &Card) -> String {
    let [x, y] = card.position;
    let (left, right) = (x + PADDING, x + CARD_WIDTH - PADDING);
    let class = if card.status == Some(Status::Failed) {
        " class=\"failed\""
    } else {
        ""
    };
    let mut svg = format!(
        "<rect{class} x=\"{x:.1}\" y=\"{y:.1}\" width=\"{CARD_WIDTH}\" height=\"{}\" \
         rx=\"6\"/>\n<path d=\"M{x:.1},{:.1} h{CARD_WIDTH}\" opacity=\"0.4\"/>\n",
        card.height(),
        y + HEADER_HEIGHT
    );
    svg += &line(
        "title",
        [left, right, y + HEADER_HEIGHT / 2.0],
        &card.title,
        &card.origin,
    );
    for (index, row) in card.rows.iter().enumerate() {
        let middle = card.row_top(index) + ROW_HEIGHT / 2.0;
        if let Some(status) = row.status {
            let (sign, colour) = match status {
                Status::Passed => ('✓', "#18794a"),
                Status::Failed => ('✕', "#c92a36"),
                Status::NotReached => ('○', "#8b93a5"),
                Status::Covered => ('●', "#18794a"),
                Status::PartlyCovered => ('◐', "#9a6400"),
            };
            svg += &format!(
                "<text x=\"{left:.1}\" y=\"{middle:.1}\" style=\"fill:{colour}\">{sign}</text>\n"
            );
        }
        let class = if matches!(row.label, Label::Phrase(_)) {
            "phrase"
        } else {
            "name"
        };
        svg += &line(
            class,
            [left + 18.0, right, middle],
            &row.label.shown(),
            &row.words,
        );
    }
    svg
}
