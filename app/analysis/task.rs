//! A poll-promise task that can be cancelled, and whose panic becomes a message.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use poll_promise::Promise;
use schemascope_engine::Cancel;

use crate::workspace::Wake;

pub(crate) fn catching<R>(work: impl FnOnce() -> R) -> Result<R, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
        format!("Something went wrong inside the program: {}. Your text is safe.", message.unwrap_or("no details"))
    })
}

pub(super) struct Task<R: Send + 'static> {
    promise: Promise<Result<R, String>>,
    pub(super) cancel: Cancel,
    pub(super) started: Instant,
}

impl<R: Send + 'static> Task<R> {
    pub(super) fn spawn(wake: Wake, work: impl FnOnce(Cancel) -> R + Send + 'static) -> Self {
        let (cancel, (sender, promise)) = (Cancel::new(), Promise::new());
        let own = cancel.clone();
        std::thread::spawn(move || {
            sender.send(catching(|| work(own)));
            wake();
        });
        Self { promise, cancel, started: Instant::now() }
    }

    /// The result once there is one. That of a cancelled task is `None`, whatever it came to.
    pub(super) fn try_take(self) -> Result<Option<Result<R, String>>, Self> {
        let Self { promise, cancel, started } = self;
        match promise.try_take() {
            Ok(result) => Ok((!cancel.is_cancelled()).then_some(result)),
            Err(promise) => Err(Self { promise, cancel, started }),
        }
    }
}
