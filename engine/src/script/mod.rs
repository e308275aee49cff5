//! Keywords and formats that are written in [Rhai](https://rhai.rs).
//!
//! ```
//! use schemascope_engine::script::Script;
//! use schemascope_engine::{Document, Engine};
//!
//! let text = "fn validate(value, instance) { instance % 2 == 0 }";
//! let mut engine = Engine::new();
//! engine.add_scripted_keyword("even", Script::new("urn:x:even", text));
//! let schema = engine.compile_document("urn:x:s", Document::parse_json(r#"{"even": true}"#)?)?;
//! assert!(!schema.is_valid(&Document::parse_json("3")?)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A script can reach no file, network or clock, and its work is bounded.

mod faults;
mod rules;
mod sandbox;
mod values;

use std::fmt;
use std::sync::Arc;

use rhai::AST;

use self::rules::{ScriptedFormat, ScriptedKeyword};
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::formats::Check;

/// The code of a keyword or a format. Clones share it.
///
/// | Function | Returns |
/// | --- | --- |
/// | `validate(value, instance)` | `true`, `false`, or the message of a failure |
/// | `annotate(value, instance)` | An annotation, or `()` for none |
/// | `help()` | A sentence for an editor's hover help |
///
/// It needs one of the first two. For a format, `validate` may take the instance alone.
#[derive(Clone)]
pub struct Script(Arc<Result<Code, Diagnostic>>);

struct Code {
    uri: String,
    text: String,
    tree: AST,
}

impl Script {
    /// `uri` says where the text is from, for the places of its errors. One that does not compile
    /// makes an error of each schema that uses it.
    pub fn new(uri: &str, text: &str) -> Self {
        let code = match sandbox::compile(text) {
            Ok(tree) => Ok(Code {
                uri: uri.to_owned(),
                text: text.to_owned(),
                tree,
            }),
            Err(error) => Err(faults::of_syntax(uri, text, &error)),
        };
        Self(Arc::new(code))
    }

    /// Stands for a script that could not be read, so that no schema is judged without it.
    pub fn unavailable(reason: Diagnostic) -> Self {
        Self(Arc::new(Err(reason)))
    }

    /// The same for scripts with the same text, and so for keywords that do the same.
    fn identity(&self, name: &str) -> String {
        let text = self.0.as_ref().as_ref().map_or("", |code| &code.text);
        let id = uuid::Uuid::new_v5(
            &uuid::Uuid::NAMESPACE_URL,
            format!("{name}\n{text}").as_bytes(),
        );
        id.urn().to_string()
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let uri = self.0.as_ref().as_ref().map(|code| &code.uri);
        formatter.debug_tuple("Script").field(&uri).finish()
    }
}

impl Engine {
    /// Gives a keyword to every dialect that does not have one of that name. Returns why it cannot
    /// be run, which is then an error in each schema that uses it.
    pub fn add_scripted_keyword(&mut self, name: &str, script: Script) -> Option<Diagnostic> {
        let keyword = ScriptedKeyword::new(name, script);
        let fault = keyword.fault.clone();
        let definition = self.implementations.add(keyword);
        Arc::make_mut(&mut self.environment.catalog).add_to_every_dialect(name, definition);
        fault
    }

    /// Adds or replaces a format in every dialect. Like any format it runs only where formats
    /// assert. Returns why it cannot be run.
    pub fn add_scripted_format(&mut self, name: &str, script: Script) -> Option<Diagnostic> {
        let format = ScriptedFormat::new(name, script);
        let fault = format.fault.clone();
        self.environment
            .formats
            .set(None, name, Some(Check::Scripted(Arc::new(format))));
        fault
    }
}
