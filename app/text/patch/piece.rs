//! New text for a value, before it is given a margin.

use schemascope_engine::Json;
use schemascope_engine::document::Syntax;

use super::Patch;
use super::layout::{Layout, Style};

/// A longer value is written on several lines.
const LONGEST_INLINE: usize = 60;

pub(super) struct Piece {
    lines: Vec<String>,
    /// If so, it cannot follow a name on the same line.
    is_block: bool,
}

impl Piece {
    fn line(text: String) -> Self {
        Self {
            lines: vec![text],
            is_block: false,
        }
    }

    /// A text that had this margin.
    pub(super) fn written(text: &str, margin: &str, is_block: bool) -> Self {
        let lines = text.lines().enumerate().map(|(index, line)| match index {
            0 => line,
            _ => line.strip_prefix(margin).unwrap_or(line.trim_start()),
        });
        Self {
            lines: lines.map(str::to_owned).collect(),
            is_block,
        }
    }

    pub(super) fn at_margin(&self, margin: &str, layout: &Layout<'_>) -> String {
        let mut text = String::new();
        for (index, line) in self.lines.iter().enumerate() {
            if index > 0 {
                text += layout.line_end;
                text += if line.is_empty() { "" } else { margin };
            }
            text += line;
        }
        text
    }

    /// With `first` before its first line, and `later` before the others.
    fn indented(mut self, first: &str, later: &str) -> Self {
        for (index, line) in self
            .lines
            .iter_mut()
            .enumerate()
            .filter(|(_, line)| !line.is_empty())
        {
            line.insert_str(0, if index == 0 { first } else { later });
        }
        self
    }
}

impl<'a> Patch<'a> {
    pub(super) fn piece(&self, value: &'a Json, style: Style) -> Piece {
        if let Some(moved) = self.moves.iter().find(|it| it.arrives_at(value))
            && moved.from.document().syntax() == self.layout.syntax
        {
            let piece =
                Patch::of(moved.from.document(), &[], self.aliases).text_of(moved.from, value);
            if !piece.is_block || style == Style::Block {
                return piece;
            }
        }
        let entries: Vec<Piece> = match value {
            _ if style == Style::OneLine || self.fits_one_line(value, style) => {
                return Piece::line(self.on_one_line(value));
            }
            Json::Array(items) => items.iter().map(|item| self.item(item, style)).collect(),
            Json::Object(members) => members
                .iter()
                .map(|member| self.member(member, style))
                .collect(),
            _ => Vec::new(),
        };
        if style == Style::Block {
            return Piece {
                lines: entries.into_iter().flat_map(|it| it.lines).collect(),
                is_block: true,
            };
        }
        let [opening, closing] = if matches!(value, Json::Array(_)) {
            ["[", "]"]
        } else {
            ["{", "}"]
        };
        let mut lines = vec![opening.to_owned()];
        for (index, entry) in entries.into_iter().enumerate() {
            if index > 0
                && let Some(last) = lines.last_mut()
            {
                last.push(',');
            }
            lines.extend(entry.indented(self.layout.unit, self.layout.unit).lines);
        }
        lines.push(closing.to_owned());
        Piece {
            lines,
            is_block: false,
        }
    }

    pub(super) fn item(&self, item: &'a Json, style: Style) -> Piece {
        match style {
            Style::Block => self.piece(item, style).indented("- ", "  "),
            _ => self.piece(item, style),
        }
    }

    pub(super) fn member(&self, (name, value): &'a (String, Json), style: Style) -> Piece {
        let (name, value) = (
            self.on_one_line(&name.as_str().into()),
            self.piece(value, style),
        );
        if !value.is_block {
            return value.indented(&format!("{name}: "), "");
        }
        let mut piece = value.indented(self.layout.unit, self.layout.unit);
        piece.lines.insert(0, format!("{name}:"));
        piece
    }

    fn fits_one_line(&self, value: &Json, style: Style) -> bool {
        let inner: Vec<&Json> = match value {
            Json::Array(items) => items.iter().collect(),
            Json::Object(members) if style == Style::Block => return members.is_empty(),
            Json::Object(members) => members.iter().map(|(_, value)| value).collect(),
            _ => return true,
        };
        let is_simple = |it: &&Json| {
            self.moves.iter().all(|moved| !moved.arrives_at(it)) && self.fits_one_line(it, style)
        };
        inner.iter().all(is_simple) && value.to_string().len() <= LONGEST_INLINE
    }

    pub(super) fn on_one_line(&self, value: &Json) -> String {
        match value {
            Json::Array(items) => {
                let items: Vec<String> = items.iter().map(|item| self.on_one_line(item)).collect();
                format!("[{}]", items.join(", "))
            }
            Json::Object(members) => {
                let spell = |(name, value): &(String, Json)| {
                    format!(
                        "{}: {}",
                        self.on_one_line(&name.as_str().into()),
                        self.on_one_line(value)
                    )
                };
                format!(
                    "{{{}}}",
                    members.iter().map(spell).collect::<Vec<_>>().join(", ")
                )
            }
            // Inside brackets these would end a string that has no quotes.
            Json::String(text)
                if self.layout.syntax != Syntax::Json
                    && !text.contains([',', '[', ']', '{', '}']) =>
            {
                self.layout
                    .syntax
                    .spell_value(value)
                    .unwrap_or_else(|| value.to_string())
            }
            _ => value.to_string(),
        }
    }
}
