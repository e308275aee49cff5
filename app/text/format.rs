//! Reformatting JSON, and converting between languages.

use schemascope_engine::document::{Strictness, SyntaxError};
use schemascope_engine::{Document, Json};

use super::Language;
use super::patch::has_comments;
use super::repair::{Token, tokens};

/// Indents JSON afresh. Only white space changes, so key order, number spelling and comments stay.
pub(crate) fn format_json(text: &str, unit: &str) -> Result<String, SyntaxError> {
    Document::parse_json(text)?;
    let mut out = String::with_capacity(text.len() * 2);
    let (mut depth, mut previous, mut previous_end) = (0_usize, None, 0);
    for (token, range) in tokens(text) {
        let gap = &text[std::mem::replace(&mut previous_end, range.end)..range.start];
        let is_closer = matches!(token, Token::Punctuation(b'}' | b']'));
        depth -= usize::from(is_closer);
        let after_line_comment =
            previous.is_some_and(|(_, written): (Token, &str)| written.starts_with("//"));
        let separator = match (previous.map(|(token, _)| token), token) {
            (None, _) => "",
            _ if after_line_comment => "\n",
            (_, Token::Comment) | (Some(Token::Comment), Token::String | Token::Word)
                if !gap.contains('\n') =>
            {
                " "
            }
            (Some(Token::Punctuation(b'{' | b'[')), _) if is_closer => "",
            (Some(Token::Punctuation(b':')), _) if token != Token::Comment => " ",
            (_, Token::Punctuation(b',' | b':')) => "",
            _ => "\n",
        };
        out += separator;
        out.extend(std::iter::repeat_n(
            unit,
            if separator == "\n" { depth } else { 0 },
        ));
        out += &text[range.clone()];
        depth += usize::from(matches!(token, Token::Punctuation(b'{' | b'[')));
        previous = Some((token, &text[range]));
    }
    Ok(out + "\n")
}

pub(crate) struct Conversion {
    pub(crate) text: String,
    pub(crate) language: Language,
    /// What the new text lacks, in a word or three.
    pub(crate) loss: Option<&'static str>,
}

/// The same value as YAML if it is JSON, and otherwise as JSON.
pub(crate) fn convert(text: &str, from: Language) -> Result<Conversion, SyntaxError> {
    let document = from.syntax().parse(text, Strictness::Lenient)?;
    let language = if from == Language::Json {
        Language::Yaml
    } else {
        Language::Json
    };
    let loss = match (has_comments(&document), has_tags(&document)) {
        (true, true) => Some("comments and tags"),
        (true, false) => Some("comments"),
        (false, true) => Some("tags"),
        (false, false) => None,
    };
    let text = language.syntax().write(&Json::from(document.root()));
    Ok(Conversion {
        text: text.unwrap_or_default(),
        language,
        loss,
    })
}

fn has_tags(document: &Document) -> bool {
    let mut pending = vec![document.root()];
    while let Some(value) = pending.pop() {
        if value.dropped_tag().is_some() {
            return true;
        }
        pending.extend(value.children());
    }
    false
}
