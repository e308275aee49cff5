//! An old schema against a new one. Two whole OpenAPI descriptions are compared component by
//! component.

use schemascope_engine::diff::{Break, Compatibility, Diff, DiffOptions, Verdict};
use schemascope_engine::{Cancel, Diagnostic, Error, Reach, Schema, Value};

use super::refactor::Location;
use crate::project::{FileId, Nature, Project, Target};

pub(crate) struct Comparison {
    /// Each with its name, if it is a component.
    pub(crate) parts: Vec<(Option<String>, Diff)>,
    /// The components that only the old description has, and those that only the new one has.
    pub(crate) unmatched: [Vec<String>; 2],
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    /// The new schema accepts what the old one does.
    Backward,
    Forward,
}

impl Comparison {
    /// Of two schemas that are compiled already, the old one first.
    pub(crate) fn of(
        [old, new]: [&Schema; 2],
        options: &DiffOptions,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        Ok(Self {
            parts: vec![(None, old.diff(new, options, cancel)?)],
            unmatched: Default::default(),
            warnings: Vec::new(),
        })
    }

    /// Each with the name of its component.
    pub(crate) fn breaks(&self, way: Way) -> Vec<(Option<&str>, &Break)> {
        let mut breaks = Vec::new();
        for (component, answer) in self.answers(way) {
            breaks.extend(answer.breaks.iter().map(|found| (component, found)));
        }
        breaks
    }

    pub(crate) fn answers(&self, way: Way) -> impl Iterator<Item = (Option<&str>, &Compatibility)> {
        self.parts.iter().map(move |(name, diff)| {
            (
                name.as_deref(),
                if way == Way::Backward {
                    &diff.backward
                } else {
                    &diff.forward
                },
            )
        })
    }

    pub(crate) fn verdict(&self, way: Way) -> Verdict {
        self.answers(way)
            .map(|(_, answer)| answer.verdict)
            .max()
            .unwrap_or(Verdict::Unknown)
    }
}

/// The old one comes first.
pub(crate) fn compare(
    sides: [(&Project, &Target); 2],
    options: &DiffOptions,
    cancel: &Cancel,
) -> Result<Comparison, Error> {
    let mut comparison = Comparison {
        parts: Vec::new(),
        unmatched: Default::default(),
        warnings: Vec::new(),
    };
    let mut names = vec![None];
    if let [Some(old), Some(new)] = sides.map(|(project, target)| components(project, target)) {
        comparison.unmatched = [(&old, &new), (&new, &old)].map(|(own, others)| {
            own.iter()
                .filter(|it| !others.contains(it))
                .cloned()
                .collect()
        });
        if old.iter().any(|it| new.contains(it)) {
            names = old
                .iter()
                .filter(|it| new.contains(it))
                .cloned()
                .map(Some)
                .collect();
        }
    }
    for name in names {
        let [old, new] = sides.map(|(project, target)| match &name {
            Some(name) => project.compile(&component(&target.file, name), Reach::Entry),
            None => project.compile(target, Reach::Entry),
        });
        let (old, new) = (old?, new?);
        for warning in old.warnings().iter().chain(new.warnings()) {
            if !comparison.warnings.contains(warning) {
                comparison.warnings.push(warning.clone());
            }
        }
        comparison
            .parts
            .push((name, old.diff(&new, options, cancel)?));
    }
    Ok(comparison)
}

pub(crate) fn component(description: &FileId, name: &str) -> Target {
    Location::new(description, "/components/schemas")
        .child(name)
        .target()
}

/// The names of its schemas, if it is a whole description.
fn components(project: &Project, target: &Target) -> Option<Vec<String>> {
    if !target.fragment.is_empty()
        || !target.file.is_local()
        || project.reader.facts(&target.file).nature != Nature::OpenApi
    {
        return None;
    }
    let document = project.reader.document(&target.file).ok()?;
    let schemas = document
        .root()
        .at("/components/schemas")
        .into_iter()
        .flat_map(Value::members);
    Some(schemas.map(|member| member.name().to_owned()).collect())
}
