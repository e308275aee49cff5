//! Turns snapshots of the workspace into a report, on background tasks.
//!
//! The report has parts, and only those that are on show are made: the verdict at once, the others when typing
//! pauses. A newer revision cancels the task of an older one, whose result is dropped.

mod annotations;
pub(crate) mod assist;
mod bundle;
mod coverage;
mod dialects;
mod library;
mod memory;
mod output;
mod problems;
mod registry;
mod report;
mod row;
mod samples;
mod session;
mod snapshot;
mod suggestions;
mod survey;
mod task;
mod trace;
mod upgrade;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub(crate) use bundle::origin_in_words;
pub(crate) use report::{
    Blocker, BundleView, CoverageView, DialectRow, DialectsView, Judgement, Part, Report, Survey,
    Verdict,
};
pub(crate) use row::{Row, Rows};
use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::{Engine, OutputFormat};
pub(crate) use trace::{Movement, Position};
pub(crate) use upgrade::DiffLine;

use self::memory::Memory;
use self::session::Session;
use self::snapshot::Snapshot;
use self::task::Task;
use crate::text::Version;
use crate::workspace::{Wake, Workspace};

/// How long typing must pause before anything but the verdict is worked out.
const PAUSE: Duration = Duration::from_millis(120);
/// Work that takes longer shows progress, and can be cancelled.
const LONG: Duration = Duration::from_millis(200);

/// One part of the report, with the choices that shape it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Job {
    Verdict,
    /// The output tree with the keywords that passed.
    Passing,
    Standard(OutputFormat),
    Annotations(annotations::Choices),
    Bundle(BundleOptions),
    Coverage(Scope),
    Suggestions(Scope),
    Trace(Position),
    /// To the dialect with this name.
    Upgrade(&'static str),
    Dialects,
    Problems(Scope),
    /// Each instance's verdict, and the tests.
    Survey,
}

pub(crate) use annotations::{Choices as AnnotationChoices, Order};

/// How much of the workspace a part is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The files in front.
    Current,
    #[default]
    All,
}

/// Puts a task's result into the report.
type Update = Box<dyn FnOnce(&mut Report) + Send>;

pub(crate) struct Analysis {
    pub(crate) report: Report,
    memory: Arc<Memory>,
    wake: Wake,
    revision: Version,
    revised: Instant,
    /// The jobs that are finished, or were cancelled by the user, for this revision.
    done: Vec<Job>,
    running: Option<(Version, Job, Task<Update>)>,
    assists: Vec<Task<Option<assist::Answer>>>,
}

impl Analysis {
    pub(crate) fn new(engine: Engine, wake: Wake) -> Self {
        let (report, revision, done, assists) = Default::default();
        Self {
            report,
            memory: Arc::new(Memory::new(engine)),
            wake,
            revision,
            revised: Instant::now(),
            done,
            running: None,
            assists,
        }
    }

    /// Takes in a finished task, and starts the first wanted job that is not done. Returns when it next wants to be called.
    pub(crate) fn update(&mut self, workspace: &mut Workspace, wanted: &[Job]) -> Option<Duration> {
        if self.revision != workspace.revision() {
            (self.revision, self.revised) = (workspace.revision(), Instant::now());
            self.done.clear();
            self.memory
                .library
                .forget(workspace.changed_on_disk.drain(..));
            self.report.follow_subject(workspace);
        }
        if let Some((revision, job, task)) = self.running.take() {
            // It also makes way for a more urgent job, such as that of a panel that was just opened.
            if revision != self.revision
                || wanted.iter().find(|job| !self.done.contains(job)) != Some(&job)
            {
                task.cancel.cancel();
            }
            match task.try_take() {
                Ok(None) => {}
                Ok(Some(result)) => self.accept(job, result, workspace),
                Err(task) => {
                    self.running = Some((revision, job, task));
                    return None;
                }
            }
        }
        let job = wanted.iter().find(|job| !self.done.contains(job))?.clone();
        let is_in_view = matches!(
            job,
            Job::Verdict | Job::Passing | Job::Standard(_) | Job::Trace(_)
        );
        if let Some(left) = PAUSE
            .checked_sub(self.revised.elapsed())
            .filter(|_| !is_in_view)
        {
            return Some(left);
        }
        let (snapshot, memory, own) = (Snapshot::of(workspace), self.memory.clone(), job.clone());
        let task = Task::spawn(self.wake.clone(), move |cancel| {
            run(&own, &Session::new(snapshot, memory, cancel))
        });
        self.running = Some((self.revision, job, task));
        None
    }

    fn accept(&mut self, job: Job, result: Result<Update, String>, workspace: &mut Workspace) {
        match result {
            Ok(update) => update(&mut self.report),
            Err(panic) => self.report.block(&job, Blocker::because(panic)),
        }
        self.report.generation += 1;
        if job == Job::Verdict {
            workspace.watch(&self.report.read);
            workspace.want_remote(&self.report.missing);
            self.report
                .remote_sources()
                .for_each(|(id, source)| workspace.update_remote(&id, source.document().text()));
        }
        // A part has one place in the report, so making it with other choices undoes it.
        self.done
            .retain(|done| std::mem::discriminant(done) != std::mem::discriminant(&job));
        self.done.push(job);
    }

    pub(crate) fn has_seen(&self, workspace: &Workspace) -> bool {
        self.revision == workspace.revision()
    }

    /// Whether the report has this part for the present revision.
    pub(crate) fn is_current(&self, job: &Job) -> bool {
        self.done.contains(job)
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.running.is_some() || !self.assists.is_empty()
    }

    /// How long the running task has taken, once that is long enough to show.
    pub(crate) fn long_running(&self) -> Option<Duration> {
        self.running
            .as_ref()
            .filter(|(.., task)| !task.cancel.is_cancelled())
            .map(|(.., task)| task.started.elapsed())
            .filter(|&taken| taken >= LONG)
    }

    /// Stops the running task. Its part is not tried again until something changes.
    pub(crate) fn cancel(&mut self) {
        let Some((_, job, task)) = &self.running else {
            return;
        };
        task.cancel.cancel();
        self.done.push(job.clone());
        self.report.block(job, Blocker::Cancelled);
    }

    /// Starts answering a question about the text.
    pub(crate) fn ask(&mut self, workspace: &Workspace, question: assist::Question) {
        let (snapshot, memory, schema) = (
            Snapshot::of(workspace),
            self.memory.clone(),
            self.report.schema.clone(),
        );
        self.assists
            .push(Task::spawn(self.wake.clone(), move |cancel| {
                question.answer(&Session::new(snapshot, memory, cancel), schema)
            }));
    }

    /// The answers that are ready, in the order of their questions.
    pub(crate) fn next_answer(&mut self) -> Option<Result<Option<assist::Answer>, String>> {
        let first = (!self.assists.is_empty()).then(|| self.assists.remove(0))?;
        first
            .try_take()
            .map_err(|unfinished| self.assists.insert(0, unfinished))
            .ok()
            .map(|answer| answer.unwrap_or(Ok(None)))
    }

    pub(crate) fn can_ask(&self) -> bool {
        self.assists.len() < 2
    }
}

fn run(job: &Job, session: &Session) -> Update {
    fn set<T: Send + 'static>(
        slot: fn(&mut Report) -> &mut Part<T>,
        made: Result<T, Blocker>,
    ) -> Update {
        Box::new(move |report| slot(report).take(made))
    }
    match job {
        Job::Verdict => output::verdict(session),
        Job::Passing => set(|report| &mut report.passing, output::with_passing(session)),
        Job::Standard(format) => set(
            |report| &mut report.standard,
            output::standard(session, *format),
        ),
        Job::Annotations(choices) => set(
            |report| &mut report.annotations,
            annotations::list(session, *choices),
        ),
        Job::Bundle(options) => set(
            |report| &mut report.bundle,
            bundle::preview(session, options),
        ),
        Job::Coverage(scope) => set(
            |report| &mut report.coverage,
            coverage::measure(session, *scope),
        ),
        Job::Suggestions(scope) => set(
            |report| &mut report.suggestions,
            suggestions::find(session, *scope),
        ),
        Job::Trace(position) => set(|report| &mut report.trace, trace::at(session, position)),
        Job::Upgrade(dialect) => set(
            |report| &mut report.upgrade,
            upgrade::preview(session, dialect),
        ),
        Job::Dialects => set(|report| &mut report.dialects, dialects::compare(session)),
        Job::Problems(scope) => set(
            |report| &mut report.problems,
            Ok(problems::find(session, *scope)),
        ),
        Job::Survey => set(|report| &mut report.survey, survey::take(session)),
    }
}
