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

    /// The result once there is one. That of a cancelled task is `None`, whatever it came to.
    pub(super) fn try_take(self) -> Result<Option<Result<R, String>>, Self> {
        let Self {
            promise,
            cancel,
            started,
        } = self;
        match promise.try_take() {
            Ok(result) => Ok((!cancel.is_cancelled()).then_some(result)),
            Err(promise) => Err(Self {
                promise,
                cancel,
                started,
            }),
        }
    }
}
