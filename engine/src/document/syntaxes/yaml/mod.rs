//! YAML 1.2, as `granit-parser` reads it.

mod composer;
mod errors;
mod scalar;
mod writer;

use std::borrow::Cow;
use std::sync::Arc;

use granit_parser::{Event, Marker, Parser};

use self::composer::{ALIAS_ALLOWANCE, Composer};
pub(in crate::document) use self::writer::write;
use super::{Parsed, Syntax, descend};
use crate::document::{
    Document, DroppedTags, Json, MAX_DEPTH, MAX_SIZE, SharedText, Span, SyntaxError, Value,
};

/// A fault spoils its own document, and the others are still read.
pub(super) fn read(text: Cow<'_, str>) -> Vec<Parsed> {
    if text.len() > MAX_SIZE {
        return vec![Parsed::whole(Err(SyntaxError::too_large()))];
    }
    let source = Arc::new(SharedText::new(Syntax::Yaml, text.into_owned()));
    let mut documents = documents(&source);
    if documents.is_empty() && source.text.trim().is_empty() {
        documents.push(Err(SyntaxError::empty(&source.text)));
    } else if documents.is_empty() {
        // A file of only comments or markers is how YAML tools write null.
        documents.push(Ok(Composer::new(&source.text).finish(&source)));
    }
    documents.into_iter().map(Parsed::whole).collect()
}

/// Each fault is placed by counting lines from the top, so their number needs a bound.
const MAX_FAULTS: usize = 1000;

fn documents(source: &Arc<SharedText>) -> Vec<Result<Document, SyntaxError>> {
    let text = source.text.as_str();
    let options = granit_parser::options! {
        flow_nesting_limit: MAX_DEPTH,
        block_nesting_limit: MAX_DEPTH,
    };
    let mut parser = Parser::new_from_str_with_options(text, options);
    let mut allowance = ALIAS_ALLOWANCE + text.len();
    let mut composer = Composer::new(text);
    let mut dropped_tags = DroppedTags::default();
    let mut documents = Vec::new();
    let mut faults = 0;
    let mut last_read = Span::default();
    while let Some(next) = parser.next() {
        let accepted = match next {
            Ok((Event::DocumentEnd { .. }, _)) => {
                let mut finished = std::mem::replace(&mut composer, Composer::new(text));
                dropped_tags.append(&mut finished.dropped_tags);
                // A stray `---`, as at the end of generated manifests, separates nothing.
                if !finished.is_blank() {
                    documents.push(Ok(finished.finish(source)));
                }
                Ok(())
            }
            Ok((event, span)) => {
                let span = span_of(text, &event, &span);
                if event.is_node() {
                    last_read = span;
                }
                composer.accept(event, span, &mut allowance)
            }
            Err(error) => Err(errors::explain(text, &error, last_read)),
        };
        if let Err(mut error) = accepted {
            faults += 1;
            let goes_on = parser.proceed_next_document() == Ok(true);
            if goes_on && faults == MAX_FAULTS {
                error.message += &format!(" (after {MAX_FAULTS} faults, the rest is not read)");
            }
            documents.push(Err(error));
            if !goes_on || faults == MAX_FAULTS {
                break;
            }
            composer = Composer::new(text);
        }
    }
    source.dropped_tags.get_or_init(|| dropped_tags);
    documents
}

/// The parser's own span of a block scalar leaves out its `|` or `>`.
fn span_of(text: &str, event: &Event<'_>, span: &granit_parser::Span) -> Span {
    let end = offset(text, &span.end);
    if let Event::Scalar { style, .. } = event
        && let Some(block) = style.block_syntax()
        && let Some(header) = block.header_byte_range(span)
    {
        return Span::new(header.start, end.max(header.end));
    }
    Span::new(offset(text, &span.start), end)
}

fn offset(text: &str, marker: &Marker) -> usize {
    text.floor_char_boundary(marker.byte_offset().unwrap_or(marker.index()))
}

/// Merge keys bring in properties from anywhere in the text, so children are not in order.
pub(super) fn value_at(document: &Document, offset: usize) -> Value<'_> {
    descend(document, |value| {
        value
            .children()
            .find(|child| child.span_with_name().touches(offset))
    })
}

/// A mapping without braces starts with its first key.
pub(super) fn opening(container: Value<'_>) -> Option<Span> {
    let first_key = container.members().next()?.key().span();
    (first_key.start == container.span().start).then_some(first_key)
}

/// YAML takes JSON on one line anywhere, and a plain word needs no quotes.
pub(super) fn spell(value: &Json) -> String {
    let plain = value.to_yaml().trim_end().to_owned();
    let is_scalar = !matches!(value, Json::Array(_) | Json::Object(_));
    if is_scalar && !plain.contains('\n') {
        plain
    } else {
        value.to_string()
    }
}
