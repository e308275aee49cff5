//! Changes a text so that it holds another value, and leaves the layout and the comments of all
//! that stays.

use std::ops::Range;

use super::Language;
use schemascope_engine::document::{Member, Strictness};
use schemascope_engine::{Document, Json, Value};

/// A longer value is written on several lines.
const LONGEST_INLINE: usize = 60;

/// `None` if no such change reads back as the new value, as happens around YAML aliases.
pub(crate) fn patched(old: &Document, new: &Json) -> Option<String> {
    let mut patch = Patch {
        document: old,
        edits: Vec::new(),
    };
    patch.value(old.root(), new);
    let text = with_edits(old.text(), patch.edits);
    let result = old.syntax().parse(&*text, Strictness::Lenient).ok()?;
    (result.root() == new.to_document().ok()?.root()).then_some(text)
}

/// An edit that overlaps an earlier one is left out.
pub(crate) fn with_edits(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut result, mut copied) = (String::new(), 0);
    for (range, new) in edits {
        if range.start >= copied {
            result += &text[copied..range.start];
            result += &new;
            copied = range.end;
        }
    }
    result + &text[copied..]
}

struct Patch<'d> {
    document: &'d Document,
    edits: Vec<(Range<usize>, String)>,
}

impl Patch<'_> {
    fn value(&mut self, old: Value<'_>, new: &Json) {
        match new {
            Json::Object(members) if old.is_object() && !old.is_empty() && !members.is_empty() => {
                self.object(old, members)
            }
            Json::Array(items) if old.is_array() && old.len() == items.len() => {
                for (old, new) in old.items().zip(items) {
                    self.value(old, new);
                }
            }
            _ if Json::from(old) == *new => {}
            Json::String(text) if let Some(spelled) = self.in_same_quotes(old, text) => {
                self.edits.push((old.span().range(), spelled));
            }
            _ => {
                let text = self.spelled(new, self.margin_at(old.span().start));
                self.edits.push((old.span().range(), text));
            }
        }
    }

    fn object(&mut self, object: Value<'_>, new: &[(String, Json)]) {
        let old: Vec<Member<'_>> = object.members().collect();
        let is_gone = |member: Member<'_>| new.iter().all(|(name, _)| name != member.name());
        let mut waiting = new
            .iter()
            .filter(|(name, _)| object.get(name).is_none())
            .peekable();
        let place_of = |wanted: &str| new.iter().position(|(name, _)| name == wanted);
        let mut last_kept = None;
        let mut removed = Vec::new();
        for (index, &member) in old.iter().enumerate() {
            if let Some(own_place) = place_of(member.name()) {
                while let Some(added) =
                    waiting.next_if(|(name, _)| place_of(name) < Some(own_place))
                {
                    let start = member.key().span().start;
                    let text = self.member(added, start) + &self.separator(object, member);
                    self.edits.push((start..start, text));
                }
                self.value(member.value(), &new[own_place].1);
                last_kept = Some(member);
                continue;
            }
            // A new name that comes before the next one that stays is this one, renamed.
            let next_kept = old[index..].iter().find(|&&later| !is_gone(later));
            let limit = next_kept
                .and_then(|next| place_of(next.name()))
                .unwrap_or(usize::MAX);
            match waiting.next_if(|(name, _)| place_of(name) < Some(limit)) {
                Some((name, value)) => {
                    self.edits
                        .push((member.key().span().range(), self.name(name)));
                    self.value(member.value(), value);
                    last_kept = Some(member);
                }
                None => removed.push(member),
            }
        }
        let Some(last) = last_kept else { return };
        let end = last.value().span().end;
        for added in waiting {
            let text = self.separator(object, last) + &self.member(added, last.key().span().start);
            self.edits.push((end..end, text));
        }
        for &member in &removed {
            self.remove(member);
        }
        if removed.last().is_some_and(|it| it.key().span().start > end)
            && let Some(comma) = self.comma_after(end)
        {
            self.edits.push((comma..comma + 1, String::new()));
        }
    }

    /// With its comma, and with its lines if it has them to itself.
    fn remove(&mut self, member: Member<'_>) {
        let text = self.document.text();
        let (mut start, mut end) = (member.key().span().start, member.value().span().end);
        if let Some(comma) = self.comma_after(end) {
            end = comma + 1;
        }
        let before = text[..start].trim_end_matches([' ', '\t']);
        let after = text[end..].trim_start_matches([' ', '\t', '\r']);
        end = text.len() - after.len();
        if before.ends_with('\n') && after.starts_with('\n') {
            start = before.len();
            end += 1;
        }
        self.edits.push((start..end, String::new()));
    }

    fn comma_after(&self, offset: usize) -> Option<usize> {
        let rest = self.document.text()[offset..].trim_start();
        rest.starts_with(',')
            .then(|| self.document.text().len() - rest.len())
    }

    /// What goes between a member and its neighbour.
    fn separator(&self, object: Value<'_>, member: Member<'_>) -> String {
        let text = self.document.text();
        let start = member.key().span().start;
        let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
        let before = &text[line_start..start];
        if !text[object.span().start..].starts_with('{') {
            format!("{}{}", self.line_end(), " ".repeat(before.chars().count()))
        } else if before.trim().is_empty() {
            format!(",{}{before}", self.line_end())
        } else {
            ", ".to_owned()
        }
    }

    fn member(&self, (name, value): &(String, Json), beside: usize) -> String {
        format!(
            "{}: {}",
            self.name(name),
            self.spelled(value, self.margin_at(beside))
        )
    }

    /// A string as the one that it replaces is written in YAML: bare, or in single quotes.
    fn in_same_quotes(&self, old: Value<'_>, new: &str) -> Option<String> {
        let (content, written) = (old.as_str()?, &self.document.text()[old.span().range()]);
        if written == format!("'{content}'") && !new.contains(['\'', '\n']) {
            return Some(format!("'{new}'"));
        }
        let reads_back = |bare: Document| bare.root().as_str() == Some(new);
        let can_be_bare = !new.contains([',', '[', ']', '{', '}'])
            && Document::parse_yaml(new).is_ok_and(reads_back);
        (written == content && can_be_bare).then(|| new.to_owned())
    }

    fn name(&self, name: &str) -> String {
        self.spelled(&name.into(), "")
    }

    /// Any language but JSON gets it on one line.
    fn spelled(&self, value: &Json, margin: &str) -> String {
        let inline = value.to_string();
        let language = Language::of(self.document.syntax());
        if language != Language::Json {
            let spelled = language.syntax().spell_value(value);
            // Inside brackets these would end a string that has no quotes.
            let needs_quotes =
                matches!(value, Json::String(text) if text.contains([',', '[', ']', '{', '}']));
            return match spelled {
                Some(spelled) if !needs_quotes => spelled,
                _ => inline,
            };
        }
        if inline.len() <= LONGEST_INLINE {
            return inline;
        }
        format!("{value:#}").replace('\n', &format!("{}{margin}", self.line_end()))
    }

    fn margin_at(&self, offset: usize) -> &str {
        let text = self.document.text();
        let line = &text[text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    fn line_end(&self) -> &'static str {
        let first_line = self.document.text().split('\n').next().unwrap_or_default();
        if first_line.ends_with('\r') {
            "\r\n"
        } else {
            "\n"
        }
    }
}

#[cfg(test)]
mod tests {
    use schemascope_engine::document::Syntax;

    use super::*;

    #[test]
    fn only_what_changes_is_touched() {
        for (syntax, old, new, wanted) in [
            (
                Syntax::Json,
                "{\n  // why\n  \"id\": 1,\n  \"b\": [1.50]\n}",
                r#"{"$id": 1, "b": [1.50]}"#,
                "{\n  // why\n  \"$id\": 1,\n  \"b\": [1.50]\n}",
            ),
            (
                Syntax::Json,
                "{\r\n\t\"a\": 1\r\n}",
                r#"{"s": 0, "a": 1, "z": 2}"#,
                "{\r\n\t\"s\": 0,\r\n\t\"a\": 1,\r\n\t\"z\": 2\r\n}",
            ),
            (
                Syntax::Json,
                "{\n  \"a\": 1,\n  \"b\": 2,\n  \"c\": 3\n}",
                r#"{"a": 1}"#,
                "{\n  \"a\": 1\n}",
            ),
            (
                Syntax::Json,
                r#"{"a": 1, "b": 2}"#,
                r#"{"b": 3}"#,
                r#"{"b": 3}"#,
            ),
            (
                Syntax::Yaml,
                "# top\nid: a # own\nall:\n  - b: 1\n    c: 2\n",
                r#"{"$id": "a", "all": [{"k": 0, "b": 1}]}"#,
                "# top\n$id: a # own\nall:\n  - k: 0\n    b: 1\n",
            ),
        ] {
            let old = syntax.parse(old, Strictness::Lenient).unwrap();
            let new = Json::from(Document::parse_json(new).unwrap().root());
            assert_eq!(patched(&old, &new).unwrap(), wanted);
        }
    }

    #[test]
    fn a_change_behind_an_alias_is_refused() {
        let old = Document::parse_yaml("a: &x {b: 1}\nc: *x\n").unwrap();
        let new = Document::parse_json(r#"{"a": {"b": 2}, "c": {"b": 1}}"#).unwrap();
        assert_eq!(patched(&old, &new.root().into()), None);
    }
}
