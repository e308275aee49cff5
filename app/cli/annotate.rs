//! `schemascope annotate`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::annotations::Annotation;
use schemascope_engine::{Json, Reach};

use super::inputs::InputOptions;
use super::render::Located;
use super::setup::Setup;
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Status};
use crate::wording::harmless;

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment
    schema: PathBuf,
    /// A file, or - for standard input
    instance: PathBuf,
    #[arg(long, default_value = "text")]
    output: TextOrJson,
    #[command(flatten)]
    inputs: InputOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let setup = setup.with_piped(std::slice::from_ref(&arguments.schema))?;
    let compiled = setup.schema(&arguments.schema, Reach::Entry, terminal)?;
    let schema = &compiled.schema;
    let inputs = compiled.instances(
        std::slice::from_ref(&arguments.instance),
        &arguments.inputs,
        terminal,
    )?;
    let (uri, document) = inputs.single(setup.strictness(), terminal)?;
    let annotated = schema.evaluation(&document).annotate()?;
    let style = terminal.out_style.clone();
    match arguments.output {
        TextOrJson::Json => {
            let all: Json = annotated.iter().map(to_json).collect();
            terminal.print(format_args!("{all:#}\n"))?;
        }
        TextOrJson::Text => {
            for annotation in annotated.iter() {
                terminal.print(to_text(annotation, &uri, &style))?;
            }
        }
    }
    if annotated.omitted() > 0 {
        terminal.print_error(&format!(
            "warning: {} more annotations are past the limit, and not listed\n",
            annotated.omitted()
        ));
    }
    if annotated.is_valid() {
        return Ok(Status::Done);
    }
    let instance = Located {
        uri: &uri,
        lines_before: 0,
        root: document.root(),
    };
    let errors = terminal.error_style.explanation(
        schema,
        instance,
        &schema.evaluation(&document).explain()?,
        super::render::Detail::Causes,
        20,
    );
    terminal.print_error(&format!(
        "{errors}The instance is invalid, so it has no annotations.\n"
    ));
    Ok(Status::Failed)
}

fn to_text(annotation: Annotation<'_>, uri: &str, style: &Style) -> String {
    let (instance, keyword) = (annotation.instance, annotation.keyword);
    let position = instance
        .document()
        .position(instance.span_with_name().start);
    let place = style.paint(Tone::Strong, &format!("{}:{position}:", style.name(uri)));
    let said = format!(
        "#{} {}: {}",
        instance.pointer(),
        keyword.name(),
        annotation.value()
    );
    let source = style.paint(Tone::Quiet, &format!("({})", style.place(&keyword.place())));
    format!("{place} {} {source}\n", harmless(&said))
}

fn to_json(annotation: Annotation<'_>) -> Json {
    Json::object([
        ("instanceLocation", annotation.instance.pointer().into()),
        ("keyword", annotation.keyword.name().into()),
        (
            "schemaLocation",
            annotation.keyword.schema().location().into(),
        ),
        ("value", annotation.value()),
    ])
}
