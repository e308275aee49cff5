//! Mistakes that a meta-schema lets through, with fixes where the text allows them.
//!
//! ```
//! use schemascope_engine::{Document, Engine, lint::apply_fixes};
//!
//! let text = r#"{"minimun": 1}"#;
//! let mut engine = Engine::new();
//! engine.register_at("https://example.com/quantity", Document::parse_json(text)?)?;
//! let lints = engine.check("https://example.com/quantity").schema.unwrap().lint();
//! assert_eq!(apply_fixes(text, lints.iter().flat_map(|lint| &lint.fix)), r#"{"minimum": 1}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod deadline;
mod definitions;
mod edits;
mod fix;
mod linter;
mod names;
mod objects;
mod placement;
mod rule;
mod samples;
mod strings;
mod types;

pub use fix::{Edit, Fix, apply_fixes};
pub use rule::LintRule;

use self::linter::Linter;
use crate::diagnostic::Place;
use crate::registry::Origin;
use crate::schema::Schema;

/// One likely mistake in a schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lint {
    /// The rule that found it.
    pub rule: LintRule,
    /// What is wrong, and what to do.
    pub message: String,
    /// Where it is.
    pub place: Place,
    /// A change that mends it, if one is safe.
    pub fix: Option<Fix>,
}

impl Schema {
    /// The likely mistakes in every document but the built-in ones, sorted by place.
    ///
    /// Only compiled subschemas are read, so the schema from [`Engine::check`](crate::Engine::check) gives the most.
    /// The rules that evaluate values or follow references stop after five seconds, and keep what they found.
    pub fn lint(&self) -> Vec<Lint> {
        let mut linter = Linter::new(self);
        let written = || self.subschemas().filter(|it| it.source().origin() != Origin::BuiltIn);
        for schema in written() {
            names::check(schema, &mut linter);
            placement::check(schema, &mut linter);
            types::check(schema, &mut linter);
            bounds::check(schema, &mut linter);
            strings::check(schema, &mut linter);
        }
        definitions::check(self, &mut linter);
        deadline::within_limit(|deadline| {
            for schema in written().take_while(|_| !deadline.is_cancelled()) {
                objects::check(schema, deadline, &mut linter);
                samples::check(schema, deadline, &mut linter);
            }
        });
        linter.finish()
    }
}

impl From<&Lint> for crate::Diagnostic {
    fn from(lint: &Lint) -> Self {
        Self::warning(crate::Cause::Lint(lint.rule), lint.message.as_str()).at(lint.place.clone())
    }
}
