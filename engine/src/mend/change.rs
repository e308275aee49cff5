//! The changes of value that might take a fault away.

use crate::document::{Document, Json, Kind, Member, Value, pointer};
use crate::explain::{Defect, Fault};
use crate::kernel::keywords::Op;
use crate::kernel::schema::Schema;
use crate::wording::{quoted, subject};

/// The most missing properties of one error that are offered.
const MAX_ADDED: usize = 8;

pub(super) enum Change<'d> {
    Replace(Value<'d>, Json),
    /// Makes it the one item of an array.
    Wrap(Value<'d>),
    Rename(Member<'d>, String),
    Remove(Member<'d>),
    /// To an object. With no value, one has yet to be found.
    Add(Value<'d>, String, Option<Json>),
}

pub(super) struct Proposal<'d> {
    pub(super) change: Change<'d>,
    pub(super) label: String,
    /// Whether it is certain, if the evaluator agrees.
    pub(super) is_sure: bool,
    /// Whether its error lists other missing names too, and so stays.
    pub(super) is_one_of_several: bool,
}

pub(super) fn proposals<'d>(
    schema: &Schema,
    instance: &'d Document,
    fault: &Fault,
) -> Vec<Proposal<'d>> {
    let cause = &fault.cause;
    let value = instance.value(cause.instance);
    let mut found = Vec::new();
    let is_one_of_several = matches!(cause.defect(), Defect::Missing(names) if names.len() > 1);
    let mut propose = |change, label, is_sure| {
        found.push(Proposal {
            change,
            label,
            is_sure,
            is_one_of_several,
        });
    };
    let forbidden = match cause.defect() {
        // `not` and `dependencies` speak of the object, and other keywords of the property.
        Defect::Forbidden(name) => value
            .as_member()
            .filter(|it| it.name() == name && it.key().span() == cause.span)
            .or(value.member(name)),
        _ => None,
    };
    if let Some(near_miss) = cause.near_miss() {
        let meant = &near_miss.meant;
        let beside = near_miss
            .instead_of
            .as_ref()
            .and_then(|name| value.member(name));
        let as_name = if value.is_name() {
            value.as_member()
        } else {
            None
        };
        match beside.or(forbidden).or(as_name) {
            Some(member) => propose(
                Change::Rename(member, meant.clone()),
                format!("Rename to {}", quoted(meant)),
                near_miss.is_sure && !is_declared(schema, member),
            ),
            None => {
                // Where the schema takes either case, the writer's own stays.
                let is_lower_case = value.as_str().is_some_and(|it| it == it.to_lowercase());
                let lowered = meant.to_lowercase();
                let first = (is_lower_case && lowered != *meant).then_some(&lowered);
                for new in first.into_iter().chain([meant]) {
                    propose(
                        Change::Replace(value, new.as_str().into()),
                        format!("Change to {}", quoted(new)),
                        near_miss.is_sure,
                    );
                }
            }
        }
    }
    match (cause.defect(), forbidden) {
        (_, Some(member)) => propose(
            Change::Remove(member),
            format!("Remove {}", quoted(member.name())),
            false,
        ),
        (Defect::Missing(names), _) => {
            for name in names.iter().take(MAX_ADDED) {
                propose(
                    Change::Add(value, name.clone(), None),
                    format!("Add {}", quoted(name)),
                    false,
                );
            }
        }
        _ if value.is_name() => {}
        _ => found.extend(other_types(schema, value)),
    }
    found
}

/// Whether a schema that applies to the member's object knows its name, which is then no slip.
fn is_declared(schema: &Schema, member: Member<'_>) -> bool {
    let Some(object) = member.value().parent() else {
        return false;
    };
    let schemas = schema.root().describing(object);
    schemas.iter().any(|it| it.declares(member.name()))
}

/// The value as another type, where a schema asks for that. Most keywords pass any value of a type
/// that they are not about, so being valid afterwards is not enough.
fn other_types<'d>(schema: &Schema, value: Value<'d>) -> Vec<Proposal<'d>> {
    let schemas = schema.root().describing(value);
    let keywords: Vec<_> = schemas.iter().flat_map(|it| it.keywords()).collect();
    let is_asked_for = |new: Json| {
        let Ok(new) = new.to_document() else {
            return false;
        };
        keywords.iter().any(|keyword| match keyword.op() {
            Op::Type(rule) => rule.accepts(new.root()) && !rule.accepts(value),
            Op::Const(_) => keyword.value() == new.root(),
            Op::Enum(_) => keyword.value().items().any(|it| it == new.root()),
            _ => false,
        })
    };
    let mut found = Vec::new();
    let mut propose = |change, label, is_sure| {
        found.push(Proposal {
            change,
            label,
            is_sure,
            is_one_of_several: false,
        });
    };
    if let Some(bare) = unquoted(value)
        && is_asked_for(bare.clone())
    {
        // A null may stand for anything that was lost.
        let is_sure = bare != Json::Null;
        propose(
            Change::Replace(value, bare),
            "Remove the quotes".to_owned(),
            is_sure,
        );
    }
    if matches!(value.kind(), Kind::Number | Kind::Boolean) && is_asked_for(as_text(value).into()) {
        // Nearly any text passes for a string, so passing proves little.
        let label = format!("Put {} in quotes", subject(value));
        propose(Change::Replace(value, as_text(value).into()), label, false);
    }
    if !value.is_array()
        && value.kind() != Kind::Null
        && is_asked_for(Json::Array(vec![value.into()]))
    {
        let may_be_several = value
            .as_str()
            .is_none_or(|text| text.is_empty() || text.contains([',', ';', '[', '\n']));
        // Where it could stand alone, its fault is another one.
        let may_stand_alone = keywords
            .iter()
            .any(|it| matches!(it.op(), Op::Type(rule) if rule.accepts(value)));
        propose(
            Change::Wrap(value),
            "Wrap it in a list".to_owned(),
            !may_be_several && !may_stand_alone,
        );
    }
    found
}

fn unquoted(value: Value<'_>) -> Option<Json> {
    let text = value.as_str()?;
    let is_bare = text.len() < 100
        && text
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it));
    let document = Document::parse_json(text).ok()?;
    is_bare.then(|| document.root().into())
}

/// As it is written, so that `1.10` and `007` lose no digit.
fn as_text(value: Value<'_>) -> String {
    let written = &value.document().text()[value.span().range()];
    if written.starts_with(['*', '&', '!']) {
        value.to_string()
    } else {
        written.to_owned()
    }
}

impl Change<'_> {
    /// Finds a valid value for a property that is to be added.
    pub(super) fn with_value(self, schema: &Schema) -> Option<Self> {
        let Self::Add(object, name, None) = self else {
            return Some(self);
        };
        let with_null = Self::Add(object, name.clone(), Some(Json::Null));
        let trial = with_null
            .applied_to(object.document().root())?
            .to_document()
            .ok()?;
        let schemas = schema
            .root()
            .describing(trial.root().at(&with_null.pointer_after()?)?);
        Some(Self::Add(
            object,
            name,
            Some(crate::suggest::example(schema, &schemas)?),
        ))
    }

    /// Where the changed value is afterwards, or was.
    pub(super) fn pointer_after(&self) -> Option<String> {
        let (mut place, name) = match self {
            Self::Replace(value, _) | Self::Wrap(value) => return Some(value.pointer()),
            Self::Remove(member) => return Some(member.value().pointer()),
            Self::Rename(member, name) => (member.value().parent()?.pointer(), name),
            Self::Add(object, name, _) => (object.pointer(), name),
        };
        pointer::push(&mut place, name);
        Some(place)
    }

    pub(super) fn applied_to(&self, root: Value<'_>) -> Option<Json> {
        let mut copy = Json::from(root);
        match self {
            Self::Replace(value, new) => *copy.at_mut(&value.pointer())? = new.clone(),
            Self::Wrap(value) => {
                *copy.at_mut(&value.pointer())? = Json::Array(vec![(*value).into()])
            }
            Self::Add(object, name, value) => {
                copy.at_mut(&object.pointer())?.set(name, value.clone()?)
            }
            Self::Remove(member) => {
                copy.at_mut(&member.value().parent()?.pointer())?
                    .remove(member.name());
            }
            Self::Rename(member, name) => {
                let object = copy.at_mut(&member.value().parent()?.pointer())?;
                let value = object.remove(member.name())?;
                if object.get(name).is_some() {
                    return None;
                }
                object.set(name, value);
            }
        }
        Some(copy)
    }
}
