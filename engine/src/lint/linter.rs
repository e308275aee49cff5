//! Collects findings, and knows which values references depend on.

use foldhash::HashSet;

use super::{Fix, Lint, LintRule, edits};
use crate::document::{Document, Value, ValueId};
use crate::kernel::schema::{Schema, SchemaKeyword, Subschema};

pub(super) struct Linter {
    found: Vec<Lint>,
    /// Each target of a reference, and all that holds it.
    referred_to: HashSet<(*const Document, ValueId)>,
}

fn identity(value: Value<'_>) -> (*const Document, ValueId) {
    (std::ptr::from_ref(value.document()), value.id())
}

impl Linter {
    pub(super) fn new(schema: &Schema, used_elsewhere: &[Value<'_>]) -> Self {
        let mut referred_to = HashSet::default();
        let targets = schema
            .0
            .references
            .iter()
            .map(|it| schema.subschema(it.target).value());
        for target in targets.chain(used_elsewhere.iter().copied()) {
            let mut next = Some(target);
            while let Some(value) = next.filter(|&value| referred_to.insert(identity(value))) {
                next = value.parent();
            }
        }
        Self {
            found: Vec::new(),
            referred_to,
        }
    }

    pub(super) fn is_referred_to(&self, value: Value<'_>) -> bool {
        self.referred_to.contains(&identity(value))
    }

    /// Renames a keyword, unless a reference may lead through its name.
    pub(super) fn rename(&self, keyword: SchemaKeyword<'_>, new: &str) -> Option<Fix> {
        if self.is_referred_to(keyword.value()) {
            return None;
        }
        edits::rename(keyword.key(), new)
    }

    /// `at` is a name or a value in the document of `schema`.
    pub(super) fn report(
        &mut self,
        rule: LintRule,
        schema: Subschema<'_>,
        at: Value<'_>,
        message: String,
        fix: Option<Fix>,
    ) {
        self.found.push(Lint {
            rule,
            message,
            place: schema.source().place(at.focus_span()),
            fix,
        });
    }

    /// Whether a finding inside a schema already says why values fail it.
    pub(super) fn explains(&self, schema: Subschema<'_>) -> bool {
        use LintRule::{ClosedAllOf, ContradictoryBounds, EnumTypeMismatch, ImpossibleRequired};
        let (document, span) = (schema.source().location(), schema.value().span());
        self.found.iter().any(|lint| {
            matches!(
                lint.rule,
                ClosedAllOf | ContradictoryBounds | EnumTypeMismatch | ImpossibleRequired
            ) && lint.place.uri == document
                && span.touches(lint.place.span.start)
        })
    }

    pub(super) fn add(&mut self, lint: Lint) {
        self.found.push(lint);
    }

    pub(super) fn finish(mut self) -> Vec<Lint> {
        put_in_order(&mut self.found);
        self.found
    }
}

/// Sorts by place, and leaves each finding once.
pub(super) fn put_in_order(lints: &mut Vec<Lint>) {
    fn key(lint: &Lint) -> impl Ord {
        (
            &lint.place.uri,
            lint.place.span,
            lint.rule.name(),
            &lint.message,
        )
    }
    // YAML aliases repeat a finding, and only the one at the anchor can have a fix.
    lints.sort_by(|a, b| (key(a), a.fix.is_none()).cmp(&(key(b), b.fix.is_none())));
    lints.dedup_by(|a, b| key(a) == key(b));
}
