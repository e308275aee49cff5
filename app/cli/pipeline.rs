//! Works on many items with every core, hands the results over in input order, and shows progress.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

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
    let (started, mut items) = (Instant::now(), items.peekable());
    let mut progress: Option<ProgressBar> = None;
    let mut done = 0;
    while items.peek().is_some() {
        let mut total = 0;
        let round: Vec<I> = std::iter::from_fn(|| {
            items
                .next_if(|_| total < ROUND_SIZE)
                .inspect(|item| total += size(item))
        })
        .take(ROUND_ITEMS)
        .collect();
        let is_worth_threads = round.len() > 1 && (total >= WORTH_THREADS || round.len() > 32);
        let results: Vec<R> = if is_worth_threads {
            round.into_par_iter().map(&work).collect()
        } else {
            round.into_iter().map(&work).collect()
        };
        let hand_over = || {
            results
                .into_iter()
                .try_for_each(|result| accept(result).map(|count| done += count))
        };
        match &progress {
            Some(progress) => progress.suspend(hand_over)?,
            None => ({ hand_over })()?,
        }
        if started.elapsed() > PROGRESS_AFTER && std::io::stderr().is_terminal() {
            progress
                .get_or_insert_with(|| spinner(units))
                .set_position(done as u64);
        }
    }
    Ok(())
}

fn spinner(units: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {human_pos} {msg} in {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = ProgressBar::new_spinner()
        .with_style(style)
        .with_message(units.to_owned())
        .with_finish(indicatif::ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(120));
    bar
}
