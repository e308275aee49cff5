//! Turns the place where the JSON parser stopped into the cause that a person would name.

use super::{Span, SyntaxError};

/// What the parser needed and did not find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    Value,
    Name,
    Colon,
    CommaOr(u8),
    End,
    StringEnd,
    CommentEnd,
    Escape,
    NoControl,
    Number,
    LessNesting,
}

/// Small enough to be returned in a register.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    wanted: Wanted,
    at: u32,
}

impl Failure {
    pub(super) fn new(wanted: Wanted, at: usize) -> Self {
        Self {
            wanted,
            at: at as u32,
        }
    }
}

#[cold]
pub(super) fn diagnose(text: &str, failure: Failure) -> SyntaxError {
    let (wanted, at) = (failure.wanted, failure.at as usize);
    let rest = &text[at..];
    let word = word_at(rest);
    let first = rest.chars().next();
    let span = Span::new(at, at + word.len().max(first.map_or(0, char::len_utf8)));
    let message = match (wanted, first) {
        (Wanted::LessNesting, _) => return SyntaxError::too_deep(text, span),
        (Wanted::StringEnd, _)
            if rest
                .lines()
                .next()
                .is_some_and(|line| line.contains(['“', '”'])) =>
        {
            "this string ends in a curly quote; JSON needs straight double quotes (\")".to_owned()
        }
        (Wanted::StringEnd, _) => {
            "this string has no closing quote on its line; write a line break as \\n".to_owned()
        }
        (Wanted::CommentEnd, _) => "this comment has no closing */".to_owned(),
        (Wanted::Escape, _) if rest.starts_with("\\u") => {
            "\\u must be followed by four hexadecimal digits".to_owned()
        }
        (Wanted::Escape, _) => {
            let escape: String = rest
                .chars()
                .take(2)
                .filter(|character| !character.is_control())
                .collect();
            format!("{escape} is not a JSON escape; write a backslash as \\\\")
        }
        (Wanted::NoControl, Some('\t')) => {
            "a tab inside a string must be written as \\t".to_owned()
        }
        (Wanted::NoControl, Some(control)) => {
            format!(
                "a control character inside a string must be written as \\u{:04x}",
                control as u32
            )
        }
        (Wanted::Value, None) if text.trim_start_matches('\u{FEFF}').trim().is_empty() => {
            return SyntaxError::empty(text);
        }
        (_, None) => {
            let end = text.trim_end().len();
            let message = format!("the text ends where {} should follow", expectation(wanted));
            return SyntaxError::new(
                text,
                Span::new(text.floor_char_boundary(end.saturating_sub(1)), end),
                message,
            );
        }
        (_, Some(first)) => foreign_syntax(wanted, first, word, rest)
            .unwrap_or_else(|| misplaced(text, at, wanted, first)),
    };
    SyntaxError::new(text, span, message)
}

fn word_at(text: &str) -> &str {
    let is_word = |character: char| character.is_alphanumeric() || "_$+-.".contains(character);
    let end = text
        .char_indices()
        .take(40)
        .take_while(|&(_, character)| is_word(character))
        .last();
    &text[..end.map_or(0, |(at, character)| at + character.len_utf8())]
}

fn expectation(wanted: Wanted) -> String {
    match wanted {
        Wanted::Name => "a property name in double quotes".to_owned(),
        Wanted::Colon => "a colon".to_owned(),
        Wanted::CommaOr(closing) => format!("a comma or {}", char::from(closing)),
        Wanted::End => "the end of the text".to_owned(),
        _ => "a value".to_owned(),
    }
}

/// Recognises what other languages and word processors write.
fn foreign_syntax(wanted: Wanted, first: char, word: &str, rest: &str) -> Option<String> {
    let wants_value = matches!(wanted, Wanted::Value | Wanted::Number);
    Some(match (first, word) {
        ('“' | '”' | '‘' | '’' | '„' | '«' | '»', _) => {
            format!("{first} is a curly quote; JSON needs straight double quotes (\")")
        }
        ('`', _) if rest.starts_with("```") => {
            "this is a Markdown fence; keep only the JSON inside it".to_owned()
        }
        ('`', _) => "JSON needs double quotes (\"), not back quotes".to_owned(),
        ('\'', _) => "JSON needs double quotes (\"), not single quotes".to_owned(),
        ('#', _) => {
            "# does not start a comment in JSON; if this is YAML, name the file .yaml".to_owned()
        }
        ('<', _) if rest.starts_with("<<<<<<<") => "this is a merge conflict marker".to_owned(),
        ('<', _) if wants_value => "this is HTML or XML, not JSON".to_owned(),
        ('\0', _) => "a NUL character; the file may be binary, or UTF-16 or UTF-32 text".to_owned(),
        _ if first.is_whitespace()
            || first.is_control()
            || matches!(first, '\u{200B}'..='\u{200F}' | '\u{FEFF}') =>
        {
            format!(
                "the invisible character U+{:04X} is not JSON white space; replace it with a space",
                first as u32
            )
        }
        (_, "") => return None,
        _ if wanted == Wanted::Name => format!("the property name {word} needs double quotes"),
        _ if !wants_value => return None,
        (_, "NaN" | "nan" | "Infinity" | "-Infinity" | "+Infinity" | "inf" | "-inf") => {
            format!("{word} is not a number that JSON can hold; write null or a string")
        }
        (_, "True" | "TRUE" | "False" | "FALSE") => {
            format!("{word} must be written {} in JSON", word.to_lowercase())
        }
        (_, "None" | "NULL" | "Null" | "nil" | "undefined") => {
            format!("{word} must be written null in JSON")
        }
        (_, "---" | "-") if rest[word.len()..].starts_with(char::is_whitespace) => {
            "this looks like YAML; name the file .yaml".to_owned()
        }
        ('0'..='9' | '-' | '+' | '.', _) => format!(
            "{word} is not a JSON number, which has no plus sign or leading zero, and digits on \
             both sides of its point"
        ),
        _ if rest[word.len()..].starts_with(": ") => {
            format!("{word} is not a JSON value; if this is YAML, name the file .yaml")
        }
        _ => format!("{word} is not a JSON value; a string needs double quotes"),
    })
}

fn misplaced(text: &str, at: usize, wanted: Wanted, found: char) -> String {
    let starts_value = matches!(found, '"' | '{' | '[' | '-' | '0'..='9' | 't' | 'f' | 'n');
    let starts_line = text[..at]
        .trim_end_matches([' ', '\t'])
        .ends_with(['\n', '\r']);
    match wanted {
        Wanted::End if starts_value && starts_line => {
            "a second value starts here; if this is JSON Lines, name the file .jsonl".to_owned()
        }
        Wanted::CommaOr(_) if starts_value => "a comma is missing before this".to_owned(),
        _ => format!("expected {}, found {found}", expectation(wanted)),
    }
}
