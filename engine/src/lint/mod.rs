//! Mistakes that a meta-schema lets through, with fixes where the text allows them.
//!
//! ```
//! use schemascope_engine::{Cancel, Document, Engine, lint::apply_fixes};
//!
//! let text = r#"{"minimun": 1}"#;
//! let mut engine = Engine::new();
//! engine.register_at("https://example.com/quantity", Document::parse_json(text)?)?;
//! let schema = engine.check("https://example.com/quantity").schema.unwrap();
//! let lints = schema.lint(&Cancel::new()).lints;
//! assert_eq!(apply_fixes(text, lints.iter().flat_map(|lint| &lint.fix)), r#"{"minimum": 1}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod budget;
mod definitions;
mod edits;
mod fix;
mod linter;
mod names;
mod nullable;
mod objects;
mod placement;
mod proofs;
mod samples;
mod strings;
mod types;

pub(crate) use fix::NewName;
pub use fix::{Edit, Fix, apply_fixes};

use self::budget::Budget;
use self::linter::Linter;
use crate::check::{Checked, Example};
pub use crate::diagnostic::LintRule;
use crate::diagnostic::{Cause, Diagnostic, Place};
use crate::kernel::evaluate::Cancel;
use crate::kernel::schema::Schema;
use crate::source::Origin;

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

/// The result of [`Schema::lint`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Linted {
    /// What was found, sorted by place.
    pub lints: Vec<Lint>,
    /// A warning, if some rules stopped before they had seen every subschema.
    pub unfinished: Option<Diagnostic>,
}

impl Schema {
    /// The likely mistakes in every document but the built-in ones.
    ///
    /// Only compiled subschemas are read, so the schema from
    /// [`Engine::check`](crate::Engine::check) gives the most. The rules that evaluate values or
    /// follow references stop after a fixed amount of work, or when cancelled, and keep what they
    /// found.
    pub fn lint(&self, cancel: &Cancel) -> Linted {
        self.lint_with(&[], &[], cancel)
    }

    fn lint_with(&self, pointers: &[String], examples: &[Example], cancel: &Cancel) -> Linted {
        let root = self.root().value().document().root();
        let used: Vec<_> = pointers
            .iter()
            .filter_map(|pointer| root.at(pointer))
            .collect();
        let mut linter = Linter::new(self, &used);
        let written = || {
            self.subschemas()
                .filter(|it| it.source().origin() != Origin::BuiltIn)
        };
        for schema in written() {
            names::check(schema, &mut linter);
            placement::check(schema, &mut linter);
            types::check(schema, &mut linter);
            bounds::check(schema, &mut linter);
            strings::check(schema, &mut linter);
        }
        definitions::check(self, &used, &mut linter);
        let budget = Budget::new(cancel);
        for schema in written() {
            if budget.is_spent() {
                break;
            }
            objects::check(schema, &budget, &mut linter);
            samples::check(schema, &budget, &mut linter);
            nullable::check(schema, &budget, &mut linter);
        }
        for example in examples.iter().take_while(|_| !budget.is_spent()) {
            samples::check_example(self, example, &budget, &mut linter);
        }
        let is_all_proved = proofs::check(self, written(), cancel, &mut linter);
        let unfinished = (budget.is_spent() || !is_all_proved).then(|| {
            let message = "lint stopped early, so some defaults, examples, required properties and \
    branches were not checked";
            Diagnostic::warning(Cause::Limit, message).at(self.root().place())
        });
        Linted {
            lints: linter.finish(),
            unfinished,
        }
    }
}

impl Checked {
    /// [`Schema::lint`] on what was checked, and for an OpenAPI description the lint of its other
    /// objects too. `None` if nothing could be read.
    ///
    /// The pointers are those into the document that other files refer to. What they lead to is not
    /// unused, and no fix moves it.
    pub fn lint(&self, pointers: &[String], cancel: &Cancel) -> Option<Linted> {
        let Some(description) = &self.for_lint else {
            return Some(self.schema.as_ref()?.lint_with(pointers, &[], cancel));
        };
        let mut linted = match &self.schema {
            Some(schema) => schema.lint_with(&[], &description.examples, cancel),
            None => Linted::default(),
        };
        for advice in &description.advice {
            if let (Cause::Lint(rule), Some(place)) = (&advice.cause, &advice.place) {
                linted.lints.push(Lint {
                    rule: *rule,
                    message: advice.message.clone(),
                    place: (**place).clone(),
                    fix: None,
                });
            }
        }
        linter::put_in_order(&mut linted.lints);
        Some(linted)
    }
}

impl From<&Lint> for Diagnostic {
    fn from(lint: &Lint) -> Self {
        Self::warning(Cause::Lint(lint.rule), lint.message.as_str()).at(lint.place.clone())
    }
}
