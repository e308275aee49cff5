//! Patterns with back-references, matched as ECMA-262 describes it.
//!
//! The crates that can bound their work give captures another meaning: they keep them from one
//! round of a repetition to the next, and read a look-behind forwards.

use std::ops::Range;

use regex_syntax::hir::ClassUnicode;

use super::machine::MAX_STEPS;
use super::{Ast, classes};
use crate::stack::deep;

/// Each round of a repeated group holds some stack until the match ends.
const MAX_OPEN_ROUNDS: usize = 100_000;

/// A pattern whose groups know their numbers.
pub(super) struct Recaller {
    root: Part,
    group_count: usize,
}

enum Part {
    Character(ClassUnicode),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Capture(usize, Box<Part>),
    Repeat(Box<Repeat>),
    Look {
        way: Way,
        must_match: bool,
        inner: Box<Part>,
    },
    BackReference {
        groups: Vec<usize>,
        ignores_case: bool,
    },
    Start,
    End,
    WordBoundary {
        is_wanted: bool,
    },
}

struct Repeat {
    inner: Part,
    least: usize,
    most: usize,
    is_lazy: bool,
    /// The groups inside it, which each round starts without.
    groups: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Forwards,
    Backwards,
}

impl Recaller {
    pub(super) fn new(ast: &Ast) -> Self {
        let mut group_count = 1;
        let root = Part::of(ast, &mut group_count);
        Self { root, group_count }
    }

    /// `None` if it needs too many steps.
    pub(super) fn is_match(&self, text: &str) -> Option<bool> {
        let mut search = Search {
            text: text.chars().collect(),
            captures: vec![None; self.group_count],
            // One pass over the text is no backtracking, however long it is.
            steps_left: MAX_STEPS + 8 * text.len(),
            open_rounds: 0,
        };
        let found = (0..=search.text.len())
            .any(|start| search.run(&self.root, Way::Forwards, start, &mut |_, _| true));
        (search.steps_left > 0).then_some(found)
    }
}

impl Part {
    fn of(ast: &Ast, next_group: &mut usize) -> Self {
        let mut all = |parts: &[Ast]| parts.iter().map(|it| Self::of(it, next_group)).collect();
        match ast {
            Ast::Literal(it) => Self::Character(classes::between(*it as u32, *it as u32)),
            Ast::Class(set) => Self::Character(set.clone()),
            Ast::Sequence(parts) => match &parts[..] {
                [only] => Self::of(only, next_group),
                _ => Self::Sequence(all(parts)),
            },
            Ast::Choice(options) => Self::Choice(all(options)),
            Ast::Capture(inner) => {
                let group = *next_group;
                *next_group += 1;
                Self::Capture(group, Box::new(Self::of(inner, next_group)))
            }
            Ast::Repeat {
                inner,
                least,
                most,
                is_lazy,
            } => {
                let first_group = *next_group;
                Self::Repeat(Box::new(Repeat {
                    inner: Self::of(inner, next_group),
                    least: *least as usize,
                    most: most.map_or(usize::MAX, |most| most as usize),
                    is_lazy: *is_lazy,
                    groups: first_group..*next_group,
                }))
            }
            Ast::Look { opener, inner } => Self::Look {
                way: if opener.contains('<') {
                    Way::Backwards
                } else {
                    Way::Forwards
                },
                must_match: opener.ends_with('='),
                inner: Box::new(Self::of(inner, next_group)),
            },
            Ast::BackReference {
                groups,
                ignores_case,
            } => Self::BackReference {
                groups: groups.clone(),
                ignores_case: *ignores_case,
            },
            Ast::Start => Self::Start,
            Ast::End => Self::End,
            Ast::WordBoundary => Self::WordBoundary { is_wanted: true },
            Ast::NotWordBoundary => Self::WordBoundary { is_wanted: false },
        }
    }
}

struct Search {
    text: Vec<char>,
    captures: Vec<Option<Range<usize>>>,
    steps_left: usize,
    open_rounds: usize,
}

/// Whether the rest of the pattern matches from a place.
type Rest<'r> = &'r mut dyn FnMut(&mut Search, usize) -> bool;

impl Search {
    /// Whether the part and then the rest match from here. If not, the captures are as they were.
    fn run(&mut self, part: &Part, way: Way, at: usize, rest: Rest<'_>) -> bool {
        if !self.spend(1) {
            return false;
        }
        deep(|| match part {
            Part::Character(set) => self.step(set, way, at).is_some_and(|next| rest(self, next)),
            Part::Sequence(parts) => self.sequence(parts, way, at, rest),
            Part::Choice(options) => options.iter().any(|it| self.run(it, way, at, rest)),
            Part::Capture(group, inner) => self.run(inner, way, at, &mut |search, end| {
                let earlier = search.captures[*group].replace(at.min(end)..at.max(end));
                let is_match = rest(search, end);
                if !is_match {
                    search.captures[*group] = earlier;
                }
                is_match
            }),
            Part::Repeat(repeat) => match &repeat.inner {
                Part::Character(set) => self.repeat_character(repeat, set, way, at, rest),
                _ => self.repeat(repeat, 0, way, at, rest),
            },
            Part::Look {
                way,
                must_match,
                inner,
            } => {
                let earlier = self.captures.clone();
                let holds = self.run(inner, *way, at, &mut |_, _| true) == *must_match;
                let is_match = holds && rest(self, at);
                if !is_match {
                    self.captures = earlier;
                }
                is_match
            }
            Part::BackReference {
                groups,
                ignores_case,
            } => {
                let next = self.recall(groups, *ignores_case, way, at);
                next.is_some_and(|next| rest(self, next))
            }
            Part::Start => at == 0 && rest(self, at),
            Part::End => at == self.text.len() && rest(self, at),
            Part::WordBoundary { is_wanted } => {
                let is_boundary = self.is_word(at.wrapping_sub(1)) != self.is_word(at);
                is_boundary == *is_wanted && rest(self, at)
            }
        })
    }

    fn spend(&mut self, steps: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.steps_left > 0
    }

    fn is_word(&self, at: usize) -> bool {
        self.text
            .get(at)
            .is_some_and(|&it| it.is_ascii_alphanumeric() || it == '_')
    }

    /// The place after one character of the set.
    fn step(&self, set: &ClassUnicode, way: Way, at: usize) -> Option<usize> {
        let (index, next) = match way {
            Way::Forwards => (at, at + 1),
            Way::Backwards => (at.checked_sub(1)?, at - 1),
        };
        classes::holds(set, *self.text.get(index)?).then_some(next)
    }

    fn sequence(&mut self, parts: &[Part], way: Way, at: usize, rest: Rest<'_>) -> bool {
        let split = match way {
            Way::Forwards => parts.split_first(),
            Way::Backwards => parts.split_last(),
        };
        let Some((next, others)) = split else {
            return rest(self, at);
        };
        self.run(next, way, at, &mut |search, at| {
            search.sequence(others, way, at, rest)
        })
    }

    fn repeat_character(
        &mut self,
        repeat: &Repeat,
        set: &ClassUnicode,
        way: Way,
        at: usize,
        rest: Rest<'_>,
    ) -> bool {
        let after = |count: usize| {
            if way == Way::Forwards {
                at + count
            } else {
                at - count
            }
        };
        let mut count = 0;
        loop {
            if repeat.is_lazy && count >= repeat.least && rest(self, after(count)) {
                return true;
            }
            if count == repeat.most || !self.spend(1) || self.step(set, way, after(count)).is_none()
            {
                break;
            }
            count += 1;
        }
        !repeat.is_lazy
            && (repeat.least..=count)
                .rev()
                .any(|count| rest(self, after(count)))
    }

    fn repeat(
        &mut self,
        repeat: &Repeat,
        done: usize,
        way: Way,
        at: usize,
        rest: Rest<'_>,
    ) -> bool {
        let may_stop = done >= repeat.least;
        if may_stop && repeat.is_lazy && rest(self, at) {
            return true;
        }
        if self.open_rounds >= MAX_OPEN_ROUNDS {
            self.steps_left = 0;
        }
        if done < repeat.most {
            let earlier = self.captures[repeat.groups.clone()].to_vec();
            self.captures[repeat.groups.clone()].fill(None);
            self.open_rounds += 1;
            let is_match = self.run(&repeat.inner, way, at, &mut |search, end| {
                // A round that need not be taken may not be empty.
                !(may_stop && end == at) && search.repeat(repeat, done + 1, way, end, rest)
            });
            self.open_rounds -= 1;
            if is_match {
                return true;
            }
            self.captures[repeat.groups.clone()].clone_from_slice(&earlier);
        }
        may_stop && !repeat.is_lazy && rest(self, at)
    }

    /// The place after the text that a group captured. One that captured nothing takes none.
    fn recall(
        &mut self,
        groups: &[usize],
        ignores_case: bool,
        way: Way,
        at: usize,
    ) -> Option<usize> {
        let Some(captured) = groups.iter().find_map(|&it| self.captures[it].clone()) else {
            return Some(at);
        };
        let (start, next) = match way {
            Way::Forwards => (at, at + captured.len()),
            Way::Backwards => (at.checked_sub(captured.len())?, at - captured.len()),
        };
        let here = self.text.get(start..start + captured.len())?;
        let pairs = here.iter().zip(&self.text[captured.clone()]);
        let is_same = |&(&left, &right): &(&char, &char)| {
            left == right || ignores_case && classes::differ_only_in_case(left, right)
        };
        let same = pairs.take_while(is_same).count();
        (self.spend(same / 8) && same == captured.len()).then_some(next)
    }
}
