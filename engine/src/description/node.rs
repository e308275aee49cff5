//! A value of a description, in whichever of its files.

use std::sync::Arc;

use super::walk::as_warning;
use crate::diagnostic::{Cause, Diagnostic, Place};
use crate::document::{Document, Value, ValueId};
use crate::openapi::{ObjectKind, reference_in};
use crate::registry::{Loader, Location, SourceId, Sources};
use crate::source::Origin;
use crate::uri;

/// A chain of references longer than this is taken for a loop.
const LONGEST_CHAIN: usize = 1000;

/// Names one value among all the documents of a loader.
pub(crate) type NodeId = (SourceId, ValueId);

/// It shares its document, so that more can be loaded while it is held.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) at: Location,
    pub(crate) source: SourceId,
    document: Arc<Document>,
}

impl Node {
    pub(crate) fn new(sources: &Sources, at: Location) -> Self {
        Self {
            at,
            source: sources.resource(at.resource).source,
            document: sources.source_of(at.resource).document.clone(),
        }
    }

    pub(crate) fn id(&self) -> NodeId {
        (self.source, self.at.value)
    }

    pub(crate) fn value(&self) -> Value<'_> {
        self.document.value(self.at.value)
    }

    /// Another value of the same document and resource.
    pub(crate) fn moved_to(&self, value: Value<'_>) -> Self {
        let mut node = self.clone();
        node.at.value = value.id();
        node
    }

    pub(crate) fn get(&self, name: &str) -> Option<Self> {
        Some(self.moved_to(self.value().get(name)?))
    }

    /// The string in a field.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.value().get(name)?.as_str()
    }

    /// The items or property values of a field.
    pub(crate) fn entries(&self, name: &str) -> Vec<Self> {
        let children = self.value().get(name).into_iter().flat_map(Value::children);
        children.map(|child| self.moved_to(child)).collect()
    }

    /// The name of the property that it is the value of.
    pub(crate) fn name(&self) -> &str {
        self.value().as_member().map_or("", |member| member.name())
    }

    /// That name as a value, or the value itself if it has none.
    pub(crate) fn key(&self) -> Self {
        let member = self.value().as_member();
        self.moved_to(member.map_or(self.value(), |member| member.key()))
    }

    pub(crate) fn place(&self, sources: &Sources) -> Place {
        let source = &sources.indexed(self.source).source;
        source.place(self.value().focus_span())
    }

    /// Whether it is a built-in schema, or stands in for a document that was left unread.
    pub(crate) fn is_foreign(&self, sources: &Sources) -> bool {
        let origin = sources.indexed(self.source).source.origin;
        matches!(origin, Origin::BuiltIn | Origin::External)
    }
}

impl Loader<'_> {
    /// What the string in `reference` names.
    pub(crate) fn target_of(&mut self, reference: &Node) -> Result<Node, Diagnostic> {
        let written = reference.value().as_str().unwrap_or_default();
        match self.locate(Some(reference.at.resource), written) {
            Ok(at) => Ok(Node::new(&self.sources, at)),
            Err(failure) => Err(failure.at(reference.place(&self.sources))),
        }
    }

    /// The content of the local file of text that the string in `reference` names. A failure is
    /// only a warning.
    pub(crate) fn text_behind(&self, reference: &Node) -> Result<String, Diagnostic> {
        let base = &self.sources.resource(reference.at.resource).uri;
        let file = uri::resolve(base, reference.value().as_str().unwrap_or_default());
        let file = file.unwrap_or_default();
        let read = self
            .check_access(Some(reference.source), &file)
            .and_then(|()| self.environment.retrieval.read_text(&file));
        read.map_err(|failure| {
            as_warning(failure, "in an extension").at(reference.place(&self.sources))
        })
    }

    /// What [`Self::target_of`] finds, if it is an object of the expected kind.
    pub(crate) fn object_behind(
        &mut self,
        reference: &Node,
        expected: ObjectKind,
    ) -> Result<Node, Diagnostic> {
        let target = self.target_of(reference)?;
        if target.is_foreign(&self.sources) {
            return Ok(target);
        }
        let written = reference.value().as_str().unwrap_or_default();
        if let Some(fault) = self.sources.wrong_kind(written, target.at, expected) {
            return Err(fault.at(reference.place(&self.sources)));
        }
        self.read_as_object(target.at.resource, target.value(), expected)?;
        Ok(target)
    }

    /// An object, and then each that its `$ref` leads to in turn.
    pub(crate) fn chain(
        &mut self,
        object: &Node,
        kind: ObjectKind,
    ) -> Result<Vec<Node>, Diagnostic> {
        let mut chain = vec![object.clone()];
        let mut last = object.clone();
        while let Some(reference) = reference_in(last.value()) {
            let reference = last.moved_to(reference);
            last = self.object_behind(&reference, kind)?;
            if chain.len() > LONGEST_CHAIN || chain.iter().any(|earlier| earlier.id() == last.id())
            {
                let message = format!(
                    "these references loop, and never lead to {}",
                    kind.described()
                );
                return Err(
                    Diagnostic::error(Cause::Loop, message).at(reference.place(&self.sources))
                );
            }
            chain.push(last.clone());
        }
        Ok(chain)
    }

    /// The object that one stands for, which is itself unless it is a reference.
    pub(crate) fn resolved(&mut self, object: &Node, kind: ObjectKind) -> Result<Node, Diagnostic> {
        Ok(self
            .chain(object, kind)?
            .pop()
            .unwrap_or_else(|| object.clone()))
    }
}
