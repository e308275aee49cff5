//! Paths against their parameters, and the variables of servers.

use foldhash::HashMap;

use super::rules::{Rules, variables_in};
use crate::description::{Node, PathItem, paths};
use crate::diagnostic::LintRule;
use crate::openapi::ObjectKind;
use crate::wording::{did_you_mean, quoted};

/// An entry of a list of parameters, and the parameter that it is or refers to.
struct Listed {
    entry: Node,
    parameter: Node,
}

impl Listed {
    fn name(&self) -> &str {
        self.parameter.text("name").unwrap_or_default()
    }

    fn location(&self) -> &str {
        self.parameter.text("in").unwrap_or_default()
    }

    /// Where the list has it, as others may use the same parameter rightly.
    fn mention(&self) -> Node {
        let named = self.entry.get("$ref").or(self.entry.get("name"));
        named.unwrap_or_else(|| self.entry.clone())
    }
}

impl Rules<'_, '_> {
    pub(super) fn path_templates(&mut self) {
        let mut by_shape: HashMap<String, String> = HashMap::default();
        for entry in paths(&self.whole.root) {
            let path = entry.name();
            let variables = variables_in(path);
            let mut shape = path.to_owned();
            for (index, variable) in variables.iter().enumerate() {
                shape = shape.replace(&format!("{{{variable}}}"), "{}");
                if self.whole.minor_version >= 2 && variables[..index].contains(variable) {
                    self.error(
                        &entry.key(),
                        format!("{path} has the variable {} twice", quoted(variable)),
                    );
                }
            }
            let first = by_shape.entry(shape).or_insert_with(|| path.to_owned());
            if first != path {
                let message = format!(
                    "{path} is the same path as {first}, with other names for its \
                     variables; join the two"
                );
                self.error(&entry.key(), message);
            }
            if let Ok(item) = PathItem::read(self.loader, &entry) {
                self.path_parameters(&item, &variables);
            }
        }
    }

    fn path_parameters(&mut self, item: &PathItem, variables: &[&str]) {
        let shared = self.listed(&item.parameters);
        self.refuse_strangers(&shared, item.entry.name(), variables);
        for operation in &item.operations {
            let entries = operation.entries("parameters");
            let own = self.listed(&entries);
            self.refuse_strangers(&own, item.entry.name(), variables);
            self.one_query_string(&shared, &own);
            // One that cannot be read has its own error, and may be the one that seems to be
            // missing.
            if shared.len() < item.parameters.len() || own.len() < entries.len() {
                continue;
            }
            for variable in variables {
                let mut all = shared.iter().chain(&own);
                if !all.any(|it| it.location() == "path" && it.name() == *variable) {
                    let message = format!(
                        "{} does not declare the path parameter {}; add one with that \
                         name and \"in\": \"path\"",
                        item.name_of(operation),
                        quoted(variable)
                    );
                    self.error(&operation.key(), message);
                }
            }
        }
    }

    /// The schema of 3.2 sees only one list at a time, and not through references.
    fn one_query_string(&mut self, shared: &[Listed], own: &[Listed]) {
        let Some(whole) = own
            .iter()
            .chain(shared)
            .find(|it| it.location() == "querystring")
        else {
            return;
        };
        let is_rival = |it: &&Listed| {
            it.location() == "query" || it.location() == "querystring" && it.name() != whole.name()
        };
        if let Some(rival) = own.iter().chain(shared).find(is_rival) {
            let message = format!(
                "{} describes the whole query, so {} cannot apply with it",
                quoted(whole.name()),
                quoted(rival.name())
            );
            self.error(&rival.mention(), message);
        }
    }

    fn refuse_strangers(&mut self, parameters: &[Listed], path: &str, variables: &[&str]) {
        for listed in parameters {
            if listed.location() == "path" && !variables.contains(&listed.name()) {
                let message = format!(
                    "the path parameter {} is no variable of {path}{}",
                    quoted(listed.name()),
                    did_you_mean(listed.name(), variables.iter().copied())
                );
                self.error(&listed.mention(), message);
            }
        }
    }

    pub(super) fn unique_parameters(&mut self) {
        let whole = self.whole;
        for holder in whole
            .of_kind(ObjectKind::PathItem)
            .chain(whole.of_kind(ObjectKind::Operation))
        {
            let mut firsts: HashMap<(String, String), Node> = HashMap::default();
            for listed in self.listed(&holder.entries("parameters")) {
                let name = match listed.location() {
                    "header" => listed.name().to_lowercase(),
                    _ => listed.name().to_owned(),
                };
                let first = firsts
                    .entry((listed.location().to_owned(), name))
                    .or_insert_with(|| listed.entry.clone());
                // The schema of 3.0 finds exact copies.
                let is_reported = whole.minor_version == 0 && first.value() == listed.entry.value();
                if first.id() != listed.entry.id() && !is_reported {
                    let message = format!(
                        "the {} parameter {} is already listed at {}",
                        listed.location(),
                        quoted(listed.name()),
                        self.line_of(first)
                    );
                    self.error(&listed.mention(), message);
                }
            }
        }
        // From 3.1 the schema only asks for this of a parameter with a `schema`.
        for parameter in whole.of_kind(ObjectKind::Parameter) {
            let is_required = parameter
                .value()
                .get("required")
                .and_then(|it| it.as_bool())
                == Some(true);
            let is_unasked = whole.minor_version > 0 && parameter.get("schema").is_none();
            if parameter.text("in") == Some("path") && !is_required && is_unasked {
                self.error(
                    parameter,
                    "a path parameter must have \"required\": true".to_owned(),
                );
            }
        }
    }

    /// Those that can be read, and have a name and a location.
    fn listed(&mut self, entries: &[Node]) -> Vec<Listed> {
        let mut all = Vec::new();
        for entry in entries {
            if let Ok(parameter) = self.loader.resolved(entry, ObjectKind::Parameter)
                && parameter.text("name").is_some()
                && parameter.text("in").is_some()
            {
                all.push(Listed {
                    entry: entry.clone(),
                    parameter,
                });
            }
        }
        all
    }

    pub(super) fn server_variables(&mut self) {
        for server in self.whole.of_kind(ObjectKind::Server) {
            let defined = server.entries("variables");
            if let Some(url) = server.get("url") {
                for name in variables_in(url.value().as_str().unwrap_or_default()) {
                    if defined.iter().all(|variable| variable.name() != name) {
                        let message = format!(
                            "{} is not defined; add it to \"variables\", with a \"default\"",
                            quoted(name)
                        );
                        self.advise(LintRule::ServerVariable, &url, message);
                    }
                }
            }
            for variable in defined {
                let values = variable.entries("enum");
                if let Some(default) = variable.get("default")
                    && !values.is_empty()
                    && values.iter().all(|value| value.value() != default.value())
                {
                    let message =
                        "this default is not among the variable's values; add it to \"enum\""
                            .to_owned();
                    match self.whole.minor_version {
                        0 => self.advise(LintRule::ServerVariable, &default, message),
                        _ => self.error(&default, message),
                    }
                }
            }
        }
    }
}
