//! `schemascope check --fix`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use schemascope_engine::Cancel;
use schemascope_engine::lint::{Fix, apply_fixes};

use super::terminal::Terminal;
use super::{Stop, rewrite};
use crate::analysis::problems::{Checked, Checker};
use crate::project::{Disk, Projects, Target};
use crate::wording::harmless;

/// A fix can uncover another, and fixes that overlap take a round each.
const MAX_ROUNDS: usize = 8;

/// Applies the safe fixes to local files, and returns the projects as they are then.
pub(super) fn mend(
    mut projects: Projects,
    targets: &[Target],
    disabled: &[String],
    terminal: &mut Terminal,
) -> Result<Projects, Stop> {
    let cancel = Cancel::new();
    let mut fixed = BTreeSet::new();
    for _ in 0..MAX_ROUNDS {
        let checker = Checker::new(&projects, disabled, &cancel);
        let mut texts = BTreeMap::new();
        for target in targets.iter().filter(|target| target.file.is_local()) {
            let Checked::Found(problems) = checker.check(target) else {
                continue;
            };
            // A description has the problems of its other files too.
            let own = problems.iter().filter(|it| {
                it.diagnostic
                    .place
                    .as_ref()
                    .is_some_and(|at| at.uri == target.file.uri())
            });
            let fixes: Vec<&Fix> = own.flat_map(|problem| &problem.fix).collect();
            if !fixes.is_empty() {
                let text = projects.reader.text(&target.file)?;
                texts.insert(target.file.clone(), apply_fixes(&text, fixes));
            }
        }
        if texts.is_empty() {
            break;
        }
        rewrite::all_or_none(&texts)?;
        for file in texts.into_keys() {
            let name = terminal.out_style.name(file.uri());
            if fixed.insert(file) {
                terminal.print_error(&format!("Fixed {}\n", harmless(&name)));
            }
        }
        projects = projects.read_again_from(Arc::new(Disk::default()));
    }
    Ok(projects)
}
