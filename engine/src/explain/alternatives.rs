//! Which branch of a failed `anyOf` or `oneOf` was most likely meant, and why.

use std::cmp::Reverse;

use super::FindingKind;
use crate::document::Value;
use crate::kernel::keyword::{Role, Target};
use crate::kernel::keywords::{Complaint, Defect, NearMiss, Op, Types};
use crate::kernel::schema::Subschema;
use crate::record::Step;
use crate::stack::deep;
use crate::wording;

/// What shows that a branch was not meant.
#[derive(Clone)]
enum Exclusion<'a> {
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

struct Branch<'a> {
    step: Step<'a>,
    index: usize,
    exclusion: Option<Exclusion<'a>>,
    /// How far into the instance its deepest error is.
    depth: usize,
    errors: usize,
    /// How many of the instance's properties it declares.
    recognised: usize,
}

/// The branches of a keyword that none of them passed, likeliest first.
pub(super) struct Union<'a> {
    instance: Value<'a>,
    branches: Vec<Branch<'a>>,
    /// For a scalar, all that it could be instead.
    ways_out: Option<Complaint>,
}

impl<'a> Union<'a> {
    pub(super) fn of(keyword: Step<'a>) -> Self {
        let instance = keyword.instance();
        let measure = |(index, step): (usize, Step<'a>)| {
            let (depth, errors) = extent(step);
            let declared = crate::kernel::keywords::declared_names(step.schema());
            let recognised = declared
                .iter()
                .filter(|name| instance.get(name).is_some())
                .count();
            Branch {
                step,
                index,
                exclusion: exclusion(step, Scope::Instance),
                depth,
                errors,
                recognised,
            }
        };
        let mut branches: Vec<Branch<'a>> = keyword.children().enumerate().map(measure).collect();
        // An enum that only one branch objects to is a mistake in that branch, not a sign of
        // another.
        let objections: Vec<_> = branches
            .iter()
            .filter_map(|branch| Some(branch.property()?.id()))
            .collect();
        for branch in &mut branches {
            let is_alone = branch.property().is_some_and(|it| {
                objections.iter().filter(|&&other| other == it.id()).count() == 1
            });
            if is_alone
                && matches!(
                    branch.exclusion,
                    Some(Exclusion::Values {
                        is_exact: false,
                        ..
                    })
                )
            {
                branch.exclusion = None;
            }
        }
        branches.sort_by_key(|branch| {
            let rank = branch
                .exclusion
                .as_ref()
                .map(|exclusion| matches!(exclusion, Exclusion::Type(_)));
            (
                rank,
                Reverse(branch.recognised),
                Reverse(branch.depth),
                branch.errors,
            )
        });
        Self {
            instance,
            branches,
            ways_out: super::ways_out::of_scalar(keyword),
        }
    }

    /// The one reason that rules every branch out, if there is one.
    fn common_exclusion(&self) -> Option<Exclusion<'a>> {
        merge(self.branches.iter().map(|branch| branch.exclusion.clone()))
    }

    /// The value to blame when every branch is ruled out by it.
    pub(super) fn culprit(&self) -> Option<Value<'a>> {
        let Exclusion::Values { culprit, .. } = self.common_exclusion()? else {
            return None;
        };
        Some(culprit)
    }

    /// A message that makes the branches needless to read.
    pub(super) fn summary(&self) -> Option<Complaint> {
        if self.ways_out.is_some() {
            return self.ways_out.clone();
        }
        let Some(exclusion) = self.common_exclusion() else {
            return self.choice_of_names().map(Complaint::from);
        };
        match exclusion {
            Exclusion::Type(0) => None,
            Exclusion::Type(tags) => {
                let subject = wording::subject(self.instance);
                let wish = Types::described(tags);
                let complaint = Complaint::from(format!("{subject} is not {wish}"));
                Some(Complaint {
                    wish: Some(wish),
                    ..complaint
                })
            }
            Exclusion::Values {
                culprit,
                allowed,
                types,
                ..
            } => {
                let subject = wording::subject(culprit);
                let candidates = allowed.iter().filter_map(|value| value.as_str());
                let near_miss = culprit
                    .as_str()
                    .and_then(|text| NearMiss::among(text, candidates));
                let statement = match near_miss {
                    Some(_) => format!("{subject} is not an allowed value"),
                    None => format!(
                        "{subject} is not {}",
                        self.options(culprit, &allowed, types)
                    ),
                };
                Some(Complaint::new(Defect::NotListed, statement, near_miss))
            }
        }
    }

    /// The message for branches that each lack only one property, where no single name would be the
    /// whole truth.
    fn choice_of_names(&self) -> Option<String> {
        let mut names: Vec<&str> = self
            .branches
            .iter()
            .map(|branch| only_missing(branch.step))
            .collect::<Option<_>>()?;
        let mut seen = foldhash::HashSet::default();
        names.retain(|&name| seen.insert(name));
        let is_tied = self
            .branches
            .iter()
            .all(|branch| branch.recognised == self.branches[0].recognised);
        (is_tied && names.len() > 1).then(|| {
            format!(
                "the object needs the property {}",
                wording::list_of(names, wording::quoted, "or")
            )
        })
    }

    /// Each branch with its place in the schema, its standing and the reason.
    pub(super) fn ranked(&self) -> impl Iterator<Item = (Step<'a>, usize, FindingKind, String)> {
        let has_closest = self.summary().is_none();
        self.branches.iter().enumerate().map(move |(rank, branch)| {
            let (kind, reason) = match &branch.exclusion {
                _ if rank == 0 && has_closest => (FindingKind::Closest, self.why_closest(branch)),
                None => (
                    FindingKind::Alternative,
                    format!("fails with {}", wording::counted(branch.errors, "error")),
                ),
                Some(exclusion) => (
                    FindingKind::Alternative,
                    format!("ruled out: {}", self.describe(exclusion)),
                ),
            };
            (branch.step, branch.index, kind, reason)
        })
    }

    /// What the culprit could have been.
    fn options(&self, culprit: Value<'_>, allowed: &[Value<'_>], types: u16) -> String {
        let types =
            (types != 0 && culprit.id() == self.instance.id()).then(|| Types::described(types));
        wording::list(
            allowed
                .iter()
                .map(|&value| wording::literal(value))
                .chain(types),
            "or",
        )
    }

    fn describe(&self, exclusion: &Exclusion<'_>) -> String {
        match exclusion {
            Exclusion::Type(0) => "it allows nothing".to_owned(),
            Exclusion::Type(tags) => format!("the value is not {}", Types::described(*tags)),
            Exclusion::Values {
                culprit,
                allowed,
                types,
                ..
            } => {
                let name = if culprit.id() == self.instance.id() {
                    None
                } else {
                    culprit.as_member().map(|it| wording::quoted(it.name()))
                };
                let allowed = self.options(*culprit, allowed, *types);
                format!(
                    "{} is not {allowed}",
                    name.as_deref().unwrap_or("the value")
                )
            }
        }
    }

    fn why_closest(&self, closest: &Branch<'_>) -> String {
        let others = &self.branches[1..];
        let declared = crate::kernel::keywords::declared_names(closest.step.schema());
        let mut discriminators = others
            .iter()
            .filter_map(|other| other.property()?.as_member());
        let discriminator = match closest.exclusion {
            None => discriminators.find(|it| declared.contains(&it.name())),
            Some(_) => None,
        };
        let rival = others
            .first()
            .filter(|rival| rival.exclusion.is_some() == closest.exclusion.is_some());
        let reason = match (discriminator, rival) {
            _ if others.is_empty() => return "the only alternative".to_owned(),
            (Some(member), _) => format!(
                "{} is {}",
                wording::quoted(member.name()),
                wording::literal(member.value())
            ),
            (None, None)
                if others
                    .iter()
                    .all(|other| matches!(other.exclusion, Some(Exclusion::Type(_)))) =>
            {
                format!("the value is {}", self.instance.kind().described())
            }
            (None, None) => "the others are ruled out".to_owned(),
            (None, Some(rival)) if closest.recognised > rival.recognised => {
                "it knows the most of these properties".to_owned()
            }
            (None, Some(rival)) if closest.depth > rival.depth => {
                "it matches deepest into the value".to_owned()
            }
            (None, Some(rival)) if closest.errors < rival.errors => {
                "it has the fewest errors".to_owned()
            }
            (None, Some(_)) => return "the first of several that are as close".to_owned(),
        };
        format!("the closest, because {reason}")
    }
}

impl<'a> Branch<'a> {
    /// The value of the property that rules it out.
    fn property(&self) -> Option<Value<'a>> {
        let Some(Exclusion::Values { culprit, .. }) = self.exclusion else {
            return None;
        };
        Some(culprit).filter(|culprit| culprit.id() != self.step.instance().id())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Instance,
    Property,
}

fn exclusion(schema: Step<'_>, scope: Scope) -> Option<Exclusion<'_>> {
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

/// The property whose absence is all that is wrong.
fn only_missing(schema: Step<'_>) -> Option<&str> {
    fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
        match (items.next(), items.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }
    let keyword = only(schema.children().filter(|step| !step.is_valid()))?.keyword()?;
    let names = matches!(keyword.op(), Op::Required(_))
        .then(|| keyword.value().items().filter_map(Value::as_str))?;
    only(names.filter(|name| schema.instance().get(name).is_none()))
}

/// The most telling comes first.
fn strength(exclusion: &Exclusion<'_>) -> u8 {
    match exclusion {
        Exclusion::Type(_) => 0,
        Exclusion::Values { is_exact, .. } => 2 - u8::from(*is_exact),
    }
}

/// One exclusion that covers them all, if all are by type, or those that are not blame one value.
fn merge<'a>(mut exclusions: impl Iterator<Item = Option<Exclusion<'a>>>) -> Option<Exclusion<'a>> {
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

/// How deep into the instance a failed schema's errors go, and how many it has. A nested choice
/// counts as one.
fn extent(schema: Step<'_>) -> (usize, usize) {
    let keywords = schema
        .children()
        .filter(|step| !step.is_valid())
        .filter_map(|step| Some((step, step.keyword()?)));
    let extents = keywords.map(|(step, keyword)| {
        let descends = |child: Step<'_>| {
            usize::from(
                keyword.target() == Target::Children && !Subschema::is_false(child.schema()),
            )
        };
        let failed = step
            .children()
            .filter(|child| !child.is_valid() && !child.is_consequence());
        let (depth, errors) = failed.fold((0, 0), |(deepest, total), child| {
            let (depth, errors) = deep(|| extent(child));
            (deepest.max(depth + descends(child)), total + errors)
        });
        (
            depth,
            if keyword.role() == Role::Applicator {
                errors
            } else {
                1
            },
        )
    });
    let (depth, errors) = extents.fold((0, 0), |(deepest, total), (depth, errors)| {
        (deepest.max(depth), total + errors)
    });
    (depth, errors.max(1))
}
