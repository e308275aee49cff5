//! The short way from a schema to verdicts and errors.

mod errors;
mod input;
mod options;

use std::sync::Arc;

pub use errors::{ValidationError, ValidationErrors};
pub use input::JsonInput;
pub use options::ValidatorOptions;

use crate::diagnostic::Error;
use crate::kernel::schema::Schema;
use crate::options::OutputFormat;
use crate::output::Output;

/// A compiled schema that takes `serde_json` values and JSON text. Clones share it, on any thread.
///
/// ```
/// use schemascope_engine::Validator;
/// use serde_json::json;
///
/// let validator = Validator::new(&json!({"items": {"minimum": 1}}))?;
/// assert!(validator.is_valid(&json!([1, 2]))?);
///
/// let errors = validator.validate("[1, 0]").unwrap_err();
/// for error in &errors {
///     assert_eq!(error.to_string(), "0 is less than the minimum of 1");
///     assert_eq!(error.instance_path(), "/1");
///     assert_eq!(error.schema_path(), "/items/minimum");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Validator {
    schema: Schema,
}

impl Validator {
    /// Checks and compiles a schema. It reads no file and contacts no host.
    ///
    /// # Errors
    /// The error lists every fault of the schema.
    pub fn new(schema: &(impl JsonInput + ?Sized)) -> Result<Self, Error> {
        Self::options().build(schema)
    }

    /// The start of a validator with other choices than those of [`Self::new`].
    pub fn options() -> ValidatorOptions {
        ValidatorOptions::new()
    }

    /// The verdict, by the fastest path.
    ///
    /// # Errors
    /// There is no verdict on text that is not JSON, or if evaluation meets a loop or a limit.
    #[inline]
    pub fn is_valid(&self, instance: &(impl JsonInput + ?Sized)) -> Result<bool, Error> {
        self.schema.is_valid(&*instance.read_strictly()?)
    }

    /// Succeeds if the instance is proved valid.
    ///
    /// # Errors
    /// What is wrong with it, or why there is [no verdict](ValidationErrors::no_verdict).
    pub fn validate(&self, instance: &(impl JsonInput + ?Sized)) -> Result<(), ValidationErrors> {
        let document = instance.read_strictly()?;
        if self.schema.is_valid(&*document)? {
            return Ok(());
        }
        Err(ValidationErrors::find(&self.schema, document.into_owned())?)
    }

    /// The result in one of the standard formats.
    ///
    /// # Errors
    /// As for [`Self::is_valid`].
    pub fn output(
        &self,
        instance: &(impl JsonInput + ?Sized),
        format: OutputFormat,
    ) -> Result<Output<'_>, Error> {
        let document = instance.read_strictly()?.into_owned();
        Output::owning(&self.schema, Arc::new(document), format)
    }

    /// The compiled schema, for explanations, annotations, coverage and the rest.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }
}

impl From<Schema> for Validator {
    /// For a schema that an [`Engine`](crate::Engine) compiled, such as one with custom keywords.
    fn from(schema: Schema) -> Self {
        Self { schema }
    }
}
