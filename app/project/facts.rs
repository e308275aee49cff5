//! The little that a project keeps of each file.

use schemascope_engine::document::{Span, Syntax};
use schemascope_engine::openapi::{Description, foreign_kind, part_kind};
use schemascope_engine::{Diagnostic, Document, Value};

use super::links::{self, Link, Names};
use super::role::{self, Evidence};
use super::{FileId, Kind, Loaded, Reader, Target, course, is_general, salvage, test_file};

pub(crate) struct Facts {
    /// By the file alone. What the project says of it can count for more.
    pub(crate) kind: Kind,
    pub(super) evidence: Evidence,
    /// Why it cannot be read whole.
    pub(crate) fault: Option<Diagnostic>,
    /// The schema that it names for itself, in a comment or as `$schema`.
    pub(crate) own_schema: Option<Link>,
    pub(crate) nature: Nature,
    /// The schemas that it names as a test file.
    pub(super) test_targets: Vec<Link>,
    /// What it declares and refers to as a schema.
    pub(super) names: Names,
}

/// Sorts of file that are treated apart.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Nature {
    Ordinary,
    /// A schema that embeds other resources.
    Compound,
    OpenApi,
    /// It looks like this object of an OpenAPI description, in words.
    OpenApiPart(&'static str),
    /// An API description that is not read here, in words.
    Foreign(String),
    CoverageReport,
    /// Lessons, which are tested like a test file.
    Course,
}

impl Facts {
    fn by_name(id: &FileId) -> Self {
        let kind = if role::is_named_as_schema(&id.name()) {
            Kind::Schema
        } else {
            Kind::Instance
        };
        Self {
            kind,
            evidence: Evidence::Plain,
            fault: None,
            own_schema: None,
            nature: Nature::Ordinary,
            test_targets: Vec::new(),
            names: Names::default(),
        }
    }

    /// A script is not data. JSON Lines holds instances, and may be any size.
    pub(super) fn without_reading(id: &FileId, syntax: Syntax) -> Option<Self> {
        let kind = match syntax {
            _ if !id.language().is_data() => Kind::Script,
            Syntax::JsonLines => Kind::Instance,
            _ => return None,
        };
        Some(Self {
            kind,
            ..Self::by_name(id)
        })
    }

    pub(super) fn of_document(
        reader: &Reader,
        id: &FileId,
        first: &Document,
        loaded: &Loaded,
    ) -> Self {
        let mut facts = Self::of_top(id, first.text(), first.root());
        facts.fault = loaded.faults().next().cloned();
        if !is_general(loaded.syntax) {
            return facts.into_plain_instance();
        }
        if loaded.parts.len() > 1 && facts.fault.is_none() && facts.evidence == Evidence::Weak {
            facts.kind = Kind::Instance;
        }
        if facts.kind == Kind::Tests {
            facts.test_targets = test_file::targets(reader, id, first.root());
        } else if facts.kind == Kind::Schema
            || first.text().contains("$ref")
            || first.text().contains("$id")
        {
            facts.names = links::names_in(id, first.root());
        }
        facts
    }

    pub(super) fn of_broken(id: &FileId, text: &str, syntax: Syntax, fault: &Diagnostic) -> Self {
        let mut facts = match salvage::outline(text, syntax).to_document() {
            Ok(outline) => Self::of_top(id, text, outline.root()),
            Err(_) => Self::by_name(id),
        };
        facts.fault = Some(fault.clone());
        if course::is_named_so(&id.name()) {
            facts.nature = Nature::Course;
        }
        if facts.nature == Nature::Course || role::is_named_as_tests(&id.name()) {
            facts.kind = Kind::Tests;
        }
        // The outline's spans are not the file's.
        if let Some(link) = &mut facts.own_schema {
            link.span = Span::default();
        }
        if is_general(syntax) {
            facts
        } else {
            facts.into_plain_instance()
        }
    }

    fn into_plain_instance(self) -> Self {
        Self {
            kind: Kind::Instance,
            evidence: Evidence::Plain,
            nature: Nature::Ordinary,
            ..self
        }
    }

    fn of_top(id: &FileId, text: &str, root: Value<'_>) -> Self {
        let (mut kind, mut evidence) = role::classify(&id.name(), root);
        let in_comment = modeline(text);
        if let Some((address, _)) = in_comment
            && evidence == Evidence::Weak
            && kind != Kind::Tests
        {
            kind = if role::is_meta_schema(address) {
                Kind::Schema
            } else {
                Kind::Instance
            };
            evidence = Evidence::Plain;
        }
        let declared = root
            .get("$schema")
            .and_then(|value| Some((value.as_str()?, value.span())));
        let own_schema = in_comment.or(declared).and_then(|(address, span)| {
            let target = Target::resolved(id.uri(), address)?;
            (target.file != *id || !target.fragment.is_empty()).then_some(Link { target, span })
        });
        Self {
            kind,
            evidence,
            own_schema,
            nature: nature(id, root),
            ..Self::by_name(id)
        }
    }
}

fn nature(id: &FileId, root: Value<'_>) -> Nature {
    if Description::of(root).is_some() {
        Nature::OpenApi
    } else if course::has_the_shape(root) {
        Nature::Course
    } else if let Some(kind) = foreign_kind(root) {
        Nature::Foreign(kind)
    } else if let Some(kind) = part_kind(root) {
        Nature::OpenApiPart(kind)
    } else if role::is_coverage_report(&id.name(), root) {
        Nature::CoverageReport
    } else if role::is_compound(root) {
        Nature::Compound
    } else {
        Nature::Ordinary
    }
}

/// The schema that a comment before the first value names, and where.
fn modeline(text: &str) -> Option<(&str, Span)> {
    let mut line_start = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        let content = line.trim();
        if let Some(comment) = content.strip_prefix('#') {
            if let Some(address) = address_in(comment) {
                let start = line_start + line.rfind(address)?;
                return Some((address, Span::new(start, start + address.len())));
            }
        } else if !content.is_empty() && content != "---" && !content.starts_with('%') {
            return None;
        }
        line_start += line.len();
    }
    None
}

fn address_in(comment: &str) -> Option<&str> {
    let address = match comment.trim_start().strip_prefix("yaml-language-server") {
        Some(settings) => settings
            .split_once("$schema")?
            .1
            .trim_start()
            .strip_prefix(['=', ':'])?,
        None => comment.strip_prefix(":schema ")?,
    };
    let address = address.trim().trim_matches(['"', '\'']);
    // "none" turns an editor's own pairing off.
    (!address.is_empty() && address != "none").then_some(address)
}
