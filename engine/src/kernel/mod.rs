//! Compiled schemas and their evaluation.
//!
//! These parts are one module because their recursion is that of JSON Schema itself: a keyword
//! compiles and applies subschemas, and a subschema is made of keywords.

pub(crate) mod compile;
pub(crate) mod evaluate;
pub mod keyword;
pub(crate) mod keywords;
pub(crate) mod optimise;
pub(crate) mod schema;
