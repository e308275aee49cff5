//! A time limit for the rules whose work a schema can make as large as it likes.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::kernel::evaluate::Cancel;

const LIMIT: Duration = Duration::from_secs(5);
const POLL: Duration = Duration::from_millis(20);

/// Runs the work with a flag that is set when time is up or the caller cancels. Returns whether it was never set.
pub(super) fn within_limit(cancel: &Cancel, work: impl FnOnce(&Cancel)) -> bool {
    if cancel.is_cancelled() {
        return false;
    }
    let (deadline, started) = (Cancel::new(), Instant::now());
    let (working, ended) = channel::<()>();
    let (flag, cancel) = (deadline.clone(), cancel.clone());
    // Where no thread can start, the evaluator's own step limit still ends the work.
    let _ = thread::Builder::new()
        .name("lint-deadline".to_owned())
        .spawn(move || {
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if cancel.is_cancelled() || started.elapsed() > LIMIT {
                    return flag.cancel();
                }
            }
        });
    work(&deadline);
    drop(working);
    !deadline.is_cancelled()
}
