//! What shows that a branch of a failed `anyOf` or `oneOf` was not meant.

use crate::document::Value;
use crate::kernel::keywords::Op;
use crate::record::Step;
use crate::stack::deep;

/// What shows that a branch was not meant.
#[derive(Clone)]
pub(super) enum Exclusion<'a> {
    /// It takes other types.
    Type(u16),
    /// It takes only these values of `culprit`, which is the instance or one of its properties, or
    /// else an instance of these `types`.
    Values {
        culprit: Value<'a>,
        allowed: Vec<Value<'a>>,
        is_exact: bool,
        types: u16,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Instance,
    Property,
}

pub(super) fn exclusion(schema: Step<'_>, scope: Scope) -> Option<Exclusion<'_>> {
    if schema.schema().is_false() {
        return (scope == Scope::Instance).then_some(Exclusion::Type(0));
    }
    let found = schema
        .children()
        .filter(|step| !step.is_valid())
        .filter_map(|step| {
            let (keyword, culprit) = (step.keyword()?, step.instance());
            let inner = |scope| {
                step.children()
                    .filter(|it| !it.is_valid())
                    .map(move |child| deep(|| exclusion(child, scope)))
            };
            match keyword.op() {
                Op::Type(rule)
                    if scope == Scope::Instance && rule.possible() & culprit.tag().bit() == 0 =>
                {
                    Some(Exclusion::Type(rule.allowed))
                }
                Op::Const(_) => Some(Exclusion::Values {
                    culprit,
                    allowed: vec![keyword.value()],
                    is_exact: true,
                    types: 0,
                }),
                Op::Enum(_) if keyword.value().is_empty() => {
                    (scope == Scope::Instance).then_some(Exclusion::Type(0))
                }
                Op::Enum(_) => Some(Exclusion::Values {
                    types: 0,
                    culprit,
                    allowed: keyword.value().items().take(1000).collect(),
                    is_exact: keyword.value().len() == 1,
                }),
                Op::Ref(_) | Op::DynamicRef(_) | Op::AllOf(_) => {
                    inner(scope).flatten().min_by_key(strength)
                }
                Op::AnyOf(_) | Op::OneOf(_) if !step.children().any(Step::is_valid) => {
                    merge(inner(scope))
                }
                Op::Properties(_) if scope == Scope::Instance => {
                    inner(Scope::Property).flatten().min_by_key(strength)
                }
                _ => None,
            }
        });
    found.min_by_key(strength)
}

/// The most telling comes first.
fn strength(exclusion: &Exclusion<'_>) -> u8 {
    match exclusion {
        Exclusion::Type(_) => 0,
        Exclusion::Values { is_exact, .. } => 2 - u8::from(*is_exact),
    }
}

/// One exclusion that covers them all, if all are by type, or those that are not blame one value.
pub(super) fn merge<'a>(
    mut exclusions: impl Iterator<Item = Option<Exclusion<'a>>>,
) -> Option<Exclusion<'a>> {
    let first = exclusions.next()??;
    exclusions.try_fold(first, |merged, next| match (merged, next?) {
        (Exclusion::Type(left), Exclusion::Type(right)) => Some(Exclusion::Type(left | right)),
        (
            Exclusion::Type(more),
            Exclusion::Values {
                culprit,
                allowed,
                is_exact,
                types,
            },
        )
        | (
            Exclusion::Values {
                culprit,
                allowed,
                is_exact,
                types,
            },
            Exclusion::Type(more),
        ) => Some(Exclusion::Values {
            culprit,
            allowed,
            is_exact,
            types: types | more,
        }),
        (
            Exclusion::Values {
                culprit,
                mut allowed,
                is_exact,
                types,
            },
            Exclusion::Values {
                culprit: other,
                allowed: more,
                types: more_types,
                ..
            },
        ) => {
            let new: Vec<_> = more
                .into_iter()
                .filter(|value| allowed.len() > 200 || !allowed.contains(value))
                .collect();
            allowed.extend(new);
            (culprit.id() == other.id()).then_some(Exclusion::Values {
                culprit,
                allowed,
                is_exact,
                types: types | more_types,
            })
        }
    })
}
