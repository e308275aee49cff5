//! The `jsonschema` crate, on `serde_json` values and on its own flat text, with each of its two
//! pattern engines.

use jsonschema::json::{Json, JsonText, SerdeJson};
use jsonschema::{PatternOptions, ValidationError, Validator};

use crate::tasks::{Instances, Side, Task, each, report};
use crate::timing::Work;

#[derive(Clone, Copy)]
pub enum Patterns {
    Backtracking,
    Linear,
}

pub struct Crate {
    schema: [String; 1],
    patterns: Patterns,
    on_values: Validator,
    on_text: Validator<JsonText>,
}

pub fn compile<F: Json>(schema: &str, patterns: Patterns) -> Option<Validator<F>> {
    let options = jsonschema::options_for::<F>().should_validate_formats(false);
    let options = match patterns {
        Patterns::Backtracking => options,
        Patterns::Linear => options.with_pattern_options(PatternOptions::regex()),
    };
    options.build(&serde_json::from_str(schema).ok()?).ok()
}

impl Crate {
    /// One for each pattern engine that takes the schema.
    pub fn all(schema: &str) -> Vec<Self> {
        let new = |patterns| {
            Some(Self {
                schema: [schema.to_owned()],
                patterns,
                on_values: compile(schema, patterns)?,
                on_text: compile(schema, patterns)?,
            })
        };
        let engines = [Patterns::Backtracking, Patterns::Linear];
        engines.into_iter().filter_map(new).collect()
    }

    pub fn is_valid(&self, instance: &serde_json::Value) -> bool {
        self.on_values.is_valid(instance)
    }
}

fn read_out<'e>(errors: impl Iterator<Item = ValidationError<'e>>) -> String {
    let mut out = String::with_capacity(256);
    for error in errors {
        let (instance, schema) = (error.instance_path(), error.evaluation_path());
        report(&mut out, &error, instance.as_str(), schema.as_str());
    }
    out
}

impl Side for Crate {
    fn verdicts(&self, instances: &Instances<'_>) -> Vec<bool> {
        let mut verdicts = Vec::new();
        for (value, flat) in instances.values.iter().zip(&instances.flat_for_crate) {
            let verdict = self.on_values.is_valid(value);
            assert_eq!(verdict, self.on_text.is_valid(flat.root()));
            verdicts.push(verdict);
        }
        verdicts
    }

    fn ways<'w>(&'w self, task: Task, instances: &'w Instances<'w>) -> Vec<Work<'w>> {
        let Self {
            on_values, on_text, ..
        } = self;
        let (values, flat) = (&instances.values, &instances.flat_for_crate);
        match task {
            Task::Parsed | Task::Cold | Task::Invalid => vec![
                each(values, |it| on_values.is_valid(it)),
                each(flat, |it| on_text.is_valid(it.root())),
            ],
            Task::Text => vec![each(instances.texts, |it| {
                on_text.is_valid(JsonText::parse(it.as_bytes()).unwrap().root())
            })],
            Task::Value => vec![each(values, |it| on_values.is_valid(it))],
            Task::Output => vec![
                each(values, |it| {
                    serde_json::to_string(&on_values.evaluate(it).list()).unwrap()
                }),
                each(flat, |it| {
                    serde_json::to_string(&on_text.evaluate(it.root()).list()).unwrap()
                }),
            ],
            Task::Errors => vec![
                each(values, |it| read_out(on_values.iter_errors(it))),
                each(flat, |it| read_out(on_text.iter_errors(it.root()))),
            ],
            Task::Compile => vec![each(&self.schema, |it| {
                compile::<SerdeJson>(it, self.patterns)
            })],
        }
    }
}
