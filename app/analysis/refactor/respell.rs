//! Writing a reference, a name or a key anew, in the manner that it was written in.

use std::collections::BTreeMap;

use schemascope_engine::document::{Span, Syntax};
use schemascope_engine::{Document, Json, uri};

use super::index::Link;
use super::{Location, Refusal, toml};
use crate::project::{FileId, Projects, Target};
use crate::text::with_edits;

/// A JSON Pointer as a URI has it.
pub(super) fn fragment(pointer: &str) -> String {
    Target::of_uri(&uri::with_fragment("", pointer)).fragment
}

impl Link {
    /// Its text if it is to name `wanted` from a resource with this base. What can stay, stays.
    pub(super) fn respelled(&self, base: &FileId, wanted: &Target) -> String {
        if self.is_bare_name
            && wanted.file == *base
            && let Some(name) = wanted.fragment.strip_prefix("/components/schemas/")
        {
            return name.to_owned();
        }
        if *base == self.base && *wanted == self.named {
            return self.written.clone();
        }
        let (written, _) = uri::split_fragment(&self.written);
        let is_absolute = uri::scheme(written).is_some();
        let address = if wanted.file == self.named.file && (*base == self.base || is_absolute) {
            written.to_owned()
        } else if wanted.file == *base {
            String::new()
        } else {
            let address = match uri::relative(base.uri(), wanted.file.uri()) {
                Some(relative) if !is_absolute => relative,
                _ => wanted.file.uri().to_owned(),
            };
            let keeps_its_dot = written.starts_with("./") && !address.starts_with('.');
            if keeps_its_dot {
                format!("./{address}")
            } else {
                address
            }
        };
        if wanted.fragment.is_empty() && !address.is_empty() {
            return address;
        }
        format!("{address}#{}", wanted.fragment)
    }

    /// What it must name once a value has moved inside one resource.
    pub(super) fn after_move(&self, from: &Location, to: &Location) -> Target {
        let mut named = self.named.clone();
        if let (Some(resource), Some(target)) = (&self.resource, &self.target)
            && self.anchor().is_none()
            && target.is_within(from)
            && !resource.is_within(from)
            && let Some(pointer) = target.after_move(from, to).below(resource)
        {
            named.fragment = fragment(pointer);
        }
        named
    }
}

/// New texts for strings and keys, in any files.
#[derive(Default)]
pub(super) struct Respellings(BTreeMap<FileId, Vec<(Span, String)>>);

impl Respellings {
    pub(super) fn add(&mut self, file: &FileId, span: Span, new: impl Into<String>) {
        self.0
            .entry(file.clone())
            .or_default()
            .push((span, new.into()));
    }

    pub(super) fn redirect(&mut self, link: &Link, base: &FileId, wanted: &Target) {
        let new = link.respelled(base, wanted);
        if new != link.written {
            self.add(&link.at.file, link.span, new);
        }
    }

    /// The whole new text of each file.
    pub(super) fn texts(self, projects: &Projects) -> Result<BTreeMap<FileId, String>, Refusal> {
        let mut texts = BTreeMap::new();
        for (file, respellings) in self.0 {
            let text = if projects.reader.syntax(&file) == Syntax::Toml {
                let document = projects.reader.document(&file).map_err(Refusal)?;
                toml::respelled(&document, respellings).ok_or_else(|| {
                    Refusal::because(format!(
                        "the keys of {} are repeated in a way that cannot be rewritten in place",
                        file.name()
                    ))
                })?
            } else {
                let old = projects.reader.text(&file).map_err(Refusal)?;
                let mut edits = Vec::new();
                for (span, new) in respellings {
                    if let Some(written) = old.get(span.range()) {
                        edits.push((span.range(), quoted_like(written, &new)));
                    }
                }
                with_edits(&old, edits)
            };
            texts.insert(file, text);
        }
        Ok(texts)
    }
}

pub(super) fn quoted_like(written: &str, new: &str) -> String {
    let reads_plain = || {
        let read = Document::parse_yaml(new);
        !new.contains([',', '[', ']', '{', '}'])
            && read.is_ok_and(|it| it.root().as_str() == Some(new))
    };
    if written.starts_with('\'') && !new.contains(|it: char| it == '\'' || it.is_control()) {
        format!("'{new}'")
    } else if !written.starts_with(['"', '\'']) && reads_plain() {
        new.to_owned()
    } else {
        Json::from(new).to_string()
    }
}
