//! The values that the workspace holds for the entry schema: its instances, and the data of its tests.

use std::sync::Arc;

use schemascope_engine::explain::Explanation;
use schemascope_engine::{Diagnostic, Document, Error, Json, Schema, Value};

use super::Scope;
use super::session::Session;
use crate::files::Kind;
use crate::testing::Runner;
use crate::workspace::FileId;

pub(super) struct Sample {
    pub(super) name: String,
    pub(super) document: Arc<Document>,
}

/// Goes through test files, and keeps the data of the cases that are about one schema.
struct Collector<'a> {
    session: &'a Session,
    location: String,
    samples: Vec<Sample>,
}

impl Runner for Collector<'_> {
    fn compile(&mut self, uri: &str, inline: Option<Document>) -> Result<Schema, Error> {
        self.session.compile_test_target(uri, inline)
    }

    fn read(&mut self, uri: &str) -> Result<Arc<Document>, Diagnostic> {
        let id = FileId::new(uri);
        self.session.load(&id).only(&id)
    }

    fn explain(
        &mut self,
        schema: &Schema,
        case: &str,
        instance: Value<'_>,
    ) -> Result<Explanation, Error> {
        if schema.root().location() == self.location {
            let sample = |document| Sample {
                name: format!("test: {case}"),
                document: Arc::new(document),
            };
            self.samples
                .extend(Json::from(instance).to_document().map(sample));
        }
        Ok(Explanation::default())
    }
}

pub(super) fn gather(session: &Session, schema: &Schema, scope: Scope) -> Vec<Sample> {
    let snapshot = &session.snapshot;
    let files = if scope == Scope::All {
        &snapshot.judged[..]
    } else {
        snapshot.instance.as_slice()
    };
    let of_file = |id: &FileId| {
        let (values, name) = (
            session.load(id).values.clone().unwrap_or_default(),
            id.name(),
        );
        values.into_iter().map(move |value| Sample {
            name: name.clone(),
            document: value.document,
        })
    };
    let samples = files.iter().flat_map(of_file).collect();
    let mut collector = Collector {
        session,
        location: schema.root().location(),
        samples,
    };
    for id in snapshot
        .of_kind(Kind::Tests)
        .filter(|_| scope == Scope::All)
    {
        // A test file that cannot be run is the Tests panel's to report.
        let _ = collector.run_file(id.uri());
    }
    collector.samples
}
