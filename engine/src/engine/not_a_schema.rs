//! Objects that compile as schemas and are something else. Having no keyword, most would accept
//! every value.

use foldhash::HashSet;

use crate::diagnostic::{Cause, Diagnostic, Severity, Subject};
use crate::dialect::Dialect;
use crate::document::Value;
use crate::kernel::keyword::{Layout, Role};
use crate::kernel::keywords::built_in_catalog;
use crate::kernel::schema::{Program, SchemaId, SchemaKeyword, Subschema};
use crate::openapi::{Description, foreign_kind};
use crate::source::Origin;
use crate::wording::{near_miss, quoted};

/// Why a value is not a schema.
enum Doubt<'a> {
    /// It is a whole document of this kind.
    Document(String),
    /// It is the value of this keyword, which holds schemas.
    Collection(&'a str),
    /// It is in the value of this keyword, which holds none.
    Data(&'a str),
    NoKeyword,
}

/// An error if no verdict from the entry could mean anything, and a warning if one might.
pub(super) fn at_entry(program: &Program) -> Option<Diagnostic> {
    let entry = Subschema {
        program,
        id: SchemaId::ROOT,
    };
    let doubt = doubt(entry)?;
    let severity = match doubt {
        Doubt::Document(_) | Doubt::Collection(_) => Severity::Error,
        Doubt::Data(_) if !judges(entry) => Severity::Error,
        Doubt::Data(_) | Doubt::NoKeyword => Severity::Warning,
    };
    let message = format!("this is not a schema: {}", reason(&doubt, entry));
    let mut diagnostic = Diagnostic::error(Cause::NotASchema, message).at(entry.place());
    diagnostic.severity = severity;
    if entry.value().parent().is_none() {
        diagnostic = diagnostic.about(Subject::Document(entry.source().location().to_owned()));
    }
    Some(diagnostic)
}

/// One warning for each such target, at the first reference to it.
pub(super) fn behind_references(program: &Program) -> Vec<Diagnostic> {
    let mut seen = HashSet::default();
    let mut warnings = Vec::new();
    for reference in &program.references {
        let target = Subschema {
            program,
            id: reference.target,
        };
        if judges(target) || !seen.insert(reference.target) {
            continue;
        }
        if let Some(doubt) = doubt(target) {
            let keyword = SchemaKeyword {
                program,
                id: reference.keyword,
            };
            let message = format!(
                "what this refers to is not a schema, and accepts every value: {}",
                reason(&doubt, target)
            );
            warnings.push(Diagnostic::warning(Cause::NotASchema, message).at(keyword.place()));
        }
    }
    warnings
}

fn judges(schema: Subschema<'_>) -> bool {
    schema.keywords().any(|keyword| keyword.role().judges())
}

fn doubt(schema: Subschema<'_>) -> Option<Doubt<'_>> {
    let value = schema.value();
    if !value.is_object() || matches!(schema.source().origin(), Origin::BuiltIn | Origin::External)
    {
        return None;
    }
    let root = value.document().root();
    if value.id() == root.id() && !judges(schema) {
        if Description::of(root).is_some() {
            return Some(Doubt::Document("an OpenAPI document".to_owned()));
        }
        if let Some(kind) = foreign_kind(root) {
            return Some(Doubt::Document(kind));
        }
    }
    match position(schema) {
        Position::Schema if value.id() != root.id() => None,
        Position::Collection(keyword) => Some(Doubt::Collection(keyword)),
        Position::Data(keyword) => Some(Doubt::Data(keyword)),
        Position::Schema | Position::Unknown => {
            has_only_strangers(schema).then_some(Doubt::NoKeyword)
        }
    }
}

fn reason(doubt: &Doubt<'_>, schema: Subschema<'_>) -> String {
    let value = schema.value();
    let such_as = |holder: Option<Value<'_>>| match holder.and_then(|it| it.children().next()) {
        Some(first) => format!("; name a schema inside it, such as #{}", first.pointer()),
        None => String::new(),
    };
    match doubt {
        Doubt::Document(kind) => {
            let holder = value.at("/components/schemas").or(value.get("definitions"));
            format!("it is {kind}{}", such_as(holder))
        }
        Doubt::Collection(keyword) => {
            format!(
                "it is the value of {}{}",
                quoted(keyword),
                such_as(Some(value))
            )
        }
        Doubt::Data(keyword) => format!("it is data in {}", quoted(keyword)),
        Doubt::NoKeyword => "none of its names is a keyword that checks anything".to_owned(),
    }
}

/// What the keywords on the way from the top of a document make of a value.
enum Position<'a> {
    Schema,
    Collection(&'a str),
    Data(&'a str),
    /// An unknown keyword is on the way, and may hold anything.
    Unknown,
}

fn position(schema: Subschema<'_>) -> Position<'_> {
    let mut path: Vec<Value<'_>> = schema.value().ancestors().collect();
    path.reverse();
    let sources = &schema.program.sources;
    let indexed = sources.indexed(
        sources
            .resource(schema.program.resource_of(schema.id))
            .source,
    );
    let start = match &indexed.schema_objects {
        Some(objects) => path.iter().position(|value| objects.contains(&value.id())),
        None => Some(0),
    };
    let Some(mut index) = start else {
        return Position::Unknown;
    };
    while let Some(&inner) = path.get(index + 1) {
        let Some(name) = inner.as_member().map(|member| member.name()) else {
            return Position::Unknown;
        };
        index += match layout_of(name, schema.dialect()) {
            None => return Position::Unknown,
            Some(Layout::None) => return Position::Data(name),
            Some(Layout::Schema | Layout::SchemaOrList) if !inner.is_array() => 1,
            Some(_) if index + 2 == path.len() => return Position::Collection(name),
            Some(_) => 2,
        };
    }
    Position::Schema
}

/// Both names for definitions are in use in every draft.
fn layout_of(name: &str, dialect: &Dialect) -> Option<Layout> {
    match dialect.keyword(name) {
        Some(keyword) => Some(keyword.layout()),
        None => matches!(name, "$defs" | "definitions").then_some(Layout::Map),
    }
}

/// Whether it has names that no dialect knows, and apart from those only annotations.
fn has_only_strangers(schema: Subschema<'_>) -> bool {
    if judges(schema) {
        return false;
    }
    let catalog = built_in_catalog();
    let mut has_stranger = false;
    for member in schema.value().members() {
        let name = member.name();
        let dialects = catalog.dialects.values().map(|dialect| &**dialect);
        match dialects
            .chain([schema.dialect()])
            .find_map(|dialect| dialect.keyword(name))
        {
            Some(keyword) if keyword.role() == Role::Annotation => {}
            Some(_) => return false,
            None if name.starts_with("x-") => {}
            // Lint has better advice for a slip.
            None if is_slip(name, schema.dialect()) => return false,
            None => has_stranger = true,
        }
    }
    has_stranger
}

fn is_slip(name: &str, dialect: &Dialect) -> bool {
    let judging = dialect
        .keywords()
        .filter(|(_, keyword)| keyword.role().judges());
    near_miss(name, judging.map(|(name, _)| name)).is_some()
}
