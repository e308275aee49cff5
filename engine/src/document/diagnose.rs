//! Turns the place where the JSON parser stopped into the cause that a person would name.

use super::{Span, Syntax, SyntaxError};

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
        (Wanted::StringEnd, _) if !rest.trim_end().contains(['\n', '\r']) => {
            "this string has no closing quote; the text ends inside it".to_owned()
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
        (_, Some(first)) => {
            let message = foreign_syntax(wanted, first, word, rest)
                .unwrap_or_else(|| misplaced(wanted, first));
            let mut error = SyntaxError::new(text, span, message);
            error.likely_syntax = likely_syntax(text, at, wanted);
            if let Some(likely) = error.likely_syntax {
                let sign = if likely == Syntax::JsonLines {
                    "a second value starts here"
                } else {
                    "this is not JSON"
                };
                error.message = format!("{sign}; the text looks like {}", likely.title());
            }
            return error;
        }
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
        ('#', _) => "# does not start a comment in JSON".to_owned(),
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

        ('0'..='9' | '-' | '+' | '.', _) => format!(
            "{word} is not a JSON number, which has no plus sign or leading zero, and digits on \
             both sides of its point"
        ),

        _ => format!("{word} is not a JSON value; a string needs double quotes"),
    })
}

fn starts_value(first: char) -> bool {
    matches!(first, '"' | '{' | '[' | '-' | '0'..='9' | 't' | 'f' | 'n')
}

/// What the text is, by its first line with content, if the parser stopped at `at`.
fn likely_syntax(text: &str, at: usize, wanted: Wanted) -> Option<Syntax> {
    let starts_line = text[..at]
        .trim_end_matches([' ', '\t'])
        .ends_with(['\n', '\r']);
    let mut lines = text
        .trim_start_matches('\u{FEFF}')
        .split(['\n', '\r'])
        .map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
    let is_key = |key: &str| {
        let is_plain = |it: char| it.is_alphanumeric() || "_-.$\"'/@".contains(it);
        !key.is_empty() && key.chars().all(is_plain)
    };
    let header = first.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    let is_header = header.is_some_and(|name| is_key(name.trim_matches(['[', ']'])));
    let assigns = |line: &str| {
        line.split_once('=')
            .is_some_and(|(key, _)| is_key(key.trim_end()))
    };
    let names = first
        .split_once(": ")
        .map(|(key, _)| key)
        .or(first.strip_suffix(':'));
    if assigns(first) || is_header && lines.take(100).any(assigns) {
        Some(Syntax::Toml)
    } else if names.is_some_and(is_key)
        || ["---", "- ", "%YAML"]
            .iter()
            .any(|it| first.starts_with(it))
    {
        Some(Syntax::Yaml)
    } else if wanted == Wanted::End && starts_line && text[at..].starts_with(starts_value) {
        Some(Syntax::JsonLines)
    } else {
        None
    }
}

fn misplaced(wanted: Wanted, found: char) -> String {
    match wanted {
        Wanted::CommaOr(_) if starts_value(found) => "a comma is missing before this".to_owned(),
        _ => format!("expected {}, found {found}", expectation(wanted)),
    }
}
