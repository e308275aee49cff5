//! A rule that a witness fails, and how to loosen it so that the next witness shows something else.

use std::rc::Rc;

use crate::document::Value;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::solver::{Alteration, Claim, Kinds, NodeId, Part, Reading, Solver, judging};

#[derive(Clone)]
pub(super) struct Fault<'s, 'd> {
    pub(super) schema: Subschema<'s>,
    /// `None` for the schema `false`.
    pub(super) keyword: Option<SchemaKeyword<'s>>,
    pub(super) value: Value<'d>,
    pub(super) detail: Detail<'s, 'd>,
    /// The accepting schema's subschemas for the value, or for its object if it is a property that
    /// is refused.
    pub(super) accepting: Vec<Subschema<'s>>,
    /// The first of those, or else of those for the nearest value around it that has any.
    pub(super) outer: Option<Subschema<'s>>,
    /// Whether it is in one of several alternatives.
    pub(super) is_in_choice: bool,
}

#[derive(Clone)]
pub(super) enum Detail<'s, 'd> {
    /// The rule as a whole.
    Rule,
    /// This value, which the accepting schema lists.
    Listed,
    /// Every value of its kind.
    Kind,
    Missing(Rc<str>),
    /// This property, which the accepting schema names.
    Property,
    /// Objects in which this property has this value.
    Tag(Value<'d>),
    /// What this alternative of the accepting schema takes.
    Alternative(NodeId, Subschema<'s>),
    /// Values that match several alternatives.
    Overlap,
    /// This property, of which the accepting schema says nothing, with the first thing wrong with
    /// it.
    Described(Box<Fault<'s, 'd>>),
}

impl<'s, 'd> Fault<'s, 'd> {
    pub(super) fn of_the_whole(solver: &Solver<'s>, roots: [NodeId; 2], value: Value<'d>) -> Self {
        let [accepting, schema] = roots.map(|root| solver.graph.schema(root));
        Self {
            schema,
            keyword: None,
            value,
            detail: Detail::Listed,
            accepting: vec![accepting],
            outer: Some(accepting),
            is_in_choice: false,
        }
    }

    fn part(&self) -> Part {
        self.keyword
            .map_or(Part::Refusal(self.schema.id()), |keyword| {
                Part::Keyword(keyword.id())
            })
    }

    /// The same for faults that one loosening takes away.
    pub(super) fn identity(&self) -> (Part, String) {
        let detail = match self.detail {
            Detail::Listed => self.value.to_string(),
            Detail::Kind => format!("{:?}", Kinds::of(self.value)),
            Detail::Missing(ref name) => name.to_string(),
            Detail::Property | Detail::Described(_) => name_of(self.value).to_owned(),
            Detail::Tag(tag) => tag.to_string(),
            Detail::Rule | Detail::Alternative(..) | Detail::Overlap => String::new(),
        };
        (self.part(), detail)
    }

    pub(super) fn loosening(&self, solver: &mut Solver<'s>) -> Loosening {
        let alteration = match self.detail {
            Detail::Missing(ref name) => Alteration::Exempt(name.clone()),
            Detail::Property | Detail::Described(_) => {
                Alteration::Exempt(name_of(self.value).into())
            }
            Detail::Rule | Detail::Overlap => Alteration::Allow(Claim::TRUE),
            Detail::Listed => Alteration::Allow(solver.terms.equals(self.value)),
            Detail::Kind if self.value.as_number().is_some() => {
                Alteration::Allow(solver.terms.is(Kinds::NUMBER))
            }
            Detail::Kind => Alteration::Allow(solver.terms.is(Kinds::of(self.value))),
            Detail::Tag(tag) => {
                let is_it = solver.terms.equals(tag);
                Alteration::Allow(solver.terms.member(name_of(tag), is_it))
            }
            Detail::Alternative(node, _) => Alteration::Allow(solver.body(node, Reading::Original)),
        };
        let mut changes = vec![(self.part(), alteration)];
        if matches!(self.detail, Detail::Rule) {
            changes.extend(self.changes_to_neighbours(solver));
        }
        Loosening {
            schema: self.schema.id(),
            changes,
        }
    }

    /// `type` and a list of values beside it make one rule, which would otherwise be two breaks.
    fn changes_to_neighbours(&self, solver: &mut Solver<'s>) -> Vec<(Part, Alteration)> {
        let mut changes = Vec::new();
        let is_list = |op: &Op| matches!(op, Op::Const(_) | Op::Enum(_));
        for neighbour in judging(self.schema) {
            let allowed = match (self.keyword.map(SchemaKeyword::op), neighbour.op()) {
                (Some(Op::Type(rule)), op) if is_list(op) => {
                    solver.terms.is(!Kinds::allowed_by(rule))
                }
                (Some(op), Op::Type(_)) if is_list(op) => Claim::TRUE,
                _ => continue,
            };
            changes.push((Part::Keyword(neighbour.id()), Alteration::Allow(allowed)));
        }
        changes
    }

    /// Whether it shows that a value was not meant for an alternative at all.
    pub(super) fn is_mismatch(&self, value: Value<'_>) -> bool {
        let lists = self
            .keyword
            .is_some_and(|it| matches!(it.op(), Op::Const(_) | Op::Enum(_)));
        if self.value.id() == value.id() {
            return lists || self.keyword.is_none_or(|it| matches!(it.op(), Op::Type(_)));
        }
        lists
            && self.value.as_member().is_some()
            && self.value.parent().map(Value::id) == Some(value.id())
    }
}

/// What takes one fault away.
pub(super) struct Loosening {
    schema: crate::kernel::schema::SchemaId,
    changes: Vec<(Part, Alteration)>,
}

impl Loosening {
    pub(super) fn apply(&self, solver: &mut Solver<'_>) {
        for (part, alteration) in &self.changes {
            solver.alter(self.schema, *part, alteration.clone());
        }
    }
}

pub(super) fn name_of(property: Value<'_>) -> &str {
    property.as_member().map_or("", |member| member.name())
}
