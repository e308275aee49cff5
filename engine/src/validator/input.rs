//! The forms in which a validator takes schemas and instances.

use std::borrow::Cow;

use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::document::{Document, SyntaxError};

/// A `serde_json::Value`, a [`Document`], or a string that holds JSON text.
///
/// The text of an instance must be strict JSON. For comments or YAML, parse a [`Document`] first.
#[allow(private_bounds, reason = "it seals the trait")]
pub trait JsonInput: Readable {}

impl<T: Readable + ?Sized> JsonInput for T {}

pub(crate) trait Readable {
    fn read(&self) -> Result<Cow<'_, Document>, Error>;

    #[inline]
    fn read_strictly(&self) -> Result<Cow<'_, Document>, Error> {
        self.read()
    }
}

impl Readable for Document {
    #[inline]
    fn read(&self) -> Result<Cow<'_, Document>, Error> {
        Ok(Cow::Borrowed(self))
    }
}

impl Readable for serde_json::Value {
    #[inline]
    fn read(&self) -> Result<Cow<'_, Document>, Error> {
        match Document::try_from(self) {
            Ok(document) => Ok(Cow::Owned(document)),
            Err(error) => Err(Error::new(Cause::Limit, error.message)),
        }
    }
}

impl Readable for str {
    #[inline]
    fn read(&self) -> Result<Cow<'_, Document>, Error> {
        Document::parse_json(self).map(Cow::Owned).map_err(not_json)
    }

    #[inline]
    fn read_strictly(&self) -> Result<Cow<'_, Document>, Error> {
        let document = self.read()?;
        match document.notices().first() {
            Some(notice) => Err(not_json(SyntaxError::of_notice(&document, notice))),
            None => Ok(document),
        }
    }
}

impl Readable for String {
    #[inline]
    fn read(&self) -> Result<Cow<'_, Document>, Error> {
        self.as_str().read()
    }

    #[inline]
    fn read_strictly(&self) -> Result<Cow<'_, Document>, Error> {
        self.as_str().read_strictly()
    }
}

impl<T: Readable + ?Sized> Readable for &T {
    #[inline]
    fn read(&self) -> Result<Cow<'_, Document>, Error> {
        (**self).read()
    }

    #[inline]
    fn read_strictly(&self) -> Result<Cow<'_, Document>, Error> {
        (**self).read_strictly()
    }
}

#[cold]
fn not_json(error: SyntaxError) -> Error {
    Diagnostic::error(Cause::Syntax, error.to_string()).into()
}
