//! A JSON Schema engine for draft-04 to 2020-12 and OpenAPI 3.0 to 3.2, which knows where
//! everything is written.
//!
//! A [`Validator`] is the short way in:
//!
//! ```
//! let validator = schemascope_engine::Validator::new(r#"{"minimum": 1}"#)?;
//! assert!(validator.is_valid(&serde_json::json!(2))?);
//! # Ok::<(), schemascope_engine::Error>(())
//! ```
//!
//! An [`Engine`] gives everything else:
//!
//! ```
//! use schemascope_engine::{Document, Engine};
//!
//! let mut engine = Engine::new();
//! engine.register_at("https://example.com/quantity", Document::parse_json(r#"{"minimum": 1}"#)?)?;
//! let schema = engine.compile("https://example.com/quantity")?;
//!
//! let instance = Document::parse_json("0")?;
//! assert!(!schema.is_valid(&instance)?);
//! let explanation = schema.evaluation(&instance).explain()?;
//! assert_eq!(explanation.findings[0].message, "0 is less than the minimum of 1");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Text becomes a [`Document`]. An [`Engine`] finds the documents that a schema needs and compiles
//! them to a [`Schema`]. An [`Evaluation`] applies that to an instance while [`Plugin`]s watch.

pub mod annotations;
pub mod bundle;
mod check;
pub mod compare;
pub mod coverage;
pub mod description;
mod diagnostic;
pub mod dialect;
pub mod diff;
pub mod document;
mod engine;
pub mod explain;
mod formats;
pub mod infer;
mod kernel;
pub mod lint;
pub mod mend;
pub mod mutate;
pub mod openapi;
mod options;
pub mod output;
mod pattern;
pub mod record;
mod registry;
pub mod retrieve;
#[cfg(feature = "scripts")]
pub mod script;
mod solver;
mod source;
mod stack;
pub mod suggest;
pub mod trace;
pub mod upgrade;
pub mod uri;
mod validator;
mod wording;

pub use check::Checked;
pub use diagnostic::{Cause, Diagnostic, Error, Place, Severity, Subject};
pub use document::{Document, Json, Value};
pub use engine::Engine;
pub use kernel::evaluate::{Cancel, Evaluation, Interest, Outcome, Plugin};
pub use kernel::keyword;
pub use options::{Direction, FormatAssertion, Options, OutputFormat, Reach};

pub use kernel::schema::{KeywordId, Schema, SchemaId, SchemaKeyword, Subschema};
pub use registry::DialectReason;
pub use source::{Origin, Source};
pub use validator::{JsonInput, ValidationError, ValidationErrors, Validator, ValidatorOptions};
