//! `contentEncoding`, `contentMediaType` and `contentSchema`.

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;

use super::{Annotation, BuiltIn, IGNORED, Op};
use crate::dialect::ids;
use crate::document::{Strictness, Syntax, Value};
use crate::kernel::keyword::{Compiler, Context, Layout, Mode, Role, Rule, Site, Target};
use crate::options::FormatAssertion;
use crate::wording;

const NOTED: Op = Op::Annotation(Annotation::Strings);

const fn noted(id: &'static str) -> BuiltIn {
    BuiltIn {
        id,
        role: Role::Annotation,
        layout: Layout::None,
        target: Target::Nothing,
        compile: |_, _| Ok(NOTED),
    }
}

pub(super) const KEYWORDS: &[BuiltIn] = &[
    noted(ids::CONTENT_ENCODING),
    noted(ids::CONTENT_MEDIA_TYPE),
    BuiltIn {
        layout: Layout::Schema,
        compile: |_, compiler| {
            Ok(compiler
                .neighbour(ids::CONTENT_MEDIA_TYPE)
                .map_or(IGNORED, |_| NOTED))
        },
        ..noted(ids::CONTENT_SCHEMA)
    },
    BuiltIn::assertion(ids::CHECKED_CONTENT_ENCODING, |value, compiler| {
        Ok(checked(
            is_base64(value).then_some(Content::Base64),
            compiler,
        ))
    }),
    BuiltIn::assertion(ids::CHECKED_CONTENT_MEDIA_TYPE, |value, compiler| {
        let content = match compiler.neighbour(ids::CHECKED_CONTENT_ENCODING) {
            _ if value.as_str() != Some("application/json") => None,
            None => Some(Content::Json),
            Some(encoding) => is_base64(encoding).then_some(Content::JsonInBase64),
        };
        Ok(checked(content, compiler))
    }),
];

fn is_base64(encoding: Value<'_>) -> bool {
    encoding
        .as_str()
        .is_some_and(|name| name.eq_ignore_ascii_case("base64"))
}

fn checked(content: Option<Content>, compiler: &Compiler<'_, '_>) -> Op {
    if compiler.environment().options.format_assertion == FormatAssertion::Off {
        return NOTED;
    }
    content.map_or(NOTED, Op::Content)
}

/// MIME's base64 may be broken into lines.
fn decode(text: &str) -> Option<Vec<u8>> {
    BASE64_STANDARD.decode(text.replace(['\r', '\n'], "")).ok()
}

fn is_json(text: &str) -> bool {
    Syntax::Json
        .parse(text, Strictness::Lenient)
        .is_ok_and(|document| {
            use crate::document::NoticeKind::{Comment, TrailingComma};
            !document
                .notices()
                .iter()
                .any(|notice| matches!(notice.kind, Comment | TrailingComma))
        })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Base64,
    Json,
    JsonInBase64,
}

impl Rule for Content {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        instance.as_str().is_none_or(|text| match self {
            Self::Base64 => decode(text).is_some(),
            Self::Json => is_json(text),
            // Text that is not base64 is `contentEncoding`'s to report.
            Self::JsonInBase64 => {
                decode(text).is_none_or(|bytes| str::from_utf8(&bytes).is_ok_and(is_json))
            }
        })
    }

    fn message(&self, site: Site<'_>) -> String {
        let fault = if *self == Self::Base64 {
            "is not base64"
        } else {
            "does not hold JSON"
        };
        format!("{} {fault}", wording::subject(site.instance))
    }

    fn annotates(&self, instance: Value<'_>) -> bool {
        instance.as_str().is_some()
    }
}
