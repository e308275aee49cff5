//! Giving a file another name or folder.

use schemascope_engine::{Cause, Diagnostic, Value, uri};

use super::index::Index;
use super::respell::Respellings;
use super::{Location, Refusal, new_file};
use crate::analysis::changes::Plan;
use crate::project::test_file::{self, Data};
use crate::project::{FileId, Kind, Projects, Target};

pub(super) fn plan(index: &Index<'_>, old: &FileId, path: &str) -> Result<Plan, Refusal> {
    let projects = index.projects;
    let new = new_file(projects, old, path)?;
    if new.language() != old.language() {
        return Err(Refusal::because(
            "the new name must end as the old one does; Convert changes a file's syntax",
        ));
    }
    let mut respellings = Respellings::default();
    let mut warnings = Vec::new();
    let mut renamed = vec![[old.clone(), new.clone()]];

    // Other schemas reach the file by a path from their own identifiers, which must still be its
    // own.
    let top = index.resource_around(&Location::new(old, ""));
    if let Some(declaration) = top.declaration
        && top.uri.name() == old.name()
        && let Some(path) = uri::relative(old.uri(), new.uri())
        && let Some(identifier) = uri::resolve(top.uri.uri(), &path)
    {
        let written = if top.uri.is_local() {
            new.name()
        } else {
            identifier.clone()
        };
        let message = format!(
            "the identifier becomes {written}, which users outside this project will notice"
        );
        warnings.push(Diagnostic::warning(Cause::Moved, message));
        respellings.add(old, declaration, written);
        renamed.push([top.uri, FileId::new(&identifier)]);
    }

    let afterwards = |uri: &FileId| {
        let found = renamed.iter().find(|[before, _]| before == uri);
        found.map_or(uri, |[_, after]| after).clone()
    };
    for link in &index.links {
        let wanted = Target {
            file: afterwards(&link.named.file),
            fragment: link.named.fragment.clone(),
        };
        respellings.redirect(link, &afterwards(&link.base), &wanted);
    }
    for Naming {
        referrer,
        value,
        named,
    } in paths_to_data(projects)
    {
        if (referrer == *old || named == *old)
            && let Some(path) = uri::relative(afterwards(&referrer).uri(), afterwards(&named).uri())
        {
            respellings.add(&referrer, value, uri::decode(&path));
        }
    }
    let mut plan = Plan::of(respellings.texts(projects)?);
    plan.warnings = warnings;
    plan.moved_value = Some([Location::new(old, ""), Location::new(&new, "")]);
    plan.moved_file = Some([old.clone(), new]);
    Ok(plan)
}

/// A plain path in a file.
struct Naming {
    referrer: FileId,
    value: schemascope_engine::document::Span,
    named: FileId,
}

/// Where test cases and workspace files name single instances.
fn paths_to_data(projects: &Projects) -> Vec<Naming> {
    let mut all = Vec::new();
    for project in projects.iter() {
        let reader = &project.reader;
        for file in project.contents.of_kind(Kind::Tests) {
            let Ok(document) = reader.document(file) else {
                continue;
            };
            let groups = test_file::parse(reader, file, document.root()).unwrap_or_default();
            for case in groups.iter().flat_map(|group| &group.cases) {
                if let (Data::File(named), Some(path)) = (&case.data, case.value.get("dataPath")) {
                    all.push(Naming {
                        referrer: file.clone(),
                        value: path.span(),
                        named: named.clone(),
                    });
                }
            }
        }
        let referrer = project.contents.config_file();
        let Ok(config) = reader.document(&referrer) else {
            continue;
        };
        let rules = ["schemas", "syntaxes"]
            .into_iter()
            .filter_map(|name| config.root().get(name))
            .flat_map(Value::items);
        for glob in rules
            .filter_map(|rule| rule.get("files"))
            .flat_map(Value::items)
        {
            let named = FileId::of(
                &project
                    .contents
                    .folder
                    .join(glob.as_str().unwrap_or_default()),
            );
            all.push(Naming {
                referrer: referrer.clone(),
                value: glob.span(),
                named,
            });
        }
    }
    all
}
