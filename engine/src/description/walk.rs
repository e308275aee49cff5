//! Finds every object of a description, by following each reference across its files.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::node::{Node, NodeId};
use crate::diagnostic::{Cause, Diagnostic, Severity};
use crate::dialect::ids;
use crate::document::{Syntax, Value};
use crate::openapi::{Description, ObjectKind, is_component_name, reference_in};
use crate::registry::{Loader, Location};
use crate::{uri, wording};

/// Where a reference is written, which says what it must lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The `$ref` of an object of this kind.
    Object(ObjectKind),
    /// A value in a discriminator's `mapping`.
    Mapping,
    /// A link's `operationRef`.
    LinkTarget,
    /// A `$ref` inside an extension. OpenAPI gives it no meaning, but most tools follow it.
    Extension,
}

#[derive(Clone, Debug)]
pub(crate) struct Reference {
    /// Its string.
    pub(crate) written: Node,
    pub(crate) role: Role,
    pub(crate) target: Result<Node, Diagnostic>,
}

/// A description with all that it uses.
#[derive(Clone, Debug)]
pub(crate) struct Whole {
    pub(crate) root: Node,
    pub(crate) minor_version: u8,
    /// Each object once, every subschema too.
    pub(crate) objects: Vec<(ObjectKind, Node)>,
    /// Those among them that only a reference leads to.
    pub(crate) split_off: Vec<(ObjectKind, Node)>,
    /// The schemas that no other schema holds or refers to by `$ref`.
    pub(crate) schema_roots: Vec<Location>,
    /// The schemas in other files that only extend one with a discriminator.
    pub(crate) subtypes: Vec<Node>,
    pub(crate) references: Vec<Reference>,
    /// The references in extensions that name a file of text, such as a code sample.
    pub(crate) texts: Vec<Node>,
    /// For the string of each reference, its place in `references`.
    reference_at: HashMap<NodeId, usize>,
}

impl Whole {
    /// `None` unless `at` is the top of a description.
    pub(crate) fn walk(loader: &mut Loader<'_>, at: Location) -> Option<Self> {
        let root = Node::new(&loader.sources, at);
        if root.value().parent().is_some() {
            return None;
        }
        let whole = Self {
            minor_version: Description::of(root.value())?.minor_version(),
            root: root.clone(),
            objects: Vec::new(),
            split_off: Vec::new(),
            schema_roots: Vec::new(),
            subtypes: Vec::new(),
            references: Vec::new(),
            texts: Vec::new(),
            reference_at: HashMap::default(),
        };
        let mut walk = Walk {
            loader,
            whole,
            visited: HashSet::default(),
            searched: HashSet::default(),
            waiting: VecDeque::new(),
        };
        walk.visit(ObjectKind::Description, root);
        walk.follow_references();
        Some(walk.whole)
    }

    pub(crate) fn of_kind(&self, kind: ObjectKind) -> impl Iterator<Item = &Node> {
        let objects = self.objects.iter();
        objects
            .filter(move |(own, _)| *own == kind)
            .map(|(_, node)| node)
    }

    /// The reference that a string is.
    pub(crate) fn reference(&self, written: &Node) -> Option<&Reference> {
        Some(&self.references[*self.reference_at.get(&written.id())?])
    }

    /// The schema that a discriminator calls by this name.
    pub(crate) fn component_schema(&self, name: &str) -> Option<Node> {
        self.root.get("components")?.get("schemas")?.get(name)
    }
}

struct Walk<'l, 'e> {
    loader: &'l mut Loader<'e>,
    whole: Whole,
    visited: HashSet<(NodeId, ObjectKind)>,
    /// The values that were searched for references as parts of extensions.
    searched: HashSet<NodeId>,
    waiting: VecDeque<(Node, Role)>,
}

impl Walk<'_, '_> {
    /// Goes through an object and all that is written inside it.
    fn visit(&mut self, kind: ObjectKind, object: Node) {
        let mut pending = vec![(kind, object)];
        while let Some((kind, mut node)) = pending.pop() {
            if !self.visited.insert((node.id(), kind)) {
                continue;
            }
            let inner = if kind == ObjectKind::Schema {
                self.enter_schema(&mut node)
            } else {
                self.enter_object(kind, &node)
            };
            pending.extend(inner.into_iter().rev());
            if let Some(reference) = reference_in(node.value()) {
                self.wait_for(node.moved_to(reference), Role::Object(kind));
            }
            for member in node.value().members() {
                if member.name().starts_with("x-") {
                    self.search_extension(node.moved_to(member.value()));
                }
            }
            self.whole.objects.push((kind, node));
        }
    }

    fn enter_object(&mut self, kind: ObjectKind, object: &Node) -> Vec<(ObjectKind, Node)> {
        if kind == ObjectKind::Link
            && let Some(target) = object.get("operationRef")
        {
            self.wait_for(target, Role::LinkTarget);
        }
        let mut inner = Vec::new();
        for (kind, child) in kind.children(object.value()) {
            let mut child = object.moved_to(child);
            if kind == ObjectKind::Schema {
                self.adopt(&mut child);
                self.whole.schema_roots.push(child.at);
            }
            inner.push((kind, child));
        }
        inner
    }

    fn enter_schema(&mut self, schema: &mut Node) -> Vec<(ObjectKind, Node)> {
        self.adopt(schema);
        let dialect = self
            .loader
            .sources
            .resource(schema.at.resource)
            .dialect
            .clone();
        if dialect.replacing_reference(schema.value()).is_some() {
            return Vec::new();
        }
        if dialect.keyword_name(ids::DISCRIMINATOR).is_some()
            && let Some(discriminator) = schema.get("discriminator")
        {
            let fallback = discriminator.get("defaultMapping");
            for target in discriminator.entries("mapping").into_iter().chain(fallback) {
                self.wait_for(target, Role::Mapping);
            }
        }
        let subschemas = dialect.subschemas(schema.value());
        subschemas
            .map(|(_, inner)| (ObjectKind::Schema, schema.moved_to(inner)))
            .collect()
    }

    /// Gives a schema the resource that it starts. Compiling reports one that cannot be had.
    fn adopt(&mut self, schema: &mut Node) {
        if let Ok(resource) = self.loader.adopt(schema.at.resource, schema.value()) {
            schema.at.resource = resource;
        }
    }

    fn search_extension(&mut self, extension: Node) {
        let mut pending: Vec<Value<'_>> = vec![extension.value()];
        while let Some(value) = pending.pop() {
            if value.is_empty() || !self.searched.insert((extension.source, value.id())) {
                continue;
            }
            let base = &self.loader.sources.resource(extension.at.resource).uri;
            match reference_in(value) {
                // No host is contacted for what may be mere data.
                Some(reference) if !stays_local(base, reference) => {}
                Some(reference) if names_text(reference) => {
                    self.whole.texts.push(extension.moved_to(reference));
                }
                Some(reference) => self.wait_for(extension.moved_to(reference), Role::Extension),
                None => pending.extend(value.children().rev()),
            }
        }
    }

    fn wait_for(&mut self, written: Node, role: Role) {
        if written.value().as_str().is_some() {
            self.waiting.push_back((written, role));
        }
    }

    fn follow_references(&mut self) {
        let mut of_extensions = VecDeque::new();
        while let Some((written, role)) = self.waiting.pop_front() {
            if role == Role::Extension {
                of_extensions.push_back(written);
            } else {
                self.follow(written, role);
            }
        }
        // They come last, so that a string which is reached both ways counts as what it truly is.
        self.waiting.extend(
            of_extensions
                .into_iter()
                .map(|written| (written, Role::Extension)),
        );
        while let Some((written, role)) = self.waiting.pop_front() {
            self.follow(written, role);
        }
        // A later file may have declared the identifier that an earlier reference looked for.
        if self.loader.take_recovered() {
            self.follow_failed_again();
        }
    }

    fn follow_failed_again(&mut self) {
        self.whole.reference_at.clear();
        for reference in std::mem::take(&mut self.whole.references) {
            match reference.target {
                Ok(_) => self.record(reference),
                Err(_) => self.waiting.push_back((reference.written, reference.role)),
            }
        }
        self.follow_references();
    }

    fn follow(&mut self, written: Node, role: Role) {
        if role == Role::Extension && self.whole.reference(&written).is_some() {
            return;
        }
        let (kind, target) = match role {
            Role::Object(kind) => (Some(kind), self.loader.object_behind(&written, kind)),
            Role::Mapping => (Some(ObjectKind::Schema), self.mapped_schema(&written)),
            Role::LinkTarget => (None, self.linked_operation(&written)),
            Role::Extension => (None, self.extension_target(&written)),
        };
        if let (Some(kind), Ok(target)) = (kind, &target)
            && !target.is_foreign(&self.loader.sources)
        {
            if role == Role::Mapping {
                self.whole.schema_roots.push(target.at);
            }
            if !self.visited.contains(&(target.id(), kind)) {
                self.whole.split_off.push((kind, target.clone()));
                self.visit(kind, target.clone());
                self.visit_subtypes(target);
            }
        }
        self.record(Reference {
            written,
            role,
            target,
        });
    }

    /// A discriminator finds the schemas that extend its own by name, so nothing need refer to
    /// them.
    fn visit_subtypes(&mut self, parent: &Node) {
        let (Some(_), Some(holder)) = (parent.get("discriminator"), parent.value().parent()) else {
            return;
        };
        for neighbour in holder.children().map(|it| parent.moved_to(it)) {
            let sources = &self.loader.sources;
            let is_parent = |part: &Node| {
                let target = part
                    .text("$ref")
                    .and_then(|it| sources.find(part.at.resource, it));
                target.is_some_and(|at| Node::new(sources, at).id() == parent.id())
            };
            if neighbour.entries("allOf").iter().any(is_parent) {
                self.whole.subtypes.push(neighbour.clone());
                self.whole.schema_roots.push(neighbour.at);
                self.whole
                    .split_off
                    .push((ObjectKind::Schema, neighbour.clone()));
                self.visit(ObjectKind::Schema, neighbour);
            }
        }
    }

    fn record(&mut self, reference: Reference) {
        let index = self.whole.references.len();
        self.whole
            .reference_at
            .entry(reference.written.id())
            .or_insert(index);
        self.whole.references.push(reference);
    }

    /// A mapping holds either a component's name or a reference, and `Dog.yaml` could be both.
    fn mapped_schema(&mut self, written: &Node) -> Result<Node, Diagnostic> {
        let name = written.value().as_str().unwrap_or_default();
        if let Some(component) = self.whole.component_schema(name) {
            return Ok(component);
        }
        if !is_component_name(name) || Syntax::of_path(name).is_some() {
            return self.loader.object_behind(written, ObjectKind::Schema);
        }
        let schemas = self.whole.root.value().at("/components/schemas");
        let names = schemas
            .into_iter()
            .flat_map(Value::members)
            .map(|it| it.name());
        let message = format!(
            "no schema in \"components\" is called {}{}",
            wording::quoted(name),
            wording::did_you_mean(name, names)
        );
        Err(Diagnostic::error(Cause::Reference, message).at(written.place(&self.loader.sources)))
    }

    /// It may be another API's, so it is not visited, and its host may be out of reach.
    fn linked_operation(&mut self, written: &Node) -> Result<Node, Diagnostic> {
        let text = written.value().as_str().unwrap_or_default();
        let target = match self.loader.target_of(written) {
            Ok(target) => target,
            Err(failure) if failure.cause.is_missing_download() => {
                return Err(as_warning(failure, "the link's operation was not checked"));
            }
            Err(failure) => self.behind_path_item(written).ok_or(failure)?,
        };
        let sources = &self.loader.sources;
        match sources.wrong_kind(text, target.at, ObjectKind::Operation) {
            Some(fault) if !target.is_foreign(sources) => Err(fault.at(written.place(sources))),
            _ => Ok(target),
        }
    }

    /// The operation that `#/paths/~1pets/get` means, where that path item is a reference.
    fn behind_path_item(&mut self, written: &Node) -> Option<Node> {
        let (path_item, method) = written.value().as_str()?.rsplit_once('/')?;
        let at = self
            .loader
            .locate(Some(written.at.resource), path_item)
            .ok()?;
        let path_item = Node::new(&self.loader.sources, at);
        let chain = self.loader.chain(&path_item, ObjectKind::PathItem).ok()?;
        chain.iter().find_map(|item| item.get(method))
    }

    fn extension_target(&mut self, written: &Node) -> Result<Node, Diagnostic> {
        let target = self.loader.target_of(written);
        let target = target.map_err(|failure| as_warning(failure, "in an extension"))?;
        self.search_extension(target.clone());
        Ok(target)
    }
}

fn stays_local(base: &str, reference: Value<'_>) -> bool {
    let address = uri::split_fragment(reference.as_str().unwrap_or_default()).0;
    address.is_empty() || uri::is_file(base) && uri::scheme(address).is_none()
}

fn names_text(reference: Value<'_>) -> bool {
    let written = reference.as_str().unwrap_or_default();
    !written.is_empty() && !written.contains('#') && Syntax::of_path(written).is_none()
}

pub(super) fn as_warning(failure: Diagnostic, lead: &str) -> Diagnostic {
    let mut warning = failure.introduced_by(lead);
    warning.severity = Severity::Warning;
    warning
}
