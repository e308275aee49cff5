//! What an upgrade cannot keep.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::Upgrade;
use super::anchors::is_recursive;
use super::draft::Draft;
use super::plan::{Content, Entry, Shelved};
use super::survey::{Lead, Site};
use super::write::Writer;
use crate::diagnostic::{Cause, Diagnostic, Subject};
use crate::dialect::Dialect;
use crate::document::{Span, Value};
use crate::kernel::keyword::Target;
use crate::options::FormatAssertion;
use crate::registry::Environment;
use crate::{formats, uri, wording};

/// Each kind of loss once, at its first place, in the order of the text.
pub(super) fn find(
    upgrade: &Upgrade<'_>,
    writer: &Writer<'_>,
    environment: &Environment,
) -> Vec<Diagnostic> {
    let mut losses = Losses {
        upgrade,
        environment,
        found: BTreeMap::new(),
    };
    for site in upgrade.survey.schemas() {
        losses.identity(site);
        for entry in writer.plan_of(site.schema) {
            losses.displacement(entry);
        }
        if upgrade.rewrites(&site.resource.dialect) && !site.is_replaced() {
            losses.integers(site);
            losses.format(site);
            losses.content(site);
        }
    }
    losses.references();
    losses.contains();
    let mut found: Vec<_> = losses.found.into_iter().collect();
    found.sort_by_key(|(_, loss)| loss.first.start);
    let describe = |(message, loss): (String, Loss)| {
        let message = if loss.count == 1 {
            message
        } else {
            format!("{message} ({} places)", loss.count)
        };
        let mut warning = Diagnostic::warning(loss.cause, message);
        warning.subject = loss.subject.map(Box::new);
        warning.at(upgrade.survey.source.place(loss.first))
    };
    found.into_iter().map(describe).collect()
}

struct Loss {
    cause: Cause,
    subject: Option<Subject>,
    first: Span,
    count: usize,
}

struct Losses<'a> {
    upgrade: &'a Upgrade<'a>,
    environment: &'a Environment,
    found: BTreeMap<String, Loss>,
}

impl Losses<'_> {
    fn add(&mut self, cause: Cause, value: Value<'_>, message: String) -> &mut Loss {
        let span = value.focus_span();
        let loss = self.found.entry(message).or_insert(Loss {
            cause,
            subject: None,
            first: span,
            count: 0,
        });
        loss.count += 1;
        if span.start < loss.first.start {
            loss.first = span;
        }
        loss
    }

    /// Keywords that are not where they were, which only references within the document follow.
    fn displacement(&mut self, entry: &Entry<'_>) {
        let Content::Kept(value) = entry.content else {
            return;
        };
        let Some(member) = value.as_member() else {
            return;
        };
        let (old, new) = (
            wording::quoted(member.name()),
            wording::quoted(&entry.path[0]),
        );
        let to = self.upgrade.dialect.name();
        let holds_schemas = value.is_object() || value.is_array() && !value.is_empty();
        let is_renamed = matches!(member.name(), "definitions" | "items" | "additionalItems")
            && entry.path.len() == 1
            && old != new;
        let (cause, message) = match entry.shelved {
            Some(Shelved::Prefixed) => (
                Cause::Dialect,
                format!(
                    "{old} had no effect and would have one in {to}, so it is renamed to {new}"
                ),
            ),
            Some(Shelved::BesideReference) => (
                Cause::Dialect,
                format!(
                    "what \"$ref\" was hiding moves to {}, where it still has no effect",
                    entry.path[..2].join("/")
                ),
            ),
            None if is_renamed && holds_schemas => (
                Cause::Moved,
                format!("{old} becomes {new}, so pointers into it from other files will miss"),
            ),
            None if entry.path[0] == "dependentSchemas"
                && entry.path.len() == 2
                && holds_schemas =>
            {
                (
                    Cause::Moved,
                    format!(
                        "\"dependencies\" becomes {new}, so pointers into it from other files \
                         will miss"
                    ),
                )
            }
            None => return,
        };
        self.add(cause, member.key(), message);
    }

    fn identity(&mut self, site: Site<'_>) {
        if !site.is_resource_root() {
            return;
        }
        let (upgrade, dialect) = (self.upgrade, &site.resource.dialect);
        if !upgrade.rewrites(dialect) && dialect.uri() != upgrade.dialect.uri() {
            self.add(
                Cause::Dialect,
                site.schema,
                format!("this embedded schema stays in {}", dialect.name()),
            );
        }
        for (old, &(_, schema)) in &site.resource.anchors {
            if let Some(new) = upgrade.anchors.of(schema).filter(|new| new != old) {
                let (old, new, to) = (
                    wording::quoted(old),
                    wording::quoted(new),
                    upgrade.dialect.name(),
                );
                let message = format!(
                    "{to} does not allow the anchor {old}, so other documents must call it {new}"
                );
                self.add(Cause::Identifier, upgrade.survey.value(schema), message);
            }
        }
    }

    fn integers(&mut self, site: Site<'_>) {
        let Some(types) = site.schema.get("type") else {
            return;
        };
        let allows = |name| {
            types
                .items()
                .chain([types])
                .any(|it| it.as_str() == Some(name))
        };
        if Draft::of(&site.resource.dialect) == Some(Draft::Four)
            && allows("integer")
            && !allows("number")
        {
            let to = self.upgrade.dialect.name();
            self.add(
                Cause::Dialect,
                types,
                format!("1.0 is an integer in {to}, but was not one in draft-04"),
            );
        }
    }

    fn format(&mut self, site: Site<'_>) {
        let Some((value, name)) = site
            .schema
            .get("format")
            .and_then(|it| Some((it, it.as_str()?)))
        else {
            return;
        };
        let is_checked = |dialect: &Dialect| {
            formats::asserts(dialect, self.environment.options.format_assertion)
                && self.environment.formats.find(dialect, name).is_some()
        };
        let change = match (
            is_checked(&site.resource.dialect),
            is_checked(self.upgrade.dialect),
        ) {
            (true, false) => "was checked, but is only an annotation",
            (false, true) => "was only an annotation, but is checked",
            _ => return,
        };
        let message = format!(
            "the format {} {change} in {}",
            wording::quoted(name),
            self.upgrade.dialect.name()
        );
        self.add(Cause::Dialect, value, message);
    }

    fn content(&mut self, site: Site<'_>) {
        if self.environment.options.format_assertion == FormatAssertion::Off {
            return;
        }
        for (keyword, checked) in [
            ("contentEncoding", "base64"),
            ("contentMediaType", "application/json"),
        ] {
            if site.knows(keyword)
                && let Some(value) = site.schema.get(keyword)
                && Draft::of(&site.resource.dialect) == Some(Draft::Seven)
                && value
                    .as_str()
                    .is_some_and(|it| it.eq_ignore_ascii_case(checked))
            {
                let to = self.upgrade.dialect.name();
                self.add(
                    Cause::Dialect,
                    value,
                    format!("{keyword} was checked, but is only an annotation in {to}"),
                );
            }
        }
    }

    fn references(&mut self) {
        let survey = self.upgrade.survey;
        let recurses = self.upgrade.draft == Draft::Of2020 && survey.schemas().any(is_recursive);
        let recursion = if recurses {
            "; a $recursiveRef there no longer comes back to this document"
        } else {
            ""
        };
        for (&reference, lead) in &survey.leads {
            let message = match lead {
                Lead::Inside { target, .. } if survey.site(*target).is_some() => continue,
                Lead::Inside { .. } => {
                    "this reference leads to a keyword's data, which is not upgraded".to_owned()
                }
                Lead::Outside(document) => {
                    format!(
                        "{} is not upgraded, and references to it are left alone{recursion}",
                        uri::readable(document)
                    )
                }
                Lead::Nowhere(reason) => format!("this reference is left alone: {reason}"),
            };
            let loss = self.add(Cause::Reference, survey.value(reference), message);
            if let Lead::Outside(document) = lead {
                loss.subject = Some(Subject::Document(document.clone()));
            }
        }
    }

    /// Finds each `contains` that applies to the same array as an `unevaluatedItems`.
    fn contains(&mut self) {
        let (upgrade, survey) = (self.upgrade, self.upgrade.survey);
        let has = |site: Site<'_>, name| site.knows(name) && site.schema.get(name).is_some();
        let mut pending: Vec<Site<'_>> = survey
            .schemas()
            .filter(|&site| has(site, "unevaluatedItems"))
            .collect();
        let mut seen = HashSet::default();
        while upgrade.draft == Draft::Of2020
            && let Some(site) = pending.pop()
        {
            if !seen.insert(site.schema.id()) {
                continue;
            }
            let dialect = &site.resource.dialect;
            if upgrade.rewrites(dialect)
                && site.knows("contains")
                && let Some(value) = site.schema.get("contains")
            {
                let message = "in 2020-12 the items that match contains are no longer checked by \
                     unevaluatedItems";
                self.add(Cause::Dialect, value, message.to_owned());
            }
            let passes_on = |name| {
                name != "not"
                    && dialect
                        .keyword(name)
                        .is_some_and(|it| it.target() == Target::Instance)
            };
            let inner = dialect
                .subschemas(site.schema)
                .filter(|(member, _)| passes_on(member.name()));
            let referred =
                site.schema
                    .children()
                    .filter_map(|value| match survey.leads.get(&value.id())? {
                        Lead::Inside { target, .. } => Some(*target),
                        Lead::Outside(_) | Lead::Nowhere(_) => None,
                    });
            pending.extend(
                inner
                    .map(|(_, schema)| schema.id())
                    .chain(referred)
                    .filter_map(|id| survey.site(id)),
            );
        }
    }
}
