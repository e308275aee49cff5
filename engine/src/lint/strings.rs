//! Patterns and formats that other validators will refuse or skip.

use super::{LintRule, Linter, edits, types};
use crate::document::Value;
use crate::formats;
use crate::kernel::keyword::Role;
use crate::kernel::keywords::{Op, Types};
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::pattern::unicode_fault;
use crate::wording::{is_sure_slip, near_miss, quoted};

pub(super) fn check(schema: Subschema<'_>, linter: &mut Linter) {
    for keyword in schema.keywords() {
        match keyword.op() {
            Op::Pattern(_) => pattern(schema, keyword.value(), linter),
            Op::PatternProperties(_) => {
                for it in keyword.value().members() {
                    pattern(schema, it.key(), linter);
                }
            }
            _ if keyword.role() == Role::Annotation && keyword.name() == "format" => {
                format(keyword, linter)
            }
            _ => {}
        }
    }
}

fn pattern(schema: Subschema<'_>, string: Value<'_>, linter: &mut Linter) {
    let source = string.as_str().unwrap_or_default();
    let Some(fault) = unicode_fault(source) else {
        return;
    };
    let mended = without_needless_escapes(source);
    let can_change = !string.is_name()
        || string.as_member().is_none_or(|member| {
            !linter.is_referred_to(member.value())
                && string.parent().is_some_and(|it| it.get(&mended).is_none())
        });
    let fix = if can_change && unicode_fault(&mended).is_none() {
        edits::replace_string(string, &mended)
    } else {
        None
    };
    let message = format!("validators that use the Unicode flag refuse this pattern: {fault}");
    linter.report(LintRule::NonUnicodePattern, schema, string, message, fix);
}

/// Drops the backslash before punctuation that has no meaning of its own.
fn without_needless_escapes(source: &str) -> String {
    let (mut mended, mut in_class) = (String::new(), false);
    let mut characters = source.chars();
    while let Some(character) = characters.next() {
        if character == '\\'
            && let Some(escaped) = characters.next()
        {
            let is_needless =
                "!\"#%&':;=@_`~ ".contains(escaped) || escaped == if in_class { ',' } else { '-' };
            if !is_needless {
                mended.push('\\');
            }
            mended.push(escaped);
        } else {
            in_class = character == '[' || in_class && character != ']';
            mended.push(character);
        }
    }
    mended
}

fn format(keyword: SchemaKeyword<'_>, linter: &mut Linter) {
    let (schema, built_in) = (keyword.schema(), &keyword.program.formats);
    let dialect = schema.dialect();
    let Some(name) = keyword
        .value()
        .as_str()
        .filter(|name| built_in.find(dialect, name).is_none())
    else {
        return;
    };
    // On other types a format is a hint for code generators, such as `uint32`.
    if dialect.naming.format.is_none()
        || types::declared(schema).is_some_and(|it| it.allowed & Types::STRING == 0)
    {
        return;
    }
    let known = built_in.names(dialect);
    let meant = match formats::example(name) {
        Some(_) => None,
        None => near_miss(name, known.iter().map(String::as_str)),
    };
    // OpenAPI invites formats of one's own, and `ulid` is no slip for `uuid`.
    if dialect.is_openapi() && !meant.is_some_and(|meant| is_sure_slip(name, meant)) {
        return;
    }
    let advice = meant.map_or("; use \"pattern\" to check it".to_owned(), |it| {
        format!(". Did you mean {}?", quoted(it))
    });
    let message = format!("{} has no format {}{advice}", dialect.name(), quoted(name));
    let fix = meant
        .filter(|meant| is_sure_slip(name, meant))
        .and_then(|meant| edits::replace_string(keyword.value(), meant));
    linter.report(
        LintRule::UnknownFormat,
        schema,
        keyword.value(),
        message,
        fix,
    );
}
