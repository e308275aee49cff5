//! The official suite's annotation tests: each assertion, in each draft that it is meant for.

use std::path::Path;

use schemascope_engine::{Json, uri};

use crate::official::{SCHEMA_URI, engine_for};
use crate::{Tally, compatible_drafts, copy, expect, files, read};

pub fn run(suite: &Path, tally: &mut Tally) {
    for file in files(suite.join("annotations/tests")) {
        let document = read(&file);
        let cases = document.root().get("suite").unwrap().items();
        for (case, draft) in
            cases.flat_map(|case| compatible_drafts(case).map(move |draft| (case, draft)))
        {
            let schema = engine_for(suite, draft)
                .compile_document(SCHEMA_URI, copy(case.get("schema").unwrap()));
            let tests = case.get("tests").unwrap().items();
            for (test, assertion) in tests.flat_map(|test| {
                test.get("assertions")
                    .unwrap()
                    .items()
                    .map(move |it| (test, it))
            }) {
                let text = |name| assertion.get(name).unwrap().as_str().unwrap();
                tally.check(
                    || format!("{draft} {} {assertion}", case.get("description").unwrap()),
                    || {
                        let (schema, instance) =
                            (schema.clone()?, copy(test.get("instance").unwrap()));
                        let annotated = schema.evaluation(&instance).annotate()?;
                        let here = annotated.iter().filter(|it| {
                            it.instance.pointer() == text("location")
                                && it.keyword.name() == text("keyword")
                        });
                        let mut found: Vec<(String, Json)> = here
                            .map(|it| {
                                (
                                    format!("#{}", it.keyword.schema().value().pointer()),
                                    it.value(),
                                )
                            })
                            .collect();
                        let expected = assertion.get("expected").unwrap().members();
                        let mut wanted: Vec<(String, Json)> = expected
                            .map(|it| (uri::decode(it.name()).into_owned(), it.value().into()))
                            .collect();
                        for list in [&mut found, &mut wanted] {
                            list.sort_by(|left, right| left.0.cmp(&right.0));
                        }
                        let asked = instance
                            .root()
                            .at(text("location"))
                            .map(|value| annotated.at(value, text("keyword")).len());
                        expect(
                            "the number found by asking",
                            asked.unwrap_or(0),
                            wanted.len(),
                        )?;
                        expect("the annotation", found, wanted)
                    },
                );
            }
        }
    }
}
