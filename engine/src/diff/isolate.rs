//! Witnesses that show one break each. As a test, one that shows two would guard neither.

use super::fault::Loosening;
use super::{Search, blame, sentence};
use crate::document::Document;
use crate::solver::{Answer, Claim, Reading};

const FOR_ONE_WITNESS: usize = 200_000;

impl Search<'_, '_> {
    /// Leaves the break as it is if no better witness is found.
    pub(super) fn isolate(&mut self, index: usize, loosening: &Loosening, premise: Claim) {
        let Some(witness) = self.better_witness(index, loosening, premise) else {
            return;
        };
        self.solver.undo_alterations();
        self.solver.budget.start_attempt();
        let faults = blame::faults(self.solver, self.roots, witness.root());
        let found = &mut self.breaks[index];
        if let Some(fault) = faults.first()
            && sentence::about(fault, self.way).0 == found.message
            && self.schemas.map(|it| it.is_valid(&witness)) == [Ok(true), Ok(false)]
        {
            found.instance_location = fault.value.pointer();
            found.witness = witness.root().into();
        }
    }

    /// A value that the loosening alone lets through, unless the present witness is one.
    fn better_witness(
        &mut self,
        index: usize,
        loosening: &Loosening,
        premise: Claim,
    ) -> Option<Document> {
        let refusing = self.refusing();
        let solver = &mut *self.solver;
        solver.undo_alterations();
        solver.budget.start_attempt();
        solver.budget.shorten_attempt(FOR_ONE_WITNESS);
        loosening.apply(solver);
        let passes_loosened = solver.passes(refusing, solver.altered(refusing));
        let present = self.breaks[index].witness.to_document().ok()?;
        if solver.holds(passes_loosened, present.root()) != Some(false) {
            return None;
        }
        let [accepted, passed] = self
            .roots
            .map(|root| solver.passes(root, Reading::Original));
        match solver.solve(&[accepted, premise, !passed, passes_loosened]) {
            Answer::Found(witness) => witness.json.to_document().ok(),
            _ => None,
        }
    }
}
