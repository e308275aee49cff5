//! `schemascope test`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use clap::{Args, ValueEnum};
use schemascope_engine::coverage::{Coverage, CoverageReport};
use schemascope_engine::explain::Explanation;
use schemascope_engine::{
    Cause, Diagnostic, Document, Engine, Error, Place, Reach, Schema, Value, uri,
};

use super::coverage::{self, Format};
use super::render::Located;
use super::setup::{Configured, Setup};
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Status, Stop, junit, pipeline};
use crate::files::{self, Kind};
use crate::testing::{CaseResult, Outcome, Runner};
use crate::wording::counted;

#[derive(Args)]
pub(super) struct Arguments {
    /// Test files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, default_value = "text")]
    output: Output,
    /// Also report coverage. Of two reports, one for people goes to standard error
    #[arg(long, value_name = "FORMAT")]
    coverage: Option<Format>,
    /// Write the coverage report to this file
    #[arg(long, value_name = "PATH", requires = "coverage")]
    coverage_file: Option<PathBuf>,
    /// Exit with 1 if less than this share of the branches is covered
    #[arg(long, value_name = "PERCENT", value_parser = coverage::parse_percent)]
    fail_under: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    Text,
    Junit,
}

pub(super) struct FileResult {
    pub(super) uri: String,
    pub(super) cases: Vec<CaseResult>,
    /// The test file, unless it could not be read.
    document: Option<Arc<Document>>,
}

/// A target that the test files of one workspace share is compiled once.
type Compiled = Mutex<HashMap<(Option<PathBuf>, String), Arc<OnceLock<Result<Schema, Error>>>>>;

struct FileRunner<'a> {
    engine: Engine,
    workspace: Option<PathBuf>,
    compiled: &'a Compiled,
    coverage: Option<Vec<Coverage>>,
    test_file: Option<Arc<Document>>,
    warnings: Vec<Diagnostic>,
}

impl Runner for FileRunner<'_> {
    fn compile(&mut self, uri: &str, inline: Option<Document>) -> Result<Schema, Error> {
        let slot = self
            .compiled
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner)
            .entry((self.workspace.clone(), uri.to_owned()))
            .or_default()
            .clone();
        let schema = inline.map_or_else(
            || slot.get_or_init(|| self.engine.compile(uri)).clone(),
            |it| self.engine.compile_document(uri, it),
        )?;
        self.warnings.extend(schema.warnings().iter().cloned());
        self.coverage
            .iter_mut()
            .for_each(|all| all.push(Coverage::new(&schema)));
        Ok(schema)
    }

    fn read(&mut self, address: &str) -> Result<Arc<Document>, Diagnostic> {
        let path = uri::to_path(address).ok_or_else(|| {
            Diagnostic::error(Cause::Reference, format!("{address} is not a local file"))
        })?;
        let document = Arc::new(files::read_document(&path, self.engine.options().json)?);
        self.warnings.extend(files::notices(address, &document));
        self.test_file.get_or_insert_with(|| document.clone());
        Ok(document)
    }

    fn explain(
        &mut self,
        schema: &Schema,
        _: &str,
        instance: Value<'_>,
    ) -> Result<Explanation, Error> {
        if let Some(coverage) = self.coverage.as_mut().and_then(|all| all.last_mut()) {
            schema.evaluation(instance).plugin(coverage).run()?;
        }
        schema.evaluation(instance).explain()
    }
}

pub(super) fn run(arguments: &Arguments, mut setup: Setup, terminal: &mut Terminal) -> Ending {
    let measures = arguments.coverage.is_some() || arguments.fail_under.is_some();
    let mut jobs = Vec::new();
    for uri in test_files(&arguments.paths, &setup)? {
        let Configured {
            mut engine,
            workspace,
            ..
        } = setup.engine_for(&uri)?;
        engine.options_mut().reach = if measures {
            Reach::Definitions
        } else {
            Reach::Entry
        };
        jobs.push((uri, engine, workspace));
    }
    let compiled = Compiled::default();
    let work = |(uri, engine, workspace): (String, Engine, Option<PathBuf>)| {
        let mut runner = FileRunner {
            engine,
            workspace,
            compiled: &compiled,
            coverage: measures.then(Vec::new),
            test_file: None,
            warnings: Vec::new(),
        };
        let broken = |fault| {
            vec![CaseResult {
                name: "the test file".to_owned(),
                span: Default::default(),
                outcome: Outcome::Broken(fault),
            }]
        };
        let cases = runner.run_file(&uri).unwrap_or_else(broken);
        let reports: Vec<_> = runner
            .coverage
            .into_iter()
            .flatten()
            .map(|coverage| coverage.report())
            .collect();
        (
            FileResult {
                uri,
                cases,
                document: runner.test_file,
            },
            reports,
            runner.warnings,
        )
    };
    let (mut results, mut report, mut reported) =
        (Vec::new(), CoverageReport::default(), Vec::new());
    pipeline::run(
        jobs.into_iter(),
        |_| 128 << 10,
        work,
        "tests",
        |(result, reports, mut problems)| {
            problems.extend(result.cases.iter().filter_map(|case| {
                if let Outcome::Broken(fault) = &case.outcome {
                    Some(fault.clone())
                } else {
                    None
                }
            }));
            for problem in problems {
                if !reported.contains(&problem) {
                    terminal.report(std::slice::from_ref(&problem));
                    reported.push(problem);
                }
            }
            reports.into_iter().for_each(|more| report.merge(more));
            let count = result.cases.len();
            results.push(result);
            Ok::<_, Stop>(count)
        },
    )?;
    print(arguments, &results, &report, terminal)?;
    let status = |case: &CaseResult| match case.outcome {
        Outcome::Passed => Status::Done,
        Outcome::Broken(_) => Status::Unable,
        _ => Status::Failed,
    };
    let worst = results
        .iter()
        .flat_map(|file| &file.cases)
        .map(status)
        .max()
        .unwrap_or_default();
    Ok(worst.max(coverage::against_the_bar(
        &report,
        arguments.fail_under,
        terminal,
    )))
}

/// Standard output gets at most one report that a program would read, and nothing else with it.
fn print(
    arguments: &Arguments,
    results: &[FileResult],
    report: &CoverageReport,
    terminal: &mut Terminal,
) -> Result<(), Stop> {
    let (out_style, error_style) = (terminal.out_style.clone(), terminal.error_style.clone());
    let printed_coverage = arguments
        .coverage
        .filter(|_| arguments.coverage_file.is_none());
    match (arguments.output, printed_coverage) {
        (Output::Junit, _) => terminal.print(junit::render(results))?,
        (Output::Text, None | Some(Format::Text)) => {
            terminal.print(to_text(results, &out_style))?
        }
        (Output::Text, Some(_)) => terminal.print_error(&to_text(results, &error_style)),
    }
    match (arguments.coverage, &arguments.coverage_file) {
        (Some(format), Some(path)) => files::write_atomically(
            path,
            coverage::render(report, format, &Style::plain()).as_bytes(),
        )
        .map_err(|error| {
            Stop::because(format!(
                "cannot write {}: {}",
                path.display(),
                files::reason(&error)
            ))
        })?,
        (Some(format), None) if arguments.output == Output::Junit => {
            terminal.print_error(&coverage::render(report, format, &error_style))
        }
        (Some(format), None) => terminal.print(coverage::render(report, format, &out_style))?,
        (None, _) => {}
    }
    Ok(())
}

fn test_files(arguments: &[PathBuf], setup: &Setup) -> Result<Vec<String>, Stop> {
    let mut found = Vec::new();
    for argument in arguments {
        found.extend(if argument.is_dir() {
            setup.files_of_kind(argument, Kind::Tests)?
        } else {
            vec![uri::from_path(argument)]
        });
    }
    Ok(found)
}

/// Why a case failed, with the errors of an instance that should have been valid.
pub(super) fn details(case: &CaseResult, style: &Style) -> String {
    let Outcome::Rejected {
        schema,
        uri,
        document,
        root,
        explanation,
    } = &case.outcome
    else {
        return String::new();
    };
    style.explanation(
        schema,
        Located {
            uri,
            lines_before: 0,
            root: document.value(*root),
        },
        explanation,
        10,
    )
}

fn to_text(results: &[FileResult], style: &Style) -> String {
    let mut text = String::new();
    let passed = |file: &FileResult| {
        file.cases
            .iter()
            .filter(|case| matches!(case.outcome, Outcome::Passed))
            .count()
    };
    for file in results {
        for case in file
            .cases
            .iter()
            .filter(|case| matches!(case.outcome, Outcome::Accepted | Outcome::Rejected { .. }))
        {
            let place = file
                .document
                .as_ref()
                .map(|document| Place::new(&file.uri, document, case.span));
            let message = format!(
                "{}: {}",
                case.name,
                case.outcome.failure().unwrap_or_default()
            );
            text += &style.entry("", place.as_ref(), (Tone::Bad, "failed"), &message);
            text.extend(
                details(case, style)
                    .lines()
                    .map(|line| format!("    {line}\n")),
            );
        }
        let tone = if passed(file) == file.cases.len() {
            Tone::Good
        } else {
            Tone::Bad
        };
        let count = style.paint(
            tone,
            &format!("{} of {} passed", passed(file), file.cases.len()),
        );
        text += &format!(
            "{}: {count}\n",
            style.paint(Tone::Strong, &style.name(&file.uri))
        );
    }
    let (total, passed) = results.iter().fold((0, 0), |(total, sum), file| {
        (total + file.cases.len(), sum + passed(file))
    });
    text + &format!(
        "{}: {passed} passed, {} failed\n",
        counted(total, "test"),
        total - passed
    )
}
