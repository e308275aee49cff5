//! What can still be made out of a text that does not parse: the names at its top, which tell what
//! it was meant to be.

use schemascope_engine::Json;
use schemascope_engine::document::Syntax;

/// An object with those names and their strings. Objects and arrays stand in for their own kind.
pub(super) fn outline(text: &str, syntax: Syntax) -> Json {
    let is_block = syntax == Syntax::Yaml && !text.trim_start().starts_with(['{', '[']);
    let members = if is_block {
        block_members(text)
    } else {
        flow_members(text)
    };
    let mut object = Json::object([]);
    for (name, value) in members.into_iter().take(200) {
        object.set(name, value);
    }
    if text.trim_start().starts_with('[') {
        Json::from_iter([object])
    } else {
        object
    }
}

fn some_object() -> Json {
    Json::object([("", true.into())])
}

fn some_array() -> Json {
    Json::from_iter([true])
}

fn block_members(text: &str) -> Vec<(&str, Json)> {
    let mut members = Vec::new();
    let mut lines = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .peekable();
    while let Some(line) = lines.next() {
        if line.starts_with([' ', '\t', '#', '-']) {
            continue;
        }
        let Some((name, rest)) = line.split_once(':') else {
            continue;
        };
        let is_list_below = lines
            .peek()
            .is_some_and(|next| next.trim_start().starts_with('-'));
        let value = match rest.trim_start().chars().next() {
            Some('[') => some_array(),
            None if is_list_below => some_array(),
            Some('{') | None => some_object(),
            Some(_) => unquoted(rest).into(),
        };
        members.push((unquoted(name), value));
    }
    members
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\''])
}

fn flow_members(text: &str) -> Vec<(&str, Json)> {
    let tokens = tokens(text);
    let mut members = Vec::new();
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        match (token, tokens.get(index + 1), tokens.get(index + 2)) {
            (Token::Sign('{'), ..) => depth += 1,
            (Token::Sign('}'), ..) => depth -= 1,
            (&Token::Word(name), Some(Token::Sign(':')), next) if depth <= 1 => {
                let value = match next {
                    Some(&Token::Word(text)) => text.into(),
                    Some(Token::Sign('[')) => some_array(),
                    _ => some_object(),
                };
                members.push((name, value));
            }
            _ => {}
        }
    }
    members
}

enum Token<'t> {
    /// A string without its quotes, or a bare word.
    Word(&'t str),
    Sign(char),
}

/// A string ends with its line at the latest, so a lost quote spoils only that line.
fn tokens(text: &str) -> Vec<Token<'_>> {
    const MOST: usize = 200_000;
    let is_sign = |character: char| "{}[]:,".contains(character);
    let is_quote = |character: char| "\"'“”".contains(character);
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while tokens.len() < MOST
        && let Some(first) = rest.chars().next()
    {
        let after = &rest[first.len_utf8()..];
        if is_sign(first) {
            tokens.push(Token::Sign(first));
            rest = after;
        } else if is_quote(first) {
            let (content, following) = up_to_quote(after, if first == '“' { '”' } else { first });
            tokens.push(Token::Word(content));
            rest = following;
        } else {
            let end = rest.find(|it: char| is_sign(it) || is_quote(it) || it.is_whitespace());
            let (word, following) = rest.split_at(end.unwrap_or(rest.len()));
            tokens.push(Token::Word(word));
            rest = following;
        }
        rest = rest.trim_start();
    }
    tokens
}

fn up_to_quote(text: &str, quote: char) -> (&str, &str) {
    let mut is_escaped = false;
    for (offset, character) in text.char_indices() {
        if character == '\n' || character == quote && !is_escaped {
            return (&text[..offset], &text[offset + character.len_utf8()..]);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    (text, "")
}
