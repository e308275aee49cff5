//! A cursor on one compiled subschema.

use std::fmt;

use super::{KeywordId, Program, SchemaId, SchemaKeyword};
use crate::diagnostic::{Error, Place};
use crate::dialect::Dialect;
use crate::document::{Value, shortened};
use crate::kernel::evaluate;
use crate::kernel::keywords::Op;
use crate::options::Direction;
use crate::registry::{DialectReason, Location};
use crate::source::Source;
use crate::uri;

/// One schema object or boolean within a compiled [`Schema`](super::Schema).
#[derive(Clone, Copy)]
pub struct Subschema<'s> {
    pub(crate) program: &'s Program,
    pub(crate) id: SchemaId,
}

impl<'s> Subschema<'s> {
    /// Its identity within the compiled schema.
    #[inline]
    pub fn id(self) -> SchemaId {
        self.id
    }

    /// Its JSON, with spans.
    pub fn value(self) -> Value<'s> {
        self.program.value_of(self.id)
    }

    /// Its canonical URI: the resource's, and a JSON Pointer.
    pub fn location(self) -> String {
        let at = self.program.node(self.id).at;
        self.program.sources.uri_of(at.resource, at.value)
    }

    /// The URI of the resource it is in, which its references resolve against.
    pub fn base_uri(self) -> &'s str {
        &self
            .program
            .sources
            .resource(self.program.resource_of(self.id))
            .uri
    }

    /// The document it is written in.
    pub fn source(self) -> &'s Source {
        self.program
            .sources
            .source_of(self.program.resource_of(self.id))
    }

    /// Where to point in that document.
    pub fn place(self) -> Place {
        self.source().place(self.value().focus_span())
    }

    /// The dialect it is read in.
    pub fn dialect(self) -> &'s Dialect {
        &self
            .program
            .sources
            .resource(self.program.resource_of(self.id))
            .dialect
    }

    /// Why it is read in that dialect.
    pub fn dialect_reason(self) -> DialectReason {
        self.program
            .sources
            .resource(self.program.resource_of(self.id))
            .reason
    }

    /// Its keywords in the order of evaluation. Those hidden by a `$ref` beside them are not among
    /// them.
    pub fn keywords(self) -> impl DoubleEndedIterator<Item = SchemaKeyword<'s>> + Clone + use<'s> {
        self.program
            .node(self.id)
            .keywords
            .clone()
            .map(move |id| SchemaKeyword {
                program: self.program,
                id: KeywordId(id),
            })
    }

    /// The keyword with this name.
    pub fn keyword(self, name: &str) -> Option<SchemaKeyword<'s>> {
        self.keywords().find(|keyword| keyword.name() == name)
    }

    /// The schema whose keyword holds this one in the text, and that keyword.
    pub fn holder(self) -> Option<SchemaKeyword<'s>> {
        let resource = self.program.resource_of(self.id);
        let compiled = |outer: Value<'_>| {
            self.program.compiled_at(Location {
                resource,
                value: outer.id(),
            })
        };
        let ancestors = self.value().ancestors().take(2);
        ancestors
            .filter_map(|value| Some((value, compiled(value.parent()?)?)))
            .find_map(|(value, id)| {
                self.other(id)
                    .keywords()
                    .find(|keyword| keyword.value().id() == value.id())
            })
    }

    /// This subschema's verdict on a value, as if evaluation had started here.
    #[inline]
    pub fn is_valid(self, instance: Value<'_>) -> Result<bool, Error> {
        evaluate::verdict(self, instance)
    }

    /// An evaluation that starts here.
    pub fn evaluation(self, instance: Value<'s>) -> evaluate::Evaluation<'s> {
        evaluate::Evaluation::new(self, instance)
    }

    /// This schema and all that it may apply to the same value, through references and combinators
    /// but not `not`.
    pub fn in_place(self) -> Vec<Subschema<'s>> {
        self.closure(|keyword| !matches!(keyword.op(), Op::Not(_) | Op::If(_)))
    }

    /// This schema and all that always apply with it, through references and `allOf`.
    pub fn conjuncts(self) -> Vec<Subschema<'s>> {
        self.closure(|keyword| matches!(keyword.op(), Op::Ref(_) | Op::AllOf(_)))
    }

    fn closure(self, follows: impl Fn(SchemaKeyword<'s>) -> bool) -> Vec<Subschema<'s>> {
        let mut found = vec![self];
        let mut seen = foldhash::HashSet::default();
        let mut next = 0;
        while let Some(&schema) = found.get(next) {
            let keywords = schema
                .keywords()
                .filter(|&keyword| keyword.node().is_in_place && follows(keyword));
            found.extend(
                keywords
                    .flat_map(SchemaKeyword::subschemas)
                    .filter(|it| it.id != self.id && seen.insert(it.id)),
            );
            next += 1;
        }
        found
    }

    /// What its reference leads to.
    pub(crate) fn referred(self) -> Option<Self> {
        self.keywords().find_map(SchemaKeyword::reference)
    }

    /// This schema, and each that its reference leads to in turn.
    pub(crate) fn aliases(self) -> Vec<Self> {
        self.closure(|keyword| matches!(keyword.op(), Op::Ref(_)))
    }

    /// Whether it is `readOnly` in a request, or `writeOnly` in a response.
    pub(crate) fn is_withheld(self, direction: Direction) -> bool {
        let mut flags = self
            .conjuncts()
            .into_iter()
            .filter_map(|part| part.keyword(direction.excluding_keyword()));
        flags.any(|flag| flag.value().as_bool() == Some(true))
    }

    /// Whether it describes a property with this name that is not sent in this direction.
    pub(crate) fn withholds(self, name: &str, direction: Direction) -> bool {
        let mut keywords = self.conjuncts().into_iter().flat_map(Subschema::keywords);
        keywords.any(|keyword| match keyword.op() {
            Op::Properties(rule) => rule
                .0
                .get(name)
                .is_some_and(|&id| self.other(id).is_withheld(direction)),
            _ => false,
        })
    }

    /// A name for people: what it refers to, or else its title.
    pub fn label(self) -> Option<String> {
        let referred = self
            .keywords()
            .find(|keyword| keyword.reference().is_some())
            .and_then(|keyword| {
                let (address, fragment) = uri::split_fragment(keyword.value().as_str()?);
                let last = crate::document::pointer::segments(fragment)
                    .map_or(Some(fragment.into()), Iterator::last);
                let name = last.map_or_else(
                    || uri::short_name(address),
                    |last| uri::decode(&last).into_owned(),
                );
                Some(name).filter(|name| !name.is_empty())
            });
        referred.or_else(|| Some(self.value().get("title")?.as_str()?.to_owned()))
    }

    /// The subschema of its `if`.
    pub(crate) fn condition(self) -> Option<Self> {
        self.keywords().find_map(|it| {
            if let Op::If(rule) = it.op() {
                Some(self.other(rule.0))
            } else {
                None
            }
        })
    }

    /// Whether its own `properties` or `patternProperties` give a name a schema that is not
    /// `false`.
    pub(crate) fn declares(self, name: &str) -> bool {
        let allows = |id| !self.other(id).is_false();
        self.keywords().any(|keyword| match keyword.op() {
            Op::Properties(rule) => rule.0.get(name).is_some_and(|&id| allows(id)),
            Op::PatternProperties(rule) => rule
                .0
                .iter()
                .any(|(pattern, id)| allows(*id) && pattern.is_match(name) == Ok(true)),
            _ => false,
        })
    }

    /// The subschema of its `contains`.
    pub(crate) fn contained(self) -> Option<Self> {
        self.keywords().find_map(|it| {
            if let Op::Contains(rule) = it.op() {
                Some(self.other(rule.schema))
            } else {
                None
            }
        })
    }

    /// As a branch of `anyOf` or `oneOf`: its own name, or else its place.
    pub(crate) fn name_as_alternative(self, index: usize) -> String {
        self.label().map_or_else(
            || format!("alternative {}", index + 1),
            |label| shortened(&label).into_owned(),
        )
    }

    /// Whether this is the schema `false`.
    pub fn is_false(self) -> bool {
        self.program.node(self.id).is_false
    }

    #[inline]
    pub(crate) fn other(self, id: SchemaId) -> Self {
        Self { id, ..self }
    }
}

impl fmt::Debug for Subschema<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.location())
    }
}
