//! A finding in a few words, for a place where its value is already on show.

use super::phrasing::like_pattern;
use super::{Defect, Finding};
use crate::formats::Check;
use crate::kernel::keywords::{Measure, Op, Side, Types};
use crate::kernel::schema::{Schema, SchemaKeyword};
use crate::wording;

impl Finding {
    /// The message without its subject, such as `must be at least 1`. `schema` is the one that was
    /// evaluated.
    pub fn brief(&self, schema: &Schema) -> String {
        if let Some(near_miss) = self.near_miss() {
            return format!("did you mean {}?", near_miss.described());
        }
        if *self.defect() != Defect::Other || self.complaint.wish.is_some() {
            return self.demand(schema);
        }
        let keyword = self.keyword.map(|id| schema.keyword(id));
        keyword
            .filter(|&keyword| !has_own_words(keyword))
            .and_then(demand)
            .unwrap_or_else(|| self.complaint.statement.clone())
    }

    /// Like [`Self::brief`], and the same whatever the value is, so that errors can be grouped by
    /// it.
    pub fn demand(&self, schema: &Schema) -> String {
        match self.defect() {
            Defect::Missing(names) => {
                let names = wording::list_of(names, |name| wording::quoted(name), "and");
                format!("missing {names}")
            }
            Defect::Forbidden(_) => "not allowed".to_owned(),
            Defect::NotListed => "not an allowed value".to_owned(),
            Defect::Other => {
                let keyword = self.keyword.map(|id| schema.keyword(id));
                match (&self.complaint.wish, keyword) {
                    (Some(wish), _) => format!("must be {wish}"),
                    (None, Some(keyword)) => {
                        demand(keyword).unwrap_or_else(|| format!("fails \"{}\"", keyword.name()))
                    }
                    (None, None) => "not allowed".to_owned(),
                }
            }
        }
    }
}

/// A script's message may say more than the name of its format does.
fn has_own_words(keyword: SchemaKeyword<'_>) -> bool {
    matches!(keyword.op(), Op::Format(rule) if matches!(rule.0, Check::Scripted(_)))
}

enum Verb {
    Be,
    Have,
}

/// What an assertion wants, such as "must be at least 1", if that can be said without the value.
fn demand(keyword: SchemaKeyword<'_>) -> Option<String> {
    Some(match wish(keyword)? {
        (Verb::Be, what) => format!("must be {what}"),
        (Verb::Have, what) => format!("must have {what}"),
    })
}

/// The same as a clause, such as "that is at least 1".
pub(super) fn limit_in_words(keyword: SchemaKeyword<'_>) -> Option<String> {
    Some(match wish(keyword)? {
        (Verb::Be, what) => format!("that is {what}"),
        (Verb::Have, what) => format!("that has {what}"),
    })
}

fn wish(keyword: SchemaKeyword<'_>) -> Option<(Verb, String)> {
    let limit = || wording::literal(keyword.value());
    let what = match keyword.op() {
        Op::Type(rule) => Types::described(rule.allowed),
        Op::Bound(bound) => {
            let relation = match (bound.side, bound.is_exclusive()) {
                (Side::Lower, false) => "at least",
                (Side::Upper, false) => "at most",
                (Side::Lower, true) => "greater than",
                (Side::Upper, true) => "less than",
            };
            format!("{relation} {}", limit())
        }
        Op::MultipleOf(_) => format!("a multiple of {}", limit()),
        Op::Size(size) => {
            let relation = match size.side {
                Side::Lower => "at least",
                Side::Upper => "at most",
            };
            let noun = match size.measure {
                Measure::Characters => "character",
                Measure::Items => "item",
                Measure::Properties => "property",
            };
            return Some((
                Verb::Have,
                format!("{relation} {}", wording::counted(size.limit, noun)),
            ));
        }
        Op::Pattern(_) => format!("a string {}", like_pattern(keyword)?.0),
        Op::Format(_) => format!("a valid {}", keyword.value().as_str()?.escape_debug()),
        _ => return None,
    };
    Some((Verb::Be, what))
}
