//! Help for the text under the pointer.

use schemascope_engine::dialect::BUILT_IN;
use schemascope_engine::keyword::Role;
use schemascope_engine::{Origin, Value, uri};

use super::Asked;
use super::completion::summary;
use crate::analysis::trace;
use crate::project::Kind;
use crate::text::Version;

const LONGEST_DESCRIPTION: usize = 600;

/// Each has a heading and a text, either of which may be empty.
type Sections = Vec<(String, String)>;

/// Help for the text under the pointer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hover {
    pub(crate) version: Version,
    pub(crate) offset: usize,
    /// A heading and a text each. Back quotes mark code.
    pub(crate) sections: Sections,
}

/// Where a document came from, in a few words.
pub(crate) fn origin_in_words(origin: Origin) -> &'static str {
    match origin {
        Origin::BuiltIn => "built in",
        Origin::Mapped => "from a mapped folder",
        Origin::Neighbour => "the file beside it with this $id",
        Origin::Fetched | Origin::Cached => "from the web",
        Origin::Registered => "found by its $id",
        _ => "from disk",
    }
}

pub(super) fn at(asked: &Asked<'_>) -> Option<Hover> {
    let loaded = asked.snapshot.load(asked.file);
    let (_, value) = loaded.value_at(asked.offset)?;
    let sections = match asked.kind {
        Kind::Schema => of_keyword(asked, value)?,
        Kind::Instance => of_value(asked, value)?,
        Kind::Tests | Kind::Script => return None,
    };
    Some(Hover {
        version: asked.text.version,
        offset: asked.offset,
        sections,
    })
}

fn of_keyword(asked: &Asked<'_>, value: Value<'_>) -> Option<Sections> {
    let (engine, member) = (&asked.engine, value.as_member()?);
    let dialect = asked.dialect_of(value.parent()?)?;
    if !member.key().span().touches(asked.offset) {
        let schema = asked.own_schema()?;
        let target = schema
            .subschema_at(value.parent()?)?
            .keyword(member.name())?
            .reference()?;
        let place = format!(
            "{}, {}",
            uri::short_name(target.source().location()),
            origin_in_words(target.source().origin())
        );
        return Some(vec![
            (
                target
                    .label()
                    .unwrap_or_else(|| format!("#{}", target.value().pointer())),
                summary(target),
            ),
            (String::new(), format!("In {place}.")),
        ]);
    }
    let others: Vec<_> = BUILT_IN
        .iter()
        .filter_map(|(name, _)| engine.dialect(name).ok())
        .filter(|other| other.keyword(member.name()).is_some())
        .collect();
    let names: Vec<&str> = others.iter().map(|other| other.name()).collect();
    let help = match (dialect.keyword(member.name()), others.last()) {
        (Some(keyword), _) => keyword.help().unwrap_or(keyword.id()).to_owned(),
        (None, Some(other)) => format!(
            "Not a keyword of {}, so it has no effect here. In {}: {}",
            dialect.name(),
            other.name(),
            other.keyword(member.name())?.help()?
        ),
        (None, None) => format!(
            "Not a keyword of {}. Its value is collected as an annotation.",
            dialect.name()
        ),
    };
    let drafts = (!names.is_empty()).then(|| (String::new(), format!("In {}.", names.join(", "))));
    let judges = dialect
        .keyword(member.name())
        .is_some_and(|keyword| keyword.role() != Role::Structure);
    let why_not = judges
        .then(|| trace::why_not_evaluated(asked.snapshot, asked.file, asked.offset))
        .flatten();
    let why_not = why_not.map(|reason| (String::new(), reason));
    Some(
        std::iter::once((member.name().to_owned(), help))
            .chain(drafts)
            .chain(why_not)
            .collect(),
    )
}

fn of_value(asked: &Asked<'_>, value: Value<'_>) -> Option<Sections> {
    let is_on_it = value.is_empty() || value.focus_span().touches(asked.offset);
    if !is_on_it {
        return None;
    }
    let schemas = asked.entry.as_ref()?.root().describing(value);
    let mut sections = Sections::new();
    for schema in &schemas {
        let text = |name| {
            schema
                .value()
                .get(name)
                .and_then(Value::as_str)
                .unwrap_or_default()
                .chars()
                .take(LONGEST_DESCRIPTION)
                .collect::<String>()
        };
        let section = (text("title"), text("description"));
        if section != Default::default() && !sections.contains(&section) && sections.len() < 3 {
            sections.push(section);
        }
    }
    let mut facts = Vec::new();
    for name in ["type", "enum", "const", "format", "default", "deprecated"] {
        if let Some(keyword) = schemas.iter().find_map(|schema| schema.keyword(name)) {
            let value: String = keyword.value().to_string().chars().take(100).collect();
            facts.push(format!("{name} `{}`", value.replace('`', "'")));
        }
    }
    if !facts.is_empty() {
        sections.push((String::new(), facts.join("   ")));
    }
    Some(sections)
}
