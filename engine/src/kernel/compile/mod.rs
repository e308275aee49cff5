//! From loaded documents to the arena. A work list takes the place of recursion, so depth costs no
//! stack.

mod compiler;
mod direction;
mod dynamic;

use std::sync::Arc;

use foldhash::HashMap;

pub use compiler::{Compiler, KeywordError};

use self::compiler::Fault;
use crate::diagnostic::{Cause, Diagnostic, Severity, Subject};
use crate::dialect::{Dialect, UnknownKeywords, ids};
use crate::document::{Document, Member, Value};
use crate::kernel::keyword::{Compiled, Role, Target};
use crate::kernel::keywords::{self, Annotation, Implementations, Op};
use crate::kernel::schema::{
    Bookkeeping, KeywordId, KeywordNode, Program, Reference, SchemaId, SchemaNode, mark_cycles,
};
use crate::openapi::ObjectKind;
use crate::options::{Direction, Reach};
use crate::pattern::Pattern;
use crate::registry::{DialectReason, Loader, Location, ResourceId, SourceId};
use crate::source::Origin;
use crate::{uri, wording};

/// A program that is not yet optimised, and all that was wrong with it.
pub(crate) struct Draft<'e> {
    pub(crate) loader: Loader<'e>,
    pub(crate) implementations: &'e Implementations,
    pub(crate) program: Program,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// How many subschemas evaluation can reach from the entry. They come first.
    pub(crate) reachable: usize,
}

/// What is to be compiled.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub(crate) entry: Location,
    /// Schemas that the entry need not lead to.
    pub(crate) others: &'a [Location],
    pub(crate) direction: Option<Direction>,
}

impl From<Location> for Wanted<'_> {
    fn from(entry: Location) -> Self {
        Self {
            entry,
            others: &[],
            direction: None,
        }
    }
}

/// Goes on after a fault, so that all are reported together.
pub(crate) fn compile<'e>(
    mut loader: Loader<'e>,
    implementations: &'e Implementations,
    wanted: Wanted<'_>,
) -> Draft<'e> {
    loop {
        let mut draft = Build::new(loader, implementations).run(wanted);
        // A reference may have failed only because the document that embeds its target was loaded
        // later.
        if draft.diagnostics.is_empty() || !draft.loader.take_recovered() {
            draft.program.sources = std::mem::take(&mut draft.loader.sources);
            if let Some(direction) = wanted.direction {
                draft.direct(direction);
            }
            return draft;
        }
        loader = draft.loader;
    }
}

struct Build<'e> {
    loader: Loader<'e>,
    implementations: &'e Implementations,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    severity: Severity,
    /// The first subschema whose keywords are not compiled yet.
    next: usize,
    resolved: HashMap<ResourceId, HashMap<Box<str>, Location>>,
    patterns: HashMap<Box<str>, Arc<Pattern>>,
    /// Each dynamic reference, with the anchor that it looks for.
    dynamic_references: Vec<(KeywordId, String)>,
}

impl<'e> Build<'e> {
    fn new(loader: Loader<'e>, implementations: &'e Implementations) -> Self {
        let (program, diagnostics, resolved, patterns, dynamic_references) = Default::default();
        Self {
            loader,
            implementations,
            program,
            diagnostics,
            severity: Severity::Error,
            next: 0,
            resolved,
            patterns,
            dynamic_references,
        }
    }

    fn run(mut self, wanted: Wanted<'_>) -> Draft<'e> {
        self.enqueue(wanted.entry);
        self.drain();
        if let Some(direction) = wanted.direction {
            self.separate_shared_demands(direction);
        }
        let reachable = self.program.nodes.len();
        for &other in wanted.others {
            self.enqueue(other);
        }
        self.drain();
        let reach = self.loader.environment.options.reach;
        if reach != Reach::Entry {
            self.severity = if reach == Reach::Definitions {
                Severity::Warning
            } else {
                Severity::Error
            };
            self.compile_the_rest(reach);
        }
        self.link_dynamic_references();
        mark_cycles(&mut self.program);
        Draft {
            loader: self.loader,
            implementations: self.implementations,
            program: self.program,
            diagnostics: self.diagnostics,
            reachable,
        }
    }

    fn drain(&mut self) {
        while self.next < self.program.nodes.len() {
            while self.next < self.program.nodes.len() {
                self.next += 1;
                self.compile_schema(SchemaId(self.next as u32 - 1));
            }
            self.enqueue_dynamic_targets();
        }
    }

    /// Adds what no keyword applies: unused definitions, and for a further reach every other
    /// subschema.
    fn compile_the_rest(&mut self, reach: Reach) {
        let (mut next_source, mut next_schema) = (0, 0);
        while next_schema < self.program.nodes.len() {
            for source in
                std::mem::replace(&mut next_source, self.loader.sources.indexed.len())..next_source
            {
                self.enqueue_roots(SourceId(source as u32), reach);
            }
            for index in std::mem::replace(&mut next_schema, self.program.nodes.len())..next_schema
            {
                let at = self.program.nodes[index].at;
                let (document, dialect) = self.surroundings(at.resource);
                let holds_definitions = |member: Member<'_>| {
                    dialect
                        .entries
                        .get_member(member)
                        .is_some_and(|entry| entry.role == Role::Structure)
                };
                let is_ours = self.loader.sources.source_of(at.resource).origin != Origin::BuiltIn;
                for (member, subschema) in dialect.subschemas(document.value(at.value)) {
                    if is_ours && (reach != Reach::Definitions || holds_definitions(member)) {
                        self.enqueue(Location {
                            resource: at.resource,
                            value: subschema.id(),
                        });
                    }
                }
            }
            self.drain();
        }
    }

    fn enqueue_roots(&mut self, source: SourceId, reach: Reach) {
        let sources = &self.loader.sources;
        let indexed = sources.indexed(source);
        let is_used = self
            .program
            .compiled
            .get(source.0 as usize)
            .is_some_and(|table| !table.is_empty());
        // Whoever names one schema inside a document is not asking about its neighbours.
        let is_entry = sources
            .resource(self.program.resource_of(SchemaId::ROOT))
            .source
            == source;
        if !(is_used || self.loader.compiles_meta_schemas)
            || indexed.source.origin == Origin::BuiltIn
            || is_entry && reach == Reach::Definitions
        {
            return;
        }
        let (resource, root) = (indexed.root, sources.resource(indexed.root));
        let values = match &indexed.schema_objects {
            Some(objects) if is_entry && reach == Reach::Documents => objects.clone(),
            None if root.reason != DialectReason::OpenApi
                && indexed.source.document.root().is_object() =>
            {
                vec![root.root]
            }
            _ => Vec::new(),
        };
        for value in values {
            self.enqueue(Location { resource, value });
        }
    }

    fn surroundings(&self, resource: ResourceId) -> (Arc<Document>, Arc<Dialect>) {
        let sources = &self.loader.sources;
        (
            sources.source_of(resource).document.clone(),
            sources.resource(resource).dialect.clone(),
        )
    }

    /// The identity of the schema at a location, which is compiled later if it is new.
    fn enqueue(&mut self, at: Location) -> SchemaId {
        let sources = &self.loader.sources;
        let source = sources.resource(at.resource).source.0 as usize;
        self.program
            .compiled
            .resize(sources.indexed.len(), Vec::new());
        let table = &mut self.program.compiled[source];
        if table.is_empty() {
            *table = vec![u32::MAX; sources.source_of(at.resource).document.node_count()];
        }
        let slot = &mut table[at.value.index()];
        if *slot == u32::MAX {
            *slot = self.program.nodes.len() as u32;
            self.program.nodes.push(SchemaNode {
                at,
                keywords: 0..0,
                is_false: false,
                bookkeeping: Bookkeeping::default(),
            });
        }
        SchemaId(*slot)
    }

    fn compile_schema(&mut self, id: SchemaId) {
        let at = self.program.node(id).at;
        let document = self.loader.sources.source_of(at.resource).document.clone();
        let schema = document.value(at.value);
        let resource = self
            .loader
            .adopt(at.resource, schema)
            .unwrap_or_else(|failure| {
                self.diagnostics.push(Diagnostic {
                    severity: self.severity,
                    ..failure
                });
                at.resource
            });
        let dialect = self.loader.sources.resource(resource).dialect.clone();
        if !schema.can_be_schema() {
            let message = format!(
                "a schema must be an object or a boolean, not {}",
                schema.kind().described()
            );
            self.report(resource, schema, Fault::Malformed(message));
        }
        self.program.nodes[id.index()].at.resource = resource;
        let first = self.program.keywords.len();
        if let Some(reference) = dialect.replacing_reference(schema) {
            self.compile_keyword(id, schema, reference, &dialect);
        } else {
            let ranked = |member| {
                (
                    dialect.entries.get_member(member).map_or(0, |it| it.rank),
                    member,
                )
            };
            let mut members: smallvec::SmallVec<[_; 16]> = schema.members().map(ranked).collect();
            members.sort_by_key(|&(rank, _)| rank);
            for (_, member) in members {
                self.compile_keyword(id, schema, member, &dialect);
            }
        }
        let node = &mut self.program.nodes[id.index()];
        node.keywords = first as u32..self.program.keywords.len() as u32;
        node.is_false = schema.as_bool() == Some(false);
    }

    fn compile_keyword(
        &mut self,
        id: SchemaId,
        schema: Value<'_>,
        member: Member<'_>,
        dialect: &Dialect,
    ) {
        let resource = self.program.resource_of(id);
        let first_edge = self.program.edges.len();
        let environment = self.loader.environment;
        let is_legacy = environment.options.legacy_dependencies && member.name() == "dependencies";
        let legacy = is_legacy.then(|| environment.catalog.keywords.get(ids::DEPENDENCIES));
        let (op, role, target) = match dialect.entries.get_member(member).or(legacy.flatten()) {
            Some(entry) => {
                let keyword = self.implementations.of(entry);
                let mut compiler = Compiler {
                    build: self,
                    resource,
                    schema,
                    dialect,
                    has_looked_around: Default::default(),
                };
                let mut compiled = keyword.compile(member.value(), &mut compiler);
                if let Ok(Compiled(Op::Custom(rule))) = &mut compiled {
                    rule.stands_alone = !compiler.has_looked_around.into_inner()
                        && !entry.has_plugin
                        && !keyword.reads_evaluated();
                }
                let op = compiled.map_or_else(
                    |KeywordError(fault)| {
                        self.program.edges.truncate(first_edge);
                        self.report(resource, member.value(), fault.about(member.name()));
                        Op::Annotation(Annotation::Never)
                    },
                    |compiled| compiled.0,
                );
                self.program.nodes[id.index()].bookkeeping.tracks |=
                    entry.rank == keywords::LAST_RANK;
                let with_plugins = &mut self.program.keywords_with_plugins;
                if entry.has_plugin && !with_plugins.iter().any(|known| Arc::ptr_eq(known, keyword))
                {
                    with_plugins.push(keyword.clone());
                }
                (op, entry.role, entry.target)
            }
            None => {
                if dialect.unknown == UnknownKeywords::Refuse {
                    let hint = wording::did_you_mean(
                        member.name(),
                        dialect.keywords().map(|(name, _)| name),
                    );
                    let message = format!(
                        "{} has no keyword {}{hint}",
                        dialect.name(),
                        wording::quoted(member.name())
                    );
                    let unknown = Diagnostic::error(Cause::Dialect, message)
                        .about(Subject::Name(member.name().to_owned()));
                    self.report(resource, member.key(), Fault::Fatal(unknown));
                }
                (
                    Op::Annotation(Annotation::Always),
                    Role::Annotation,
                    Target::Nothing,
                )
            }
        };
        let role = match op {
            Op::Annotation(Annotation::Never) => Role::Structure,
            Op::Annotation(_) => Role::Annotation,
            _ => role,
        };
        let edges = first_edge as u32..self.program.edges.len() as u32;
        let is_in_place = target == Target::Instance;
        self.program.keywords.push(KeywordNode {
            schema: id,
            name: member.key().id(),
            edges,
            role,
            is_in_place,
            annotated: keywords::Types::ALL,
        });
        self.program.ops.push(op);
    }

    fn reference(&mut self, from: ResourceId, reference: &str) -> Result<SchemaId, Diagnostic> {
        let known = self
            .resolved
            .get(&from)
            .and_then(|targets| targets.get(reference))
            .copied();
        let at = known.map_or_else(|| self.loader.locate(Some(from), reference), Ok)?;
        if known.is_none() {
            let value = self.loader.sources.value(at.resource, at.value);
            if !value.can_be_schema() {
                let message = format!(
                    "{} is {}, not a schema",
                    uri::decode(reference),
                    value.kind().described()
                );
                return Err(Diagnostic::error(Cause::Reference, message));
            }
            let sources = &self.loader.sources;
            if sources.resource(at.resource).reason == DialectReason::OpenApi
                && let Some(fault) = sources.wrong_kind(reference, at, ObjectKind::Schema)
            {
                return Err(fault);
            }
            self.resolved
                .entry(from)
                .or_default()
                .insert(reference.into(), at);
        }
        let target = self.enqueue(at);
        self.program.references.push(Reference {
            keyword: KeywordId(self.program.keywords.len() as u32),
            target,
        });
        Ok(target)
    }

    fn report(&mut self, resource: ResourceId, value: Value<'_>, fault: Fault) {
        let diagnostic = match fault {
            Fault::Malformed(message) if !self.loader.environment.options.meta_validation => {
                Diagnostic::warning(Cause::Malformed, format!("{message}, so it is ignored"))
            }
            Fault::Malformed(message) => Diagnostic::error(Cause::Malformed, message),
            Fault::Fatal(diagnostic) => diagnostic,
        };
        let diagnostic = diagnostic.at(self
            .loader
            .sources
            .source_of(resource)
            .place(value.focus_span()));
        if self.diagnostics.len() < 1000 && !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(Diagnostic {
                severity: diagnostic.severity.min(self.severity),
                ..diagnostic
            });
        }
    }
}
