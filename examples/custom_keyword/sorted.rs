//! `"sorted": true`, which asks for the numbers of an array to rise, and a dialect that has it.

use schemascope::engine::keyword::{
    Compiled, Compiler, Context, Keyword, KeywordError, Mode, Rule, Site,
};
use schemascope::engine::{Document, Engine, Value};

struct Sorted;

impl Keyword for Sorted {
    fn id(&self) -> &str {
        "https://example.com/keyword/sorted"
    }

    fn compile(
        &self,
        value: Value<'_>,
        _: &mut Compiler<'_, '_>,
    ) -> Result<Compiled, KeywordError> {
        let is_on = value
            .as_bool()
            .ok_or_else(|| KeywordError::expected("a boolean"))?;
        Ok(if is_on {
            Compiled::rule(Sorted)
        } else {
            Compiled::nothing()
        })
    }

    fn help(&self) -> Option<&str> {
        Some("When true, the numbers of an array must be in rising order.")
    }
}

fn first_descent(array: Value<'_>) -> Option<(Value<'_>, Value<'_>)> {
    let numbers = array.items().filter(|item| item.as_number().is_some());
    numbers
        .clone()
        .zip(numbers.skip(1))
        .find(|(earlier, later)| earlier.as_number() > later.as_number())
}

impl Rule for Sorted {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        first_descent(instance).is_none()
    }

    fn message(&self, site: Site<'_>) -> String {
        first_descent(site.instance)
            .map(|(earlier, later)| format!("{later} must not come after {earlier}"))
            .unwrap_or_default()
    }

    fn annotates(&self, instance: Value<'_>) -> bool {
        instance.is_array()
    }
}

const DIALECT: &str = r#"{
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "$id": "https://example.com/dialect/ordering",
  "$vocabulary": {
    "https://json-schema.org/draft/2020-12/vocab/core": true,
    "https://json-schema.org/draft/2020-12/vocab/applicator": true,
    "https://json-schema.org/draft/2020-12/vocab/validation": true,
    "https://json-schema.org/draft/2020-12/vocab/meta-data": true,
    "https://example.com/vocab/ordering": true
  },
  "$dynamicAnchor": "meta",
  "$ref": "https://json-schema.org/draft/2020-12/schema",
  "properties": { "sorted": { "type": "boolean" } }
}"#;

pub fn engine() -> Result<Engine, Box<dyn std::error::Error>> {
    let mut engine = Engine::new();
    engine.add_keyword(Sorted);
    engine.define_vocabulary(
        "https://example.com/vocab/ordering",
        [("sorted", Sorted.id())],
    )?;
    engine.register(Document::parse_json(DIALECT)?)?;
    Ok(engine)
}
