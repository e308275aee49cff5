//! JSON values as block-style YAML.

use super::scalar::{self, Scalar};
use crate::document::{Json, string_literal};
use crate::stack::deep;

/// YAML allows a key without `?` up to 1,024 characters.
const LONGEST_SIMPLE_KEY: usize = 1000;

pub(in crate::document) fn write(value: &Json) -> String {
    let mut out = String::new();
    write_block(&mut out, value, 0);
    out
}

/// Writes a value whose first line is already indented, and ends the last line.
fn write_block(out: &mut String, value: &Json, indent: usize) {
    let margin = |out: &mut String, index: usize| {
        out.extend(std::iter::repeat_n(
            ' ',
            if index == 0 { 0 } else { indent },
        ))
    };
    match value {
        Json::Array(items) if !items.is_empty() => {
            for (index, item) in items.iter().enumerate() {
                margin(out, index);
                out.push_str("- ");
                deep(|| write_block(out, item, indent + 2));
            }
        }
        Json::Object(members) if !members.is_empty() => {
            for (index, (name, value)) in members.iter().enumerate() {
                margin(out, index);
                let key = scalar(name);
                out.push_str(&if key.len() > LONGEST_SIMPLE_KEY {
                    format!("? {key}\n{:indent$}", "")
                } else {
                    key
                });
                out.push_str(&if is_block(value) {
                    format!(":\n{:indent$}  ", "")
                } else {
                    ": ".to_owned()
                });
                deep(|| write_block(out, value, indent + 2));
            }
        }
        Json::String(text) if indent > 0 && can_be_literal(text) => {
            out.push_str(if text.ends_with('\n') { "|\n" } else { "|-\n" });
            for line in text.lines() {
                let indent = if line.is_empty() { 0 } else { indent };
                *out += &format!("{:indent$}{line}\n", "");
            }
        }
        Json::String(text) => *out += &(scalar(text) + "\n"),
        other => *out += &format!("{other}\n"),
    }
}

/// Whether it has several lines, which a literal block keeps as they are.
fn can_be_literal(text: &str) -> bool {
    let is_plain =
        |it: char| it == '\n' || it == ' ' || it.is_ascii_graphic() || it.is_alphanumeric();
    text.contains('\n')
        && text.chars().all(is_plain)
        && !text.starts_with([' ', '\n'])
        && !text.ends_with("\n\n")
        && text.lines().all(|line| !line.ends_with(' '))
}

fn is_block(value: &Json) -> bool {
    matches!(value, Json::Array(items) if !items.is_empty())
        || matches!(value, Json::Object(members) if !members.is_empty())
}

fn scalar(text: &str) -> String {
    // YAML 1.1 readers are still common, and take these for booleans.
    let is_old_boolean = ["y", "n", "yes", "no", "on", "off"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word));
    let is_plain = text.starts_with(|first: char| first.is_alphabetic() || "$_/".contains(first))
        && text
            .chars()
            .all(|it| it.is_alphanumeric() || it.is_ascii_graphic() || it == ' ')
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.contains(" #")
        && !is_old_boolean
        && scalar::resolve(text) == Scalar::String;
    if is_plain {
        return text.to_owned();
    }
    string_literal(text)
}
