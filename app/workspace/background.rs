//! Jobs off the window's thread. Those that touch the disk run one after another, so that saves
//! keep their order.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use super::Workspace;

/// Asks the window for a frame.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

type Delivery = Box<dyn FnOnce(&mut Workspace) + Send>;
type Job = Box<dyn FnOnce() + Send>;

/// Lets any thread hand the workspace something to apply.
#[derive(Clone)]
pub(super) struct Mailbox {
    results: mpsc::Sender<Delivery>,
    wake: Wake,
}

impl Mailbox {
    pub(super) fn send(&self, apply: impl FnOnce(&mut Workspace) + Send + 'static) {
        if self.results.send(Box::new(apply)).is_ok() {
            (self.wake)();
        }
    }
}

pub(super) struct Background {
    mailbox: Mailbox,
    results: mpsc::Receiver<Delivery>,
    queue: mpsc::Sender<Job>,
    unapplied: Arc<AtomicUsize>,
}

impl Background {
    pub(super) fn new(wake: Wake) -> Self {
        let ((sender, results), (queue, jobs)) = (mpsc::channel(), mpsc::channel::<Job>());
        std::thread::spawn(move || {
            for job in jobs {
                job();
            }
        });
        Self {
            mailbox: Mailbox {
                results: sender,
                wake,
            },
            results,
            queue,
            unapplied: Arc::default(),
        }
    }

    pub(super) fn mailbox(&self) -> Mailbox {
        self.mailbox.clone()
    }

    fn job<R: Send + 'static>(
        &self,
        work: impl FnOnce() -> R + Send + 'static,
        then: impl FnOnce(&mut Workspace, R) + Send + 'static,
    ) -> Job {
        let (mailbox, unapplied) = (self.mailbox(), self.unapplied.clone());
        unapplied.fetch_add(1, Ordering::Relaxed);
        Box::new(move || {
            let result = catching(work);
            mailbox.send(move |workspace| {
                match result {
                    Ok(result) => then(workspace, result),
                    Err(message) => workspace.fail(message),
                }
                unapplied.fetch_sub(1, Ordering::Relaxed);
            });
        })
    }

    /// Runs after the disk jobs before it.
    pub(super) fn on_disk<R: Send + 'static>(
        &self,
        work: impl FnOnce() -> R + Send + 'static,
        then: impl FnOnce(&mut Workspace, R) + Send + 'static,
    ) {
        let _ = self.queue.send(self.job(work, then));
    }

    pub(super) fn apart<R: Send + 'static>(
        &self,
        work: impl FnOnce() -> R + Send + 'static,
        then: impl FnOnce(&mut Workspace, R) + Send + 'static,
    ) {
        std::thread::spawn(self.job(work, then));
    }

    pub(super) fn next(&self) -> Option<Delivery> {
        self.results.try_recv().ok()
    }

    pub(super) fn is_busy(&self) -> bool {
        self.unapplied.load(Ordering::Relaxed) > 0
    }

    /// Whether any job is unapplied besides the one whose result is being applied.
    pub(super) fn is_busy_with_others(&self) -> bool {
        self.unapplied.load(Ordering::Relaxed) > 1
    }

    /// Blocks until the disk jobs so far have run.
    pub(super) fn wait(&self) {
        let (done, waiting) = mpsc::channel::<()>();
        let _ = self.queue.send(Box::new(move || drop(done)));
        let _ = waiting.recv();
    }
}

/// Turns a panic into a message for the user.
pub(crate) fn catching<R>(work: impl FnOnce() -> R) -> Result<R, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or_else(|| panic.downcast_ref::<&str>().copied());
        format!(
            "Something went wrong inside the program: {}. Your text is safe.",
            message.unwrap_or("no details")
        )
    })
}
