//! `corvus-json-schema`, on `serde_json` values and on its own flat documents.

use corvus_json_schema::{
    CompileOptions, JsonSchemaResultsCollector, ResultsLevel, Validator, compile_with,
};

use crate::tasks::{Instances, Side, Task, each};
use crate::timing::Work;

pub struct Corvus(Validator);

impl Corvus {
    pub fn new(schema: &str) -> Option<Self> {
        let options = CompileOptions {
            assert_format: Some(false),
            assert_format_in_legacy_drafts: false,
            assert_content: false,
            ..CompileOptions::default()
        };
        let schema = serde_json::from_str(schema).ok()?;
        compile_with(&schema, &options).ok().map(Self)
    }
}

impl Side for Corvus {
    fn verdicts(&self, instances: &Instances<'_>) -> Vec<bool> {
        let mut verdicts = Vec::new();
        for (value, text) in instances.values.iter().zip(instances.texts) {
            let verdict = self.0.is_valid(value);
            assert_eq!(verdict, self.0.validate_json(text).unwrap());
            verdicts.push(verdict);
        }
        verdicts
    }

    fn ways<'w>(&'w self, task: Task, instances: &'w Instances<'w>) -> Vec<Work<'w>> {
        let (validator, flat) = (&self.0, &instances.flat_for_corvus);
        match task {
            Task::Parsed | Task::Cold | Task::Invalid => vec![
                each(&instances.values, |it| validator.is_valid(it)),
                each(flat, |it| validator.validate_instance(it.root()).unwrap()),
            ],
            Task::Text => vec![each(instances.texts, |it| {
                validator.validate_json(it).unwrap()
            })],
            Task::Value => vec![each(&instances.values, |it| validator.is_valid(it))],
            // Only this level has annotations. Its rows hold their texts, so nothing is left
            // unread.
            Task::Output => vec![each(flat, |it| {
                let mut collector = JsonSchemaResultsCollector::new(ResultsLevel::Verbose);
                validator
                    .evaluate_instance(it.root(), &mut collector)
                    .unwrap();
                collector.take_results()
            })],
            // Errors are held against the crate's `iter_errors`, and Corvus checks no schema
            // against its meta-schema.
            Task::Errors | Task::Compile => Vec::new(),
        }
    }
}
