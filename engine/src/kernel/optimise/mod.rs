//! A pass over the compiled form that gives each subschema a plan for reaching a verdict quickly.
//!
//! A plan settles what it can from the value's type, and lists the keywords' own rules for the
//! rest: cheap ones first, with references and `allOf` spliced in. Plugins never see plans, so they
//! still see every keyword.

mod dispatch;
mod elements;
mod members;
mod triage;

pub(crate) use dispatch::Dispatch;
pub(crate) use elements::Elements;
pub(crate) use members::Members;
pub(crate) use triage::triage;

use self::triage::Triage;
use crate::document::{KeyTable, Value};
use crate::kernel::keyword::{Context, Mode, Rule};
use crate::kernel::keywords::{Op, Properties, Types};
use crate::kernel::schema::{Plan, Program, SchemaId, Step, in_place_order};

/// Splicing more steps than this into a plan would let plans grow exponentially.
const MAX_SPLICED: usize = 24;
/// A merged table is a copy, so this bounds the memory that each subschema can add.
const MAX_MERGED_NAMES: usize = 64;

/// Evaluates a subschema keyword by keyword, because it needs bookkeeping that a plan leaves out.
pub(crate) struct Unplanned(SchemaId);

impl Rule for Unplanned {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.walk(self.0, instance)
    }
}

pub(crate) fn optimise(program: &mut Program) {
    // Until it is planned a subschema is taken to examine everything, which is always safe to
    // assume.
    program.plans = vec![Plan::default(); program.nodes.len()];
    let order = in_place_order(program);
    let company = companies(program, &order);
    // Children usually come after their parents, so planning leaves first lets more rules be
    // dropped.
    let (leaves, others): (Vec<_>, Vec<_>) = order.into_iter().partition(|&id| {
        let keywords = &program.keywords[program.keyword_range(id)];
        keywords.iter().all(|keyword| keyword.edges.is_empty())
    });
    program.steps.reserve(others.len() * 2);
    let mut planner = Planner {
        program,
        steps: Vec::new(),
        rejected: 0,
        company,
    };
    for id in leaves.into_iter().chain(others) {
        planner.program.plans[id.index()] = planner.plan(id);
    }
    for index in 0..program.keywords.len() {
        program.keywords[index].annotated = triage::annotated(&program.ops[index], program);
    }
    program.has_tracking = program.nodes.iter().any(|node| node.bookkeeping.tracks);
    program.has_custom_rules = program.ops.iter().any(|op| matches!(op, Op::Custom(_)));
}

/// Whether a schema may be one of several that a keyword applies to the same value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    Alone,
    AmongOthers,
}

/// `order` has each schema after those that it applies in place.
fn companies(program: &Program, order: &[SchemaId]) -> Vec<Company> {
    let mut company = vec![Company::Alone; program.nodes.len()];
    for &id in order.iter().rev() {
        for index in program.keyword_range(id) {
            let keyword = &program.keywords[index];
            let is_only_passed_on = || {
                matches!(program.ops[index], Op::Ref(_)) && company[id.index()] == Company::Alone
            };
            if keyword.is_in_place && !is_only_passed_on() {
                for target in program.edges_of(keyword) {
                    company[target.index()] = Company::AmongOthers;
                }
            }
        }
    }
    company
}

struct Planner<'p> {
    company: Vec<Company>,
    program: &'p mut Program,
    steps: Vec<Step>,
    rejected: u16,
}

impl Planner<'_> {
    fn plan(&mut self, id: SchemaId) -> Plan {
        let node = self.program.node(id);
        let bookkeeping = node.bookkeeping;
        self.rejected = if node.is_false { Types::ALL } else { 0 };
        self.steps.clear();
        if bookkeeping.may_loop {
            self.add_new(Op::Unplanned(Unplanned(id)), Triage::UNKNOWN);
        } else {
            self.add_keywords(id);
            self.merge_properties();
            self.merge_elements();
        }
        if !bookkeeping.may_loop && (bookkeeping.tracks || bookkeeping.opens_scope) {
            // Only arrays and objects have anything to track, so other values keep the plan.
            let unplanned = if bookkeeping.opens_scope {
                self.examined()
            } else {
                Types::ARRAY | Types::OBJECT
            };
            for step in &mut self.steps {
                step.examined &= !unplanned;
            }
            self.add_new(Op::Unplanned(Unplanned(id)), Triage::only(unplanned));
        }
        let rejected = self.rejected;
        for step in &mut self.steps {
            step.examined &= !rejected;
        }
        self.steps.retain(|step| step.examined != 0);
        // The sort is stable, so rules that pass on the carry stay together.
        self.steps
            .sort_by_key(|step| cost(&self.program.ops[step.op as usize]));
        let examined = self.steps.iter_mut().rfold(0, |later, step| {
            step.later = later;
            later | step.examined
        });
        let first_step = self.program.steps.len() as u32;
        self.program.steps.extend(&self.steps);
        let (simple, simple_op) = self
            .steps
            .first()
            .map_or((0, 0), |step| (step.examined & !step.later, step.op));
        Plan {
            accepted: Types::ALL & !(rejected | examined),
            rejected,
            simple,
            simple_op,
            first_step,
        }
    }

    fn examined(&self) -> u16 {
        self.steps.iter().fold(0, |tags, step| tags | step.examined)
    }

    fn add_keywords(&mut self, id: SchemaId) {
        members::share_names(self.program, id);
        let fused = Members::fuse(self.program, id, self.company[id.index()]);
        for index in self.program.keyword_range(id) {
            if matches!(self.program.ops[index], Op::Ref(_) | Op::AllOf(_)) && self.splice(index) {
                continue;
            }
            let mut triage = triage(&self.program.ops[index], self.program);
            if matches!(self.program.ops[index], Op::AnyOf(_) | Op::OneOf(_)) {
                triage.accepted |= self.splice_uncontested(index);
            }
            let op = &self.program.ops[index];
            match op {
                Op::If(_)
                    if !self.program.ops[index..self.program.keyword_range(id).end]
                        .iter()
                        .any(|it| matches!(it, Op::Branch(_))) => {}
                op if fused.as_ref().is_some_and(|members| members.covers(op)) => {
                    self.rejected |= triage.rejected
                }
                op => match Dispatch::of(op, self.program) {
                    Some(dispatch) => self.add_new(Op::Dispatch(Box::new(dispatch)), triage),
                    None => self.add(index, triage),
                },
            }
        }
        if let Some(members) = fused {
            self.add_new(Op::Members(Box::new(members)), Triage::only(Types::OBJECT));
        }
    }

    /// Takes over the plans of a keyword's subschemas, which must all pass, if they are short
    /// enough.
    fn splice(&mut self, keyword: usize) -> bool {
        let program = &*self.program;
        let targets = program.edges_of(&program.keywords[keyword]);
        if !self.can_splice(targets) {
            return false;
        }
        for &target in targets {
            self.rejected |= program.plans[target.index()].rejected;
            self.steps.extend(steps_of(program, target));
        }
        true
    }

    /// Takes over each alternative's plan for the tags that all the others reject, and returns
    /// those tags.
    fn splice_uncontested(&mut self, keyword: usize) -> u16 {
        let program = &*self.program;
        let targets = program.edges_of(&program.keywords[keyword]);
        let possible = |target: &SchemaId| Types::ALL & !program.plans[target.index()].rejected;
        let (mut seen, mut contested) = (0, 0);
        for tags in targets.iter().map(possible) {
            contested |= seen & tags;
            seen |= tags;
        }
        let mut taken = 0;
        for target in targets
            .iter()
            .filter(|target| possible(target) & !contested != 0)
        {
            if self.can_splice(&[*target]) {
                let own = possible(target) & !contested;
                let steps = steps_of(program, *target)
                    .iter()
                    .filter(|step| step.examined & own != 0);
                self.steps.extend(steps.map(|step| Step {
                    examined: step.examined & own,
                    ..*step
                }));
                taken |= own;
            }
        }
        taken
    }

    fn can_splice(&self, targets: &[SchemaId]) -> bool {
        let added = || {
            targets
                .iter()
                .map(|&target| steps_of(self.program, target).len())
                .sum::<usize>()
        };
        targets
            .iter()
            .all(|&target| !self.program.node(target).bookkeeping.may_loop)
            && self.steps.len() + added() <= MAX_SPLICED
    }

    /// Makes one pass of several `properties` that were spliced in, if they share no name.
    fn merge_properties(&mut self) {
        let table = |step: &Step| match &self.program.ops[step.op as usize] {
            Op::Properties(rule) if step.examined == Types::OBJECT => Some(rule.0.entries()),
            _ => None,
        };
        let tables = self.steps.iter().filter_map(table);
        if tables.clone().count() < 2
            || tables.clone().map(<[_]>::len).sum::<usize>() > MAX_MERGED_NAMES
        {
            return;
        }
        let mut names = foldhash::HashSet::default();
        if tables
            .clone()
            .flatten()
            .all(|(key, _)| names.insert(key.name()))
        {
            let merged = KeyTable::new(tables.flatten().cloned().collect());
            self.steps.retain(|step| table(step).is_none());
            self.add_new(
                Op::Properties(Properties(merged.into())),
                Triage::only(Types::OBJECT),
            );
        }
    }

    fn merge_elements(&mut self) {
        let is_for_arrays = |step: &Step| step.examined == Types::ARRAY;
        let ops = self
            .steps
            .iter()
            .filter(|step| is_for_arrays(step))
            .map(|step| &self.program.ops[step.op as usize]);
        if ops.clone().count() > 1
            && let Some(elements) = Elements::fuse(ops)
        {
            self.steps.retain(|step| !is_for_arrays(step));
            self.add_new(Op::Elements(Box::new(elements)), Triage::only(Types::ARRAY));
        }
    }

    fn add_new(&mut self, op: Op, triage: Triage) {
        self.program.ops.push(op);
        self.add(self.program.ops.len() - 1, triage);
    }

    fn add(&mut self, op: usize, triage: Triage) {
        self.rejected |= triage.rejected;
        let examined = Types::ALL & !(triage.accepted | triage.rejected);
        self.steps.push(Step {
            examined,
            later: 0,
            op: op as u32,
        });
    }
}

fn steps_of(program: &Program, id: SchemaId) -> &[Step] {
    let plan = program.plans[id.index()];
    let steps = &program.steps[plan.first_step as usize..];
    let is_decided_by_type = plan.accepted | plan.rejected == Types::ALL;
    let last = if is_decided_by_type {
        None
    } else {
        steps.iter().position(|step| step.later == 0)
    };
    last.map_or(&[], |last| &steps[..=last])
}

fn cost(op: &Op) -> u8 {
    match op {
        Op::Type(_) | Op::Const(_) | Op::Size(_) | Op::Bound(_) => 0,
        Op::Enum(_) | Op::Required(_) | Op::MultipleOf(_) => 1,
        Op::Pattern(_)
        | Op::Format(_)
        | Op::Properties(_)
        | Op::Members(_)
        | Op::Dependencies(_) => 2,
        Op::UniqueItems(_) | Op::Content(_) => 4,
        _ => 3,
    }
}
