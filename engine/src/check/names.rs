//! Names that must be unique or declared: those of operations, security schemes, scopes and tags.

use std::collections::BTreeMap;

use super::rules::Rules;
use crate::description::{Node, PathItem, Role, paths_and_webhooks};
use crate::diagnostic::LintRule;
use crate::openapi::{ObjectKind, is_component_name};
use crate::wording::{did_you_mean, quoted};

/// A misspelling is looked for this many times, as each search reads every name.
const MOST_HINTS: usize = 100;

impl Rules<'_, '_> {
    pub(super) fn operation_ids(&mut self) {
        let whole = self.whole;
        let mut firsts: BTreeMap<&str, Node> = BTreeMap::new();
        for operation in whole.of_kind(ObjectKind::Operation) {
            let (Some(id), Some(written)) =
                (operation.text("operationId"), operation.get("operationId"))
            else {
                continue;
            };
            match firsts.get(id) {
                Some(first) => {
                    let message = format!(
                        "the operationId {} is already used at {}",
                        quoted(id),
                        self.line_of(first)
                    );
                    self.error(&written, message);
                }
                None => {
                    firsts.insert(id, written);
                }
            }
        }
        self.shared_operations();

        // The operation may be in a file that could not be read.
        let is_complete = whole.references.iter().all(|it| {
            it.target.is_ok()
                || !matches!(
                    it.role,
                    Role::Object(ObjectKind::PathItem | ObjectKind::Callback)
                )
        });
        let mut hints_left = MOST_HINTS;
        for link in whole.of_kind(ObjectKind::Link) {
            if let (Some(id), Some(written)) = (link.text("operationId"), link.get("operationId"))
                && is_complete
                && !firsts.contains_key(id)
            {
                let mut message = format!("no operation has the operationId {}", quoted(id));
                if hints_left > 0 {
                    hints_left -= 1;
                    message += &did_you_mean(id, firsts.keys().copied());
                }
                self.error(&written, message);
            }
        }
    }

    /// One path item under two paths makes two operations of each of its own.
    fn shared_operations(&mut self) {
        let mut users = BTreeMap::new();
        for entry in paths_and_webhooks(&self.whole.root) {
            let Ok(item) = PathItem::read(self.loader, &entry) else {
                continue;
            };
            for operation in &item.operations {
                let name = item.name_of(operation);
                if let Some(id) = operation.text("operationId")
                    && let Some(other) = users.insert(operation.id(), name.clone())
                {
                    let message = format!(
                        "{name} and {other} share one path item, and so the operationId {}",
                        quoted(id)
                    );
                    self.error(&entry.key(), message);
                }
            }
        }
    }

    pub(super) fn security_requirements(&mut self) {
        let whole = self.whole;
        let declared = whole
            .root
            .get("components")
            .map(|it| it.entries("securitySchemes"))
            .unwrap_or_default();
        for holder in [&whole.root]
            .into_iter()
            .chain(whole.of_kind(ObjectKind::Operation))
        {
            for requirement in holder.entries("security") {
                for member in requirement.value().members() {
                    let (name, scopes) = (member.name(), requirement.moved_to(member.value()));
                    match declared.iter().find(|scheme| scheme.name() == name) {
                        Some(scheme) => self.scopes(&scopes, scheme),
                        // From 3.2 it may be a scheme's URI.
                        None if whole.minor_version >= 2 && !is_component_name(name) => {
                            if let Err(fault) = self
                                .loader
                                .object_behind(&scopes.key(), ObjectKind::SecurityScheme)
                            {
                                self.error(&scopes.key(), fault.message);
                            }
                        }
                        None => {
                            let message = format!(
                                "{} is not declared in components/securitySchemes{}",
                                quoted(name),
                                did_you_mean(name, declared.iter().map(Node::name))
                            );
                            self.error(&scopes.key(), message);
                        }
                    }
                }
            }
        }
    }

    fn scopes(&mut self, wanted: &Node, scheme: &Node) {
        let name = quoted(scheme.name());
        let Ok(scheme) = self.loader.resolved(scheme, ObjectKind::SecurityScheme) else {
            return;
        };
        match scheme.text("type") {
            Some("oauth2") => {
                let flows = scheme.entries("flows");
                let listed: Vec<Node> = flows
                    .iter()
                    .flat_map(|flow| flow.entries("scopes"))
                    .collect();
                for item in wanted.value().items() {
                    if let Some(scope) = item.as_str()
                        && listed.iter().all(|it| it.name() != scope)
                    {
                        let mut advice = did_you_mean(scope, listed.iter().map(Node::name));
                        if advice.is_empty() {
                            advice = "; add it to the \"scopes\" of a flow".to_owned();
                        }
                        let message = format!("{name} has no scope {}{advice}", quoted(scope));
                        self.advise(LintRule::UndeclaredScope, &wanted.moved_to(item), message);
                    }
                }
            }
            Some("apiKey" | "http")
                if self.whole.minor_version == 0 && !wanted.value().is_empty() =>
            {
                self.error(
                    wanted,
                    format!("{name} has no scopes, so in OpenAPI 3.0 this list must be empty"),
                );
            }
            _ => {}
        }
    }

    pub(super) fn tags(&mut self) {
        let tags = self.whole.root.entries("tags");
        let mut firsts: BTreeMap<&str, &Node> = BTreeMap::new();
        for tag in &tags {
            let (Some(name), Some(written)) = (tag.text("name"), tag.get("name")) else {
                continue;
            };
            let first = *firsts.entry(name).or_insert(tag);
            // The schema of 3.0 finds exact copies.
            let is_reported = self.whole.minor_version == 0 && first.value() == tag.value();
            if first.id() != tag.id() && !is_reported {
                let message = format!(
                    "the tag {} is already declared at {}",
                    quoted(name),
                    self.line_of(first)
                );
                self.error(&written, message);
            }
        }
        for tag in &tags {
            let (Some(parent), Some(written)) = (tag.text("parent"), tag.get("parent")) else {
                continue;
            };
            let upwards =
                std::iter::successors(Some(parent), |name| firsts.get(name)?.text("parent"));
            if !firsts.contains_key(parent) {
                self.error(&written, format!("no tag is called {}", quoted(parent)));
            } else if upwards
                .take(tags.len())
                .any(|name| Some(name) == tag.text("name"))
            {
                self.error(
                    &written,
                    "the parents of this tag lead back to it".to_owned(),
                );
            }
        }
    }
}
