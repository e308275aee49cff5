//! A string for a set of atoms. Readable ones are tried first, and then automata decide.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::search::Facts;
use super::terms::Term;
use super::{Answer, Doubt, Solver};
use crate::document::{Json, Value};
use crate::formats;
use crate::kernel::keywords::Op;
use crate::pattern::{Pattern, Shortest, samples, shortest_string};

/// Between them they miss most patterns, and every format.
const PLAIN: [&str; 12] = [
    "a",
    "other",
    "A",
    "0",
    "!",
    "",
    " ",
    "a b",
    "({%\\",
    "-",
    "#$&*+,./:;<=>?@^_|~",
    "\n",
];
/// Base64, and JSON in base64.
const CONTENT: [&str; 3] = ["YQ==", "MQ==", "1"];

struct Demands {
    lengths: RangeInclusive<usize>,
    /// Each with whether it must match.
    patterns: Vec<(Arc<Pattern>, bool)>,
    excluded: Vec<String>,
    /// Strings that pass its formats.
    of_formats: Vec<String>,
}

impl<'s> Solver<'s> {
    pub(super) fn string(&mut self, facts: &Facts) -> Answer<'s> {
        let demands = self.string_demands(facts);
        if demands.lengths.is_empty() {
            return Answer::Impossible;
        }
        if *demands.lengths.start() > self.budget.limits.characters {
            // It may still be plain that there is none of any length.
            let of_any_length = Demands {
                lengths: 0..=usize::MAX,
                ..demands
            };
            let is_impossible = matches!(self.by_automata(&of_any_length, &[]), Shortest::None);
            return if is_impossible {
                Answer::Impossible
            } else {
                Answer::Unknown(Doubt::TooLarge)
            };
        }
        let candidates = self.readable_strings(facts, &demands);
        let fitted = candidates
            .iter()
            .map(|text| Json::from(resized(text, &demands.lengths)));
        if let found @ Answer::Found(_) = self.first_fitting(&facts.atoms, fitted) {
            return found;
        }

        let mut shortest = self.by_automata(&demands, &[]);
        if matches!(&shortest, Shortest::Found(text) if demands.excluded.contains(text)) {
            shortest = self.by_automata(&demands, &demands.excluded);
        }
        let doubt = self.opaque_among(&facts.atoms);
        match shortest {
            Shortest::None => Answer::Impossible,
            Shortest::Found(text) => self
                .first_fitting(&facts.atoms, [text.into()])
                .or(Answer::Unknown(doubt.unwrap_or(Doubt::Intricate))),
            Shortest::GaveUp => Answer::Unknown(Doubt::Budget),
        }
    }

    /// Leaves out what is opaque, so that "none" is a proof and a string is only a candidate.
    fn by_automata(&mut self, demands: &Demands, excluded: &[String]) -> Shortest {
        let listed = (!excluded.is_empty())
            .then(|| Pattern::of_strings(excluded.iter().map(String::as_str)));
        let mut patterns: Vec<(&Pattern, bool)> = demands
            .patterns
            .iter()
            .map(|(pattern, must_match)| (&**pattern, *must_match))
            .collect();
        patterns.extend(listed.as_ref().map(|pattern| (pattern, false)));
        patterns.retain(|(pattern, _)| pattern.has_automaton());
        shortest_string(&patterns, demands.lengths.clone(), |units| {
            self.budget.spend(units);
            !self.budget.is_attempt_over()
        })
    }

    fn string_demands(&self, facts: &Facts) -> Demands {
        let (mut least, mut most) = (0, usize::MAX);
        let (mut patterns, mut excluded, mut of_formats) = (Vec::new(), Vec::new(), Vec::new());
        for &atom in &facts.atoms {
            match **self.terms.term(atom) {
                Term::Long(length) if atom.is_denial() => most = most.min(length - 1),
                Term::Long(length) => least = least.max(length),
                Term::Matches(index) => {
                    patterns.push((self.terms.patterns[index].0.clone(), !atom.is_denial()))
                }
                Term::Among(set) => excluded.extend(
                    self.terms.sets[set]
                        .values()
                        .filter_map(Value::as_str)
                        .map(str::to_owned),
                ),
                Term::Offends(index) => {
                    let keyword = self.terms.opaque[index];
                    match keyword.op() {
                        Op::Content(_) => of_formats.extend(CONTENT.map(str::to_owned)),
                        _ if atom.is_denial() => of_formats.extend(
                            keyword
                                .value()
                                .as_str()
                                .and_then(formats::example)
                                .map(str::to_owned),
                        ),
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        Demands {
            lengths: least..=most,
            patterns,
            excluded,
            of_formats,
        }
    }

    fn readable_strings(&mut self, facts: &Facts, demands: &Demands) -> Vec<String> {
        let (least, rivals) = (*demands.lengths.start(), demands.excluded.len());
        let mut fitting = demands.of_formats.clone();
        let mut joined = Vec::new();
        for (pattern, _) in demands
            .patterns
            .iter()
            .filter(|(_, must_match)| *must_match)
        {
            let found = samples(
                pattern,
                least.max(1).min(*demands.lengths.end()),
                0,
                |steps| self.budget.spend_on_text(steps),
            );
            joined.extend(found.first().cloned());
            fitting.extend(found);
        }
        if joined.len() > 1 {
            fitting.push(joined.concat());
        }
        let mut texts = Vec::new();
        for schema in facts
            .passed
            .iter()
            .flat_map(|&node| self.graph.schema(node).conjuncts())
        {
            let examples = schema
                .value()
                .get("examples")
                .into_iter()
                .flat_map(Value::items)
                .take(3);
            let given = examples
                .chain(schema.value().get("default"))
                .filter_map(Value::as_str);
            texts.extend(
                given
                    .filter(|text| (1..200).contains(&text.len()))
                    .map(str::to_owned),
            );
        }
        texts.truncate(4);
        // A twin's examples may be those of quite another property, so they are a last resort.
        let last_resort = if self.graph.has_twins {
            std::mem::take(&mut texts)
        } else {
            Vec::new()
        };
        texts.extend(fitting.iter().cloned());
        for text in fitting.iter().take(3) {
            let padding = "a".repeat(least.saturating_sub(text.chars().count()));
            texts.extend([
                format!("{text}{rivals}"),
                format!("a{text}"),
                format!("{text}!"),
                format!("!{text}"),
                padding + text,
            ]);
        }
        texts.extend(PLAIN.map(str::to_owned));
        texts.push(format!("{rivals}a"));
        texts.extend(last_resort);
        texts
    }
}

/// Cuts a text, or repeats its last character.
fn resized(text: &str, lengths: &RangeInclusive<usize>) -> String {
    let length = text.chars().count().clamp(*lengths.start(), *lengths.end());
    text.chars()
        .chain(std::iter::repeat(text.chars().last().unwrap_or('a')))
        .take(length)
        .collect()
}
