//! Strings that a pattern is likely to match.

use regex_syntax::hir::ClassUnicode;

use super::{Ast, Pattern};
use crate::stack::deep;

const READABLE: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_-./: ";
const VARIANTS: usize = 4;
const MAX_STEPS: usize = 40_000;
/// An example longer than this says less than its pattern.
const LONGEST_EXAMPLE: usize = 50;

/// A short string that the pattern does match.
pub(super) fn example(pattern: &Pattern) -> Option<String> {
    let shortest = samples(pattern, 0, 0, |_| {}).into_iter().next()?;
    // With some of the optional parts it reads more like a real value.
    let longer = samples(pattern, shortest.chars().count() + 3, 0, |_| {});
    let is_fit = |text: &String| {
        !text.trim().is_empty()
            && text.len() <= LONGEST_EXAMPLE
            && !text.contains(char::is_control)
            && pattern.is_match(text) == Ok(true)
    };
    longer.into_iter().find(is_fit)
}

/// Several tries at a match of about this length. Another `offset` gives other strings. `spend` is
/// told the steps that each took.
pub(crate) fn samples(
    pattern: &Pattern,
    length: usize,
    offset: usize,
    mut spend: impl FnMut(usize),
) -> Vec<String> {
    let mut found = Vec::new();
    for variant in offset..offset + VARIANTS {
        let mut write = |slack| {
            let mut writer = Writer {
                text: String::new(),
                captures: Vec::new(),
                variant,
                slack,
                steps: 0,
            };
            writer.write(pattern.ast());
            spend(writer.steps);
            writer.text
        };
        let shortest = write(0);
        let missing = length.saturating_sub(shortest.chars().count());
        let texts = if missing > 0 {
            [write(missing), shortest]
        } else {
            [shortest, write(2)]
        };
        for text in texts {
            if !found.contains(&text) {
                found.push(text);
            }
        }
    }
    found
}

struct Writer<'a> {
    text: String,
    /// Each group that was met, and what it last wrote.
    captures: Vec<(&'a Ast, String)>,
    /// Which alternative and which character to take.
    variant: usize,
    /// How many more characters optional repetitions should add.
    slack: usize,
    steps: usize,
}

impl<'a> Writer<'a> {
    fn is_full(&self) -> bool {
        self.steps > MAX_STEPS || self.text.len() > MAX_STEPS
    }

    fn write(&mut self, ast: &'a Ast) {
        self.steps += 1;
        match ast {
            _ if self.is_full() => {}
            Ast::Literal(character) => self.text.push(*character),
            Ast::Class(class) => self.text.extend(member_of(class, self.variant)),
            Ast::Sequence(parts) => deep(|| {
                for part in parts {
                    self.write(part);
                }
            }),
            Ast::Choice(parts) => {
                let chosen = parts.get(self.variant % parts.len().max(1));
                if let Some(part) = chosen {
                    deep(|| self.write(part));
                }
            }
            Ast::Capture(inner) => self.capture(inner),
            Ast::Repeat {
                inner, least, most, ..
            } => self.repeat(inner, *least, most.unwrap_or(u32::MAX)),
            // Writing out what must lie ahead satisfies patterns that demand one of each kind of
            // character.
            Ast::Look {
                opener: "?=" | "?<=",
                inner,
            } if self.variant % 2 == 1 => deep(|| self.write(inner)),
            Ast::BackReference { groups, .. } => {
                let captured = groups
                    .first()
                    .and_then(|number| self.captures.get(number - 1));
                self.text += captured.map_or("", |it| &it.1);
            }
            _ => {}
        }
    }

    fn capture(&mut self, inner: &'a Ast) {
        let index = self
            .captures
            .iter()
            .position(|it| std::ptr::eq(it.0, inner))
            .unwrap_or_else(|| {
                self.captures.push((inner, String::new()));
                self.captures.len() - 1
            });
        let start = self.text.len();
        deep(|| self.write(inner));
        self.captures[index].1 = self.text[start..].to_owned();
    }

    fn repeat(&mut self, inner: &'a Ast, least: u32, most: u32) {
        for count in 0..most {
            if self.is_full() || count >= least && self.slack == 0 {
                break;
            }
            let start = self.text.len();
            if count < least {
                deep(|| self.write(inner));
                continue;
            }
            let slack = self.slack;
            self.slack -= 1;
            deep(|| self.write(inner));
            self.slack = slack.saturating_sub(self.text[start..].chars().count().max(1));
        }
    }
}

fn member_of(class: &ClassUnicode, variant: usize) -> Option<char> {
    let ranges = class.ranges();
    let contains = |character: &char| {
        ranges
            .get(ranges.partition_point(|it| it.end() < *character))
            .is_some_and(|it| it.start() <= *character)
    };
    let readable = READABLE.chars().filter(contains).cycle().nth(variant);
    let others = ranges.iter().flat_map(|it| it.start()..=it.end());
    readable
        .or_else(|| {
            others
                .clone()
                .filter(|it| !it.is_control())
                .cycle()
                .nth(variant)
        })
        .or_else(|| others.clone().next())
}
