//! Media types: how retrieved bytes become a document.

use crate::diagnostic::{Cause, Diagnostic, Place};
use crate::document::{Document, Encoding, Strictness, Syntax};

/// Parses the documents of one media type.
pub trait MediaType: Send + Sync + 'static {
    /// Whether a file or a URI with this name has the type. The name is in lower case.
    fn matches_name(&self, name: &str) -> bool;

    /// Parses the text, or says what is wrong with it.
    fn parse(&self, text: &str) -> Result<Document, String>;
}

/// A registered media type.
#[derive(Clone)]
pub(super) enum Parser {
    BuiltIn(Syntax),
    Custom(std::sync::Arc<dyn MediaType>),
}

pub(super) const BUILT_IN: [(&str, Syntax); 6] = [
    ("application/schema+json", Syntax::Json),
    ("application/openapi+json", Syntax::Json),
    ("application/vnd.oai.openapi+json", Syntax::Json),
    ("application/schema+yaml", Syntax::Yaml),
    ("application/openapi+yaml", Syntax::Yaml),
    ("application/vnd.oai.openapi", Syntax::Yaml),
];

/// The syntax that a media type names, or else a URI's extension.
pub(super) fn built_in_syntax(essence: &str, address: &str) -> Syntax {
    if let Some(&(_, syntax)) = BUILT_IN.iter().find(|(name, _)| *name == essence) {
        return syntax;
    }
    if essence.ends_with("yaml") {
        return Syntax::Yaml;
    }
    let path = address.split('?').next().unwrap_or(address);
    Syntax::of_path(crate::uri::short_name(path)).unwrap_or_default()
}

pub(super) fn is_page(essence: &str, bytes: &[u8]) -> bool {
    let start = bytes.trim_ascii_start();
    start.starts_with(b"<") || essence == "text/html" && !start.starts_with(b"{")
}

/// A `Content-Type` header.
pub(super) struct ContentType<'a>(pub(super) &'a str);

impl ContentType<'_> {
    pub(super) fn essence(&self) -> String {
        self.0
            .split(';')
            .next()
            .unwrap_or_default()
            .trim()
            .to_ascii_lowercase()
    }

    pub(super) fn parameter(&self, wanted: &str) -> Option<&str> {
        let mut is_quoted = false;
        let parameters = self.0.split(move |character| {
            is_quoted ^= character == '"';
            character == ';' && !is_quoted
        });
        let (_, value) = parameters
            .filter_map(|it| it.split_once('='))
            .find(|(name, _)| name.trim().eq_ignore_ascii_case(wanted))?;
        Some(value.trim().trim_matches('"'))
    }
}

impl Parser {
    pub(super) fn parse(
        &self,
        location: &str,
        bytes: Vec<u8>,
        charset: Option<&str>,
        strictness: Strictness,
    ) -> Result<Document, Diagnostic> {
        let detected = Encoding::detect(&bytes);
        let encoding = match charset.and_then(Encoding::named) {
            // Servers often add a default `charset`, and other text is hardly ever valid UTF-8.
            Some(named) if detected == Encoding::UTF_8 && str::from_utf8(&bytes).is_err() => named,
            _ => detected,
        };
        let text = encoding.decode(bytes).map_err(|error| {
            Diagnostic::error(Cause::Syntax, error.message).at(Place::at(location, error.position))
        })?;
        match self {
            Self::BuiltIn(syntax) => syntax.parse(text.as_str(), strictness).map_err(|error| {
                Diagnostic::error(Cause::Syntax, error.message)
                    .at(Place::in_text(location, &text, error.span))
            }),
            Self::Custom(media_type) => media_type.parse(&text).map_err(|message| {
                Diagnostic::error(
                    Cause::Syntax,
                    format!("{}: {message}", crate::uri::readable(location)),
                )
            }),
        }
    }
}
