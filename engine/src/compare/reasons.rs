//! The sentence that says why dialects differ on a keyword, from their tables and from what
//! happened.

use super::reading::{Cell, is_missing_target};
use super::{Row, Status};
use crate::diagnostic::Subject;
use crate::dialect::BUILT_IN;
use crate::wording;

const SAME_MEANING: &str = "The keyword means the same in each dialect, \
    but they do not apply the same subschemas to this value.";

/// "draft-04 to draft-07 and OpenAPI 3.0".
fn named(dialects: &[&str]) -> String {
    let (openapi, drafts): (Vec<&str>, Vec<&str>) = dialects
        .iter()
        .partition(|name| name.starts_with("openapi-"));
    let position = |name: &str| {
        BUILT_IN
            .iter()
            .position(|&(known, _)| known == name)
            .unwrap_or(0)
    };
    let runs = drafts
        .chunk_by(|left, right| position(left) + 1 == position(right))
        .flat_map(|run| match run {
            [first, _, .., last] => vec![format!("{first} to {last}")],
            _ => run.iter().map(|&name| name.to_owned()).collect(),
        });
    let versions: Vec<&str> = openapi
        .iter()
        .map(|name| name.trim_start_matches("openapi-"))
        .collect();
    wording::list(
        runs.chain((!versions.is_empty()).then(|| format!("OpenAPI {}", versions.join("/")))),
        "and",
    )
}

/// Groups dialects by a property, in the order in which each value first appears.
fn grouped<'c, K: PartialEq>(cells: impl Iterator<Item = (&'c str, K)>) -> Vec<(String, K)> {
    let mut groups: Vec<(Vec<&str>, K)> = Vec::new();
    for (dialect, key) in cells {
        match groups.iter_mut().find(|(_, known)| *known == key) {
            Some((dialects, _)) => dialects.push(dialect),
            None => groups.push((vec![dialect], key)),
        }
    }
    groups
        .into_iter()
        .map(|(dialects, key)| (named(&dialects), key))
        .collect()
}

/// The sentences of the reason, if the dialects differ in how they treat this very keyword.
pub(super) fn own_rule(name: &str, cells: &[Cell<'_>]) -> Vec<String> {
    if cells.iter().all(|cell| cell.status == cells[0].status) {
        return Vec::new();
    }
    let having = |test: &dyn Fn(&Cell<'_>) -> bool| {
        Some(named(
            &cells
                .iter()
                .filter(|cell| test(cell))
                .map(|cell| cell.dialect)
                .collect::<Vec<_>>(),
        ))
        .filter(|names| !names.is_empty())
    };
    let mut sentences = Vec::new();
    if let Some(hiding) = having(&|cell| cell.is_beside_reference) {
        sentences.push(format!(
            "In {hiding}, `$ref` replaces the whole object, so the `{name}` \
                beside it has no effect."
        ));
        let applying = having(&|cell| {
            !cell.is_beside_reference
                && matches!(
                    cell.status,
                    Status::Passed | Status::Failed | Status::InEffect
                )
        });
        sentences.extend(applying.map(|applying| format!("In {applying}, both apply.")));
    }
    if let (Some(unaware), Some(aware)) = (
        having(&|cell| cell.status == Status::Unknown),
        having(&|cell| cell.definition.is_some()),
    ) {
        sentences.push(format!(
            "`{name}` is a keyword of {aware}. In {unaware} it is unknown, and so has no effect."
        ));
    }
    let known = cells
        .iter()
        .filter(|cell| !cell.is_beside_reference && cell.status != Status::NotReached);
    let known: Vec<_> = known
        .filter_map(|cell| Some((cell, cell.definition?.help()?)))
        .collect();
    let meanings = grouped(known.iter().map(|&(cell, help)| (cell.dialect, help)));
    let differs_by_meaning = |(cell, help): &(&Cell<'_>, &str)| {
        known
            .iter()
            .any(|(other, its)| its != help && other.status != cell.status)
    };
    // If dialects that agree on the meaning differ too, the meaning is not the cause.
    let is_split_otherwise = |(cell, help): &(&Cell<'_>, &str)| {
        known
            .iter()
            .any(|(other, its)| its == help && other.status != cell.status)
    };
    let all_ran = known
        .iter()
        .all(|(cell, _)| matches!(cell.status, Status::Passed | Status::Failed));
    let follows_another = all_ran && known.iter().any(is_split_otherwise);
    let is_reference = cells
        .iter()
        .all(|cell| cell.definition.is_none_or(|it| it.id().ends_with("/ref")));
    if known.iter().any(differs_by_meaning) && !is_reference && !follows_another {
        sentences.extend(
            meanings
                .iter()
                .map(|(dialects, help)| format!("In {dialects}: {help}")),
        );
    } else if let Some(ignoring) =
        having(&|cell| cell.status == Status::Ignored && !cell.is_beside_reference)
    {
        let mut sentence = format!(
            "In {ignoring}, this `{name}` checks nothing: what it names or needs is unknown there."
        );
        if let Some((_, help)) = meanings.first() {
            sentence += &format!(" {help}");
        }
        sentences.push(sentence);
    }
    sentences.extend(refusals(name, cells));
    sentences
}

/// Why a dialect does not allow a keyword.
#[derive(PartialEq)]
enum Refusal<'a> {
    UnknownName,
    Value(&'a str),
    Target(&'a str),
}

fn refusals(name: &str, cells: &[Cell<'_>]) -> Vec<String> {
    let own_name = Subject::Name(name.to_owned());
    let refusals = cells.iter().filter_map(|cell| {
        let fault = cell.refusal?;
        if cell.definition.is_none() && fault.is_about(&own_name) {
            Some((cell.dialect, Refusal::UnknownName))
        } else if is_missing_target(fault) {
            Some((cell.dialect, Refusal::Target(fault.gist())))
        } else {
            Some((cell.dialect, Refusal::Value(fault.gist())))
        }
    });
    let sentence = |(dialects, refusal)| match refusal {
        Refusal::UnknownName => {
            format!("{dialects} has no `{name}`, and does not allow unknown keywords.")
        }
        Refusal::Target(why) => format!("In {dialects} its target is not found ({why})."),
        Refusal::Value(why) => format!("In {dialects} it cannot be used as written ({why})."),
    };
    grouped(refusals).into_iter().map(sentence).collect()
}

/// Explains each keyword that means the same everywhere by the nearest keyword that does not.
pub(super) fn add_derived(rows: &mut [Row]) {
    const SEARCHED: usize = 200;
    let causes: Vec<usize> = (0..rows.len())
        .filter(|&index| rows[index].reason.is_some())
        .collect();
    let derived: Vec<usize> = (0..rows.len())
        .filter(|&index| rows[index].is_derived)
        .collect();
    for index in derived {
        let row = &rows[index];
        let pairs =
            || (0..row.statuses.len()).flat_map(|left| (0..left).map(move |right| (left, right)));
        let fit = |&&cause: &&usize| {
            let other = &rows[cause];
            let splits = |statuses: &[Status], (left, right): (usize, usize)| {
                statuses[left] != statuses[right]
            };
            let explained = pairs()
                .filter(|&pair| splits(&row.statuses, pair) && splits(&other.statuses, pair))
                .count();
            let shared = row
                .pointer
                .bytes()
                .zip(other.pointer.bytes())
                .take_while(|(left, right)| left == right)
                .count();
            (
                explained,
                other.source.location() == row.source.location(),
                shared,
            )
        };
        let middle = causes.partition_point(|&cause| cause < index);
        let nearest = causes[middle.saturating_sub(SEARCHED)..causes.len().min(middle + SEARCHED)]
            .iter()
            .max_by_key(fit);
        let sentences = match nearest.map(|&cause| &rows[cause]) {
            Some(cause) => {
                let lead = format!("This follows from `{}` at {}.", cause.name, cause.pointer);
                [&[lead], &cause.sentences[..]].concat()
            }
            None => vec![SAME_MEANING.to_owned()],
        };
        rows[index].reason = Some(sentences.join(" "));
        rows[index].sentences = sentences;
    }
}
