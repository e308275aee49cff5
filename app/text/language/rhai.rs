//! Scripts in the editor. They hold no value, so there is nothing to complete.

use super::{Definition, Language};

pub(super) const DEFINITION: Definition = Definition {
    language: Language::Rhai,
    syntax: None,
    grammar: include_str!("../../../assets/syntaxes/rhai.sublime-syntax"),
    comment: "//",
    completes_after_separator: false,
    has_blocks: false,
    carried_over: super::json::carried_over,
    mark_caret: |_, _| None,
};
