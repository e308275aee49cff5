//! Times two pieces of work in turns, so that a busy machine slows both alike.

use std::time::{Duration, Instant};

const BUDGET: Duration = Duration::from_millis(150);
const FEWEST_ROUNDS: usize = 3;
/// Shorter work is repeated, since the clock itself takes some tens of nanoseconds.
const SHORTEST_TURN: Duration = Duration::from_micros(200);

fn turn(work: &impl Fn()) -> f64 {
    let (started, mut repeats) = (Instant::now(), 0);
    while repeats == 0 || started.elapsed() < SHORTEST_TURN {
        work();
        repeats += 1;
    }
    started.elapsed().as_secs_f64() / f64::from(repeats)
}

/// How many times faster `ours` is, by each side's best turn.
pub fn race(ours: impl Fn(), theirs: impl Fn()) -> f64 {
    let (started, mut rounds) = (Instant::now(), 0);
    let (mut our_best, mut their_best) = (f64::INFINITY, f64::INFINITY);
    while rounds < FEWEST_ROUNDS || started.elapsed() < BUDGET {
        our_best = our_best.min(turn(&ours));
        their_best = their_best.min(turn(&theirs));
        rounds += 1;
    }
    their_best / our_best
}
