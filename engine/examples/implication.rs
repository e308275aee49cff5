//! A custom keyword with its vocabulary and dialect. `"implies": [A, B]` means: if A holds, so must
//! B.

use schemascope_engine::keyword::{
    Compiled, Compiler, Context, Keyword, KeywordError, Layout, Mode, Role, Rule, Site,
};
use schemascope_engine::{Document, Engine, SchemaId, Value};

struct Implication;

impl Keyword for Implication {
    fn id(&self) -> &str {
        "https://example.com/keyword/implication"
    }

    fn role(&self) -> Role {
        Role::Combinator
    }

    fn layout(&self) -> Layout {
        Layout::List
    }

    fn compile(
        &self,
        value: Value<'_>,
        compiler: &mut Compiler<'_, '_>,
    ) -> Result<Compiled, KeywordError> {
        match compiler.subschemas(value)?[..] {
            [premise, conclusion] => Ok(Compiled::rule(Implies {
                premise,
                conclusion,
            })),
            _ => Err(KeywordError::expected("an array of two schemas")),
        }
    }
}

struct Implies {
    premise: SchemaId,
    conclusion: SchemaId,
}

impl Rule for Implies {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        // What either schema evaluates counts for `unevaluatedProperties`, because `apply` is used.
        !context.apply(self.premise, instance) || context.apply(self.conclusion, instance)
    }

    fn message(&self, site: Site<'_>) -> String {
        format!("{} meets the premise but not the conclusion", site.instance)
    }
}

const DIALECT: &str = r##"{
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "$id": "https://example.com/dialect/logic",
  "$vocabulary": {
    "https://json-schema.org/draft/2020-12/vocab/core": true,
    "https://json-schema.org/draft/2020-12/vocab/applicator": true,
    "https://json-schema.org/draft/2020-12/vocab/validation": true,
    "https://example.com/vocab/logic": true
  },
  "$dynamicAnchor": "meta",
  "$ref": "https://json-schema.org/draft/2020-12/schema",
  "properties": { "implies": { "type": "array", "items": { "$dynamicRef": "#meta" } } }
}"##;

const BULK_IN_PAIRS: &str = r#"{
  "$schema": "https://example.com/dialect/logic",
  "implies": [{ "minimum": 10 }, { "multipleOf": 2 }]
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut engine = Engine::new();
    engine.add_keyword(Implication);
    engine.define_vocabulary(
        "https://example.com/vocab/logic",
        [("implies", Implication.id())],
    )?;
    engine.register(Document::parse_json(DIALECT)?)?;
    let schema = engine.compile_document(
        "https://example.com/bulk",
        Document::parse_json(BULK_IN_PAIRS)?,
    )?;

    for (quantity, is_valid) in [("7", true), ("12", true), ("13", false)] {
        let explanation = schema
            .evaluation(&Document::parse_json(quantity)?)
            .explain()?;
        println!(
            "{}",
            explanation
                .findings
                .first()
                .map_or(format!("{quantity} is valid"), |it| it.message.clone())
        );
        assert_eq!(explanation.valid, is_valid);
    }
    Ok(())
}
