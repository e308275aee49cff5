//! The command line: one file for each subcommand, over the same engine calls as the window.

#[cfg(test)]
mod agreement;
mod annotate;
mod answer;
mod bundle;
mod check;
mod ci;
mod compare;
#[cfg(windows)]
mod console;
mod coverage;
mod diff;
mod fix;
mod infer;
mod inputs;
mod manual;
mod mutate;
mod options;
mod paths;
mod piped;
mod pipeline;
mod render;
mod rewrite;
mod search;
mod setup;
mod suggest;
mod terminal;
mod test;
mod upgrade;
mod validate;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use schemascope_engine::{Cause, Diagnostic, Engine, Error};

use self::options::CommonOptions;
use self::setup::Setup;
use self::terminal::Terminal;
use crate::analysis::Verdict;
use crate::files::{self, Homes};

/// A workbench for JSON Schema. With no subcommand it opens the window.
#[derive(Parser)]
#[command(name = "schemascope", version, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A schema and then its instances, or a folder, to open in the window
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    common: CommonOptions,
}

const EXIT_CODES: &str =
    "Exit codes: 0 valid or done; 1 invalid, failed or under the bar; 2 the job could not be done.";

#[derive(Subcommand)]
enum Command {
    /// Judge instances against a schema
    Validate(validate::Arguments),
    /// Check schemas or OpenAPI documents: meta-schema, references and lint
    Check(check::Arguments),
    /// List what a schema says about the values of an instance
    Annotate(annotate::Arguments),
    /// Print a schema with everything it refers to embedded
    Bundle(bundle::Arguments),
    /// Show which keywords the instances reach
    Coverage(coverage::Arguments),
    /// Run test files
    Test(test::Arguments),
    /// Read a schema as each dialect in turn
    Compare(compare::Arguments),
    /// Print a schema rewritten for a later dialect
    Upgrade(upgrade::Arguments),
    /// Print a test file whose cases reach what the instances leave uncovered
    Suggest(suggest::Arguments),
    /// Print a schema that accepts all these instances
    Infer(infer::Arguments),
    /// Prove that a change to a schema breaks no value, or show those that it does
    Diff(diff::Arguments),
    /// Run test files against altered schemas, to see what they would not notice
    Mutate(mutate::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
}

/// How a job ended. The worst of its parts decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Done = 0,
    Failed = 1,
    Unable = 2,
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Valid => Self::Done,
            Verdict::Invalid => Self::Failed,
            Verdict::Error => Self::Unable,
        }
    }
}

/// Why a job ended early.
enum Stop {
    Problems(Vec<Diagnostic>),
    Output(std::io::Error),
}

impl Stop {
    fn because(message: impl Into<String>) -> Self {
        Diagnostic::error(Cause::Malformed, message).into()
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Problems(vec![diagnostic])
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Problems(error.diagnostics().to_vec())
    }
}

impl From<std::io::Error> for Stop {
    fn from(error: std::io::Error) -> Self {
        Self::Output(error)
    }
}

type Ending = Result<Status, Stop>;

/// Runs the program with the process's arguments: a subcommand, or else the window.
///
/// The engine is what every job starts from, so its custom keywords, formats and retrievers work
/// everywhere.
pub fn run(engine: Engine) -> ExitCode {
    let status = execute(
        engine,
        Arguments::parse(),
        &Homes::find(),
        &mut Terminal::new(),
    );
    ExitCode::from(status as u8)
}

fn execute(engine: Engine, arguments: Arguments, homes: &Homes, terminal: &mut Terminal) -> Status {
    let ending = dispatch(engine, arguments, homes, terminal).and_then(|status| {
        terminal.flush()?;
        Ok(status)
    });
    match ending {
        Ok(status) => status,
        // Whoever closed the pipe has all they wanted, but no verdict was reached.
        Err(Stop::Output(error)) if error.kind() == std::io::ErrorKind::BrokenPipe => {
            Status::Unable
        }
        Err(Stop::Output(error)) => {
            let message = format!("cannot write the output: {error}");
            terminal.report(&[Diagnostic::error(Cause::Limit, message)])
        }
        Err(Stop::Problems(problems)) => terminal.report(&problems),
    }
}

fn dispatch(
    engine: Engine,
    arguments: Arguments,
    homes: &Homes,
    terminal: &mut Terminal,
) -> Ending {
    let setup = || Setup::new(engine, &arguments.common, homes);
    let Some(command) = &arguments.command else {
        let paths = arguments.paths.iter().map(|path| files::past_links(path));
        return open_window(paths.collect(), &setup()?);
    };
    if !arguments.paths.is_empty() {
        return Err(Stop::because("a subcommand must come before any path"));
    }
    match command {
        Command::Validate(arguments) => validate::run(arguments, setup()?, terminal),
        Command::Check(arguments) => check::run(arguments, setup()?, terminal),
        Command::Annotate(arguments) => annotate::run(arguments, setup()?, terminal),
        Command::Bundle(arguments) => bundle::run(arguments, setup()?, terminal),
        Command::Coverage(arguments) => coverage::run(arguments, setup()?, terminal),
        Command::Test(arguments) => test::run(arguments, setup()?, terminal),
        Command::Compare(arguments) => compare::run(arguments, setup()?, terminal),
        Command::Upgrade(arguments) => upgrade::run(arguments, setup()?, terminal),
        Command::Suggest(arguments) => suggest::run(arguments, setup()?, terminal),
        Command::Infer(arguments) => infer::run(arguments, setup()?, terminal),
        Command::Diff(arguments) => diff::run(arguments, setup()?, terminal),
        Command::Mutate(arguments) => mutate::run(arguments, setup()?, terminal),
        Command::Completions { shell } => manual::completions(*shell, terminal),
        Command::Man => manual::page(terminal),
    }
}

fn open_window(paths: Vec<PathBuf>, setup: &Setup) -> Ending {
    const WAY_OUT: &str = "The subcommands need none: try `schemascope validate SCHEMA INSTANCE`, \
        or `schemascope --help`.";
    if let Some(missing) = paths.iter().find(|it| !files::split_target(it).0.exists()) {
        let name = missing.display();
        return Err(Stop::because(format!(
            "{name} is neither a file, a folder nor a subcommand; see --help"
        )));
    }
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
        .into_iter()
        .any(is_set);
    if cfg!(all(unix, not(target_os = "macos"))) && !has_display {
        return Err(Stop::because(format!(
            "there is no display to open the window on. {WAY_OUT}"
        )));
    }
    let (environment, overrides) = setup.for_window()?;
    #[cfg(windows)]
    let has_console = console::close_unless_shared();
    let Err(cause) = crate::ui::open(environment, overrides, paths) else {
        return Ok(Status::Done);
    };
    let message = format!("cannot open the window on this display ({cause}). {WAY_OUT}");
    #[cfg(windows)]
    if !has_console {
        crate::ui::alert(&format!("Schemascope {message}"));
    }
    Err(Stop::because(message))
}
