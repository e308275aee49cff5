//! Every identifier, anchor and reference of the projects, with where each reference leads.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use schemascope_engine::dialect::Dialect;
use schemascope_engine::document::Span;
use schemascope_engine::{Document, Value, uri};

use super::{Location, Refusal};
use crate::analysis::position;
use crate::project::{FileId, Kind, Mention, Projects, Reference, Target, Usage, mentions};

pub(super) struct Index<'p> {
    pub(super) projects: &'p Projects,
    pub(super) documents: BTreeMap<FileId, Arc<Document>>,
    /// Outer ones come first.
    resources: HashMap<FileId, Vec<Resource>>,
    pub(super) anchors: Vec<Anchor>,
    pub(super) links: Vec<Link>,
}

/// A file's top, or a schema with an identifier.
#[derive(Clone)]
pub(super) struct Resource {
    pub(super) root: Location,
    pub(super) uri: FileId,
    /// Where the identifier is written.
    pub(super) declaration: Option<Span>,
}

pub(super) struct Anchor {
    pub(super) name: String,
    /// The string that declares it.
    pub(super) at: Location,
    pub(super) is_dynamic: bool,
    pub(super) resource: Location,
}

#[derive(Clone)]
pub(super) struct Link {
    /// The string. Outside a schema it is only the file.
    pub(super) at: Location,
    pub(super) span: Span,
    pub(super) written: String,
    pub(super) base: FileId,
    /// The URI that it resolves to.
    pub(super) named: Target,
    /// Whether it is a component's bare name, as a discriminator may have.
    pub(super) is_bare_name: bool,
    /// What its fragment starts at, if that is in the projects.
    pub(super) resource: Option<Location>,
    pub(super) target: Option<Location>,
}

impl Link {
    pub(super) fn anchor(&self) -> Option<&str> {
        let fragment = &*self.named.fragment;
        let is_pointer = fragment.is_empty() || uri::decode(fragment).starts_with('/');
        (!is_pointer).then_some(fragment)
    }

    pub(super) fn leads_into(&self, outer: &Location) -> bool {
        self.target.as_ref().is_some_and(|it| it.is_within(outer))
    }
}

impl<'p> Index<'p> {
    pub(super) fn new(projects: &'p Projects) -> Self {
        let mut index = Self {
            projects,
            documents: BTreeMap::new(),
            resources: HashMap::new(),
            anchors: Vec::new(),
            links: Vec::new(),
        };
        for (file, kind) in projects.files() {
            if kind == Kind::Schema
                && file.is_local()
                && let Ok(document) = projects.reader.document(&file)
            {
                index.add_schema(&file, document);
            }
        }
        let mut files_named = HashMap::new();
        for reference in projects.references() {
            if reference.from_kind != Some(Kind::Schema) {
                index.add_outside_link(&reference);
            }
            files_named.insert((reference.from, reference.link.target.file), reference.to);
        }
        let mut links = std::mem::take(&mut index.links);
        for link in &mut links {
            let elsewhere = files_named.get(&(link.at.file.clone(), link.named.file.clone()));
            link.resource = index.resource_named(link, elsewhere);
            link.target = index.target_of(link);
        }
        index.links = links;
        index
    }

    fn add_schema(&mut self, file: &FileId, document: Arc<Document>) {
        let top = Resource {
            root: Location::new(file, ""),
            uri: file.clone(),
            declaration: None,
        };
        let mut resources = vec![top];
        let mut anchors = Vec::new();
        for mention in mentions(file, document.root()) {
            let at = Location::of(file, mention.value);
            let written = mention.value.as_str().unwrap_or_default();
            match mention.usage {
                Usage::Identifier => {
                    let (address, fragment) = uri::split_fragment(written);
                    if !address.is_empty() {
                        resources.push(Resource {
                            root: at.parent(),
                            uri: mention.base,
                            declaration: Some(mention.value.span()),
                        });
                    }
                    if !fragment.is_empty() && !fragment.starts_with('/') {
                        anchors.push((fragment, at, mention.usage));
                    }
                }
                Usage::Anchor | Usage::DynamicAnchor => anchors.push((written, at, mention.usage)),
                Usage::Reference | Usage::Mapping => self.links.extend(link_of(&mention, at)),
            }
        }
        self.resources.insert(file.clone(), resources);
        for (name, at, usage) in anchors {
            self.anchors.push(Anchor {
                name: name.to_owned(),
                is_dynamic: usage == Usage::DynamicAnchor,
                resource: self.resource_around(&at).root,
                at,
            });
        }
        self.documents.insert(file.clone(), document);
    }

    /// A test file's target, an instance's own word, or a schema that the workspace file names.
    fn add_outside_link(&mut self, reference: &Reference) {
        let text = self
            .projects
            .reader
            .text(&reference.from)
            .unwrap_or_default();
        let written = text.get(reference.link.span.range()).unwrap_or_default();
        if !written.is_empty() {
            self.links.push(Link {
                at: Location::new(&reference.from, ""),
                span: reference.link.span,
                written: written.trim_matches(['"', '\'']).to_owned(),
                base: reference.from.clone(),
                named: reference.link.target.clone(),
                is_bare_name: false,
                resource: None,
                target: None,
            });
        }
    }

    fn resource_named(&self, link: &Link, elsewhere: Option<&FileId>) -> Option<Location> {
        let named = &link.named.file;
        for file in [Some(&link.at.file), elsewhere, Some(named)]
            .into_iter()
            .flatten()
        {
            let resources = self.resources.get(file).into_iter().flatten();
            if let Some(resource) = resources.into_iter().find(|it| it.uri == *named) {
                return Some(resource.root.clone());
            }
        }
        let file = elsewhere.or(named.is_local().then_some(named))?;
        Some(Location::new(file, ""))
    }

    fn target_of(&self, link: &Link) -> Option<Location> {
        let resource = link.resource.as_ref()?;
        let Some(name) = link.anchor() else {
            let pointer = format!("{}{}", resource.pointer, uri::decode(&link.named.fragment));
            return Some(Location::new(&resource.file, pointer));
        };
        Some(self.anchor(resource, name)?.at.parent())
    }

    pub(super) fn anchor(&self, resource: &Location, name: &str) -> Option<&Anchor> {
        self.anchors
            .iter()
            .find(|it| it.name == name && it.resource == *resource)
    }

    /// The innermost, which may be the value itself.
    pub(super) fn resource_around(&self, at: &Location) -> Resource {
        let mut resources = self.resources.get(&at.file).into_iter().flatten();
        let innermost = resources.rfind(|resource| at.is_within(&resource.root));
        innermost.cloned().unwrap_or(Resource {
            root: Location::new(&at.file, ""),
            uri: at.file.clone(),
            declaration: None,
        })
    }

    pub(super) fn link_at(&self, at: &Location) -> Option<&Link> {
        self.links.iter().find(|link| link.at == *at)
    }

    pub(super) fn value(&self, at: &Location) -> Result<Value<'_>, Refusal> {
        let name = at.file.name();
        let Some(document) = self.documents.get(&at.file) else {
            return Err(match self.projects.reader.document(&at.file) {
                Ok(_) => Refusal::because(format!("{name} is not a schema of this project")),
                Err(fault) => Refusal(fault),
            });
        };
        let missing = || Refusal::because(format!("{name} has nothing at {}", at.pointer));
        document.root().at(&at.pointer).ok_or_else(missing)
    }

    /// `None` if the value is no schema.
    pub(super) fn dialect(&self, at: &Location) -> Option<Arc<Dialect>> {
        position::dialect_of(self.projects.of(&at.file), &at.file, self.value(at).ok()?)
    }
}

fn link_of(mention: &Mention<'_>, at: Location) -> Option<Link> {
    let written = mention.value.as_str()?;
    let component = || {
        mention
            .value
            .document()
            .root()
            .at("/components/schemas")?
            .get(written)
    };
    let is_bare_name = mention.usage == Usage::Mapping && component().is_some();
    let named = match uri::split_fragment(written) {
        _ if is_bare_name => Target {
            file: mention.base.clone(),
            fragment: format!("/components/schemas/{written}"),
        },
        ("", fragment) => Target {
            file: mention.base.clone(),
            fragment: fragment.to_owned(),
        },
        _ => Target::resolved(mention.base.uri(), written)?,
    };
    Some(Link {
        at,
        span: mention.value.span(),
        written: written.to_owned(),
        base: mention.base.clone(),
        named,
        is_bare_name,
        resource: None,
        target: None,
    })
}
