//! Builds fixes that keep a text's layout and comments. Each gives `None` where the text's form
//! makes it unsafe.

use std::ops::Range;

use super::{Edit, Fix, NewName};
use crate::document::{Json, Member, Span, Syntax, Value, string_literal};
use crate::wording::quoted;

const BLANK: [char; 2] = [' ', '\t'];

fn single(label: String, range: Range<usize>, text: String) -> Fix {
    Fix {
        label,
        edits: vec![Edit { range, text }],
        new_name: None,
    }
}

/// Notes the name that a fix puts beside or in place of `key`, so that two fixes do not make it
/// twice.
fn naming(fix: Fix, key: Value<'_>, name: &str) -> Fix {
    let object = if key.is_name() { key.parent() } else { None };
    Fix {
        new_name: NewName::in_object(object, name),
        ..fix
    }
}

/// A value's own text. What a YAML alias or merge key brought in is written elsewhere, and has
/// none.
fn written(value: Value<'_>) -> Option<&str> {
    let (span, outer) = (value.span(), value.parent()?.span());
    if span.start < outer.start || span.end > outer.end {
        return None;
    }
    value.document().text().get(span.range())
}

/// Whether a container is laid out by indentation rather than brackets.
fn is_block(container: Value<'_>) -> bool {
    !container
        .document()
        .text()
        .get(container.span().start..)
        .is_some_and(|it| it.starts_with(['[', '{']))
}

/// Where the line starts, if only these characters come before the offset on it.
fn line_start(text: &str, offset: usize, lead: &[char]) -> Option<usize> {
    let before = text.get(..offset)?.trim_end_matches(lead);
    (before.is_empty() || before.ends_with('\n')).then_some(before.len())
}

/// Another string, in the quotes that this one has.
fn respelled(string: Value<'_>, new: &str) -> Option<String> {
    let (old, text) = (string.as_str()?, written(string)?);
    let is_plain = || {
        new.starts_with(|it: char| it.is_ascii_alphabetic() || "$^".contains(it))
            && !new.ends_with(':')
    };
    if text == string_literal(old) {
        Some(string_literal(new))
    } else if text == format!("'{old}'") {
        Some(format!("'{new}'"))
    } else {
        (text == old && is_plain() && !new.contains([' ', ','])).then(|| new.to_owned())
    }
}

pub(super) fn replace_string(string: Value<'_>, new: &str) -> Option<Fix> {
    Some(naming(
        single(
            format!("Change to {}", quoted(new)),
            string.span().range(),
            respelled(string, new)?,
        ),
        string,
        new,
    ))
}

pub(super) fn rename(key: Value<'_>, new: &str) -> Option<Fix> {
    if key.parent()?.get(new).is_some() {
        return None;
    }
    let text = respelled(key, new)?;
    Some(naming(
        single(
            format!("Rename to {}", quoted(new)),
            key.span().range(),
            text,
        ),
        key,
        new,
    ))
}

/// Turns `$ref: x` into `allOf: [{$ref: x}]`.
pub(super) fn wrap_in_all_of(reference: Member<'_>) -> Option<Fix> {
    let (key, target) = (written(reference.key())?, written(reference.value())?);
    let span = reference.value().span_with_name();
    let between = reference
        .key()
        .document()
        .text()
        .get(reference.key().span().end..reference.value().span().start)?;
    let survives_brackets =
        target.starts_with(['"', '\'']) || !target.contains([',', '[', ']', '{', '}', '*']);
    let all_of = respelled(reference.key(), "allOf")?;
    (between.trim() == ":"
        && survives_brackets
        && !target.contains('\n')
        && !target.starts_with(['|', '>']))
    .then(|| {
        single(
            "Move \"$ref\" into \"allOf\"".to_owned(),
            span.range(),
            format!("{all_of}: [{{{key}: {target}}}]"),
        )
    })
    .map(|fix| naming(fix, reference.key(), "allOf"))
}

/// The text to delete so that a container loses one of its children, though never its only one.
fn removal(child: Value<'_>) -> Option<Range<usize>> {
    let (parent, text, span) = (
        child.parent()?,
        child.document().text(),
        child.span_with_name(),
    );
    if parent.len() <= 1 || written(child).is_none() {
        return None;
    }
    let own = text.get(span.range())?;
    if child.document().is_yaml() && own.contains(['&', '*', '\n']) {
        return None;
    }
    if is_block(parent) {
        let lead = text[..span.start].trim_end_matches(BLANK);
        let marker = if parent.is_array() {
            lead.strip_suffix('-')?.len()
        } else {
            span.start
        };
        let rest = text[span.end..].trim_start_matches([' ', '\t', '\r']);
        let rest = if rest.is_empty() {
            rest
        } else {
            rest.strip_prefix('\n')?
        };
        return Some(line_start(text, marker, &BLANK)?..text.len() - rest.len());
    }
    let index = parent.index_of(child.id());
    let sibling = |index: usize| {
        let member = || parent.members().nth(index).map(Member::value);
        parent
            .item(index)
            .or_else(member)
            .map(Value::span_with_name)
    };
    let is_comma = |gap: Span| text.get(gap.range()).is_some_and(|gap| gap.trim() == ",");
    match sibling(index + 1) {
        Some(next) => is_comma(Span::new(span.end, next.start)).then_some(span.start..next.start),
        None => sibling(index - 1)
            .filter(|it| is_comma(Span::new(it.end, span.start)))
            .map(|it| it.end..span.end),
    }
}

pub(super) fn remove(child: Value<'_>, label: String) -> Option<Fix> {
    Some(single(label, removal(child)?, String::new()))
}

/// Makes a string of a number or a boolean, as it is written.
pub(super) fn quote(scalar: Value<'_>) -> Option<Fix> {
    let text = written(scalar).filter(|it| !it.starts_with(['&', '*', '!']))?;
    let mut others = scalar.parent()?.items();
    if others.any(|it| it.as_str() == Some(text)) {
        return None;
    }
    Some(single(
        format!("Put {text} in quotes"),
        scalar.span().range(),
        string_literal(text),
    ))
}

/// Moves a property out of its object, to just before that object's name.
pub(super) fn move_out(member: Member<'_>) -> Option<Fix> {
    let holder = member.value().parent()?.as_member()?;
    let outer = holder
        .value()
        .parent()
        .filter(|outer| outer.get(member.name()).is_none())?;
    written(holder.key())?;
    let (text, at) = (outer.document().text(), holder.key().span().start);
    let moved = text
        .get(member.value().span_with_name().range())
        .filter(|it| !it.contains('\n'))?;
    let newline = |start: usize| {
        if text[..start].ends_with("\r\n") {
            "\r\n"
        } else {
            "\n"
        }
    };
    let separator = if is_block(outer) {
        let start = line_start(text, at, &[' ', '-'])?;
        format!("{}{}", newline(start), " ".repeat(at - start))
    } else {
        line_start(text, at, &BLANK).map_or(", ".to_owned(), |start| {
            format!(",{}{}", newline(start), &text[start..at])
        })
    };
    let range = removal(member.value()).filter(|range| range.start > at)?;
    let edits = vec![
        Edit {
            range: at..at,
            text: format!("{moved}{separator}"),
        },
        Edit {
            range,
            text: String::new(),
        },
    ];
    let label = format!("Move out of {}", quoted(holder.name()));
    Some(naming(
        Fix {
            label,
            edits,
            new_name: None,
        },
        holder.key(),
        member.name(),
    ))
}

/// Adds an item, spelled as given, at the end of a list.
pub(super) fn append(list: Value<'_>, item: &str, label: String) -> Option<Fix> {
    let last = list.items().next_back()?;
    written(list)?;
    written(last).filter(|text| !text.contains('\n'))?;
    let (text, span) = (list.document().text(), last.span());
    if !is_block(list) {
        return Some(single(label, span.end..span.end, format!(", {item}")));
    }
    let lead = &text[line_start(text, span.start, &[' ', '-'])?..span.start];
    let end = text[span.end..]
        .find(['\r', '\n'])
        .map_or(text.len(), |length| span.end + length);
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    (lead.matches('-').count() == 1)
        .then(|| single(label, end..end, format!("{newline}{lead}{item}")))
}

/// Puts another property in this one's place, on one line.
pub(super) fn replace_member(
    member: Member<'_>,
    name: &str,
    value: &Json,
    label: String,
) -> Option<Fix> {
    let (document, span) = (member.value().document(), member.value().span_with_name());
    written(member.value())?;
    let old = document.text().get(span.range())?.trim_end();
    // A comment or an anchor in it would be lost.
    if may_have_comment(old) || old.contains(['&', '*']) {
        return None;
    }
    let text = format!(
        "{}: {}",
        respelled(member.key(), name)?,
        on_one_line(value, document.syntax())
    );
    let range = span.start..span.start + old.len();
    Some(naming(single(label, range, text), member.key(), name))
}

/// The `#` of a fragment and the `//` of a URI have something else before them.
fn may_have_comment(text: &str) -> bool {
    let follows_a_space = |at: usize| text[..at].ends_with(char::is_whitespace);
    text.match_indices('#').any(|(at, _)| follows_a_space(at))
        || text
            .match_indices("//")
            .any(|(at, _)| !text[..at].ends_with(':'))
}

fn on_one_line(value: &Json, syntax: Syntax) -> String {
    match value {
        Json::Array(items) => {
            let items: Vec<String> = items.iter().map(|item| on_one_line(item, syntax)).collect();
            format!("[{}]", items.join(", "))
        }
        Json::Object(members) => {
            let spell = |(name, value): &(String, Json)| {
                format!(
                    "{}: {}",
                    syntax.spell_name(name),
                    on_one_line(value, syntax)
                )
            };
            format!(
                "{{{}}}",
                members.iter().map(spell).collect::<Vec<_>>().join(", ")
            )
        }
        Json::String(word) if word.chars().all(|it| it.is_ascii_alphabetic()) => syntax
            .spell_value(value)
            .unwrap_or_else(|| value.to_string()),
        _ => value.to_string(),
    }
}

/// One fix with the edits of both, unless they overlap.
pub(super) fn joined(mut first: Fix, second: Fix) -> Option<Fix> {
    first.edits.extend(second.edits);
    first.edits.sort_by_key(|edit| edit.range.start);
    let are_apart = first
        .edits
        .windows(2)
        .all(|pair| pair[0].range.end <= pair[1].range.start);
    are_apart.then_some(first)
}
