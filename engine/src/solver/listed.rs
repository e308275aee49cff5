//! A value from an `enum` or a `const`, for a set of facts.

use super::decimal::Decimal;
use super::search::Facts;
use super::values::ValueSet;
use super::{Answer, Doubt, Kinds, Solver};
use crate::document::{Json, Value};

/// The most whole numbers in a listed value that are tried in both spellings.
const MOST_RESPELLED: usize = 6;

impl<'s> Solver<'s> {
    pub(super) fn first_listed(&mut self, set: &ValueSet, facts: &Facts) -> Answer<'s> {
        let mut claims = [&facts.atoms[..], &facts.choices].concat();
        claims.push(self.terms.is(
            if self.graph.goes_by_spelling || facts.kind != Kinds::INTEGER {
                facts.kind
            } else {
                Kinds::WHOLE
            },
        ));
        let mut answer = Answer::Impossible;
        for value in set.values() {
            let is_of_the_kind =
                Kinds::of(value) == facts.kind || (Kinds::of(value) | facts.kind) == Kinds::WHOLE;
            if !is_of_the_kind {
                continue;
            }
            let spellings = if self.graph.goes_by_spelling {
                spellings(value)
            } else {
                Some(vec![value.into()])
            };
            answer = answer.or(match spellings {
                Some(spellings) => self.first_fitting(&claims, spellings),
                None => self
                    .first_fitting(&claims, [value.into()])
                    .or(Answer::Unknown(Doubt::Intricate)),
            });
            if answer.value().is_some() {
                break;
            }
        }
        answer
    }
}

/// The value with its whole numbers written in each way, unless it has too many.
fn spellings(value: Value<'_>) -> Option<Vec<Json>> {
    let mut all = vec![Json::from(value)];
    let mut pending = vec![value];
    while let Some(part) = pending.pop() {
        pending.extend(part.children());
        let Some(number) = part.as_number().filter(|it| it.is_integer()) else {
            continue;
        };
        let plain = Decimal::of(number)?.to_string();
        let other = if number.is_written_as_integer() {
            format!("{plain}.0")
        } else {
            plain
        };
        if all.len() >= 1 << MOST_RESPELLED {
            return None;
        }
        for mut copy in all.clone() {
            *copy.at_mut(&part.pointer_from(value))? = Json::Number(other.clone());
            all.push(copy);
        }
    }
    Some(all)
}
