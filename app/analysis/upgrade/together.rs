//! Several files upgraded at once, with the references between them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{Cancel, Cause, Diagnostic, Place, Reach, Subject, uri};

use crate::analysis::changes::{Plan, consequences};
use crate::project::{FileId, Kind, Projects, Reference, Target};

pub(crate) struct Rewrites {
    /// The new text of each file that changes.
    pub(crate) texts: BTreeMap<FileId, String>,
    /// Those among them that are in the new dialect. In the others only references change.
    pub(crate) upgraded: BTreeSet<FileId>,
    /// How many files were looked at for an upgrade.
    pub(crate) considered: usize,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Upgrades `schemas`, each OpenAPI description with its parts, and mends the references to them in
/// the files that may be written.
///
/// # Errors
/// A schema cannot be upgraded, or a file would have an error afterwards that it does not have now.
pub(crate) fn together(
    projects: &Projects,
    schemas: &[FileId],
    may_write: impl Fn(&FileId) -> bool,
    dialect: &str,
    cancel: &Cancel,
) -> Result<Rewrites, Vec<Diagnostic>> {
    let schemas = &with_parts(projects, schemas)?;
    let may_write = |file: &FileId| schemas.contains(file) || may_write(file);
    let planned = upgrade_each(projects, schemas, dialect)?;
    let references = projects.references();
    let mut warnings = Vec::new();
    for upgraded in planned.values() {
        let still_holds = |loss: &&Diagnostic| !is_taken_care_of(loss, &planned, &references);
        warnings.extend(upgraded.losses.iter().filter(still_holds).cloned());
    }

    // An upgrade leaves references to other documents alone, so those are mended first.
    let mut edits = BTreeMap::<&FileId, Vec<(Range<usize>, String)>>::new();
    for reference in &references {
        let Some(fragment) = new_fragment(reference, &planned) else {
            continue;
        };
        let document = projects.reader.load(&reference.from);
        let Some(text) = document.values().next().map(|value| &value.document) else {
            continue;
        };
        match fragment_range(text.text(), reference.link.span.range()) {
            Some(range) if may_write(&reference.from) => edits
                .entry(&reference.from)
                .or_default()
                .push((range, fragment)),
            _ => {
                let message = format!(
                    "this reference will miss, and its file was not named: it must end in \
                     #{fragment}"
                );
                let place = Place::new(reference.from.uri(), text, reference.link.span);
                warnings.push(Diagnostic::warning(Cause::Moved, message).at(place));
            }
        }
    }
    let mut texts = BTreeMap::new();
    for (file, edits) in edits {
        let text = projects.reader.text(file).map_err(|fault| vec![fault])?;
        texts.insert(file.clone(), crate::text::with_edits(&text, edits));
    }

    let mended = as_they_would_be(projects, &texts);
    let mut upgraded = BTreeSet::new();
    for (file, result) in upgrade_each(&mended, schemas, dialect)? {
        if result.is_changed {
            let old = mended.reader.document(&file).map_err(|fault| vec![fault])?;
            texts.insert(
                file.clone(),
                super::rewritten(&file, &old, &result, &mut warnings),
            );
            upgraded.insert(file);
        }
    }
    let after = as_they_would_be(projects, &texts);
    let mut errors = consequences::new_errors(
        projects,
        &after,
        texts.keys().map(|file| [file, file]),
        cancel,
    );
    if !errors.is_empty() {
        for fault in &mut errors {
            fault.message = format!("after the upgrade, {}", fault.message);
        }
        return Err(errors);
    }
    if !upgraded.is_empty() {
        warnings.extend(projects.unread_referrers());
    }
    warnings.extend(changed_verdicts(projects, &after, cancel));
    Ok(Rewrites {
        texts,
        upgraded,
        considered: schemas.len(),
        warnings,
    })
}

/// A part takes its dialect from its descriptions, so all of them must change together.
fn with_parts(
    projects: &Projects,
    schemas: &[FileId],
) -> Result<BTreeSet<FileId>, Vec<Diagnostic>> {
    let mut all = BTreeSet::new();
    let mut pending = schemas.to_vec();
    while let Some(file) = pending.pop() {
        let descriptions = projects.of(&file).descriptions();
        if all.insert(file.clone())
            && let Some(outline) = descriptions.outlines.get(&file)
        {
            pending.extend(descriptions.parts_of(&file));
            pending.extend(
                outline
                    .descriptions()
                    .map(FileId::new)
                    .filter(FileId::is_local),
            );
        }
    }
    for file in &all {
        let mut owners = projects.of(file).descriptions().owners_of(file);
        if let Some(left_out) = owners.find(|owner| !all.contains(*owner)) {
            let message = format!(
                "{} is a part of {}, so that must be upgraded with it",
                file.name(),
                left_out.name()
            );
            return Err(vec![Diagnostic::error(Cause::Dialect, message)]);
        }
    }
    Ok(all)
}

fn upgrade_each(
    projects: &Projects,
    schemas: &BTreeSet<FileId>,
    dialect: &str,
) -> Result<BTreeMap<FileId, Upgraded>, Vec<Diagnostic>> {
    let (mut all, mut faults) = (BTreeMap::new(), Vec::new());
    for file in schemas {
        match projects.of(file).engine().upgrade(file.uri(), dialect) {
            Ok(upgraded) => {
                all.insert(file.clone(), upgraded);
            }
            Err(error) => faults.extend_from_slice(error.diagnostics()),
        }
    }
    if faults.is_empty() {
        Ok(all)
    } else {
        Err(faults)
    }
}

/// Whether a warning about one file alone is moot when the others change with it.
fn is_taken_care_of(
    loss: &Diagnostic,
    planned: &BTreeMap<FileId, Upgraded>,
    references: &[Reference],
) -> bool {
    let Some(Subject::Document(other)) = loss.subject.as_deref() else {
        return loss.cause == Cause::Moved;
    };
    let leads_there = |it: &&Reference| it.link.target.file.uri() == other;
    planned.contains_key(&FileId::new(other))
        || references
            .iter()
            .filter(leads_there)
            .any(|it| planned.contains_key(&it.to))
}

fn new_fragment(reference: &Reference, planned: &BTreeMap<FileId, Upgraded>) -> Option<String> {
    let upgraded = planned.get(&reference.to)?;
    let Target { file, fragment } = &reference.link.target;
    let document = if reference.is_from_the_top {
        &reference.to
    } else {
        file
    };
    let moved = upgraded.moved(document.uri(), &uri::decode(fragment))?;
    Some(Target::of_uri(&uri::with_fragment("", &moved)).fragment)
}

/// Where the fragment is in a reference that may have quotes around it.
fn fragment_range(text: &str, reference: Range<usize>) -> Option<Range<usize>> {
    let written = text.get(reference.clone())?.trim_end_matches(['"', '\'']);
    Some(reference.start + written.rfind('#')? + 1..reference.start + written.len())
}

fn as_they_would_be(projects: &Projects, texts: &BTreeMap<FileId, String>) -> Projects {
    Plan::of(texts.clone()).applied_to(projects)
}

fn changed_verdicts(before: &Projects, after: &Projects, cancel: &Cancel) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (file, kind) in before.files() {
        let [old, new] = [before, after].map(|projects| match kind {
            Kind::Schema | Kind::Script => Vec::new(),
            Kind::Instance => {
                let project = projects.of(&file);
                let schema = project
                    .pairing(&file)
                    .map(|it| project.compile(&it.schema, Reach::Entry));
                consequences::of_instance(project, &file, schema, cancel)
            }
            Kind::Tests => consequences::of_tests(projects, &file, cancel),
        });
        if let Some(((name, was), (_, becomes))) =
            old.iter().zip(&new).find(|(old, new)| old.1 != new.1)
        {
            let (was, becomes) = (was.word(), becomes.word());
            let message =
                format!("the upgrade changes the result of {name} from {was} to {becomes}");
            warnings.push(Diagnostic::warning(Cause::Dialect, message));
        }
    }
    warnings
}
