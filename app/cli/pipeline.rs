//! Works on many items with every core, hands the results over in input order, and shows progress.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::wording::grouped;

/// This much input is in flight at a time, which keeps memory constant.
const ROUND_SIZE: usize = 8 << 20;
const ROUND_ITEMS: usize = 512;
/// Less work than this is done before threads could be started.
const WORTH_THREADS: usize = 256 << 10;
const PROGRESS_AFTER: Duration = Duration::from_millis(500);

/// `size` estimates an item's work in bytes. `accept` returns how many `units` the result stands
/// for.
pub(super) fn run<I: Send, R: Send, E>(
    items: impl Iterator<Item = I>,
    size: impl Fn(&I) -> usize,
    work: impl Fn(I) -> R + Sync,
    units: &str,
    mut accept: impl FnMut(R) -> Result<usize, E>,
) -> Result<(), E> {
    let (mut progress, mut items) = (Progress::new(units), items.peekable());
    while items.peek().is_some() {
        let (mut round, mut total) = (Vec::new(), 0);
        while total < ROUND_SIZE
            && round.len() < ROUND_ITEMS
            && let Some(item) = items.next()
        {
            total += size(&item);
            round.push(item);
        }
        let is_worth_threads = round.len() > 1 && (total >= WORTH_THREADS || round.len() > 32);
        let results: Vec<R> = if is_worth_threads {
            round.into_par_iter().map(&work).collect()
        } else {
            round.into_iter().map(&work).collect()
        };
        progress.hide();
        for result in results {
            progress.done += accept(result)?;
        }
        progress.show();
    }
    progress.hide();
    Ok(())
}

/// A count on the last line of a terminal, once the work has taken a while.
struct Progress<'a> {
    units: &'a str,
    started: Instant,
    done: usize,
    /// The length of the line that is on show.
    shown: usize,
}

impl<'a> Progress<'a> {
    fn new(units: &'a str) -> Self {
        Self {
            units,
            started: Instant::now(),
            done: 0,
            shown: 0,
        }
    }

    fn show(&mut self) {
        let elapsed = self.started.elapsed();
        if elapsed > PROGRESS_AFTER && stderr().is_terminal() {
            let line = format!(
                "{} {} in {} s",
                grouped(self.done),
                self.units,
                elapsed.as_secs()
            );
            self.shown = line.len();
            let _ = write!(stderr(), "{line}\r");
        }
    }

    fn hide(&mut self) {
        if self.shown > 0 {
            let _ = write!(
                stderr(),
                "{}\r",
                " ".repeat(std::mem::take(&mut self.shown))
            );
        }
    }
}
