//! The validators that the `jsonschema` crate's macro generates when the program is built.

use std::time::Duration;

use jsonschema_with_macro as jsonschema;

use crate::ours::Ours;
use crate::sets::Set;
use crate::tasks::{Instances, Side, Task, each};
use crate::timing::{self, Work};

macro_rules! generated {
    ($($name:literal $path:tt)*) => {
        /// The verdicts of the set's generated validator, and the work of reaching them.
        fn generated<'w>(
            name: &str,
            values: &'w [serde_json::Value],
        ) -> Option<(Vec<bool>, Work<'w>)> {
            match name {
                $($name => {
                    #[jsonschema::validator(path = $path, validate_formats = false)]
                    struct Generated;
                    let verdicts = values.iter().map(Generated::is_valid).collect();
                    Some((verdicts, each(values, Generated::is_valid)))
                })*
                _ => None,
            }
        }
    };
}

generated! {
    "ansible-meta" "../../shared/data/benchmark/ansible-meta/schema.json"
    "babelrc" "../../shared/data/benchmark/babelrc/schema.json"
    "cmake-presets" "../../shared/data/benchmark/cmake-presets/schema.json"
    "cql2" "../../shared/data/benchmark/cql2/schema.json"
    "cypress" "../../shared/data/benchmark/cypress/schema.json"
    "dependabot" "../../shared/data/benchmark/dependabot/schema.json"
    "gitpod-configuration" "../../shared/data/benchmark/gitpod-configuration/schema.json"
    "importmap" "../../shared/data/benchmark/importmap/schema.json"
    "jsconfig" "../../shared/data/benchmark/jsconfig/schema.json"
    "krakend" "../../shared/data/benchmark/krakend/schema.json"
    "lerna" "../../shared/data/benchmark/lerna/schema.json"
    "omnisharp" "../../shared/data/benchmark/omnisharp/schema.json"
    "pulumi" "../../shared/data/benchmark/pulumi/schema.json"
    "stale" "../../shared/data/benchmark/stale/schema.json"
    "tmuxinator" "../../shared/data/benchmark/tmuxinator/schema.json"
    "ui5-manifest" "../../shared/data/benchmark/ui5-manifest/schema.json"
    "vercel" "../../shared/data/benchmark/vercel/schema.json"
}

/// The verdict on a parsed instance.
pub fn compare(sets: &[Set], budget: Duration) {
    println!("Against the crate's macro");
    let mut ratios = Vec::new();
    for set in sets {
        let (ours, instances) = (
            Ours::new(&set.schema).unwrap(),
            Instances::parse(&set.valid),
        );
        let Some((verdicts, theirs)) = generated(&set.name, &instances.values) else {
            continue;
        };
        assert!(
            verdicts == ours.verdicts(&instances),
            "verdicts differ in {}",
            set.name
        );
        let seconds = timing::warm(&[&ours.ways(Task::Parsed, &instances)[0], &theirs], budget);
        println!("{:<24}{:>8.2}x", set.name, seconds[1] / seconds[0]);
        ratios.push(seconds[1] / seconds[0]);
    }
    let (mean, lowest) = (crate::geometric_mean(&ratios), crate::lowest(&ratios));
    println!("geometric mean {mean:.2}x, lowest {lowest:.2}x");
}
