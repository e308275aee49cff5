//! Which branch of a failed `anyOf` or `oneOf` was most likely meant, and why.

use std::cmp::Reverse;

use super::FindingKind;
use super::closeness::{Extent, extent, recognised};
use super::exclusion::{Exclusion, Scope, exclusion, merge};
use crate::document::Value;
use crate::kernel::keywords::{Complaint, Defect, NearMiss, Op, Types, declared_names};
use crate::kernel::schema::Discriminator;
use crate::record::Step;
use crate::stack::deep;
use crate::wording;

struct Branch<'a> {
    step: Step<'a>,
    index: usize,
    /// The property by which a discriminator points at it.
    named_by: Option<&'a str>,
    exclusion: Option<Exclusion<'a>>,
    /// How far it agrees with the instance: see [`extent`].
    depth: usize,
    /// Whether it refuses a listed value that another branch takes.
    is_contradicted: bool,
    errors: usize,
    /// How well it knows the instance's properties: see [`recognised`].
    recognised: usize,
}

/// The branches of a keyword that none of them passed, likeliest first.
pub(super) struct Union<'a> {
    instance: Value<'a>,
    discriminator: Option<Discriminator<'a>>,
    branches: Vec<Branch<'a>>,
    /// A message that makes the branches needless to read.
    pub(super) summary: Option<Complaint>,
}

impl<'a> Union<'a> {
    pub(super) fn of(keyword: Step<'a>) -> Self {
        let mut union = Self::ranking(keyword);
        if union
            .branches
            .first()
            .is_none_or(|best| best.named_by.is_none())
        {
            union.summary = super::ways_out::of_scalar(keyword)
                .or_else(|| union.sum_up())
                .or_else(|| union.unknown_name());
        }
        union
    }

    fn ranking(keyword: Step<'a>) -> Self {
        let instance = keyword.instance();
        let discriminator = keyword.keyword().and_then(Discriminator::of);
        let chosen = discriminator.and_then(|it| it.chosen(instance));
        let measure = |(index, step): (usize, Step<'a>)| {
            let Extent { depth, errors } = extent(step);
            let recognised = recognised(step.schema(), instance);
            Branch {
                step,
                index,
                named_by: match discriminator {
                    Some(it) if chosen == Some(index) => Some(it.property),
                    _ => None,
                },
                exclusion: exclusion(step, Scope::Instance),
                depth,
                is_contradicted: false,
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
        let mut declared = Vec::new();
        if !objections.is_empty() {
            declared.extend(branches.iter().map(|it| declared_names(it.step.schema())));
        }
        for branch in &mut branches {
            let name = branch
                .property()
                .and_then(Value::as_member)
                .map(|it| it.name());
            let holders = declared
                .iter()
                .filter(|names| name.is_some_and(|it| names.contains(&it)));
            branch.is_contradicted = holders.take(2).count() > 1;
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
        branches.sort_by_key(Branch::unlikeliness);
        Self {
            instance,
            discriminator,
            branches,
            summary: None,
        }
    }

    /// The one reason that rules every branch out, if there is one.
    fn common_exclusion(&self) -> Option<Exclusion<'a>> {
        merge(self.branches.iter().map(|branch| branch.exclusion.clone()))
    }

    /// The value to blame when every branch is ruled out by it.
    pub(super) fn culprit(&self) -> Option<Value<'a>> {
        match self.common_exclusion() {
            _ if self.branches.first()?.named_by.is_some() => None,
            Some(Exclusion::Values { culprit, .. }) => Some(culprit),
            Some(Exclusion::Type(_)) => None,
            None => self.instance.get(self.discriminator?.property),
        }
    }

    /// The message for a discriminating property that names no alternative.
    fn unknown_name(&self) -> Option<Complaint> {
        let discriminator = self.discriminator?;
        let (written, values) = (
            self.instance.get(discriminator.property)?,
            discriminator.values(),
        );
        if values.is_empty() {
            return None;
        }
        let candidates = values.iter().map(String::as_str);
        let near_miss = written
            .as_str()
            .and_then(|text| NearMiss::among(text, candidates));
        let statement = format!(
            "the object matches no alternative, and {} names none: those are {}",
            wording::literal(written),
            wording::list_of(&values, |value| wording::quoted(value), "and")
        );
        Some(Complaint::new(Defect::NotListed, statement, near_miss))
    }

    fn sum_up(&self) -> Option<Complaint> {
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

    /// The properties of which any one is all that the likeliest branches lack.
    fn names_lacking(&self) -> Option<Vec<&'a str>> {
        let best = self.branches.first()?;
        let mut names = lacking_one_of(best.step)?;
        for rival in self.branches[1..]
            .iter()
            .take_while(|it| it.unlikeliness() == best.unlikeliness())
        {
            names.extend(lacking_one_of(rival.step).into_iter().flatten());
        }
        let mut seen = foldhash::HashSet::default();
        names.retain(|&name| seen.insert(name));
        Some(names)
    }

    /// The message for equally likely branches that each lack only one property, where no single
    /// name would be the whole truth.
    fn choice_of_names(&self) -> Option<String> {
        let names = self.names_lacking()?;
        let is_misspelt = self
            .instance
            .members()
            .take(200)
            .any(|it| wording::near_miss(it.name(), names.iter().copied()).is_some());
        if names.len() < 2 || is_misspelt {
            return None;
        }
        let (first, rest) = names.split_at(if names.len() > 8 { 8 } else { 0 });
        let first: String = first
            .iter()
            .map(|it| format!("{}, ", wording::quoted(it)))
            .collect();
        Some(format!(
            "the object needs the property {first}{}",
            wording::list_of(rest, |it| wording::quoted(it), "or")
        ))
    }

    /// Each branch with its place in the schema, its standing and the reason.
    pub(super) fn ranked(&self) -> impl Iterator<Item = (Step<'a>, usize, FindingKind, String)> {
        let has_closest = self.summary.is_none();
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
        if let Some(property) = closest.named_by {
            let named = self.instance.get(property).map(wording::literal);
            let named = named.unwrap_or_else(|| "absent".to_owned());
            return format!(
                "chosen by the discriminator, because {} is {named}",
                wording::quoted(property)
            );
        }
        let others = &self.branches[1..];
        let declared = declared_names(closest.step.schema());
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
    fn unlikeliness(&self) -> impl Ord + use<> {
        let is_other_type = self
            .exclusion
            .as_ref()
            .map(|it| matches!(it, Exclusion::Type(_)));
        (
            self.named_by.is_none(),
            is_other_type,
            Reverse(self.recognised),
            self.is_contradicted,
            Reverse(self.depth),
            self.errors,
        )
    }

    /// The value of the property that rules it out.
    fn property(&self) -> Option<Value<'a>> {
        let Some(Exclusion::Values { culprit, .. }) = self.exclusion else {
            return None;
        };
        Some(culprit).filter(|culprit| culprit.id() != self.step.instance().id())
    }
}

/// The properties of which any one is all that a schema lacks.
fn lacking_one_of(schema: Step<'_>) -> Option<Vec<&str>> {
    fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
        match (items.next(), items.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }
    let step = only(schema.children().filter(|step| !step.is_valid()))?;
    let keyword = step.keyword()?;
    let failed = step.children().filter(|it| !it.is_valid());
    match keyword.op() {
        Op::Required(rule) => Some(vec![only(rule.missing(schema.instance()))?]),
        Op::Ref(_) | Op::DynamicRef(_) | Op::AllOf(_) => deep(|| lacking_one_of(only(failed)?)),
        Op::AnyOf(_) | Op::OneOf(_) if !step.children().any(Step::is_valid) => {
            deep(|| Union::ranking(step).names_lacking())
        }
        _ => None,
    }
}
