//! A time limit for the rules whose work a schema can make as large as it likes.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use crate::evaluate::Cancel;

const LIMIT: Duration = Duration::from_secs(5);

/// Runs the work with a flag that is set when time is up.
pub(super) fn within_limit(work: impl FnOnce(&Cancel)) {
    let deadline = Cancel::new();
    let (working, ended) = channel::<()>();
    let flag = deadline.clone();
    // Where no thread can start, the evaluator's own step limit still ends the work.
    let _ = thread::Builder::new().name("lint-deadline".to_owned()).spawn(move || {
        if ended.recv_timeout(LIMIT) == Err(RecvTimeoutError::Timeout) {
            flag.cancel();
        }
    });
    work(&deadline);
    drop(working);
}
