//! Where in a bundled description the objects of other files go.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use crate::description::{Node, NodeId, Role, Whole};
use crate::document::pointer;
use crate::openapi::{ObjectKind, is_component_name};
use crate::registry::Sources;
use crate::uri;

/// An object that is to be added to `components`.
pub(super) struct Component {
    pub(super) section: &'static str,
    pub(super) name: String,
    pub(super) object: Node,
}

impl Component {
    pub(super) fn pointer(&self) -> String {
        let mut place = format!("/components/{}", self.section);
        pointer::push(&mut place, &self.name);
        place
    }
}

pub(super) struct Homes<'a> {
    sources: &'a Sources,
    whole: &'a Whole,
    pointers: HashMap<NodeId, String>,
    /// The description's own components that only refer to another file, each with the object that
    /// takes its place.
    filled_by: HashMap<NodeId, Node>,
    taken: HashSet<(&'static str, String)>,
    /// For each wanted name, the last number that was tried after it.
    numbers: HashMap<(&'static str, String), usize>,
    pub(super) waiting: VecDeque<Component>,
}

impl<'a> Homes<'a> {
    pub(super) fn new(sources: &'a Sources, whole: &'a Whole) -> Self {
        let mut homes = Self {
            sources,
            whole,
            pointers: HashMap::default(),
            filled_by: HashMap::default(),
            taken: HashSet::default(),
            numbers: HashMap::default(),
            waiting: VecDeque::new(),
        };
        if let Some(components) = whole.root.get("components") {
            for (kind, component) in ObjectKind::Components.children(components.value()) {
                homes.note_own(kind, &components.moved_to(component));
            }
        }
        homes
    }

    fn note_own(&mut self, kind: ObjectKind, component: &Node) {
        let Some(section) = self.section_for(kind) else {
            return;
        };
        self.taken.insert((section, component.name().to_owned()));
        let mut last = component.clone();
        while last.value().len() == 1
            && let Some(reference) = last.get("$ref").and_then(|it| self.whole.reference(&it))
            && let (Role::Object(_), Ok(target)) = (reference.role, &reference.target)
            && self.known(target).is_none()
            && !target.is_foreign(self.sources)
        {
            self.pointers
                .insert(target.id(), component.value().pointer());
            self.filled_by.insert(component.id(), target.clone());
            last = target.clone();
        }
    }

    /// Path items stay in `paths`, where all tools look for them.
    fn section_for(&self, kind: ObjectKind) -> Option<&'static str> {
        match kind {
            ObjectKind::PathItem => None,
            _ => kind.section(self.whole.minor_version),
        }
    }

    pub(super) fn filling_of(&self, component: &Node) -> Option<Node> {
        self.filled_by.get(&component.id()).cloned()
    }

    /// The JSON Pointer to a value that already has a place.
    pub(super) fn known(&self, node: &Node) -> Option<String> {
        if node.source == self.whole.root.source {
            return Some(node.value().pointer());
        }
        self.pointers.get(&node.id()).cloned()
    }

    pub(super) fn settle(&mut self, node: &Node, pointer: &str) {
        self.pointers
            .entry(node.id())
            .or_insert_with(|| pointer.to_owned());
    }

    pub(super) fn unsettle(&mut self, node: &Node) {
        self.pointers.remove(&node.id());
    }

    /// The same, making a component of it if it has none. `None` if no component can be of its
    /// kind.
    pub(super) fn of(&mut self, object: &Node, kind: ObjectKind) -> Option<String> {
        if let Some(known) = self.known(object) {
            return Some(known);
        }
        let section = self.section_for(kind)?;
        let wanted = self.name_for(object);
        let mut name = wanted.clone();
        let number = self.numbers.entry((section, wanted.clone())).or_insert(1);
        while !self.taken.insert((section, name.clone())) {
            *number += 1;
            name = format!("{wanted}-{number}");
        }
        let component = Component {
            section,
            name,
            object: object.clone(),
        };
        let pointer = component.pointer();
        self.settle(object, &pointer);
        self.waiting.push_back(component);
        Some(pointer)
    }

    /// The name that a component could not have, and its place.
    pub(super) fn renamed(&self, object: &Node) -> Option<(String, String)> {
        let (wanted, home) = (self.name_for(object), self.pointers.get(&object.id())?);
        let is_numbered = home.rsplit('/').next()?.starts_with(&format!("{wanted}-"));
        is_numbered.then(|| (wanted, home.clone()))
    }

    /// Its name in its file, or else the file's.
    fn name_for(&self, object: &Node) -> String {
        let own = match object.name() {
            "" => uri::stem(self.sources.indexed(object.source).source.location()),
            name => name.to_owned(),
        };
        let name = own.replace(
            |it: char| !is_component_name(it.encode_utf8(&mut [0; 4])),
            "_",
        );
        if name.is_empty() {
            "part".to_owned()
        } else {
            name
        }
    }
}
