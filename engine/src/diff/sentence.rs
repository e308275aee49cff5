//! A fault as a sentence about the change from the old schema to the new.

use super::fault::{Detail, Fault, name_of};
use crate::diagnostic::Place;
use crate::document::Value;
use crate::kernel::keywords::{Op, Side, Types};
use crate::kernel::schema::SchemaKeyword;
use crate::wording::{self, literal, quoted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    /// The new schema refuses.
    Backward,
    Forward,
}

impl Way {
    /// "now" or "no longer", for what the refusing schema does.
    fn does(self) -> &'static str {
        if self == Self::Backward {
            "now"
        } else {
            "no longer"
        }
    }

    fn allows(self, subject: &str) -> String {
        let when = if self == Self::Backward {
            "no longer"
        } else {
            "now"
        };
        format!("{subject} is {when} allowed")
    }
}

/// With its place in the accepting schema and in the refusing one.
pub(super) fn about(fault: &Fault<'_, '_>, way: Way) -> (String, [Place; 2]) {
    let counterpart = fault
        .keyword
        .and_then(|keyword| counterpart(fault, keyword));
    let mut accepting = counterpart.map_or_else(
        || fault.outer.unwrap_or(fault.schema).place(),
        SchemaKeyword::place,
    );
    let mut refusing = fault
        .keyword
        .map_or_else(|| fault.schema.place(), SchemaKeyword::place);
    let property = || format!("the property {}", quoted(name_of(fault.value)));
    let message = match (&fault.detail, fault.keyword) {
        (Detail::Listed, _) => way.allows(&wording::subject(fault.value)),
        (Detail::Kind, _) => way.allows(fault.value.kind().described()),
        (Detail::Tag(tag), _) => way.allows(&format!("{} = {}", name_of(*tag), literal(*tag))),
        (Detail::Missing(name), Some(keyword)) if matches!(keyword.op(), Op::Dependencies(_)) => {
            format!(
                "{} is {} required along with another property",
                quoted(name),
                way.does()
            )
        }
        (Detail::Missing(name), _) => format!("{} is {} required", quoted(name), way.does()),
        (Detail::Property, _) => {
            let mut declarations = fault.accepting.iter().filter_map(|it| {
                Some((it, it.value().get("properties")?.get(name_of(fault.value))?))
            });
            if let Some((schema, declaration)) = declarations.next() {
                accepting = schema.source().place(declaration.focus_span());
            }
            way.allows(&property())
        }
        (Detail::Alternative(_, written), _) => {
            accepting = written.place();
            let name = written
                .label()
                .map_or("an alternative".to_owned(), |label| {
                    format!("the alternative {label}")
                });
            format!(
                "{name} is {}",
                if way == Way::Backward { "gone" } else { "new" }
            )
        }
        (Detail::Described(inner), _) => {
            let (rule, [_, place]) = about(inner, way);
            refusing = place;
            let below = inner.value.pointer_from(fault.value);
            let at = if below.is_empty() {
                String::new()
            } else {
                format!("at {below}, ")
            };
            format!("{} is {} described: {at}{rule}", property(), way.does())
        }
        // With other alternatives, neither type is all that is allowed.
        (Detail::Rule, Some(keyword))
            if matches!(keyword.op(), Op::Type(_)) && is_among_alternatives(fault) =>
        {
            way.allows(fault.value.kind().described())
        }
        (Detail::Overlap, _) => format!("it {} matches several alternatives of oneOf", way.does()),
        (Detail::Rule, None) if fault.value.as_member().is_some() => way.allows(&property()),
        (Detail::Rule, None) if fault.value.parent().is_some() => way.allows("an item here"),
        (Detail::Rule, None) => way.allows("any value"),
        (Detail::Rule, Some(keyword)) => of_rule(keyword, counterpart, fault.value, way),
    };
    (message, [accepting, refusing])
}

fn is_among_alternatives(fault: &Fault<'_, '_>) -> bool {
    let mut keywords = fault.accepting.iter().flat_map(|it| it.keywords());
    fault.is_in_choice || keywords.any(|it| matches!(it.op(), Op::AnyOf(_) | Op::OneOf(_)))
}

/// The accepting schema's keyword that does the same job.
fn counterpart<'s>(fault: &Fault<'s, '_>, keyword: SchemaKeyword<'s>) -> Option<SchemaKeyword<'s>> {
    let is_alike = |other: &SchemaKeyword<'_>| match (keyword.op(), other.op()) {
        (Op::Bound(own), Op::Bound(theirs)) => own.side == theirs.side,
        (Op::Const(_) | Op::Enum(_), Op::Const(_) | Op::Enum(_))
        | (Op::AnyOf(_) | Op::OneOf(_), Op::AnyOf(_) | Op::OneOf(_)) => true,
        (_, Op::Annotation(_)) => false,
        _ => keyword.name() == other.name(),
    };
    fault
        .accepting
        .iter()
        .rev()
        .flat_map(|it| it.keywords())
        .find(is_alike)
}

fn of_rule(
    keyword: SchemaKeyword<'_>,
    counterpart: Option<SchemaKeyword<'_>>,
    value: Value<'_>,
    way: Way,
) -> String {
    let noun = match keyword.op() {
        Op::AdditionalProperties(_) | Op::Unevaluated(_) if value.as_member().is_some() => {
            return way.allows("a property that is not named");
        }
        Op::UniqueItems(_) => return way.allows("a repeated item"),
        Op::Bound(rule) if rule.side == Side::Lower => "minimum",
        Op::Bound(_) => "maximum",
        _ => keyword.name(),
    };
    let Some(counterpart) = counterpart else {
        let rule = match keyword.op() {
            Op::Type(_) if way == Way::Backward => {
                return format!("it must now be {}", shown(keyword));
            }
            Op::Type(_) => return format!("it need no longer be {}", shown(keyword)),
            _ if keyword.subschemas().len() > 0 => format!("the rule {noun}"),
            Op::Enum(_) if keyword.value().len() > 3 => {
                format!("the list of {} values", keyword.value().len())
            }
            _ => format!("the {noun} {}", shown(keyword)),
        };
        return format!(
            "{rule} is {}",
            if way == Way::Backward { "new" } else { "gone" }
        );
    };
    let (old, new) = if way == Way::Backward {
        (counterpart, keyword)
    } else {
        (keyword, counterpart)
    };
    if keyword.subschemas().len() > 0 {
        return format!("what {noun} accepts has changed");
    }
    let verb = match (
        old.value().as_number(),
        new.value().as_number(),
        keyword.op(),
    ) {
        (Some(old), Some(new), Op::Bound(_) | Op::Size(_) | Op::ContainsBound(_)) if old != new => {
            if new < old {
                "fell"
            } else {
                "rose"
            }
        }
        _ if shown(old) == shown(new) => {
            return format!("the {noun} {} is read differently", shown(new));
        }
        _ => "changed",
    };
    format!("the {noun} {verb} from {} to {}", shown(old), shown(new))
}

fn shown(keyword: SchemaKeyword<'_>) -> String {
    match keyword.op() {
        Op::Type(rule) => Types::described(rule.allowed),
        Op::Bound(rule) if rule.is_exclusive() => {
            format!("{} (exclusive)", literal(keyword.value()))
        }
        _ => literal(keyword.value()),
    }
}
