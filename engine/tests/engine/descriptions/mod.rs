//! OpenAPI descriptions of several files.

mod bodies;
mod checking;
mod discriminators;
mod rewriting;

use schemascope_engine::{Cancel, Diagnostic, Engine, Error, Schema, uri};

use crate::{engine, folder};

/// A folder with `api.yaml` and other files.
struct Api {
    folder: tempfile::TempDir,
    engine: Engine,
}

impl Api {
    /// `rest` is the description after its `info`.
    fn new(version: &str, rest: &str, others: &[(&str, &str)]) -> Self {
        let top = format!("openapi: {version}\ninfo: {{title: T, version: '1'}}\n{rest}\n");
        let files = [&[("api.yaml", top.as_str())], others].concat();
        Self {
            folder: folder(&files),
            engine: engine("2020-12"),
        }
    }

    fn with_schemas(version: &str, schemas: &str) -> Self {
        Self::new(
            version,
            &format!("paths: {{}}\ncomponents: {{schemas: {{{schemas}}}}}"),
            &[],
        )
    }

    fn uri(&self, name: &str) -> String {
        uri::from_path(self.folder.path().join(name))
    }

    fn compile(&self, fragment: &str) -> Result<Schema, Error> {
        self.engine
            .compile(&format!("{}#{fragment}", self.uri("api.yaml")))
    }

    /// Each error, warning and lint as `file: severity: message`.
    fn problems(&self) -> Vec<String> {
        let checked = self.engine.check(&self.uri("api.yaml"));
        let lints = checked.lint(&[], &Cancel::new()).unwrap().lints;
        let all = checked
            .diagnostics
            .into_iter()
            .chain(lints.iter().map(Diagnostic::from));
        let spell = |it: Diagnostic| {
            let severity = if it.is_error() { "error" } else { "warning" };
            format!(
                "{}: {severity}: {}",
                uri::short_name(&it.place.unwrap().uri),
                it.message
            )
        };
        all.map(spell).collect()
    }

    /// Each problem starts as the expected one does, where `…` stands for any text.
    #[track_caller]
    fn finds(&self, expected: &[&str]) {
        let found = self.problems();
        let fits = |(found, expected): (&String, &&str)| {
            let (start, later) = expected.split_once('…').unwrap_or((expected, ""));
            found.starts_with(start) && found.contains(later)
        };
        assert!(
            found.len() == expected.len() && found.iter().zip(expected).all(fits),
            "{found:#?}"
        );
    }
}
