//! The ways in which a change might be written into a text, neatest first. The caller takes the
//! first that reads back as the changed value, so none needs to know the syntax in full.

use std::ops::Range;

use super::change::Change;
use crate::document::{Json, Member, Value, string_literal};
use crate::lint::Edit;

const BLANK: [char; 2] = [' ', '\t'];

fn edit(range: Range<usize>, text: impl Into<String>) -> Edit {
    Edit {
        range,
        text: text.into(),
    }
}

pub(super) fn ways_to_write(change: &Change<'_>) -> Vec<Vec<Edit>> {
    match change {
        Change::Replace(value, new) => replacements(*value, new),
        Change::Rename(member, name) => replacements(member.key(), &name.as_str().into()),
        Change::Wrap(value) => wrappings(*value),
        Change::Remove(member) => removals(*member),
        Change::Add(object, name, value) => value
            .as_ref()
            .and_then(|it| additions(*object, name, it))
            .unwrap_or_default(),
    }
}

/// A scalar's own text, after any YAML anchor.
fn content(value: Value<'_>) -> Range<usize> {
    let span = value.span();
    let written = &value.document().text()[span.range()];
    match written.split_once(' ') {
        Some((anchor, rest)) if anchor.starts_with('&') => {
            span.end - rest.trim_start().len()..span.end
        }
        _ => span.range(),
    }
}

/// A string keeps the quotes that it has.
fn replacements(old: Value<'_>, new: &Json) -> Vec<Vec<Edit>> {
    let range = content(old);
    let written = &old.document().text()[range.clone()];
    let mut spellings = Vec::new();
    match new {
        Json::String(text) if written.starts_with('\'') => spellings.push(format!("'{text}'")),
        Json::String(text) if old.as_str().is_some() && !written.starts_with('"') => {
            let syntax = old.document().syntax();
            spellings.extend(if old.is_name() {
                Some(syntax.spell_name(text))
            } else {
                syntax.spell_value(new)
            });
        }
        _ => {}
    }
    spellings.push(new.to_string());
    spellings
        .into_iter()
        .map(|it| vec![edit(range.clone(), it)])
        .collect()
}

fn wrappings(value: Value<'_>) -> Vec<Vec<Edit>> {
    let (text, range) = (value.document().text(), content(value));
    let mut ways = vec![vec![
        edit(range.start..range.start, "["),
        edit(range.end..range.end, "]"),
    ]];
    if let Some(string) = value.as_str() {
        ways.push(vec![edit(range, format!("[{}]", string_literal(string)))]);
        return ways;
    }
    // A block of YAML becomes an item, and a table of TOML one of an array of tables.
    let mut as_item = vec![edit(range.start..range.start, "- ")];
    let line_starts = text[range.clone()]
        .match_indices('\n')
        .map(|(at, _)| range.start + at + 1);
    as_item.extend(line_starts.map(|at| edit(at..at, "  ")));
    ways.push(as_item);
    if let Some(length) = text[range.clone()].find(']') {
        let end = range.start + length;
        ways.push(vec![
            edit(range.start..range.start, "["),
            edit(end..end, "]"),
        ]);
    }
    ways
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |end| end + 1)
}

/// Before its line end.
fn line_end(text: &str, offset: usize) -> usize {
    offset
        + text[offset..]
            .find(['\r', '\n'])
            .unwrap_or(text.len() - offset)
}

fn removals(member: Member<'_>) -> Vec<Vec<Edit>> {
    let (value, text) = (member.value(), member.value().document().text());
    let span = value.span_with_name();
    let Some(object) = value.parent() else {
        return Vec::new();
    };
    let after = text[span.end..].trim_start_matches(BLANK);
    let has_comma = after.starts_with(',');
    let after = after
        .strip_prefix(',')
        .unwrap_or(after)
        .trim_start_matches(BLANK);
    let end = text.len() - after.len();
    let start = line_start(text, span.start);
    let mut ranges = Vec::new();
    if end == line_end(text, end) && !text[start..span.start].contains([':', '=', '{', '-']) {
        ranges.push(
            start
                ..text[end..]
                    .find('\n')
                    .map_or(text.len(), |length| end + length + 1),
        );
    }
    ranges.push(
        span.start..if has_comma || after.starts_with(['#', '/']) {
            end
        } else {
            span.end
        },
    );
    // The first key of a YAML list's item leaves its dash to the next.
    let next = object
        .members()
        .map(|it| it.key().span().start)
        .find(|&at| at > span.start);
    if let Some(next) = next
        && text
            .get(span.end..next)
            .is_some_and(|gap| gap.trim().is_empty())
    {
        ranges.insert(ranges.len() - 1, span.start..next);
    }
    let mut ways = Vec::new();
    let previous = object
        .children()
        .map(|it| it.span().end)
        .filter(|&at| at <= span.start)
        .max();
    let comma = previous.and_then(|at| {
        text[at..span.start]
            .trim_start()
            .starts_with(',')
            .then(|| text[at..].find(',').map(|it| at + it))?
    });
    for range in ranges {
        match comma {
            Some(at)
                if !has_comma
                    && text[at + 1..range.start.max(at + 1)]
                        .trim_matches(BLANK)
                        .is_empty() =>
            {
                ways.push(vec![edit(at..range.end, "")])
            }
            Some(at) if !has_comma => ways.push(vec![edit(at..at + 1, ""), edit(range, "")]),
            _ => ways.push(vec![edit(range, "")]),
        }
    }
    if object.len() == 1 {
        ways.push(vec![edit(span.range(), "{}")]);
    }
    ways
}

fn additions(object: Value<'_>, name: &str, value: &Json) -> Option<Vec<Vec<Edit>>> {
    let (text, syntax) = (object.document().text(), object.document().syntax());
    let pair = format!(
        "{}{}{}",
        syntax.spell_name(name),
        syntax.separator(),
        syntax.spell_value(value)?
    );
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let insert = |at: usize, new: String| edit(at..at, new);
    let span = object.span();
    let has_braces = text[content(object)].starts_with('{');
    let mut ways = Vec::new();
    // In TOML the last members may be tables of their own, which nothing can follow.
    let is_header = |member: &Member<'_>| {
        text[line_start(text, member.key().span().start)..]
            .trim_start()
            .starts_with('[')
            && !has_braces
    };
    if let Some(last) = object.members().rfind(|it| !is_header(it)) {
        let (start, end) = (
            last.key().span().start,
            last.value().span().end.max(last.key().span().end),
        );
        let lead = &text[line_start(text, start)..start];
        let margin = if lead.trim().is_empty() {
            lead.to_owned()
        } else {
            " ".repeat(lead.len())
        };
        let on_its_line = insert(line_end(text, end), format!("{newline}{margin}{pair}"));
        if !has_braces {
            ways.push(vec![on_its_line]);
        } else if lead.trim().is_empty() && on_its_line.range.start == end {
            ways.push(vec![insert(end, format!(",{}", on_its_line.text))]);
        } else if lead.trim().is_empty() {
            ways.push(vec![insert(end, ",".to_owned()), on_its_line.clone()]);
            ways.push(vec![on_its_line]);
        }
        ways.push(vec![insert(end, format!(", {pair}"))]);
    }
    if has_braces {
        ways.push(vec![insert(content(object).start + 1, pair)]);
    } else {
        ways.push(vec![insert(
            line_end(text, span.start),
            format!("{newline}{pair}"),
        )]);
        ways.push(vec![insert(span.start, format!("{pair}{newline}"))]);
    }
    Some(ways)
}
