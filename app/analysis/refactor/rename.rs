//! Renaming a definition or an anchor.

use schemascope_engine::uri;

use super::index::{Anchor, Index};
use super::respell::Respellings;
use super::{Location, Refusal};
use crate::analysis::changes::Plan;
use crate::project::Target;

pub(super) fn definition(index: &Index<'_>, at: &Location, name: &str) -> Result<Plan, Refusal> {
    let renamed = at.parent().child(name);
    if index.value(&renamed).is_ok() {
        return Err(Refusal::because(format!(
            "there is a definition called {name} already"
        )));
    }
    let Some(member) = index.value(at)?.as_member() else {
        return Err(Refusal::because(
            "only a definition with a name can be renamed",
        ));
    };
    let mut respellings = Respellings::default();
    respellings.add(&at.file, member.key().span(), name);
    for link in &index.links {
        respellings.redirect(link, &link.base, &link.after_move(at, &renamed));
    }
    let mut plan = Plan::of(respellings.texts(index.projects)?);
    plan.moved_value = Some([at.clone(), renamed]);
    Ok(plan)
}

pub(super) fn anchor(index: &Index<'_>, at: &Location, name: &str) -> Result<Plan, Refusal> {
    let Some(own) = index.anchors.iter().find(|anchor| anchor.at == *at) else {
        return Err(Refusal::because("there is no anchor here"));
    };
    let is_well_formed = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || "-_.".contains(it));
    if !is_well_formed {
        return Err(Refusal::because(
            "an anchor starts with a letter, and goes on with letters, digits, -, _ and .",
        ));
    }
    // Dynamic anchors find each other by name, whichever resources they are in.
    let goes_with_it = |other: &&Anchor| {
        other.name == own.name
            && (other.resource == own.resource || own.is_dynamic && other.is_dynamic)
    };
    let mut respellings = Respellings::default();
    for anchor in index.anchors.iter().filter(goes_with_it) {
        if index.anchor(&anchor.resource, name).is_some() {
            let file = anchor.at.file.name();
            return Err(Refusal::because(format!(
                "{file} has an anchor called {name} already"
            )));
        }
        let declaration = index.value(&anchor.at)?;
        let written = declaration.as_str().unwrap_or_default();
        let new = match uri::split_fragment(written) {
            (_, "") => name.to_owned(),
            (address, _) => format!("{address}#{name}"),
        };
        respellings.add(&anchor.at.file, declaration.span(), new);
        for link in &index.links {
            if link.anchor() == Some(&own.name) && link.resource.as_ref() == Some(&anchor.resource)
            {
                let wanted = Target {
                    file: link.named.file.clone(),
                    fragment: name.to_owned(),
                };
                respellings.redirect(link, &link.base, &wanted);
            }
        }
    }
    Ok(Plan::of(respellings.texts(index.projects)?))
}
