//! What a rule's result is known to be from a value's type alone.

use crate::kernel::keywords::{Annotation, Dependency, Op, Side, Types};
use crate::kernel::schema::{Program, SchemaId};

/// The tags that always pass a rule, and those that always fail it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triage {
    pub(crate) accepted: u16,
    pub(crate) rejected: u16,
}

impl Triage {
    pub(super) const UNKNOWN: Self = Self {
        accepted: 0,
        rejected: 0,
    };
    const PASSES: Self = Self::only(0);

    /// A rule that passes every value without one of these tags.
    pub(super) const fn only(examined: u16) -> Self {
        Self {
            accepted: Types::ALL & !examined,
            rejected: 0,
        }
    }

    /// A rule that fails every value without one of these tags. A null or a boolean is all in its
    /// tag.
    const fn among(possible: u16) -> Self {
        Self {
            accepted: possible & (Types::NULL | Types::BOOLEAN),
            rejected: Types::ALL & !possible,
        }
    }
}

pub(crate) fn triage(op: &Op, program: &Program) -> Triage {
    let of = |id: &SchemaId| {
        let plan = program.plans[id.index()];
        Triage {
            accepted: plan.accepted,
            rejected: plan.rejected,
        }
    };
    let accepts_all = |id: &SchemaId| of(id).accepted == Types::ALL;
    let unless = |is_vacuous: bool, examined: u16| {
        if is_vacuous {
            Triage::PASSES
        } else {
            Triage::only(examined)
        }
    };
    let rejected_by_all = |branches: &[SchemaId]| {
        branches
            .iter()
            .fold(Types::ALL, |tags, id| tags & of(id).rejected)
    };
    match op {
        Op::Annotation(_) => Triage::PASSES,
        Op::Type(rule) => Triage {
            accepted: rule.allowed,
            rejected: Types::ALL & !rule.possible(),
        },
        Op::Const(rule) => Triage::among(Types::of(rule.0.get())),
        Op::Enum(rule) => Triage::among(rule.possible),
        Op::Bound(_) | Op::MultipleOf(_) => Triage::only(Types::NUMBER),
        Op::Size(rule) => unless(
            rule.side == Side::Lower && rule.limit == 0,
            rule.measure.types(),
        ),
        Op::Pattern(rule) => unless(rule.0.matches_everything(), Types::STRING),
        Op::Content(_) => Triage::only(Types::STRING),
        Op::UniqueItems(rule) => unless(!rule.0, Types::ARRAY),
        Op::PrefixItems(rule) => unless(rule.0.iter().all(accepts_all), Types::ARRAY),
        Op::Items(rule) => unless(accepts_all(&rule.schema), Types::ARRAY),
        Op::Contains(_) => Triage::only(Types::ARRAY),
        Op::ContainsBound(rule) => {
            unless(rule.side == Side::Lower && rule.limit == 0, Types::ARRAY)
        }
        Op::Required(rule) => unless(rule.0.is_empty(), Types::OBJECT),
        Op::Properties(rule) => unless(
            rule.0.entries().iter().all(|(_, id)| accepts_all(id)),
            Types::OBJECT,
        ),
        Op::PatternProperties(rule) => {
            unless(rule.0.iter().all(|(_, id)| accepts_all(id)), Types::OBJECT)
        }
        Op::AdditionalProperties(rule) => unless(accepts_all(&rule.schema), Types::OBJECT),
        Op::PropertyNames(rule) => unless(
            of(&rule.0).accepted & Types::STRING == Types::STRING,
            Types::OBJECT,
        ),
        Op::Dependencies(rule) => {
            let is_vacuous = |dependency: &Dependency| match dependency {
                Dependency::Names(names) => names.0.is_empty(),
                Dependency::Schema(id) => of(id).accepted & Types::OBJECT != 0,
            };
            unless(
                rule.0.iter().all(|(_, dependency)| is_vacuous(dependency)),
                Types::OBJECT,
            )
        }
        Op::Unevaluated(rule) => unless(accepts_all(&rule.schema), rule.types()),
        Op::Ref(rule) => of(&rule.0),
        Op::AllOf(rule) => rule
            .0
            .iter()
            .map(of)
            .fold(Triage::PASSES, |all, one| Triage {
                accepted: all.accepted & one.accepted,
                rejected: all.rejected | one.rejected,
            }),
        Op::AnyOf(rule) => Triage {
            accepted: rule.0.iter().fold(0, |tags, id| tags | of(id).accepted),
            rejected: rejected_by_all(&rule.0),
        },
        Op::OneOf(rule) => {
            let (mut possible, mut contested, mut accepted, mut twice) = (0, 0, 0, 0);
            for branch in rule.0.iter().map(of) {
                contested |= possible & !branch.rejected;
                possible |= !branch.rejected;
                twice |= accepted & branch.accepted;
                accepted |= branch.accepted;
            }
            Triage {
                accepted: accepted & !contested,
                rejected: rejected_by_all(&rule.0) | twice,
            }
        }
        Op::Not(rule) => Triage {
            accepted: of(&rule.0).rejected,
            rejected: of(&rule.0).accepted,
        },
        Op::Branch(rule) => Triage {
            accepted: of(&rule.schema).accepted,
            rejected: 0,
        },
        Op::Format(_)
        | Op::If(_)
        | Op::DynamicRef(_)
        | Op::Custom(_)
        | Op::Members(_)
        | Op::Dispatch(_)
        | Op::Elements(_)
        | Op::Unplanned(_) => Triage::UNKNOWN,
    }
}

/// The tags of the passing values that a rule, or a subschema of it, can give an annotation.
pub(super) fn annotated(op: &Op, program: &Program) -> u16 {
    let unless_false = |id: SchemaId, tags: u16| {
        if program.plans[id.index()].rejected == Types::ALL {
            0
        } else {
            tags
        }
    };
    match op {
        Op::Annotation(Annotation::Never) | Op::Not(_) | Op::PropertyNames(_) => 0,
        Op::Type(_)
        | Op::Const(_)
        | Op::Enum(_)
        | Op::Bound(_)
        | Op::MultipleOf(_)
        | Op::Size(_) => 0,
        Op::Pattern(_) | Op::UniqueItems(_) | Op::ContainsBound(_) | Op::Required(_) => 0,
        Op::Annotation(Annotation::Strings) => Types::STRING,
        Op::PrefixItems(_) | Op::Contains(_) => Types::ARRAY,
        Op::Items(rule) => unless_false(rule.schema, Types::ARRAY),
        Op::Properties(_) | Op::PatternProperties(_) | Op::Dependencies(_) => Types::OBJECT,
        Op::AdditionalProperties(rule) => unless_false(rule.schema, Types::OBJECT),
        Op::Unevaluated(rule) => unless_false(rule.schema, rule.types()),
        _ => Types::ALL,
    }
}
