//! TOML 1.1, as the `toml` crate reads it, to nodes.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Parsed, Syntax};
use crate::document::builder::{Builder, Tree};
use crate::document::{
    Document, Json, MAX_DEPTH, MAX_SIZE, Node, SharedText, Span, SyntaxError, Tag, Value, key,
    quoted,
};
use crate::stack::{deep, with_new_segment};

pub(super) fn read(text: Cow<'_, str>) -> Vec<Parsed> {
    vec![Parsed::whole(with_new_segment(|| parse(text.into_owned())))]
}

fn parse(text: String) -> Result<Document, SyntaxError> {
    if text.len() > MAX_SIZE {
        return Err(SyntaxError::too_large());
    }
    let source = Arc::new(SharedText::new(Syntax::Toml, text));
    let text = source.text.as_str();
    let table = DeTable::parse(text).map_err(|error| explain(text, &error))?;
    let mut composer = Composer {
        text,
        tree: Tree::default(),
    };
    let members = composer.members(table.get_ref(), 1)?;
    let start = members
        .first()
        .map_or(0, |name| start_of_line(text, name.span().start));
    let root = composer.object(&members, Span::new(start, text.trim_end().len().max(start)));
    composer.builder().finish(root);
    Ok(Document::new(
        String::new(),
        Some(source.clone()),
        composer.tree,
    ))
}

/// Where the text of the line that holds an offset starts, past its indentation.
fn start_of_line(text: &str, offset: usize) -> usize {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    offset - text[start..offset].trim_start().len()
}

struct Composer<'t> {
    text: &'t str,
    tree: Tree,
}

impl Composer<'_> {
    fn builder(&mut self) -> Builder<'_> {
        Builder {
            source: "",
            tree: &mut self.tree,
        }
    }

    fn value(&mut self, value: &Spanned<DeValue<'_>>, depth: usize) -> Result<Node, SyntaxError> {
        let span = Span::new(value.span().start, value.span().end);
        let (tag, content) = match value.get_ref() {
            DeValue::Array(_) | DeValue::Table(_) if depth >= MAX_DEPTH => {
                return Err(SyntaxError::too_deep(self.text, span));
            }
            DeValue::Array(array) => {
                let mut items = Vec::with_capacity(array.len());
                for item in array {
                    items.push(deep(|| self.value(item, depth + 1))?);
                }
                let end = items
                    .first()
                    .map_or(0, |first| first.span().end)
                    .max(span.end);
                let (first, count) = self.builder().add_items(&items, end);
                return Ok(Node::new(
                    Tag::Array,
                    count as usize,
                    first,
                    Span::new(span.start, end),
                ));
            }
            DeValue::Table(table) => {
                let members = deep(|| self.members(table, depth + 1))?;
                return Ok(self.object(&members, self.section(span, &members)));
            }
            DeValue::Boolean(false) => return Ok(Node::new(Tag::False, 0, 0, span)),
            DeValue::Boolean(true) => return Ok(Node::new(Tag::True, 0, 0, span)),
            DeValue::String(_) if let Some(string) = with_line_feeds(&self.text[span.range()]) => {
                (Tag::DecodedString, string.into())
            }
            DeValue::String(string) => (Tag::DecodedString, Cow::from(&**string)),
            DeValue::Datetime(_) => (
                Tag::DecodedString,
                rfc_3339(&self.text[span.range()]).into(),
            ),
            DeValue::Integer(integer) => {
                let Some(exact) = BigInt::parse_bytes(integer.as_str().as_bytes(), integer.radix())
                else {
                    return Err(SyntaxError::new(
                        self.text,
                        span,
                        "this is not a whole number",
                    ));
                };
                (Tag::DecodedNumber, exact.to_string().into())
            }
            DeValue::Float(float) => {
                let spelling = float.as_str().trim_start_matches('+');
                if spelling.ends_with("inf") || spelling.ends_with("nan") {
                    let message = format!(
                        "{spelling} is not a number that JSON can hold; quote it to make a string"
                    );
                    return Err(SyntaxError::new(self.text, span, message));
                }
                (Tag::DecodedNumber, spelling.into())
            }
        };
        Ok(Node::new(tag, self.tree.decoded.add(&content), 0, span))
    }

    /// Name, value, name, value, in the order of the text.
    fn members(&mut self, table: &DeTable<'_>, depth: usize) -> Result<Vec<Node>, SyntaxError> {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        let mut members = Vec::with_capacity(entries.len() * 2);
        for (name, value) in entries {
            let span = Span::new(name.span().start, name.span().end);
            let name: &str = name.get_ref();
            let entry = self.tree.decoded.add(name);
            members.push(Node::new(
                Tag::DecodedString,
                entry,
                key::hash(name.as_bytes()),
                span,
            ));
            members.push(self.value(value, depth)?);
        }
        Ok(members)
    }

    fn object(&mut self, members: &[Node], span: Span) -> Node {
        let (first, count) = self.builder().add_members(members, span.end);
        Node::new(Tag::Object, count as usize, first, span)
    }

    /// The parser gives a table the span of its header or its dotted key. This adds the members
    /// that follow it before any other header or key does.
    fn section(&self, mut span: Span, members: &[Node]) -> Span {
        for [name, value] in members.as_chunks::<2>().0 {
            let Some(between) = self.text.get(span.end..name.span().start) else {
                continue;
            };
            let mut code = between
                .lines()
                .map(|line| line.split('#').next().unwrap_or(line));
            if code.any(|line| line.contains(['[', '='])) {
                break;
            }
            span.end = span.end.max(value.span().end);
        }
        span
    }
}

/// A string of several lines that end in CRLF, read as if they ended in LF. Its value then does not
/// depend on how the file was checked out.
fn with_line_feeds(written: &str) -> Option<String> {
    if !written.contains("\r\n") {
        return None;
    }
    let written = written.replace("\r\n", "\n");
    let value = DeValue::parse(&written).ok()?;
    value.get_ref().as_str().map(str::to_owned)
}

/// TOML also allows a space before the time, lower case, and a time without seconds.
fn rfc_3339(written: &str) -> String {
    let mut text = written.to_ascii_uppercase().replace(' ', "T");
    if let Some(colon) = text.find(':')
        && text.as_bytes().get(colon + 3) != Some(&b':')
        && text.is_char_boundary(colon + 3)
    {
        text.insert_str(colon + 3, ":00");
    }
    text
}

fn explain(text: &str, error: &toml::de::Error) -> SyntaxError {
    let range = error.span().unwrap_or_default();
    let start = text.floor_char_boundary(range.start);
    let span = Span::new(start, text.ceil_char_boundary(range.end.max(start + 1)));
    let written = text[span.range()].trim();
    let line = text[start_of_line(text, start)..]
        .lines()
        .next()
        .unwrap_or_default();
    let odd = line
        .chars()
        .find(|it| matches!(it, '“' | '”' | '‘' | '’' | '\u{A0}' | '\u{200B}'));
    // The crate has no kinds of error, so its words are all there is to go by.
    let message = match (error.message(), odd) {
        _ if line.starts_with("```") => {
            "this is a Markdown fence; keep only the TOML inside it".to_owned()
        }
        _ if line.starts_with("<<<<<<<") => "this is a merge conflict marker".to_owned(),
        ("duplicate key", _) => format!("{} is defined twice", quoted(written.trim_matches('"'))),
        (said, _) if said.contains("recurs") => {
            "nesting goes deeper than the limit of 80 levels for TOML".to_owned()
        }
        (_, Some(quote @ '‘'..='”')) => {
            format!("{quote} is a curly quote; TOML needs straight quotes")
        }
        (_, Some(space)) => format!(
            "this line has the invisible character U+{:04X}; replace it with a space",
            space as u32
        ),
        (said, _) if said.starts_with("string values must be quoted") && range.is_empty() => {
            "a value is missing after the =".to_owned()
        }
        (said, _) if said.starts_with("string values must be quoted") => {
            format!("{written} is not a TOML value; a string needs quotes")
        }
        (said, _)
            if said.starts_with("invalid basic string")
                || said.starts_with("invalid literal string") =>
        {
            "this string has no closing quote on its line".to_owned()
        }
        (said, _) if said.starts_with("missing escaped value") => {
            "this is not a TOML escape; write a backslash as \\\\, or use single quotes".to_owned()
        }
        (said, _) => said.replace('`', ""),
    };
    SyntaxError::new(text, span, message)
}

/// A table's members may be written anywhere, so every value is a candidate.
pub(super) fn value_at(document: &Document, offset: usize) -> Value<'_> {
    let mut best = document.root();
    let mut shortest = usize::MAX;
    let mut pending: Vec<Value<'_>> = best.children().collect();
    while let Some(value) = pending.pop() {
        let span = value.span_with_name();
        // A child comes after its parent, and so wins a tie.
        if span.touches(offset) && span.range().len() <= shortest {
            best = value;
            shortest = span.range().len();
        }
        pending.extend(value.children());
    }
    best
}

/// A table's header, or the first key of the document.
pub(super) fn opening(container: Value<'_>) -> Option<Span> {
    let span = container.span();
    let written = &container.document().text()[span.range()];
    if container.is_object() && written.starts_with('[') {
        let line = written.lines().next()?.split('#').next()?;
        return Some(Span::new(span.start, span.start + line.trim_end().len()));
    }
    super::yaml::opening(container)
}

pub(super) fn spell_name(name: &str) -> String {
    let is_bare = |it: char| it.is_ascii_alphanumeric() || it == '_' || it == '-';
    if !name.is_empty() && name.chars().all(is_bare) {
        name.to_owned()
    } else {
        Json::from(name).to_string()
    }
}

pub(super) fn spell_value(value: &Json) -> Option<String> {
    match value {
        Json::Null => None,
        Json::Array(items) => {
            let items: Option<Vec<String>> = items.iter().map(spell_value).collect();
            Some(format!("[{}]", items?.join(", ")))
        }
        Json::Object(members) => {
            let mut pairs = Vec::new();
            for (name, value) in members {
                pairs.push(format!("{} = {}", spell_name(name), spell_value(value)?));
            }
            Some(format!("{{{}}}", pairs.join(", ")))
        }
        scalar => Some(scalar.to_string()),
    }
}
