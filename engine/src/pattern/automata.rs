//! The shortest string that some patterns match and others do not, by a search of the product of
//! their automata.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use foldhash::HashSet;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};

use super::{Ast, Pattern};

const LARGEST_UNROLLED: u64 = 20_000;
const CACHE_BYTES: usize = 16 << 20;
/// Of the characters that patterns treat alike, the first of these stands for the rest.
const READABLE: &str = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_-./: ";

pub(crate) enum Shortest {
    Found(String),
    None,
    GaveUp,
}

impl Pattern {
    /// Whether [`shortest_string`] takes it into account.
    pub(crate) fn has_automaton(&self) -> bool {
        !self.ast.needs_backtracking()
            && self.ast.unrolled_size() <= LARGEST_UNROLLED
            && !splits_characters(&self.ast)
    }
}

/// An automaton over bytes would find `\B` in the middle of a character.
fn splits_characters(ast: &Ast) -> bool {
    match ast {
        Ast::NotWordBoundary => true,
        Ast::Sequence(parts) | Ast::Choice(parts) => parts.iter().any(splits_characters),
        Ast::Capture(inner) | Ast::Repeat { inner, .. } => splits_characters(inner),
        _ => false,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum State {
    /// Whatever follows.
    Decided(bool),
    At(LazyStateID),
}

pub(super) struct Automaton {
    dfa: DFA,
    cache: Cache,
    pub(super) must_match: bool,
}

impl Automaton {
    pub(super) fn new(pattern: &Pattern, must_match: bool) -> Option<Self> {
        let mut builder = DFA::builder();
        // Clearing the cache would make the states that the search holds meaningless.
        builder.configure(
            DFA::config()
                .cache_capacity(CACHE_BYTES)
                .minimum_cache_clear_count(Some(0)),
        );
        builder.syntax(syntax::Config::new().nest_limit(1000));
        builder.thompson(thompson::Config::new().which_captures(thompson::WhichCaptures::None));
        let dfa = crate::stack::with_new_segment(|| builder.build(&pattern.meaning()).ok())?;
        Some(Self {
            cache: dfa.create_cache(),
            dfa,
            must_match,
        })
    }

    pub(super) fn start(&mut self) -> Option<State> {
        self.dfa
            .start_state(&mut self.cache, &start::Config::new())
            .ok()
            .map(State::At)
    }

    pub(super) fn after(&mut self, state: State, character: char) -> Option<State> {
        let State::At(mut at) = state else {
            return Some(state);
        };
        for byte in character.encode_utf8(&mut [0; 4]).bytes() {
            at = self.dfa.next_state(&mut self.cache, at, byte).ok()?;
            if at.is_match() || at.is_dead() {
                return Some(State::Decided(at.is_match()));
            }
        }
        Some(State::At(at))
    }

    pub(super) fn is_content_at_end(&mut self, state: State) -> Option<bool> {
        let matches = match state {
            State::Decided(matches) => matches,
            State::At(at) => self
                .dfa
                .next_eoi_state(&mut self.cache, at)
                .ok()?
                .is_match(),
        };
        Some(matches == self.must_match)
    }
}

/// Where a run of characters starts that the pattern cannot tell apart.
fn add_boundaries(ast: &Ast, boundaries: &mut BTreeSet<u32>) {
    let mut add = |first: char, last: char| boundaries.extend([first as u32, last as u32 + 1]);
    match ast {
        Ast::Literal(character) => add(*character, *character),
        Ast::Class(set) => {
            for range in set.iter() {
                add(range.start(), range.end());
            }
        }
        Ast::WordBoundary => {
            for (first, last) in [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')] {
                add(first, last);
            }
        }
        Ast::Sequence(parts) | Ast::Choice(parts) => {
            for part in parts {
                add_boundaries(part, boundaries);
            }
        }
        Ast::Capture(inner) | Ast::Repeat { inner, .. } => add_boundaries(inner, boundaries),
        _ => {}
    }
}

pub(super) fn boundaries(patterns: &[(&Pattern, bool)]) -> BTreeSet<u32> {
    let mut boundaries = BTreeSet::from([0, char::MAX as u32 + 1]);
    for (pattern, _) in patterns {
        add_boundaries(&pattern.ast, &mut boundaries);
    }
    boundaries
}

/// One character of each run, the readable ones first.
fn alphabet(patterns: &[(&Pattern, bool)]) -> Vec<char> {
    let boundaries = boundaries(patterns);
    let mut characters = Vec::new();
    for (&start, &end) in boundaries.iter().zip(boundaries.iter().skip(1)) {
        let all = || (start..end).filter_map(char::from_u32);
        let readable = READABLE
            .chars()
            .find(|&it| (start..end).contains(&(it as u32)));
        characters.extend(
            readable
                .or_else(|| all().take(64).find(|it| !it.is_control()))
                .or_else(|| all().next()),
        );
    }
    characters.sort_by_key(|&it| (READABLE.find(it).unwrap_or(usize::MAX), it.is_control()));
    characters
}

/// Each pattern comes with whether it must match, and has an automaton. `may_spend` is asked before
/// each state's work.
pub(crate) fn shortest_string(
    patterns: &[(&Pattern, bool)],
    lengths: RangeInclusive<usize>,
    may_spend: impl FnMut(usize) -> bool,
) -> Shortest {
    search(patterns, lengths, may_spend).unwrap_or(Shortest::GaveUp)
}

fn search(
    patterns: &[(&Pattern, bool)],
    lengths: RangeInclusive<usize>,
    mut may_spend: impl FnMut(usize) -> bool,
) -> Option<Shortest> {
    struct Prefix {
        states: Vec<State>,
        length: usize,
        /// The prefix that it extends, and by what.
        extends: Option<(usize, char)>,
    }
    let mut automata = Vec::new();
    for &(pattern, must_match) in patterns {
        if !may_spend(200 + pattern.ast.unrolled_size() as usize) {
            return None;
        }
        automata.push(Automaton::new(pattern, must_match)?);
    }
    let alphabet = alphabet(patterns);
    let states = automata
        .iter_mut()
        .map(Automaton::start)
        .collect::<Option<_>>()?;
    let mut prefixes = vec![Prefix {
        states,
        length: 0,
        extends: None,
    }];
    let mut seen = HashSet::default();
    let mut next = 0;
    while let Some(prefix) = prefixes.get(next) {
        let (states, length) = (prefix.states.clone(), prefix.length);
        let mut is_wanted = lengths.contains(&length);
        for (automaton, &state) in automata.iter_mut().zip(&states) {
            is_wanted = is_wanted && automaton.is_content_at_end(state)?;
        }
        if is_wanted {
            let steps =
                std::iter::successors(prefix.extends, |&(shorter, _)| prefixes[shorter].extends);
            let backwards: Vec<char> = steps.map(|(_, character)| character).collect();
            return Some(Shortest::Found(backwards.into_iter().rev().collect()));
        }
        if !may_spend(1 + alphabet.len() * automata.len() / 4) {
            return None;
        }
        for &character in alphabet.iter() {
            if length >= *lengths.end() {
                break;
            }
            let mut after = Vec::with_capacity(states.len());
            for (automaton, &state) in automata.iter_mut().zip(&states) {
                match automaton.after(state, character)? {
                    State::Decided(matches) if matches != automaton.must_match => break,
                    state => after.push(state),
                }
            }
            // Past the least length, a longer way to the same states is of no use.
            if after.len() == states.len()
                && seen.insert((after.clone(), (length + 1).min(*lengths.start())))
            {
                prefixes.push(Prefix {
                    states: after,
                    length: length + 1,
                    extends: Some((next, character)),
                });
            }
        }
        next += 1;
    }
    Some(Shortest::None)
}
