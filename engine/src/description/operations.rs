//! The operations of a description, wherever their path items are written.

use super::node::Node;
use crate::diagnostic::Diagnostic;
use crate::openapi::{METHODS, ObjectKind};
use crate::registry::Loader;

/// A path item as it is in effect: with the fields of those that it refers to.
pub(crate) struct PathItem {
    /// The entry of `paths`, `webhooks` or a callback. Its name is the path.
    pub(crate) entry: Node,
    /// As they are listed, so some may be references.
    pub(crate) parameters: Vec<Node>,
    /// Each has the name of its method.
    pub(crate) operations: Vec<Node>,
}

impl PathItem {
    pub(crate) fn read(loader: &mut Loader<'_>, entry: &Node) -> Result<Self, Diagnostic> {
        let mut item = Self {
            entry: entry.clone(),
            parameters: Vec::new(),
            operations: Vec::new(),
        };
        for part in loader.chain(entry, ObjectKind::PathItem)? {
            item.parameters.extend(part.entries("parameters"));
            let members = part.value().members();
            let standard = members
                .filter(|member| METHODS.contains(&member.name()))
                .map(|member| part.moved_to(member.value()));
            for operation in standard.chain(part.entries("additionalOperations")) {
                if item
                    .operations
                    .iter()
                    .all(|own| own.name() != operation.name())
                {
                    item.operations.push(operation);
                }
            }
        }
        Ok(item)
    }

    /// `GET /pets`.
    pub(crate) fn name_of(&self, operation: &Node) -> String {
        format!("{} {}", operation.name().to_uppercase(), self.entry.name())
    }
}

/// The entries of `paths`.
pub(crate) fn paths(root: &Node) -> Vec<Node> {
    let mut paths = root.entries("paths");
    paths.retain(|entry| entry.name().starts_with('/'));
    paths
}

/// Those, and then the entries of `webhooks`.
pub(crate) fn paths_and_webhooks(root: &Node) -> Vec<Node> {
    [paths(root), root.entries("webhooks")].concat()
}
