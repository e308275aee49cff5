//! This engine.

use schemascope_engine::{FormatAssertion, OutputFormat, Validator};

use crate::tasks::{Instances, Side, Task, each, report};
use crate::timing::Work;

pub struct Ours {
    schema: [String; 1],
    validator: Validator,
}

pub fn compile(schema: &str) -> Option<Validator> {
    let options = Validator::options().format_assertion(FormatAssertion::Off);
    options.build(schema).ok()
}

impl Ours {
    pub fn new(schema: &str) -> Option<Self> {
        Some(Self {
            validator: compile(schema)?,
            schema: [schema.to_owned()],
        })
    }
}

impl Side for Ours {
    fn verdicts(&self, instances: &Instances<'_>) -> Vec<bool> {
        let mut verdicts = Vec::new();
        for (document, value) in instances.ours.iter().zip(&instances.values) {
            let verdict = self.validator.is_valid(document).unwrap();
            assert_eq!(verdict, self.validator.is_valid(value).unwrap());
            assert_eq!(verdict, self.validator.validate(value).is_ok());
            verdicts.push(verdict);
        }
        verdicts
    }

    fn ways<'w>(&'w self, task: Task, instances: &'w Instances<'w>) -> Vec<Work<'w>> {
        let validator = &self.validator;
        vec![match task {
            Task::Parsed | Task::Cold | Task::Invalid => {
                each(&instances.ours, |it| validator.is_valid(it).unwrap())
            }
            Task::Text => each(instances.texts, |it| validator.is_valid(it).unwrap()),
            Task::Value => each(&instances.values, |it| validator.is_valid(it).unwrap()),
            Task::Output => each(&instances.ours, |it| {
                let output = validator
                    .schema()
                    .evaluation(it)
                    .output(OutputFormat::Basic);
                output.unwrap().to_string()
            }),
            Task::Errors => each(&instances.ours, |it| {
                let mut out = String::with_capacity(256);
                for error in &validator.validate(it).unwrap_err() {
                    report(&mut out, error, error.instance_path(), error.schema_path());
                }
                out
            }),
            Task::Compile => each(&self.schema, |it| compile(it)),
        }]
    }
}
