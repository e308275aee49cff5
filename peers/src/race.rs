//! One set, through every side.

use std::time::Duration;

use crate::corvus::Corvus;
use crate::jsonschema_crate::Crate;
use crate::ours::Ours;
use crate::sets::{Set, spoil};
use crate::tasks::{Instances, Side, Task};
use crate::timing;

/// Seconds for one instance, or for one compilation.
#[derive(Clone, Copy)]
pub struct Times {
    pub ours: f64,
    pub best_peer: f64,
}

impl Times {
    /// How many times as fast as the best peer this engine is.
    pub fn ratio(self) -> f64 {
        self.best_peer / self.ours
    }
}

/// The times of each task that the set has instances for. `None` if some side cannot compile the
/// schema by itself. It panics if the sides differ on a verdict.
pub fn run(set: &Set, tasks: &[Task], budget: Duration) -> Option<Vec<Option<Times>>> {
    let ours = Ours::new(&set.schema)?;
    let corvus = Corvus::new(&set.schema)?;
    let crates = Crate::all(&set.schema);
    let judge = crates.first()?;
    let mut peers: Vec<&dyn Side> = vec![&corvus];
    peers.extend(crates.iter().map(|it| it as &dyn Side));

    let invalid = match &set.invalid {
        Some(texts) => texts.clone(),
        None => spoil(&set.valid, |it| judge.is_valid(it)),
    };
    let (valid, invalid) = (Instances::parse(&set.valid), Instances::parse(&invalid));
    for instances in [&valid, &invalid] {
        let verdicts = ours.verdicts(instances);
        for peer in &peers {
            assert!(
                verdicts == peer.verdicts(instances),
                "verdicts differ in {}",
                set.name
            );
        }
    }

    let mut row = Vec::new();
    for &task in tasks {
        let instances = if task.takes_invalid_instances() {
            &invalid
        } else {
            &valid
        };
        let has_any = !instances.texts.is_empty();
        row.push(has_any.then(|| time(&ours, &peers, task, instances, budget)));
    }
    Some(row)
}

fn time(
    ours: &Ours,
    peers: &[&dyn Side],
    task: Task,
    instances: &Instances<'_>,
    budget: Duration,
) -> Times {
    let mut ways = ours.ways(task, instances);
    for peer in peers {
        ways.extend(peer.ways(task, instances));
    }
    let contenders: Vec<_> = ways.iter().collect();
    let seconds = match task {
        Task::Cold => timing::cold(&contenders),
        _ => timing::warm(&contenders, budget),
    };
    let count = if task == Task::Compile {
        1
    } else {
        instances.texts.len()
    };
    Times {
        ours: seconds[0] / count as f64,
        best_peer: seconds[1..].iter().copied().fold(f64::INFINITY, f64::min) / count as f64,
    }
}
