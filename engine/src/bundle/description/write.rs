//! Copies a description and its parts into one value, mending each reference on the way.

use foldhash::{HashMap, HashSet};

use super::homes::Homes;
use crate::bundle::{Bundle, Embedded};
use crate::description::{Node, NodeId, Reference, Role, Whole};
use crate::diagnostic::{Cause, Diagnostic};
use crate::document::{Json, pointer};
use crate::openapi::ObjectKind;
use crate::registry::{Loader, Sources};
use crate::stack::deep;
use crate::uri;
use crate::wording::quoted;

/// Extensions are copied for each reference to them, which a few small files could make endless.
const MOST_COPIES: usize = 100_000;

pub(super) struct Writer<'a> {
    loader: &'a Loader<'a>,
    sources: &'a Sources,
    whole: &'a Whole,
    homes: Homes<'a>,
    objects: HashMap<NodeId, (ObjectKind, &'a Node)>,
    texts: HashSet<NodeId>,
    /// Whether the description's own schemas keep their `$id`. A pointer from inside one could not
    /// reach `components`.
    keeps_identifiers: bool,
    /// The place of the value that is being written.
    pointer: String,
    /// Each `operationRef` by its place. Its operation may be written later.
    links: Vec<(String, &'a Reference)>,
    copies: usize,
    embedded: Vec<Embedded>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(loader: &'a Loader<'a>, whole: &'a Whole) -> Self {
        let sources = &loader.sources;
        let top = whole.root.at.resource;
        let is_in_own_resource = |it: &&Reference| {
            it.written.source == whole.root.source && sources.named(it.written.at.resource) != top
        };
        let mut inner_references = whole.references.iter().filter(is_in_own_resource);
        Self {
            loader,
            sources,
            whole,
            homes: Homes::new(sources, whole),
            objects: whole
                .objects
                .iter()
                .map(|(kind, node)| (node.id(), (*kind, node)))
                .collect(),
            texts: whole.texts.iter().map(Node::id).collect(),
            keeps_identifiers: inner_references.all(|it| stays_inside(it, sources, whole)),
            pointer: String::new(),
            links: Vec::new(),
            copies: 0,
            embedded: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> Result<Bundle, Diagnostic> {
        let mut bundle = self.write(&self.whole.root)?;
        for subtype in &self.whole.subtypes {
            self.homes.of(subtype, ObjectKind::Schema);
        }
        while let Some(component) = self.homes.waiting.pop_front() {
            self.pointer = component.pointer();
            let written = self.embed(&component.object)?;
            let section = object_in(object_in(&mut bundle, "components"), component.section);
            if let Json::Object(members) = section {
                members.push((component.name, written));
            }
        }
        for (place, link) in std::mem::take(&mut self.links) {
            if let (Some(slot), Ok(operation)) = (bundle.at_mut(&place), &link.target) {
                *slot = match self.homes.known(operation) {
                    Some(pointer) => uri::with_fragment("", &pointer).into(),
                    None => self.rebased(&link.written).into(),
                };
            }
        }
        Ok(Bundle {
            schema: bundle,
            embedded: self.embedded,
            warnings: self.warnings,
        })
    }

    /// Writes an object of another file at the present place.
    fn embed(&mut self, object: &Node) -> Result<Json, Diagnostic> {
        self.embedded.push(Embedded {
            identifier: uri::with_fragment("", &self.pointer),
            pointer: self.pointer.clone(),
            source: self.sources.indexed(object.source).source.clone(),
            source_pointer: object.value().pointer(),
        });
        let mut written = self.write(object)?;
        let dialect = &self.sources.resource(object.at.resource).dialect;
        let own = &self.sources.resource(self.whole.root.at.resource).dialect;
        if let Some(kind) = self.kind_of(object)
            && dialect.uri() != own.uri()
        {
            if self.whole.minor_version == 0 {
                let fate = format!(
                    "are in {}, and in the bundle are read as OpenAPI 3.0, which may \
                     change verdicts",
                    dialect.name()
                );
                self.warn_of_dialect(object, &fate);
                return Ok(written);
            }
            for schema in kind.schema_objects(object.value()) {
                if let Some(slot) = written.at_mut(&schema.pointer_from(object.value())) {
                    slot.set_at(0, "$schema", dialect.schema_value());
                }
            }
            let fate = format!(
                "stay in {} by way of \"$schema\", which few other tools heed; upgrade it first",
                dialect.name()
            );
            self.warn_of_dialect(object, &fate);
        }
        Ok(written)
    }

    fn warn_of_dialect(&mut self, object: &Node, fate: &str) {
        let file = uri::short_name(self.sources.indexed(object.source).source.location());
        let message = format!("the schemas of {file} {fate}");
        if self.warnings.iter().all(|known| known.message != message) {
            self.warnings
                .push(Diagnostic::warning(Cause::Dialect, message).at(object.place(self.sources)));
        }
    }

    fn kind_of(&self, node: &Node) -> Option<ObjectKind> {
        self.objects.get(&node.id()).map(|&(kind, _)| kind)
    }

    fn write(&mut self, node: &Node) -> Result<Json, Diagnostic> {
        let value = node.value();
        if value.is_object() {
            return deep(|| self.object(node));
        }
        if value.is_array() {
            let mut items = Vec::new();
            for (index, item) in value.items().enumerate() {
                items.push(deep(|| {
                    self.child(&index.to_string(), &node.moved_to(item))
                })?);
            }
            return Ok(Json::Array(items));
        }
        Ok(match self.whole.reference(node) {
            Some(link) if link.role == Role::LinkTarget => {
                self.links.push((self.pointer.clone(), link));
                value.into()
            }
            Some(reference) => self
                .mended(reference)
                .map_or_else(|| value.into(), Json::from),
            None => value.into(),
        })
    }

    fn child(&mut self, segment: &str, child: &Node) -> Result<Json, Diagnostic> {
        let length = self.pointer.len();
        pointer::push(&mut self.pointer, segment);
        let written = self.write(child);
        self.pointer.truncate(length);
        written
    }

    fn object(&mut self, node: &Node) -> Result<Json, Diagnostic> {
        if let Some(filling) = self.homes.filling_of(node) {
            return self.embed(&filling);
        }
        let kind = self.kind_of(node);
        if kind == Some(ObjectKind::Operation) {
            self.homes.settle(node, &self.pointer);
        }
        let mut members = Vec::new();
        for member in node.value().members() {
            let (name, field) = (member.name(), node.moved_to(member.value()));
            if name == "$ref"
                && let Some(content) = self.in_place_of(&field)?
            {
                let Json::Object(copied) = content else {
                    return Ok(content);
                };
                members.extend(
                    copied
                        .into_iter()
                        .filter(|(name, _)| name == "$ref" || node.get(name).is_none()),
                );
            } else if kind == Some(ObjectKind::Example) && name == "externalValue" {
                members.push((name.to_owned(), self.rebased(&field).into()));
            } else if kind != Some(ObjectKind::Schema) || self.keeps_keyword(node, name)? {
                members.push((name.to_owned(), self.child(name, &field)?));
            }
        }
        let mut written = Json::Object(members);
        if kind == Some(ObjectKind::Schema) && node.get("discriminator").is_some() {
            self.keep_implicit_names(node, &mut written);
        }
        Ok(written)
    }

    /// A discriminator goes by the names of components, and a name that was taken has changed.
    fn keep_implicit_names(&mut self, schema: &Node, written: &mut Json) {
        for alternative in [schema.entries("oneOf"), schema.entries("anyOf")].concat() {
            let reference = alternative
                .get("$ref")
                .and_then(|it| self.whole.reference(&it));
            if let Some(Reference {
                target: Ok(target), ..
            }) = reference
                && let Some((name, home)) = self.homes.renamed(target)
                && let Some(discriminator @ Json::Object(_)) = written.step_mut("discriminator")
            {
                let mapping = object_in(discriminator, "mapping");
                if mapping.get(&name).is_none() {
                    mapping.set(&name, uri::with_fragment("", &home));
                }
            }
        }
    }

    /// What a reference leads to, if that cannot be a component and so is written in its place.
    fn in_place_of(&mut self, written: &Node) -> Result<Option<Json>, Diagnostic> {
        if self.texts.contains(&written.id()) {
            return Ok(self.text(written));
        }
        let Some(Reference {
            target: Ok(target),
            role,
            ..
        }) = self.whole.reference(written)
        else {
            return Ok(None);
        };
        if target.is_foreign(self.sources) || self.home_of(target, *role).is_some() {
            return Ok(None);
        }
        self.copies += 1;
        if self.copies > MOST_COPIES {
            let message = format!(
                "the bundle would need more than {MOST_COPIES} copies of what extensions refer to"
            );
            return Err(Diagnostic::error(Cause::Limit, message).at(written.place(self.sources)));
        }
        self.homes.settle(target, &self.pointer);
        let content = self.embed(target)?;
        // Only a reference from within itself points at a copy in an extension.
        if *role == Role::Extension {
            self.homes.unsettle(target);
        }
        Ok(Some(content))
    }

    fn home_of(&mut self, target: &Node, role: Role) -> Option<String> {
        let kind = match role {
            Role::Object(kind) => Some(kind),
            _ => self.kind_of(target),
        };
        match kind {
            Some(kind) => self.homes.of(target, kind),
            None => self.homes.known(target),
        }
    }

    /// The new text of a reference, if it needs one.
    fn mended(&mut self, reference: &Reference) -> Option<String> {
        let target = reference.target.as_ref().ok()?;
        if target.is_foreign(self.sources) {
            return Some(self.rebased(&reference.written));
        }
        let text = reference.written.value().as_str()?;
        let is_name =
            reference.role == Role::Mapping && self.whole.component_schema(text).is_some();
        if is_name || self.keeps_identifiers && stays_inside(reference, self.sources, self.whole) {
            return None;
        }
        Some(uri::with_fragment(
            "",
            &self.home_of(target, reference.role)?,
        ))
    }

    /// Identifiers and definitions have done their work once each reference is a pointer.
    fn keeps_keyword(&self, schema: &Node, name: &str) -> Result<bool, Diagnostic> {
        let is_own = schema.source == self.whole.root.source;
        if is_own && self.keeps_identifiers {
            return Ok(true);
        }
        let resource = self.objects[&schema.id()].1.at.resource;
        let dialect = &self.sources.resource(resource).dialect;
        match name {
            "$dynamicRef" | "$recursiveRef" if dialect.keyword(name).is_some() => {
                let message = format!(
                    "{} depends on the file that it is in, so this schema cannot become a \
                     component; bundle it by itself, or leave it external",
                    quoted(name)
                );
                let place = schema
                    .get(name)
                    .unwrap_or_else(|| schema.clone())
                    .place(self.sources);
                Err(Diagnostic::error(Cause::Reference, message).at(place))
            }
            "$schema" | "$anchor" | "$defs" | "definitions" => Ok(is_own),
            _ => Ok(dialect.naming.identifier.as_deref() != Some(name) && name != "$id"),
        }
    }

    /// A cloned project must not make its bundle carry off other files of the machine.
    fn text(&mut self, written: &Node) -> Option<Json> {
        let path = self.rebased(written);
        let is_inside = uri::scheme(&path).is_none()
            && path
                .split('/')
                .all(|step| !step.starts_with('.') && !step.is_empty());
        if !is_inside {
            let message = format!(
                "the bundle still needs {}, which is hidden or outside the description's folder",
                uri::decode(&path)
            );
            self.warnings.push(
                Diagnostic::warning(Cause::Reference, message).at(written.place(self.sources)),
            );
            return None;
        }
        self.loader.text_behind(written).ok().map(Json::from)
    }

    /// A URI reference as the description's own file would write it.
    fn rebased(&self, written: &Node) -> String {
        let text = written.value().as_str().unwrap_or_default();
        let (address, fragment) = text.split_at(text.find('#').unwrap_or(text.len()));
        let [from, top] =
            [written, &self.whole.root].map(|it| &self.sources.resource(it.at.resource).uri);
        if from == top || uri::scheme(address).is_some() || address.starts_with('/') {
            return text.to_owned();
        }
        match uri::resolve(from, address) {
            Some(absolute) => uri::relative(top, &absolute).unwrap_or(absolute) + fragment,
            None => text.to_owned(),
        }
    }
}

/// Whether a reference is in the description's own file, and finds its target there without naming
/// the file.
fn stays_inside(reference: &Reference, sources: &Sources, whole: &Whole) -> bool {
    let Ok(target) = &reference.target else {
        return true;
    };
    let text = reference.written.value().as_str().unwrap_or_default();
    let names_identifier = sources.named(target.at.resource) != whole.root.at.resource
        && !uri::is_file(&sources.resource(target.at.resource).uri)
        && !text.contains("#/components/");
    let is_inside =
        target.source == whole.root.source && (text.starts_with('#') || names_identifier);
    reference.written.source == whole.root.source && (is_inside || target.is_foreign(sources))
}

/// The object in a field, which is added if it is missing.
fn object_in<'j>(holder: &'j mut Json, name: &str) -> &'j mut Json {
    if !matches!(holder.get(name), Some(Json::Object(_))) {
        holder.set(name, Json::object([]));
    }
    holder
        .step_mut(name)
        .expect("the holder is an object, and has just been given the field")
}
