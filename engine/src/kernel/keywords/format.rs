//! `format`, in the form that each dialect gives it.

use super::{Annotation, BuiltIn, Op, expect_string};
use crate::dialect::ids;
use crate::document::Value;
use crate::formats::{self, Check};
use crate::kernel::keyword::{Compiler, Context, KeywordError, Mode, Rule, Site};
use crate::options::FormatAssertion;
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::assertion(ids::FORMAT_04, compile),
    BuiltIn::assertion(ids::FORMAT_06, compile),
    BuiltIn::assertion(ids::FORMAT_07, compile),
    BuiltIn::assertion(ids::FORMAT_OPENAPI_3_0, compile),
    BuiltIn::assertion(ids::FORMAT_2019, compile),
    BuiltIn::assertion(ids::FORMAT_2020, compile),
    BuiltIn::assertion(ids::FORMAT_ASSERTION, compile),
];

fn compile(value: Value<'_>, compiler: &mut Compiler<'_, '_>) -> Result<Op, KeywordError> {
    let name = expect_string(value)?;
    let (environment, dialect) = (compiler.environment(), compiler.dialect());
    let asserts = formats::asserts(dialect, environment.options.format_assertion);
    match environment.formats.find(dialect, name) {
        Some(Check::Scripted(ref check)) if asserts && let Some(fault) = check.fault() => {
            Err(KeywordError::at(fault.clone()))
        }
        Some(check) if asserts => Ok(Op::Format(Format(check))),
        None if formats::asserts(dialect, FormatAssertion::Off) => {
            Err(KeywordError::fatal(format!(
                "the format {} is unknown, and this dialect must assert it",
                wording::quoted(name)
            )))
        }
        _ => Ok(Op::Annotation(Annotation::Always)),
    }
}

pub(crate) struct Format(pub(crate) Check);

impl Rule for Format {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        self.0.accepts(instance).unwrap_or_else(|fault| {
            context.stop_with(*fault);
            false
        })
    }

    fn message(&self, site: Site<'_>) -> String {
        if let Check::Scripted(check) = &self.0
            && let Some(message) = check.message(site.instance)
        {
            return message;
        }
        let name = site.keyword.value().as_str().unwrap_or_default();
        let example = match self.0 {
            Check::Text(_) => formats::example(name),
            _ => None,
        };
        let example = example
            .map(|example| format!(", such as {}", wording::quoted(example)))
            .unwrap_or_default();
        format!(
            "{} is not a valid {}{example}",
            wording::subject(site.instance),
            name.escape_debug()
        )
    }

    fn annotates(&self, _: Value<'_>) -> bool {
        true
    }
}
