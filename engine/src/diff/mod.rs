//! Whether one schema accepts all that another does: a proof, or a value for each break.
//!
//! ```
//! use schemascope_engine::diff::{DiffOptions, Verdict};
//! use schemascope_engine::{Cancel, Document, Engine};
//!
//! let engine = Engine::new();
//! let compile = |text| engine.compile_document("urn:x:s", Document::parse_json(text).unwrap());
//! let old = compile(r#"{"maximum": 999}"#)?;
//! let new = compile(r#"{"maximum": 99}"#)?;
//! let diff = old.diff(&new, &DiffOptions::default(), &Cancel::new())?;
//! assert_eq!(diff.forward.verdict, Verdict::Compatible);
//! assert_eq!(diff.backward.breaks[0].witness.to_string(), "100");
//! assert_eq!(diff.backward.breaks[0].message, "the maximum fell from 999 to 99");
//! # Ok::<(), schemascope_engine::Error>(())
//! ```
//!
//! The solver is asked for a value that one accepts and the other refuses. The rules that it fails
//! are then loosened, and the solver is asked again, until it proves that nothing else breaks.

mod blame;
mod fault;
mod isolate;
mod sentence;

use self::fault::{Fault, Loosening};
use self::sentence::Way;
use crate::diagnostic::{Cause, Error, Place};
use crate::document::{Document, Json};
use crate::kernel::evaluate::Cancel;
use crate::kernel::schema::Schema;
use crate::solver::{Answer, Budget, Claim, Doubt, Graph, Limits, NodeId, Reading, Solver};

/// For each direction.
const LIMITS: Limits = Limits {
    total: 40_000_000,
    attempt: 16_000_000,
    characters: 200_000,
    children: 20_000,
};
const MOST_BREAKS: usize = 100;
/// The first break settles the verdict, so less is spent on each of the others.
const FOR_A_FURTHER_BREAK: usize = 3_000_000;

/// Which values are considered.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Only those whose properties the accepting schema declares, so that a new optional property
    /// is no break.
    pub declared_only: bool,
}

/// The result of [`Schema::diff`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diff {
    /// Whether the new schema accepts all that the old one does.
    pub backward: Compatibility,
    /// Whether the old schema accepts all that the new one does.
    pub forward: Compatibility,
}

/// Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// It is proved.
    Compatible,
    /// There is neither a proof nor a witness.
    Unknown,
    /// There is a witness.
    Breaking,
}

/// The answer for one direction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compatibility {
    /// The verdict.
    pub verdict: Verdict,
    /// One for each independent break. Those that need an undeclared property come last.
    pub breaks: Vec<Break>,
    /// Why the verdict is unknown, or why there may be more breaks.
    pub undecided: Option<Undecided>,
}

/// A change, with a value that one schema accepts and the other refuses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Break {
    /// The value. Both schemas have been run on it. Where one can be found, it shows no other
    /// break.
    pub witness: Json,
    /// The JSON Pointer of its part that is refused.
    pub instance_location: String,
    /// What changed, such as "the maximum fell from 999 to 99".
    pub message: String,
    /// Where that is in the old schema.
    pub old: Place,
    /// Where it is in the new one.
    pub new: Place,
    /// Whether only values with a property that the accepting schema does not declare show it.
    pub is_undeclared: bool,
}

/// What could not be decided.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Undecided {
    /// Why, as a clause.
    pub reason: String,
    /// The keyword, or else the nearest difference.
    pub place: Place,
}

impl Schema {
    /// Compares this schema, as the old one, with a new one. The same schemas always give the same
    /// answer, since the work is counted and not timed.
    ///
    /// # Errors
    /// It was cancelled.
    pub fn diff(&self, new: &Self, options: &DiffOptions, cancel: &Cancel) -> Result<Diff, Error> {
        let mut graph = Graph::default();
        let roots = [graph.add(self), graph.add(new)];
        let mut budget = Budget::new(LIMITS, cancel);
        graph.find_twins(roots, &mut budget);
        let mut solver = Solver::new(graph, budget);
        let mut direction = |way, schemas, roots| {
            solver.budget = Budget::new(LIMITS, cancel);
            Search {
                solver: &mut solver,
                way,
                schemas,
                roots,
                breaks: Vec::new(),
                loosenings: Vec::new(),
            }
            .run(options)
        };
        let diff = Diff {
            backward: direction(Way::Backward, [self, new], roots),
            forward: direction(Way::Forward, [new, self], [roots[1], roots[0]]),
        };
        if cancel.is_cancelled() {
            return Err(Error::new(Cause::Cancelled, "the comparison was cancelled"));
        }
        Ok(diff)
    }
}

/// One direction. In each pair the accepting schema comes before the refusing one.
struct Search<'a, 's> {
    solver: &'a mut Solver<'s>,
    way: Way,
    schemas: [&'s Schema; 2],
    roots: [NodeId; 2],
    breaks: Vec<Break>,
    /// What takes a break away, by its index.
    loosenings: Vec<(usize, Loosening)>,
}

impl<'s> Search<'_, 's> {
    fn accepting(&self) -> NodeId {
        self.roots[0]
    }

    fn refusing(&self) -> NodeId {
        self.roots[1]
    }

    fn run(mut self, options: &DiffOptions) -> Compatibility {
        let [accepted, passed] = self
            .roots
            .map(|root| self.solver.passes(root, Reading::Original));
        let mut undecided = None;
        if !self.solver.solve(&[accepted, !passed]).is_impossible() {
            self.solver.start_loosening(self.refusing());
            let declared = self.solver.declared_by(vec![self.accepting()]);
            undecided = self.list_breaks(&[accepted, declared]).err();
            let count = self.breaks.len();
            if !options.declared_only {
                let is_certain = undecided.is_none();
                undecided = self.list_breaks(&[accepted]).err();
                for undeclared in &mut self.breaks[count..] {
                    undeclared.is_undeclared = is_certain;
                }
            }
            if self.breaks.len() > 1 {
                for (index, loosening) in std::mem::take(&mut self.loosenings) {
                    let premise = if index < count { declared } else { Claim::TRUE };
                    self.isolate(index, &loosening, premise);
                }
            }
        }
        let verdict = match (&self.breaks[..], &undecided) {
            ([], None) => Verdict::Compatible,
            ([], Some(_)) => Verdict::Unknown,
            _ => Verdict::Breaking,
        };
        Compatibility {
            verdict,
            breaks: self.breaks,
            undecided,
        }
    }

    /// Ends well when it is proved that there are no more.
    fn list_breaks(&mut self, premises: &[Claim]) -> Result<(), Undecided> {
        // A witness may add no break, if it only repeats one.
        for _ in 0..MOST_BREAKS * 4 {
            if self.breaks.len() >= MOST_BREAKS {
                break;
            }
            self.solver.budget.start_attempt();
            if !self.breaks.is_empty() {
                self.solver.budget.shorten_attempt(FOR_A_FURTHER_BREAK);
            }
            let refusing = self.refusing();
            let passes = self.solver.passes(refusing, self.solver.altered(refusing));
            match self.solver.solve(&[premises, &[!passes]].concat()) {
                Answer::Impossible => return Ok(()),
                Answer::Unknown(doubt) => return Err(self.undecided(doubt)),
                Answer::Found(witness) => self.take(&witness.json)?,
            }
        }
        Err(self.because(format!("the search stops at {MOST_BREAKS} breaks")))
    }

    /// Lists a witness's faults as breaks, and loosens the rules that it fails.
    fn take(&mut self, witness: &Json) -> Result<(), Undecided> {
        let document = witness
            .to_document()
            .map_err(|_| self.undecided(Doubt::TooLarge))?;
        match self.schemas.map(|schema| schema.is_valid(&document)) {
            [Ok(true), Ok(false)] => {}
            [Err(error), _] | [_, Err(error)] => {
                return Err(self.because(format!(
                    "a value gets no verdict: {}",
                    error.diagnostics()[0].message
                )));
            }
            _ => return Err(self.undecided(Doubt::Intricate)),
        }
        self.solver.budget.start_attempt();
        let mut faults = blame::faults(self.solver, self.roots, document.root());
        if faults.is_empty() {
            faults.push(Fault::of_the_whole(
                self.solver,
                self.roots,
                document.root(),
            ));
            self.add_break(&faults[0], &document);
            return Err(self.undecided(Doubt::Intricate));
        }
        let mut loosened = Vec::new();
        for fault in &faults {
            if !loosened.contains(&fault.identity()) {
                loosened.push(fault.identity());
                let (index, loosening) = (self.breaks.len(), fault.loosening(self.solver));
                self.add_break(fault, &document);
                loosening.apply(self.solver);
                if self.breaks.len() > index {
                    self.loosenings.push((index, loosening));
                }
            }
        }
        Ok(())
    }

    fn add_break(&mut self, fault: &Fault<'s, '_>, witness: &Document) {
        let (message, [accepting, refusing]) = sentence::about(fault, self.way);
        let (old, new) = if self.way == Way::Backward {
            (accepting, refusing)
        } else {
            (refusing, accepting)
        };
        let instance_location = fault.value.pointer();
        let is_repeated = |other: &Break| {
            (&other.message, &other.instance_location) == (&message, &instance_location)
        };
        if !self.breaks.iter().any(is_repeated) {
            self.breaks.push(Break {
                witness: witness.root().into(),
                instance_location,
                message,
                old,
                new,
                is_undeclared: false,
            });
        }
    }

    fn undecided(&mut self, doubt: Doubt<'s>) -> Undecided {
        let mut undecided = self.because(doubt.reason());
        if let Doubt::Opaque(keyword) = doubt {
            undecided.place = self
                .solver
                .graph
                .changed_occurrence(keyword, self.roots)
                .place();
        }
        undecided
    }

    fn because(&mut self, reason: String) -> Undecided {
        let node = self.solver.graph.nearest_difference(self.refusing());
        Undecided {
            reason,
            place: self.solver.graph.schema(node).place(),
        }
    }
}
