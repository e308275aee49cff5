//! A compiled schema as one JSON text: its options and every document it was compiled from.
//!
//! Restoring compiles those again, so a saved schema outlives any change to the compiled form, and
//! keeps its spans. It leaves out the checks that they have passed.

mod restore;
mod save;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::formats::Check;
use crate::kernel::keywords::Op;
use crate::kernel::schema::Schema;
use crate::options::{Direction, FormatAssertion, Reach};
use crate::source::Origin;
use crate::wording::quoted;

const FORMAT: &str = "schemascope-compiled-schema";
/// Version 1 has no `values`, and no member that has a default.
const VERSION: u64 = 2;
/// The member that holds JSON documents just as they were written. As strings they would take
/// longer to decode than to parse.
const VALUES: &str = "values";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Saved {
    format: String,
    version: u64,
    entry: String,
    default_dialect: String,
    read_as: Option<String>,
    format_assertion: FormatAssertion,
    legacy_dependencies: bool,
    reach: Reach,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    skipped_tags: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    direction: Option<Direction>,
    #[serde(default)]
    has_no_warnings: bool,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    needs: BTreeSet<Need>,
    documents: Vec<SavedDocument>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct SavedDocument {
    requested: String,
    uri: String,
    location: String,
    origin: Origin,
    dialect: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    redirected_fragment: Option<String>,
    /// Whether it has no anchor, and no identifier but at its top.
    #[serde(default)]
    is_flat: bool,
    syntax: SavedSyntax,
    /// Its place among the [`VALUES`]. `text` is then only the white space that follows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    value: Option<usize>,
    text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedSyntax {
    Json,
    Yaml,
}

/// Code that the restoring engine must have. Without it the schema would accept more.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Need {
    Keyword(String),
    Format(String),
}

impl Need {
    fn all_of(schema: &Schema) -> BTreeSet<Self> {
        let mut needs = BTreeSet::new();
        for keyword in schema.keywords() {
            match keyword.op() {
                Op::Custom(_) => _ = needs.insert(Self::Keyword(keyword.name().to_owned())),
                Op::Format(rule) if matches!(rule.0, Check::Custom(_) | Check::Scripted(_)) => {
                    let name = keyword.value().as_str().unwrap_or_default();
                    needs.insert(Self::Format(name.to_owned()));
                }
                _ => {}
            }
        }
        needs
    }

    fn described(&self) -> String {
        match self {
            Self::Keyword(name) => format!("the custom keyword {}", quoted(name)),
            Self::Format(name) => format!("the custom format {}", quoted(name)),
        }
    }
}
