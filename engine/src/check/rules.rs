//! The rules of the specification that span several objects, and so no schema can state. Where it
//! says MUST they give errors, and otherwise lint.

use crate::description::{Node, Whole};
use crate::diagnostic::{Cause, Diagnostic, LintRule};
use crate::registry::Loader;
use crate::uri;

pub(super) struct Rules<'a, 'e> {
    pub(super) loader: &'a mut Loader<'e>,
    pub(super) whole: &'a Whole,
    found: Vec<Diagnostic>,
}

impl<'a, 'e> Rules<'a, 'e> {
    pub(super) fn apply(loader: &'a mut Loader<'e>, whole: &'a Whole) -> Vec<Diagnostic> {
        let mut rules = Self {
            loader,
            whole,
            found: Vec::new(),
        };
        rules.path_templates();
        rules.unique_parameters();
        rules.operation_ids();
        rules.security_requirements();
        rules.tags();
        rules.server_variables();
        rules.found
    }

    pub(super) fn error(&mut self, at: &Node, message: String) {
        let place = at.place(&self.loader.sources);
        self.found
            .push(Diagnostic::error(Cause::OpenApi, message).at(place));
    }

    pub(super) fn advise(&mut self, rule: LintRule, at: &Node, message: String) {
        let place = at.place(&self.loader.sources);
        self.found
            .push(Diagnostic::warning(Cause::Lint(rule), message).at(place));
    }

    /// `pets.yaml:12`.
    pub(super) fn line_of(&self, node: &Node) -> String {
        let place = node.place(&self.loader.sources);
        format!("{}:{}", uri::short_name(&place.uri), place.position.line)
    }
}

/// The names between braces in a path or a server's URL.
pub(super) fn variables_in(template: &str) -> Vec<&str> {
    let after_braces = template.split('{').skip(1);
    after_braces
        .filter_map(|rest| Some(rest.split_once('}')?.0))
        .collect()
}
