//! From samples to a schema that accepts them all.
//!
//! ```
//! use schemascope_engine::infer::{InferOptions, Samples};
//! use schemascope_engine::{Document, Engine};
//!
//! let mut samples = Samples::new();
//! for text in [r#"{"id": 1, "note": "a"}"#, r#"{"id": 2}"#, r#"{"id": 3}"#] {
//!     samples.add(Document::parse_json(text)?);
//! }
//! let inferred = Engine::new().infer(samples, &InferOptions::default())?;
//! assert_eq!(inferred.schema.get("required").unwrap().to_string(), r#"["id"]"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Samples are learned in batches. The first batch that reaches a place settles its layout: record,
//! map, union, list or tuple. After that only counts grow, so memory is bounded, and a schema that
//! is written from the counts accepts every sample.

mod evidence;
mod layout;
mod learn;
mod likeness;
mod model;
mod names;
mod scalars;
mod write;

use std::sync::Arc;

use self::model::{Model, Sampled};
use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::document::{Document, Json};
use crate::engine::Engine;
use crate::options::FormatAssertion;

/// A batch ends at either.
const BATCH_BYTES: usize = 4 << 20;
const BATCH_SAMPLES: usize = 10_000;

/// What has been seen of some instances. It stays small however many are added.
#[derive(Clone, Default)]
pub struct Samples {
    model: Model,
    batch: Vec<Arc<Document>>,
    batch_bytes: usize,
}

impl Samples {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one. The order decides that of properties and definitions. Past 10,000 samples or 4
    /// MiB, the early ones also weigh more in telling a record from a map.
    pub fn add(&mut self, sample: impl Into<Arc<Document>>) {
        if self.batch_bytes >= BATCH_BYTES || self.batch.len() >= BATCH_SAMPLES {
            self.learn_batch();
            self.batch.clear();
            self.batch_bytes = 0;
        }
        let sample = sample.into();
        self.batch_bytes += sample.root().span().range().len();
        self.batch.push(sample);
    }

    fn learn_batch(&mut self) {
        let first = self.model.samples;
        let numbered = self.batch.iter().zip(first..);
        let values: Vec<_> = numbered
            .map(|(document, sample)| Sampled {
                value: document.root(),
                sample,
            })
            .collect();
        self.model.learn(&values);
    }
}

impl std::fmt::Debug for Samples {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "Samples({})",
            self.model.samples + self.batch.len()
        )
    }
}

/// How much evidence a rule needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// Types and structure, and little else. Nearly all later instances will pass.
    Loose,
    /// Also the rules that the samples give good reason to believe.
    #[default]
    Balanced,
    /// Every rule that the samples keep, as if there were no other kind of instance.
    Strict,
}

/// What an inferred schema may say.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct InferOptions {
    /// How much evidence each rule needs.
    pub fit: Fit,
    /// Whether strings may get a `format`.
    pub formats: bool,
    /// Whether strings may get an `enum`. A discriminating property always does.
    pub enums: bool,
    /// Whether objects may refuse other properties.
    pub closed_objects: bool,
}

impl Default for InferOptions {
    fn default() -> Self {
        Self {
            fit: Fit::Balanced,
            formats: true,
            enums: true,
            closed_objects: true,
        }
    }
}

/// The result of [`Engine::infer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inferred {
    /// The schema.
    pub schema: Json,
    /// How many samples it comes from.
    pub samples: usize,
    /// A warning, if parts of the samples were too many or too deep to describe.
    pub warnings: Vec<Diagnostic>,
}

impl Engine {
    /// A schema in the [default dialect](crate::Options::default_dialect) that accepts every
    /// sample. The same samples always give the same schema.
    ///
    /// # Errors
    /// There is no sample, or the dialect is unknown.
    pub fn infer(&self, mut samples: Samples, options: &InferOptions) -> Result<Inferred, Error> {
        let dialect = self.dialect(&self.options().default_dialect)?;
        if samples.batch.is_empty() {
            return Err(Error::new(
                Cause::Malformed,
                "there is no sample to infer a schema from",
            ));
        }
        samples.learn_batch();
        let schema = write::schema(&samples.model, &dialect, options);
        self.confirm(&schema, &samples.batch)?;
        let mut warnings = Vec::new();
        if samples.model.is_cut_short {
            let message = "the samples have too many or too deep parts to describe them \
                all, so the schema allows anything in some places";
            warnings.push(Diagnostic::warning(Cause::Limit, message));
        }
        Ok(Inferred {
            schema,
            samples: samples.model.samples,
            warnings,
        })
    }

    /// A custom dialect may give the usual keywords other meanings.
    fn confirm(&self, schema: &Json, samples: &[Arc<Document>]) -> Result<(), Error> {
        let document = schema
            .to_document()
            .map_err(|fault| Error::new(Cause::Limit, fault.to_string()))?;
        let mut engine = self.clone();
        engine.options_mut().format_assertion = FormatAssertion::On;
        engine.options_mut().read_as = None;
        let compiled = engine.compile_document("urn:schemascope:inferred", document)?;
        for sample in samples {
            if !compiled.is_valid(sample.root())? {
                let message = format!(
                    "no schema that accepts every sample could be written in {}",
                    compiled.root().dialect().name()
                );
                return Err(Error::new(Cause::Dialect, message));
            }
        }
        Ok(())
    }
}
