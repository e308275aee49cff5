//! Times several pieces of work in turns, so that a busy machine slows all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const FEWEST_ROUNDS: usize = 3;
/// Shorter work is repeated, since the clock itself takes some tens of nanoseconds.
const SHORTEST_TURN: Duration = Duration::from_micros(200);
/// More than the caches of a usual processor hold.
const SWEPT_BYTES: usize = 128 << 20;
const COLD_ROUNDS: usize = 9;

pub type Work<'w> = Box<dyn Fn() + 'w>;

/// The seconds of each one's best turn.
pub fn warm(contenders: &[&Work<'_>], budget: Duration) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    let (started, mut rounds) = (Instant::now(), 0);
    while rounds < FEWEST_ROUNDS || started.elapsed() < budget {
        for (work, best) in contenders.iter().zip(&mut best) {
            // The first turn brings back into the caches what the others pushed out.
            *best = best.min(turn(work)).min(turn(work));
        }
        rounds += 1;
    }
    best
}

fn turn(work: &Work<'_>) -> f64 {
    let (started, mut repeats) = (Instant::now(), 0);
    while repeats == 0 || started.elapsed() < SHORTEST_TURN {
        work();
        repeats += 1;
    }
    started.elapsed().as_secs_f64() / f64::from(repeats)
}

/// The seconds of each one's median turn, where a turn is one run after the caches were emptied.
pub fn cold(contenders: &[&Work<'_>]) -> Vec<f64> {
    let mut ballast = vec![1_u8; SWEPT_BYTES];
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..COLD_ROUNDS {
        for (work, times) in contenders.iter().zip(&mut times) {
            for byte in black_box(&mut ballast).iter_mut().step_by(64) {
                *byte = byte.wrapping_add(1);
            }
            let started = Instant::now();
            work();
            times.push(started.elapsed().as_secs_f64());
        }
    }
    let median = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    };
    times.into_iter().map(median).collect()
}
