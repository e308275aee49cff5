//! Turns snapshots of the workspace into a report, on background tasks.
//!
//! The report has parts, and only those that are on show are made: the verdict at once, the others
//! when typing pauses. A newer revision cancels the task of an older one, whose result is dropped.

mod job;
mod task;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub(crate) use self::job::Job;
use self::job::Update;
use self::task::{Progress, Task};
use super::report::Report;
use crate::analysis::assist::{Answer, Question};
use crate::analysis::trace::LastTrace;
use crate::analysis::{Blocker, Caret};
use crate::project::{FileId, test_file};
use crate::text::Version;
use crate::workspace::{Wake, Workspace};

/// How long typing must pause before anything but the verdict is worked out.
const PAUSE: Duration = Duration::from_millis(120);
/// Work that takes longer shows progress, and can be cancelled.
const LONG: Duration = Duration::from_millis(200);

/// What results are about. One may outlast an edit, but never stands for another value.
#[derive(Clone, Default, PartialEq)]
struct About {
    folder: Option<PathBuf>,
    instance: Option<FileId>,
    /// A test file, and the pointer of the case at its caret.
    case: Option<(FileId, String)>,
    /// Which of the instance's values has the caret.
    part: usize,
}

impl About {
    fn of(workspace: &Workspace, report: &Report) -> Self {
        let case_at = |Caret { file, offset }| {
            let case =
                test_file::case_around(report.in_front.get(&file)?.loaded.value_at(offset)?.1)?;
            Some((file, case.pointer()))
        };
        let part_at =
            |Caret { file, offset }| Some(report.in_front.get(&file)?.loaded.part_at(offset));
        Self {
            folder: workspace.folder.clone(),
            instance: workspace.instance.clone(),
            case: workspace.test_file_caret().and_then(case_at),
            part: workspace.instance_caret().and_then(part_at).unwrap_or(0),
        }
    }
}

pub(crate) struct Tasks {
    pub(crate) report: Report,
    wake: Wake,
    last_trace: LastTrace,
    revision: Version,
    revised: Instant,
    /// Since when the verdict on show has been that of an older text.
    verdict_due_since: Option<Instant>,
    about: About,
    /// The jobs that are finished, or were cancelled by the user, for this revision.
    done: Vec<Job>,
    running: Option<(Job, Task<Update>)>,
    assists: VecDeque<Task<Option<Answer>>>,
}

impl Tasks {
    pub(crate) fn new(wake: Wake) -> Self {
        Self {
            report: Report::default(),
            wake,
            last_trace: LastTrace::default(),
            revision: Version::default(),
            revised: Instant::now(),
            verdict_due_since: None,
            about: About::default(),
            done: Vec::new(),
            running: None,
            assists: VecDeque::new(),
        }
    }

    /// Takes in a finished task, and starts the first wanted job that is not done. Returns when it
    /// next wants to be called.
    pub(crate) fn update(&mut self, workspace: &Workspace, wanted: &[Job]) -> Option<Duration> {
        let wait = self.advance(workspace, wanted);
        if self.is_current(&Job::Verdict) {
            self.verdict_due_since = None;
        } else {
            self.verdict_due_since.get_or_insert_with(Instant::now);
        }
        self.report.is_overdue = self
            .verdict_due_since
            .is_some_and(|since| since.elapsed() >= LONG);
        wait
    }

    fn advance(&mut self, workspace: &Workspace, wanted: &[Job]) -> Option<Duration> {
        if self.revision != workspace.revision() {
            self.revision = workspace.revision();
            self.revised = Instant::now();
            self.invalidate(|_| true);
        }
        self.follow(About::of(workspace, &self.report));
        if let Some((job, task)) = self.running.take() {
            // It makes way for a more urgent job, such as that of a panel that was just opened.
            if self.next_of(wanted) != Some(&job) {
                task.cancel.cancel();
            }
            match task.progress() {
                Progress::Cancelled => {}
                Progress::Ended(result) => self.accept(job, result, workspace),
                Progress::Running(task) => {
                    self.running = Some((job, task));
                    return None;
                }
            }
        }
        let job = self.next_of(wanted)?.clone();
        let is_first_list = job == Job::Pairings && self.report.pairings.is_none();
        if !job.is_urgent()
            && !is_first_list
            && let Some(left) = PAUSE.checked_sub(self.revised.elapsed())
        {
            return Some(left);
        }
        let (snapshot, own) = (workspace.snapshot(self.last_trace.clone()), job.clone());
        let task = Task::spawn(self.wake.clone(), snapshot, move |snapshot| {
            own.run(snapshot)
        });
        self.running = Some((job, task));
        None
    }

    fn next_of<'j>(&self, wanted: &'j [Job]) -> Option<&'j Job> {
        wanted.iter().find(|job| !self.done.contains(job))
    }

    /// Has these jobs done again, and drops what a running one would bring.
    fn invalidate(&mut self, is_outdated: impl Fn(&Job) -> bool) {
        self.done.retain(|job| !is_outdated(job));
        if let Some((job, task)) = &self.running
            && is_outdated(job)
        {
            task.cancel.cancel();
        }
    }

    fn follow(&mut self, about: About) {
        if about.folder != self.about.folder {
            self.report = Report {
                generation: self.report.generation + 1,
                ..Report::default()
            };
            self.invalidate(|_| true);
        } else if (&about.instance, &about.case) != (&self.about.instance, &self.about.case) {
            self.report.forget_verdict();
            self.invalidate(|job| {
                !matches!(
                    job,
                    Job::Survey | Job::Pairings | Job::Problems(_) | Job::Mutants
                )
            });
        } else if about.part != self.about.part {
            self.report.forget_current_value();
            self.invalidate(Job::follows_the_caret);
        }
        self.about = about;
    }

    fn accept(&mut self, job: Job, result: Result<Update, String>, workspace: &Workspace) {
        match result {
            Ok(update) => update(&mut self.report),
            Err(panic) => job.block(&mut self.report, Blocker::because(panic)),
        }
        self.report.generation += 1;
        // A part has one place in the report, so making it with other choices undoes it.
        self.done
            .retain(|done| std::mem::discriminant(done) != std::mem::discriminant(&job));
        self.done.push(job);
        // A verdict brings the text that shows which value the caret is in.
        self.follow(About::of(workspace, &self.report));
    }

    pub(crate) fn has_seen(&self, workspace: &Workspace) -> bool {
        self.revision == workspace.revision() && self.about == About::of(workspace, &self.report)
    }

    pub(crate) fn has_verdict_for(&self, revision: Version) -> bool {
        self.revision == revision && self.is_current(&Job::Verdict)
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
        // The verdict may be waiting for a task that is slow to notice that it is cancelled.
        if self.report.is_overdue {
            return self.verdict_due_since.map(|since| since.elapsed());
        }
        let (_, task) = self.running.as_ref()?;
        let taken = task.started.elapsed();
        (taken >= LONG && !task.cancel.is_cancelled()).then_some(taken)
    }

    /// Stops the running task. Its part is not tried again until something changes.
    pub(crate) fn cancel(&mut self) {
        if let Some((job, task)) = &self.running {
            task.cancel.cancel();
            let job = if self.report.is_overdue {
                &Job::Verdict
            } else {
                job
            };
            self.done.push(job.clone());
            job.block(&mut self.report, Blocker::Cancelled);
        }
    }

    /// Starts answering a question about the text.
    pub(crate) fn ask(&mut self, workspace: &Workspace, question: Question) {
        let (snapshot, schema) = (
            workspace.snapshot(self.last_trace.clone()),
            self.report.schema.clone(),
        );
        let task = Task::spawn(self.wake.clone(), snapshot, move |snapshot| {
            question.answer(snapshot, schema)
        });
        self.assists.push_back(task);
    }

    /// The answers that are ready, in the order of their questions.
    pub(crate) fn next_answer(&mut self) -> Option<Result<Option<Answer>, String>> {
        match self.assists.pop_front()?.progress() {
            Progress::Ended(answer) => Some(answer),
            Progress::Cancelled => Some(Ok(None)),
            Progress::Running(unfinished) => {
                self.assists.push_front(unfinished);
                None
            }
        }
    }

    pub(crate) fn is_answering(&self) -> bool {
        !self.assists.is_empty()
    }

    pub(crate) fn can_ask(&self) -> bool {
        self.assists.len() < 2
    }
}
