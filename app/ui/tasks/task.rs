//! A poll-promise task that can be cancelled, and whose panic becomes a message.

use std::time::Instant;

use poll_promise::Promise;
use schemascope_engine::Cancel;

use crate::analysis::Snapshot;
use crate::workspace::{Wake, catching};

pub(super) struct Task<R: Send + 'static> {
    promise: Promise<Result<R, String>>,
    pub(super) cancel: Cancel,
    pub(super) started: Instant,
}

pub(super) enum Progress<R: Send + 'static> {
    Running(Task<R>),
    /// Whatever it came to is dropped.
    Cancelled,
    /// The error is a panic's message.
    Ended(Result<R, String>),
}

impl<R: Send + 'static> Task<R> {
    pub(super) fn spawn(
        wake: Wake,
        snapshot: Snapshot,
        work: impl FnOnce(&Snapshot) -> R + Send + 'static,
    ) -> Self {
        let (sender, promise) = Promise::new();
        let cancel = snapshot.cancel.clone();
        std::thread::spawn(move || {
            sender.send(catching(|| work(&snapshot)));
            wake();
        });
        Self {
            promise,
            cancel,
            started: Instant::now(),
        }
    }

    pub(super) fn progress(self) -> Progress<R> {
        match self.promise.try_take() {
            Err(promise) => Progress::Running(Self { promise, ..self }),
            Ok(_) if self.cancel.is_cancelled() => Progress::Cancelled,
            Ok(result) => Progress::Ended(result),
        }
    }
}
