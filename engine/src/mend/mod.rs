//! Fixes for an instance's faults. Each keeps the text's layout and comments, and has been made and
//! evaluated before it is offered.
//!
//! ```
//! use schemascope_engine::lint::apply_fixes;
//! use schemascope_engine::mend::Mender;
//! use schemascope_engine::{Document, Engine};
//!
//! let schema = Document::parse_json(r#"{"items": {"enum": ["open", "shipped"]}}"#)?;
//! let schema = Engine::new().compile_document("urn:statuses", schema)?;
//! let instance = Document::parse_yaml("- shiped # today")?;
//! let explanation = schema.evaluation(&instance).explain()?;
//! let remedies = Mender::new(&schema, &instance, 1 << 20).remedies(&explanation.faults[0]);
//! assert!(remedies[0].is_certain);
//! assert_eq!(apply_fixes(instance.text(), [&remedies[0].fix]), "- shipped # today");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod change;
mod edits;

use self::change::{Change, Proposal};
use crate::document::{Document, Strictness};
use crate::explain::Fault;
use crate::kernel::schema::Schema;
use crate::lint::{Fix, NewName, apply_fixes};

/// A change that takes a fault away.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remedy {
    /// The edits, in the [`text`](Document::text) of the instance.
    pub fix: Fix,
    /// Whether it may be made unasked. Such a fix neither invents nor deletes data, and has no
    /// rival.
    pub is_certain: bool,
}

/// Finds the remedies for the faults of one instance.
pub struct Mender<'a> {
    schema: &'a Schema,
    instance: &'a Document,
    budget: usize,
    is_spent: bool,
    /// How many faults there are before any fix, once they have been counted.
    faults_before: Option<usize>,
}

/// What a change that helps does to the number of faults elsewhere.
#[derive(PartialEq, Eq)]
enum Help {
    NoMoreFaults,
    FewerFaults,
}

impl<'a> Mender<'a> {
    /// Each trial reads the whole text again. `budget` is the most bytes that they may read in all.
    pub fn new(schema: &'a Schema, instance: &'a Document, budget: usize) -> Self {
        Self {
            schema,
            instance,
            budget,
            is_spent: false,
            faults_before: None,
        }
    }

    /// What is left of the budget. `None` once a trial has been left out for want of it.
    pub fn budget(&self) -> Option<usize> {
        (!self.is_spent).then_some(self.budget)
    }

    /// The likeliest first. `fault` is from an explanation of the whole instance.
    pub fn remedies(&mut self, fault: &Fault) -> Vec<Remedy> {
        let proposals = change::proposals(self.schema, self.instance, fault);
        proposals
            .into_iter()
            .filter_map(|it| self.try_out(it))
            .collect()
    }

    /// The first of [`Self::remedies`], without trying the rest.
    pub fn best_remedy(&mut self, fault: &Fault) -> Option<Remedy> {
        change::proposals(self.schema, self.instance, fault)
            .into_iter()
            .find_map(|it| self.try_out(it))
    }

    /// Like [`Self::remedies`], and tries nothing that could not be certain.
    pub fn certain_fix(&mut self, fault: &Fault) -> Option<Fix> {
        let proposals = change::proposals(self.schema, self.instance, fault);
        let mut remedies = proposals
            .into_iter()
            .filter(|it| it.is_sure)
            .filter_map(|it| self.try_out(it));
        remedies.find(|it| it.is_certain).map(|it| it.fix)
    }

    fn try_out(&mut self, proposal: Proposal<'a>) -> Option<Remedy> {
        if self.is_spent {
            return None;
        }
        let change = proposal.change.with_value(self.schema)?;
        let wanted = change
            .applied_to(self.instance.root())?
            .to_document()
            .ok()?;
        for edits in edits::ways_to_write(&change) {
            let mut fix = Fix {
                label: proposal.label.clone(),
                edits,
                new_name: None,
            };
            let Some(mended) = self.reread(&apply_fixes(self.instance.text(), [&fix])) else {
                continue;
            };
            if mended.root() != wanted.root()
                || mended.notices().len() > self.instance.notices().len()
            {
                continue;
            }
            if let Change::Rename(member, name) = &change {
                fix.new_name = NewName::in_object(member.value().parent(), name);
            }
            let is_progress = self.help_of(&change, &mended)? == Help::FewerFaults;
            return Some(Remedy {
                fix,
                is_certain: proposal.is_sure && (is_progress || proposal.is_one_of_several),
            });
        }
        None
    }

    /// The instance in an edited text, which may hold other documents too.
    fn reread(&mut self, text: &str) -> Option<Document> {
        let Some(left) = self.budget.checked_sub(text.len()) else {
            self.is_spent = true;
            return None;
        };
        self.budget = left;
        let start = self.instance.root().span().start;
        let all = self.instance.syntax().parse_all(text, Strictness::Lenient);
        all.into_iter()
            .filter_map(|it| it.document.ok())
            .find(|it| it.root().span().end >= start)
    }

    fn fault_pointers(&self, instance: &Document) -> Option<Vec<String>> {
        let faults = self
            .schema
            .evaluation(instance)
            .faults_as_they_stand()
            .ok()?;
        Some(
            faults
                .iter()
                .map(|it| instance.value(it.cause.instance).pointer())
                .collect(),
        )
    }

    /// `None` if the change is no help.
    fn help_of(&mut self, change: &Change<'_>, mended: &Document) -> Option<Help> {
        if self.faults_before.is_none() {
            self.faults_before = Some(self.fault_pointers(self.instance)?.len());
        }
        let before = self.faults_before?;
        let after = self.fault_pointers(mended)?;
        let place = change.pointer_after()?;
        let is_inside = |pointer: &&String| {
            pointer
                .strip_prefix(&place)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let inside = after.iter().filter(is_inside).count();
        let helps = match change {
            // The right name may bring faults of its value to light.
            Change::Rename(..) => after.len() - inside <= before,
            Change::Replace(..) | Change::Wrap(_) if inside > 0 => false,
            Change::Replace(..) | Change::Wrap(_) | Change::Remove(_) => after.len() < before,
            // Other names of the same error may still be missing.
            Change::Add(..) => inside == 0 && after.len() <= before,
        };
        helps.then_some(if after.len() - inside < before {
            Help::FewerFaults
        } else {
            Help::NoMoreFaults
        })
    }
}
