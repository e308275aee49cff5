//! JSON's tokens, and a reading of them that never fails, for text that is still being typed.

use std::ops::Range;

use schemascope_engine::document::MAX_DEPTH;
use schemascope_engine::{Document, Json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Punctuation(u8),
    /// It may lack its closing quote, and then ends with its line.
    String,
    /// A number, a literal or a bare word.
    Word,
    Comment,
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = at
            + bytes[at..]
                .iter()
                .position(|byte| !byte.is_ascii_whitespace())?;
        let rest = &text[start..];
        let (token, length) = match bytes[start] {
            mark @ (b'{' | b'}' | b'[' | b']' | b',' | b':') => (Token::Punctuation(mark), 1),
            b'"' => (Token::String, string_length(rest)),
            _ if rest.starts_with("//") => (
                Token::Comment,
                rest.find(['\r', '\n']).unwrap_or(rest.len()),
            ),
            _ if rest.starts_with("/*") => (
                Token::Comment,
                rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
            ),
            _ => (
                Token::Word,
                rest.bytes()
                    .skip(1)
                    .take_while(|it| !it.is_ascii_whitespace() && !b"{}[],:\"/".contains(it))
                    .count()
                    + 1,
            ),
        };
        at = start + length;
        Some((token, start..at))
    })
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\r' | b'\n' => return at,
            b'"' if !is_escaped => return at + 1,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    text.len()
}

fn scalar(token: Token, written: &str) -> Json {
    match token {
        Token::String if !written.contains('\\') => written.trim_matches('"').into(),
        _ => Document::parse_json(written)
            .map_or_else(|_| written.trim_matches('"').into(), |it| it.root().into()),
    }
}

/// An open container, and in an object the name that still waits for its value.
type Open = (Json, Option<String>);

fn add(stack: &mut [Open], value: Json) {
    match stack.last_mut() {
        Some((Json::Array(items), _)) => items.push(value),
        Some((Json::Object(members), waiting)) => {
            members.extend(waiting.take().map(|name| (name, value)))
        }
        _ => {}
    }
}

/// The value that the text comes closest to. Missing commas, values and closers are supplied.
pub(super) fn repair(text: &str) -> Json {
    let mut stack: Vec<Open> = vec![(Json::Array(Vec::new()), None)];
    let close = |stack: &mut Vec<Open>| {
        if matches!(stack.last(), Some((_, Some(_)))) {
            add(stack, Json::Null);
        }
        let closed = stack.pop().map_or(Json::Null, |(container, _)| container);
        add(stack, closed);
    };
    let mut tokens = tokens(text)
        .filter(|(token, _)| *token != Token::Comment)
        .peekable();
    while stack.len() < MAX_DEPTH
        && let Some((token, range)) = tokens.next()
    {
        let is_in_object = matches!(stack.last(), Some((Json::Object(_), _)));
        match token {
            Token::Punctuation(b'{') => stack.push((Json::object([]), None)),
            Token::Punctuation(b'[') => stack.push((Json::Array(Vec::new()), None)),
            Token::Punctuation(b'}' | b']') if stack.len() > 1 => close(&mut stack),
            Token::Punctuation(b',') if is_in_object => add(&mut stack, Json::Null),
            Token::Punctuation(_) | Token::Comment => {}
            Token::String | Token::Word => {
                let value = scalar(token, &text[range.clone()]);
                let has_colon = tokens
                    .peek()
                    .is_some_and(|(next, _)| *next == Token::Punctuation(b':'));
                let follows_colon = text[..range.start].trim_end().ends_with(':');
                if is_in_object && (has_colon || !follows_colon) {
                    add(&mut stack, Json::Null);
                    let name = if let Json::String(name) = value {
                        name
                    } else {
                        value.to_string()
                    };
                    if let Some((_, waiting)) = stack.last_mut() {
                        *waiting = Some(name.clone());
                    }
                } else {
                    add(&mut stack, value);
                }
            }
        }
    }
    while stack.len() > 1 {
        close(&mut stack);
    }
    match stack.pop() {
        Some((Json::Array(values), _)) => values.into_iter().next().unwrap_or(Json::Null),
        _ => Json::Null,
    }
}
