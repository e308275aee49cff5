//! The refactoring that a command means where the caret is.

use schemascope_engine::Value;

use super::index::Index;
use super::property::names_in;
use super::{Data, Location, Operation, Refactoring};
use crate::project::{FileId, Projects};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intent {
    Rename,
    ExtractDefinition,
    ExtractFile,
    Inline,
}

/// Its name is one to start from. The error says where the caret should be.
pub(crate) fn at_caret(
    projects: &Projects,
    file: &FileId,
    offset: usize,
    intent: Intent,
) -> Result<Refactoring, String> {
    let index = &Index::new(projects);
    let top = index
        .value(&Location::new(file, ""))
        .map_err(|it| format!("This cannot be done, because {}.", it.0.message))?;
    let value = top.document().value_at(offset);
    let found = match intent {
        Intent::Rename => rename(index, file, value, offset),
        Intent::ExtractDefinition => extraction(index, file, value, Operation::ExtractDefinition),
        Intent::ExtractFile => extraction(index, file, value, Operation::ExtractFile),
        Intent::Inline => {
            let holder = value
                .ancestors()
                .take(2)
                .find(|it| it.get("$ref").is_some());
            holder.map(|holder| Refactoring {
                operation: Operation::Inline,
                at: Location::of(file, holder),
                name: String::new(),
            })
        }
    };
    found.ok_or_else(|| {
        let place = match intent {
            Intent::Rename => {
                "on the name of a definition, an anchor or a property, or on a reference"
            }
            Intent::Inline => "on a $ref",
            _ => "in a schema that is inside another",
        };
        format!("Put the caret {place}.")
    })
}

fn rename(
    index: &Index<'_>,
    file: &FileId,
    value: Value<'_>,
    offset: usize,
) -> Option<Refactoring> {
    let here = Location::of(file, value);
    if let Some(link) = index.link_at(&here) {
        return match link.anchor() {
            Some(name) => of_anchor(index, &index.anchor(link.resource.as_ref()?, name)?.at),
            None => of_target(index, link.target.as_ref()?),
        };
    }
    let is_on_key = value
        .as_member()
        .is_some_and(|it| it.key().span().touches(offset));
    if is_on_key && here.is_definition() {
        return of_target(index, &here);
    }
    of_anchor(index, &here).or_else(|| of_property(index, file, value, offset))
}

fn of_anchor(index: &Index<'_>, at: &Location) -> Option<Refactoring> {
    let anchor = index.anchors.iter().find(|anchor| anchor.at == *at)?;
    Some(Refactoring {
        operation: Operation::RenameAnchor,
        at: at.clone(),
        name: anchor.name.clone(),
    })
}

fn of_property(
    index: &Index<'_>,
    file: &FileId,
    value: Value<'_>,
    offset: usize,
) -> Option<Refactoring> {
    for schema in value.ancestors().skip(1).take(3) {
        let at = Location::of(file, schema);
        if let Some(name) = names_in(schema)
            .into_iter()
            .find(|it| it.span().touches(offset))
            && index.dialect(&at).is_some()
        {
            let old = name.as_str()?.to_owned();
            let operation = Operation::RenameProperty {
                old: old.clone(),
                data: Data::Follows,
            };
            return Some(Refactoring {
                operation,
                at,
                name: old,
            });
        }
    }
    None
}

fn of_target(index: &Index<'_>, target: &Location) -> Option<Refactoring> {
    if target.pointer.is_empty() {
        return Some(Refactoring::of_file(&target.file));
    }
    let value = index.value(target).ok()?;
    let key = value.as_member()?.key();
    let property = of_property(index, &target.file, value, key.span().start);
    property.or_else(|| {
        Some(Refactoring {
            operation: Operation::RenameDefinition,
            at: target.clone(),
            name: target.name(),
        })
    })
}

fn extraction(
    index: &Index<'_>,
    file: &FileId,
    value: Value<'_>,
    operation: Operation,
) -> Option<Refactoring> {
    let objects = value.ancestors().filter(|it| it.is_object());
    let mut places = objects.map(|it| Location::of(file, it));
    let at = places.find(|at| !at.pointer.is_empty() && index.dialect(at).is_some())?;
    let is_authors_name = |at: &Location| at.is_definition() || at.parent().name() == "properties";
    let mut named = at.clone();
    while !named.pointer.is_empty() && !is_authors_name(&named) {
        named = named.parent();
    }
    let mut name = if named.pointer.is_empty() {
        "part".to_owned()
    } else {
        named.name()
    };
    if named != at {
        name += if at.name() == "items" { "Item" } else { "Part" };
    }
    if operation == Operation::ExtractFile {
        name += &file.name()[file.stem().len()..];
    }
    Some(Refactoring {
        operation,
        at,
        name,
    })
}
