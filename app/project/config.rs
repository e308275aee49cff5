//! The workspace file: the choices that a team commits beside its schemas. It never holds allowed
//! hosts.

use std::collections::BTreeMap;
use std::path::Path;

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{
    Cause, Diagnostic, Direction, Document, Engine, FormatAssertion, Place, Value,
};
use serde::{Deserialize, Serialize};

use super::links::Link;
use super::syntaxes::SyntaxRule;
use super::{FileId, Reader, Target, globs};
use crate::files;

pub(crate) const CONFIG_FILE: &str = "schemascope.json";
const VERSION: i64 = 1;

/// Fields that this release does not know, which are written back as they were.
pub(super) type Unknown = BTreeMap<String, serde_json::Value>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Config {
    version: i64,
    /// The schema of the files that nothing else pairs: a relative path, with an optional fragment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) entry: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) schemas: Vec<SchemaRule>,
    /// A relative path or a URI.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) catalog: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) exclude: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) syntaxes: Vec<SyntaxRule>,
    /// YAML tags whose values pass any schema.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) skip_tags: Vec<String>,
    /// For schemas with no `$schema`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) dialect: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) format_assertion: Option<FormatAssertion>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) legacy_dependencies: bool,
    /// URI prefixes, each with a folder that is relative to the file.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) maps: BTreeMap<String, String>,
    /// Names, each with the relative path of its script.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) keywords: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) formats: BTreeMap<String, String>,
    /// Lint rules that are turned off.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) disabled_rules: Vec<String>,
    #[serde(flatten)]
    unknown: Unknown,
}

/// Pairs files with a schema.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SchemaRule {
    pub(crate) schema: String,
    pub(crate) files: Vec<String>,
    #[serde(flatten)]
    unknown: Unknown,
}

/// A workspace file as it was read.
#[derive(Default)]
pub(super) struct ConfigFile {
    pub(super) config: Config,
    /// The schemas that it names.
    pub(super) links: Vec<Link>,
    /// If one is an error, the choices are the defaults.
    pub(super) remarks: Vec<Diagnostic>,
}

impl ConfigFile {
    pub(super) fn read(reader: &Reader, file: &FileId) -> Self {
        let document = reader.parse(file, Strictness::Lenient).only(file);
        let read = document.and_then(|document| Self::of(file, &document));
        read.unwrap_or_else(|fault| Self {
            remarks: vec![fault],
            ..Self::default()
        })
    }

    fn of(file: &FileId, document: &Document) -> Result<Self, Diagnostic> {
        let config: Config = files::parse_versioned(file.uri(), document, VERSION)?;
        let root = document.root();
        let place = |value: Value<'_>| Place::new(file.uri(), document, value.span());
        let rules = || root.get("schemas").into_iter().flat_map(Value::items);

        let lists = rules()
            .chain(root.get("syntaxes").into_iter().flat_map(Value::items))
            .filter_map(|rule| rule.get("files"))
            .chain(root.get("exclude"));
        for pattern in lists.flat_map(Value::items) {
            if let Err(error) = globs::glob(pattern.as_str().unwrap_or_default()) {
                let message = format!("this pattern cannot be used: {}", error.kind());
                return Err(Diagnostic::error(Cause::Malformed, message).at(place(pattern)));
            }
        }
        let mut links = Vec::new();
        for named in rules()
            .filter_map(|rule| rule.get("schema"))
            .chain(root.get("entry"))
        {
            let target = named
                .as_str()
                .and_then(|written| Target::resolved(file.uri(), written));
            links.extend(target.map(|target| Link {
                target,
                span: named.span(),
            }));
        }
        let mut remarks = Vec::new();
        for member in root.members() {
            let name = member.name();
            if config.unknown.contains_key(name)
                && !name.starts_with('$')
                && !name.starts_with("x-")
            {
                let message =
                    format!("this release does not know the field \"{name}\", so it has no effect");
                remarks
                    .push(Diagnostic::warning(Cause::Malformed, message).at(place(member.key())));
            }
        }
        Ok(Self {
            config,
            links,
            remarks,
        })
    }
}

impl Config {
    pub(crate) fn from_text(file: &FileId, text: &str) -> Result<Self, Diagnostic> {
        let document = Syntax::Json.parse(text, Strictness::Lenient);
        let document = document.map_err(|error| files::syntax_error(file.uri(), text, &error))?;
        Ok(ConfigFile::of(file, &document)?.config)
    }

    pub(crate) fn with_entry(entry: &str) -> Self {
        Self {
            entry: Some(entry.to_owned()),
            ..Self::default()
        }
    }

    pub(crate) fn to_text(&self) -> String {
        let versioned = Self {
            version: VERSION,
            ..self.clone()
        };
        serde_json::to_string_pretty(&versioned).unwrap_or_default() + "\n"
    }

    /// Gives one file, by its relative path, a rule that comes before any other for it. With no
    /// schema it only loses such a rule.
    pub(crate) fn pair(&mut self, path: &str, schema: Option<String>) {
        let pattern = globset::escape(path);
        for rule in &mut self.schemas {
            rule.files.retain(|other| *other != pattern);
        }
        self.schemas.retain(|rule| !rule.files.is_empty());
        let Some(schema) = schema else { return };
        // A rule that only lists files takes no other file from the rules after it.
        let is_list = |rule: &&mut SchemaRule| {
            rule.files
                .iter()
                .all(|it| !it.contains(['*', '?', '{', '!']))
        };
        let mut lists = self.schemas.iter_mut().take_while(is_list);
        match lists.find(|rule| rule.schema == schema) {
            Some(rule) => rule.files.push(pattern),
            None => self.schemas.insert(
                0,
                SchemaRule {
                    schema,
                    files: vec![pattern],
                    unknown: Unknown::new(),
                },
            ),
        }
    }

    /// Gives one file, by its relative path, a syntax whatever the other rules say.
    pub(crate) fn set_syntax(&mut self, path: &str, syntax: Syntax) {
        let pattern = globset::escape(path);
        for rule in &mut self.syntaxes {
            rule.files.retain(|other| *other != pattern);
        }
        self.syntaxes.retain(|rule| !rule.files.is_empty());
        if self.syntaxes.is_empty() && Syntax::of_path(path) == Some(syntax) {
            return;
        }
        match self.syntaxes.first_mut() {
            Some(rule) if rule.syntax == syntax => rule.files.push(pattern),
            _ => self.syntaxes.insert(
                0,
                SyntaxRule {
                    syntax,
                    files: vec![pattern],
                    unknown: Unknown::new(),
                },
            ),
        }
    }

    /// Mends the paths for a place further up. `folder` is the way from there to the old place.
    pub(crate) fn move_up(&mut self, folder: &str) {
        if folder.is_empty() {
            return;
        }
        let mut paths = Vec::from_iter(self.entry.iter_mut().chain(&mut self.catalog));
        for rule in &mut self.schemas {
            paths.push(&mut rule.schema);
            paths.extend(&mut rule.files);
        }
        paths.extend(self.syntaxes.iter_mut().flat_map(|rule| &mut rule.files));
        paths.extend(self.maps.values_mut());
        paths.extend(self.keywords.values_mut().chain(self.formats.values_mut()));
        for path in paths.into_iter().filter(|it| !it.contains(':')) {
            path.insert_str(usize::from(path.starts_with('!')), &format!("{folder}/"));
        }
    }

    /// Leaves out one file, by its relative path.
    pub(crate) fn exclude_file(&mut self, path: &str) {
        self.exclude.push(globset::escape(path));
    }

    pub(super) fn configure(&self, engine: &mut Engine, folder: &Path) {
        let options = engine.options_mut();
        if let Some(dialect) = &self.dialect {
            options.default_dialect = dialect.clone();
        }
        if let Some(choice) = self.format_assertion {
            options.format_assertion = choice;
        }
        options.legacy_dependencies |= self.legacy_dependencies;
        options.skipped_tags.extend(self.skip_tags.iter().cloned());
        for (prefix, mapped) in &self.maps {
            engine.map(prefix, folder.join(mapped));
        }
    }
}

/// The choices of the command line, which win over the workspace file and are never written to it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overrides {
    pub(crate) dialect: Option<String>,
    pub(crate) read_as: Option<String>,
    pub(crate) format_assertion: Option<FormatAssertion>,
    pub(crate) direction: Option<Direction>,
    /// An absolute URI.
    pub(crate) catalog: Option<String>,
}

impl Overrides {
    pub(crate) fn over(&self, config: &Config) -> Config {
        Config {
            dialect: self.dialect.clone().or_else(|| config.dialect.clone()),
            format_assertion: self.format_assertion.or(config.format_assertion),
            catalog: self.catalog.clone().or_else(|| config.catalog.clone()),
            ..config.clone()
        }
    }
}
