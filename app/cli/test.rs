//! `schemascope test`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::coverage::CoverageReport;
use schemascope_engine::document::Span;
use schemascope_engine::{Cancel, Diagnostic, Place};

use super::ci::junit::{self, Case};
use super::coverage::{self, Format};
use super::paths::PathOptions;
use super::render::Detail;
use super::render::Located;
use super::search::Search;
use super::setup::Setup;
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Stop, answer, pipeline};
use crate::analysis::coverage::{Meter, left_out, merged};
use crate::analysis::problems::Seen;
use crate::analysis::survey;
use crate::analysis::tests::{self, CaseResult, Outcome, TestRun};
use crate::files;
use crate::project::{Kind, Projects, Target};
use crate::wording::{counted, harmless};

/// The work that a test file is taken to be, in bytes of input.
const FILE_WEIGHT: usize = 128 << 10;
const UNTESTED_NAMED: usize = 10;

#[derive(Args)]
pub(super) struct Arguments {
    /// Test files, lessons or courses, or folders of them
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
    /// Run a course's exercises on a student's schema, or on their copy of a lesson or a course
    #[arg(long, value_name = "PATH", conflicts_with_all = ["coverage", "fail_under"])]
    answer: Option<PathBuf>,
    /// The name of the exercise that the answer is to
    #[arg(long, value_name = "NAME", requires = "answer")]
    lesson: Option<String>,
    #[command(flatten)]
    selection: PathOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    Text,
    Junit,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let (projects, search) =
        Search::for_tests(&arguments.paths, &arguments.selection, &setup, terminal)?;
    let mut status = search.report(terminal);
    if search.targets.is_empty() {
        if arguments.output == Output::Junit {
            terminal.print(as_junit(&[], &search.faults))?;
        }
        return Ok(status);
    }

    let is_measured = arguments.coverage.is_some() || arguments.fail_under.is_some();
    let (runs, report) = match &arguments.answer {
        Some(answer) => {
            let run = answer::mark(
                &projects,
                &search.targets,
                answer,
                arguments.lesson.as_deref(),
                terminal,
            )?;
            (vec![run], merged(Vec::new()))
        }
        None => run_all(&projects, &search.targets, is_measured, terminal)?,
    };
    for run in &runs {
        status = status.max(survey::of_tests(run).into());
    }
    print_results(arguments, &runs, &search, terminal)?;
    print_coverage(arguments, &report, terminal)?;
    if is_measured {
        name_untested_schemas(&search, &report, terminal);
    }
    Ok(status.max(coverage::against_the_bar(
        &report,
        arguments.fail_under,
        terminal,
    )))
}

/// A file that cannot be run comes back as one broken case, which is how it is counted.
fn run_all(
    projects: &Projects,
    files: &[Target],
    is_measured: bool,
    terminal: &mut Terminal,
) -> Result<(Vec<TestRun>, CoverageReport), Stop> {
    let work = |Target { file, .. }: &Target| {
        let mut meter = Meter::default();
        let run = tests::run(
            projects.of(file),
            file,
            is_measured.then_some(&mut meter),
            &Cancel::new(),
        );
        (run, meter.report())
    };
    let (mut runs, mut reports, mut seen) = (Vec::new(), Vec::new(), Seen::default());
    let accept = |(mut run, report): (TestRun, CoverageReport)| {
        let cases = run.cases.unwrap_or_else(|fault| {
            vec![CaseResult {
                name: "the test file".to_owned(),
                span: Span::default(),
                outcome: Outcome::Broken(fault),
            }]
        });
        let mut problems = std::mem::take(&mut run.warnings);
        for case in &cases {
            if let Outcome::Broken(fault) = &case.outcome {
                problems.push(fault.clone());
            }
        }
        problems.retain(|problem| seen.is_new(problem));
        terminal.report(&problems);
        let count = cases.len();
        runs.push(TestRun {
            cases: Ok(cases),
            ..run
        });
        reports.push(report);
        // Files that share a large schema each bring a report of all of it.
        if reports.len() > 16 {
            reports = vec![merged(std::mem::take(&mut reports))];
        }
        Ok::<_, Stop>(count)
    };
    pipeline::run(files.iter(), |_| FILE_WEIGHT, work, "tests", accept)?;
    Ok((runs, merged(reports)))
}

/// Standard output gets at most one report that a program would read, and nothing else with it.
fn print_results(
    arguments: &Arguments,
    runs: &[TestRun],
    search: &Search,
    terminal: &mut Terminal,
) -> Result<(), Stop> {
    let others = &search.account("Not run");
    let prints_coverage_for_programs = arguments.coverage_file.is_none()
        && arguments.coverage.is_some_and(|it| it != Format::Text);
    if arguments.output == Output::Junit {
        terminal.print(as_junit(runs, &search.faults))?;
        terminal.print_error(others);
    } else if prints_coverage_for_programs {
        terminal.print_error(&(to_text(runs, &terminal.error_style) + others));
    } else {
        terminal.print(to_text(runs, &terminal.out_style) + others)?;
    }
    Ok(())
}

fn print_coverage(
    arguments: &Arguments,
    report: &CoverageReport,
    terminal: &mut Terminal,
) -> Result<(), Stop> {
    let Some(format) = arguments.coverage else {
        return Ok(());
    };
    if let Some(path) = &arguments.coverage_file {
        let text = coverage::render(report, format, &Style::plain());
        if let Err(error) = files::write_atomically(path, text.as_bytes()) {
            return Err(Stop::because(format!(
                "cannot write {}: {}",
                path.display(),
                files::reason(&error)
            )));
        }
    } else if arguments.output == Output::Junit {
        terminal.print_error(&coverage::render(report, format, &terminal.error_style));
    } else {
        terminal.print(coverage::render(report, format, &terminal.out_style))?;
    }
    Ok(())
}

fn name_untested_schemas(search: &Search, report: &CoverageReport, terminal: &mut Terminal) {
    let schemas = search
        .others
        .iter()
        .filter(|&&(_, kind)| kind == Kind::Schema);
    let untested = left_out(report, schemas.map(|(file, _)| file.clone()).collect());
    if untested.is_empty() {
        return;
    }
    let named = untested.iter().take(UNTESTED_NAMED);
    let mut names: Vec<String> = named
        .map(|file| terminal.error_style.name(file.uri()))
        .collect();
    if untested.len() > UNTESTED_NAMED {
        names.push("…".to_owned());
    }
    terminal.print_error(&format!(
        "Coverage leaves out {} that no test leads to: {}\n",
        counted(untested.len(), "schema"),
        harmless(&names.join(", "))
    ));
}

/// The errors of an instance that should have been valid.
pub(super) fn details(case: &CaseResult, style: &Style) -> String {
    let Outcome::Rejected(rejection) = &case.outcome else {
        return String::new();
    };
    let instance = Located {
        uri: rejection.file.uri(),
        lines_before: 0,
        root: rejection.document.value(rejection.data),
    };
    style.explanation(
        &rejection.schema,
        instance,
        &rejection.explanation,
        Detail::Causes,
        10,
    )
}

fn to_text(runs: &[TestRun], style: &Style) -> String {
    let mut text = String::new();
    let (mut total, mut total_passed) = (0, 0);
    for run in runs {
        let cases = run.cases.as_deref().unwrap_or_default();
        for case in cases {
            if !matches!(case.outcome, Outcome::Passed | Outcome::Broken(_)) {
                text += &failure(run, case, style);
            }
        }
        let passed = cases.iter().filter(|case| case.has_passed()).count();
        let tone = if passed == cases.len() {
            Tone::Good
        } else {
            Tone::Bad
        };
        let name = style.paint(Tone::Strong, &style.name(run.file.uri()));
        let count = style.paint(tone, &format!("{passed} of {} passed", cases.len()));
        text += &format!("{name}: {count}\n");
        total += cases.len();
        total_passed += passed;
    }
    let failed = total - total_passed;
    text + &format!(
        "{}: {total_passed} passed, {failed} failed\n",
        counted(total, "test")
    )
}

fn failure(run: &TestRun, case: &CaseResult, style: &Style) -> String {
    let document = run.document.as_ref();
    let place = document.map(|document| Place::new(run.file.uri(), document, case.span));
    let message = format!("{}: {}", case.name, case.failure().unwrap_or_default());
    let mut text = style.entry("", place.as_ref(), (Tone::Bad, "failed"), &message);
    for line in details(case, style).lines() {
        text += &format!("    {line}\n");
    }
    text
}

/// `faults` say which arguments led to no test file.
fn as_junit(runs: &[TestRun], faults: &[Diagnostic]) -> String {
    let style = Style::plain();
    let mut all = Vec::new();
    let mut suites = Vec::new();
    for run in runs {
        let (suite, first) = (style.name(run.file.uri()), all.len());
        for case in run.cases.iter().flatten() {
            let (suite, name) = (suite.clone(), case.name.clone());
            all.push(match (case.failure(), &case.outcome) {
                (None, _) => Case::passed(suite, name),
                (Some(why), Outcome::Broken(_)) => {
                    Case::not_run(suite, name, why, &details(case, &style))
                }
                (Some(why), _) => Case::failed(suite, name, why, &details(case, &style)),
            });
        }
        suites.push((suite, first..all.len()));
    }
    if !faults.is_empty() {
        let first = all.len();
        all.extend(faults.iter().map(|fault| Case::broken(fault, &style)));
        suites.push(("arguments".to_owned(), first..all.len()));
    }
    junit::render_suites(
        &all,
        suites
            .iter()
            .map(|(name, range)| (name.as_str(), &all[range.clone()])),
    )
}
