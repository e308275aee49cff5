//! Whether a claim is true of a value.

use std::rc::Rc;

use super::terms::Term;
use super::{Claim, Kinds, Reading, Solver};
use crate::document::{Json, Number, Value, first_duplicate};
use crate::kernel::evaluate::keyword_verdict;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::stack::deep;

/// Running into a limit of the evaluator is costly, and would happen again.
const COST_OF_A_LIMIT: usize = 10_000;

impl Solver<'_> {
    /// `None` if the value gets no verdict.
    pub(crate) fn holds(&mut self, claim: Claim, value: Value<'_>) -> Option<bool> {
        self.budget.spend(1);
        if self.graph.has_too_many_scopes {
            return None;
        }
        let kind = Kinds::of(value);
        for (side, answer) in [(claim, false), (!claim, true)] {
            if !self.terms.kinds(side).overlaps(kind) {
                return Some(answer);
            }
        }
        if self.budget.is_attempt_over() {
            return None;
        }
        Some(deep(|| self.term_holds(claim.affirmed(), value))? != claim.is_denial())
    }

    pub(crate) fn all_hold(&mut self, claims: &[Claim], value: Value<'_>) -> Option<bool> {
        let mut answer = Some(true);
        for &claim in claims {
            match self.holds(claim, value) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => answer = None,
            }
        }
        answer
    }

    pub(crate) fn holds_of_name(&mut self, claim: Claim, name: &str) -> Option<bool> {
        if claim.affirmed() == Claim::TRUE {
            return Some(claim == Claim::TRUE);
        }
        let key = (claim, Rc::from(name));
        if let Some(&known) = self.names.get(&key) {
            return known;
        }
        let document = self.document(&Json::from(name))?;
        let answer = self.holds(claim, document.root());
        if answer.is_some() {
            self.names.insert(key, answer);
        }
        answer
    }

    /// The value is of a kind that the term can be true of.
    fn term_holds(&mut self, claim: Claim, value: Value<'_>) -> Option<bool> {
        Some(match &*self.terms.term(claim).clone() {
            Term::All(parts) => self.all_hold(parts, value)?,
            Term::ExactlyOne(parts) => {
                let mut count = 0;
                for &part in parts {
                    count += usize::from(self.holds(part, value)?);
                }
                count == 1
            }
            Term::Is(_) => true,
            &Term::Passes(node, Reading::Original)
                if !self.graph.schema(node).program.has_dynamic_references =>
            {
                self.verdict(self.graph.schema(node), value)?
            }
            Term::Passes(..) | Term::Declared(_) => {
                let expanded = self.expanded(claim, Kinds::ALL);
                self.holds(expanded, value)?
            }
            Term::Among(set) => self.terms.sets[*set].contains(value),
            Term::Offends(keyword) => !self.opaque_verdict(self.terms.opaque[*keyword], value)?,
            Term::Compares(order, limit) => {
                value.as_number()?.cmp(&Number::spelled(&limit.to_string())) == *order
            }
            Term::MultipleOf(divisor) => value
                .as_number()?
                .is_multiple_of(Number::spelled(&divisor.to_string())),
            Term::Long(least) => value.as_str()?.chars().count() >= *least,
            Term::Matches(pattern) => {
                let answer = self.terms.patterns[*pattern]
                    .0
                    .is_match(value.as_str()?)
                    .ok();
                self.budget
                    .spend(if answer.is_none() { COST_OF_A_LIMIT } else { 1 });
                answer?
            }
            Term::Items(places, inner, least) => {
                let mut count = 0;
                for item in value.items().take(places.end).skip(places.start) {
                    count += usize::from(self.holds(*inner, item)?);
                    if count == *least {
                        break;
                    }
                }
                count >= *least
            }
            Term::Repeats => {
                self.budget.spend_on_text(value.span().range().len());
                first_duplicate(value).is_some()
            }
            Term::Member(name, inner) => match value.get(name) {
                Some(member) => self.holds(*inner, member)?,
                None => false,
            },
            Term::SomeMember(names, inner) => {
                for member in value.members() {
                    if self.holds_of_name(*names, member.name())?
                        && self.holds(*inner, member.value())?
                    {
                        return Some(true);
                    }
                }
                false
            }
            Term::Wide(least) => value.len() >= *least,
        })
    }

    fn verdict(&mut self, schema: Subschema<'_>, value: Value<'_>) -> Option<bool> {
        self.budget.spend_on_text(value.span().range().len());
        let verdict = schema.is_valid(value).ok();
        if verdict.is_none() {
            self.budget.spend(COST_OF_A_LIMIT);
        }
        verdict
    }

    fn opaque_verdict(&mut self, keyword: SchemaKeyword<'_>, value: Value<'_>) -> Option<bool> {
        let schema = keyword.schema();
        if schema.program.has_dynamic_references && keyword.subschemas().len() > 0 {
            return None;
        }
        // It stands for the whole schema.
        if schema.program.node(schema.id()).bookkeeping.may_loop {
            return self.verdict(schema, value);
        }
        match keyword.op() {
            // These need their neighbours, so they are only known to pass where all of those do.
            Op::Unevaluated(_) => self.verdict(schema, value).filter(|&is_valid| is_valid),
            Op::Custom(rule) if !rule.stands_alone => {
                self.verdict(schema, value).filter(|&is_valid| is_valid)
            }
            _ => keyword_verdict(keyword, value),
        }
    }
}
