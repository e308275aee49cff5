//! Test files: Sourcemeta's format, and that of the official test suite.

mod append;

pub(crate) use append::{NewCase, new_test_file, with_cases};
use schemascope_engine::{Cause, Diagnostic, Place, Severity, Value, uri};

use super::links::Link;
use super::{FileId, Reader, Target, course};

pub(super) fn has_the_shape(root: Value<'_>) -> bool {
    let has = |value: Value<'_>, name| {
        value.get(name).is_some() && value.get("tests").is_some_and(Value::is_array)
    };
    has(root, "target") || root.item(0).is_some_and(|first| has(first, "schema"))
}

/// Whether a file without the shape was evidently meant to have it. The name alone does not show
/// that: `tsconfig.test.json` is an instance.
pub(super) fn is_damaged(root: Value<'_>, is_named_so: bool) -> bool {
    let is_case = |case: Value<'_>| {
        case.get("valid").is_some() && case.get("data").or(case.get("dataPath")).is_some()
    };
    let holder = root.item(0).unwrap_or(root);
    let has_cases = holder
        .members()
        .any(|member| member.value().items().any(is_case));
    let has_field = holder.get("target").or(holder.get("tests")).is_some();
    has_cases || is_named_so && (has_field || is_case(holder))
}

/// Cases that share their schemas.
pub(crate) struct Group<'d> {
    pub(crate) description: Option<&'d str>,
    pub(crate) schemas: Vec<TestedSchema<'d>>,
    pub(crate) cases: Vec<Case<'d>>,
}

pub(crate) struct TestedSchema<'d> {
    pub(crate) value: Value<'d>,
    /// For an inline schema, the URI that it is given.
    pub(crate) target: Target,
    pub(crate) is_inline: bool,
}

pub(crate) struct Case<'d> {
    pub(crate) value: Value<'d>,
    pub(crate) description: String,
    pub(crate) is_valid: bool,
    pub(crate) data: Data<'d>,
}

pub(crate) enum Data<'d> {
    Inline(Value<'d>),
    File(FileId),
}

impl Group<'_> {
    /// A case's name, which tells it from those of other groups and schemas.
    pub(crate) fn name_of(&self, case: &Case<'_>, schema: &TestedSchema<'_>) -> String {
        let prefix = match self.description {
            None if self.schemas.len() > 1 => schema.value.as_str(),
            description => description,
        };
        match prefix {
            Some(prefix) => format!("{}: {}", uri::without_login(prefix), case.description),
            None => case.description.clone(),
        }
    }
}

pub(crate) fn parse<'d>(
    reader: &Reader,
    file: &FileId,
    root: Value<'d>,
) -> Result<Vec<Group<'d>>, Diagnostic> {
    // Its tests are about its own files.
    if course::has_the_shape(root) {
        return Ok(Vec::new());
    }
    if !root.is_array() {
        return Ok(vec![group(reader, file, root, 0)?]);
    }
    if root.is_empty() {
        return Err(fault(file, root, "this test file holds no tests"));
    }
    let mut groups = Vec::new();
    for (number, holder) in root.items().enumerate() {
        let description = holder.get("description").and_then(Value::as_str);
        groups.push(Group {
            description,
            ..group(reader, file, holder, number)?
        });
    }
    Ok(groups)
}

/// A warning for each field of a case that has no effect, at its first use.
pub(crate) fn ignored_fields(file: &FileId, groups: &[Group<'_>]) -> Vec<Diagnostic> {
    const KNOWN: [&str; 6] = [
        "description",
        "valid",
        "data",
        "dataPath",
        "comment",
        "$comment",
    ];
    let mut named = std::collections::HashSet::from(KNOWN);
    let mut warnings = Vec::new();
    for case in groups.iter().flat_map(|group| &group.cases) {
        for member in case.value.members() {
            if named.insert(member.name()) {
                let message = format!(
                    "the field \"{}\" of a test has no effect here",
                    member.name()
                );
                let mut warning = fault(file, member.key(), &message);
                warning.severity = Severity::Warning;
                warnings.push(warning);
            }
        }
    }
    warnings
}

/// The case that a value is in.
pub(crate) fn case_around(value: Value<'_>) -> Option<Value<'_>> {
    let mut path: Vec<Value<'_>> = value.ancestors().collect();
    path.reverse();
    let group = usize::from(path[0].is_array());
    let list = path.get(group + 1)?.as_member()?;
    path.get(group + 2)
        .copied()
        .filter(|case| list.name() == "tests" && case.is_object())
}

pub(super) fn targets(reader: &Reader, file: &FileId, root: Value<'_>) -> Vec<Link> {
    let mut links = Vec::new();
    for named in root
        .items()
        .chain([root])
        .filter_map(|holder| holder.get("target"))
    {
        for value in named.items().chain([named]) {
            let target = value
                .as_str()
                .map(|written| named_target(reader, file, written));
            links.extend(target.map(|target| Link {
                target,
                span: value.span(),
            }));
        }
    }
    links
}

fn fault(file: &FileId, value: Value<'_>, message: &str) -> Diagnostic {
    let place = Place::new(file.uri(), value.document(), value.focus_span());
    Diagnostic::error(Cause::Malformed, message).at(place)
}

/// The fault for a field that is not there, at the field that stands in its place if there is one.
fn missing(file: &FileId, holder: Value<'_>, field: &str) -> Diagnostic {
    const KNOWN: [&str; 7] = [
        "target",
        "schema",
        "tests",
        "description",
        "comment",
        "$comment",
        "$schema",
    ];
    match holder
        .members()
        .find(|member| !KNOWN.contains(&member.name()))
    {
        Some(stranger) => {
            let message = format!(
                "a test file needs \"{field}\", and has no field \"{}\"",
                stranger.name()
            );
            fault(file, stranger.key(), &message)
        }
        None => fault(
            file,
            holder,
            &format!("this is not a test file: it needs \"{field}\""),
        ),
    }
}

fn group<'d>(
    reader: &Reader,
    file: &FileId,
    holder: Value<'d>,
    number: usize,
) -> Result<Group<'d>, Diagnostic> {
    let schemas = match (holder.get("target"), holder.get("schema")) {
        (Some(named), _) => named_schemas(reader, file, named)?,
        (None, Some(value)) => {
            let address = FileId::new(&format!("{}?schema={}", file.uri(), number + 1));
            vec![TestedSchema {
                value,
                target: Target::whole(address),
                is_inline: true,
            }]
        }
        (None, None) => return Err(missing(file, holder, "target")),
    };
    let tests = holder
        .get("tests")
        .ok_or_else(|| missing(file, holder, "tests"))?;
    if !tests.is_array() {
        return Err(fault(file, tests, "\"tests\" must be an array"));
    }
    let mut cases = Vec::new();
    for (index, value) in tests.items().enumerate() {
        cases.push(case(file, value, index)?);
    }
    Ok(Group {
        description: None,
        schemas,
        cases,
    })
}

fn named_schemas<'d>(
    reader: &Reader,
    file: &FileId,
    named: Value<'d>,
) -> Result<Vec<TestedSchema<'d>>, Diagnostic> {
    let values: Vec<Value<'d>> = if named.is_empty() {
        vec![named]
    } else {
        named.children().collect()
    };
    let schema = |value: Value<'d>| match value.as_str() {
        Some(written) => Ok(TestedSchema {
            value,
            target: named_target(reader, file, written),
            is_inline: false,
        }),
        None => Err(fault(
            file,
            named,
            "\"target\" must be a path, a URI or a list of them",
        )),
    };
    values.into_iter().map(schema).collect()
}

fn case<'d>(file: &FileId, value: Value<'d>, index: usize) -> Result<Case<'d>, Diagnostic> {
    let Some(is_valid) = value.get("valid").and_then(Value::as_bool) else {
        return Err(fault(file, value, "a test needs \"valid\": true or false"));
    };
    let data = match (value.get("data"), value.get("dataPath").map(Value::as_str)) {
        (Some(data), None) => Data::Inline(data),
        (None, Some(Some(path))) => Data::File(locate(file, path)),
        _ => {
            return Err(fault(
                file,
                value,
                "a test needs either \"data\", or \"dataPath\" with a path",
            ));
        }
    };
    let description = match value.get("description").and_then(Value::as_str) {
        Some(description) => description.to_owned(),
        None => format!("test {}", index + 1),
    };
    Ok(Case {
        value,
        description,
        is_valid,
        data,
    })
}

/// A file with the name as it is written, or else what it names as a URI reference. A `#` may also
/// be part of a folder's name.
fn named_target(reader: &Reader, file: &FileId, written: &str) -> Target {
    let is_fragment =
        |text: &str| !text.contains('/') || text.starts_with('/') && !text.ends_with(".json");
    let (address, fragment) = match written.rsplit_once('#') {
        Some((address, fragment)) if is_fragment(fragment) => (address, fragment),
        _ => (written, ""),
    };
    let literal = Target {
        file: locate(file, address),
        fragment: fragment.to_owned(),
    };
    match Target::resolved(file.uri(), written) {
        Some(other) if !reader.exists(&literal.file) && reader.exists(&other.file) => other,
        _ => literal,
    }
}

/// Takes a path as it is: its `%` and `?` are part of the name.
fn locate(test_file: &FileId, written: &str) -> FileId {
    match (uri::scheme(written), test_file.path()) {
        (None, Some(path)) => FileId::of(&path.with_file_name(written.replace('\\', "/"))),
        _ => FileId::new(&uri::normalize(written).unwrap_or_else(|| written.to_owned())),
    }
}
