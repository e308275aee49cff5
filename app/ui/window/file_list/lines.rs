//! What the list holds, in order.

use std::collections::BTreeMap;

use schemascope_engine::Origin;

use crate::analysis::assist::origin_in_words;
use crate::project::{FileId, Kind, Reason, Target};
use crate::ui::window::Workbench;
use crate::workspace::{Download, Home};

pub(super) enum Line<'a> {
    /// With the kind of file that its button adds.
    Heading(String, Option<Kind>),
    Group(Group<'a>),
    File(&'a FileId, Kind),
    /// A document that is referred to, and is not one of the workspace's own.
    Outside(FileId, &'static str),
}

/// What some instances have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group<'a> {
    JudgedBy(&'a Target),
    TriedAgainst(&'a Target),
    Unpaired,
    /// Their schemas are still being looked for.
    Unknown,
}

impl Line<'_> {
    pub(super) fn file(&self) -> Option<&FileId> {
        match self {
            Self::Heading(..) | Self::Group(_) => None,
            Self::File(id, _) => Some(id),
            Self::Outside(id, _) => Some(id),
        }
    }
}

impl Workbench {
    pub(super) fn lines(&self) -> Vec<Line<'_>> {
        let mut lines = vec![Line::Heading("SCHEMAS".to_owned(), Some(Kind::Schema))];
        lines.extend(
            self.listed(Kind::Schema)
                .map(|id| Line::File(id, Kind::Schema)),
        );

        lines.push(Line::Heading("INSTANCES".to_owned(), Some(Kind::Instance)));
        let mut groups = BTreeMap::<Group<'_>, Vec<&FileId>>::new();
        for id in self.listed(Kind::Instance) {
            groups.entry(self.group_of(id)).or_default().push(id);
        }
        for (group, files) in groups {
            if group != Group::Unknown {
                lines.push(Line::Group(group));
            }
            lines.extend(files.into_iter().map(|id| Line::File(id, Kind::Instance)));
        }

        let heading = match self.tasks.report.tests.current() {
            Some(tests) if tests.count > 0 => {
                format!("TESTS · {} OF {} PASS", tests.passed, tests.count)
            }
            _ => "TESTS".to_owned(),
        };
        let files = |kind| self.listed(kind).map(|id| Line::File(id, kind)).collect();
        for (heading, section) in [
            (heading, files(Kind::Tests)),
            ("SCRIPTS".to_owned(), files(Kind::Script)),
            ("REFERENCED".to_owned(), self.outside()),
        ] {
            if !section.is_empty() {
                lines.push(Line::Heading(heading, None));
                lines.extend(section);
            }
        }
        lines
    }

    pub(super) fn group_of(&self, instance: &FileId) -> Group<'_> {
        let Some(pairings) = self.tasks.report.pairings().get(instance) else {
            return Group::Unknown;
        };
        match &pairings.in_window {
            Some(pairing) if pairing.reason == Reason::Guess => {
                Group::TriedAgainst(&pairing.schema)
            }
            Some(pairing) => Group::JudgedBy(&pairing.schema),
            None => Group::Unpaired,
        }
    }

    /// The files of a kind that the filter lets through.
    fn listed(&self, kind: Kind) -> impl Iterator<Item = &FileId> {
        let filter = self.file_list.filter.to_lowercase();
        let passes = move |id: &FileId| {
            let path = id.path().unwrap_or_default();
            let shown = self.workspace.shown_path(&path).to_lowercase();
            filter.split_whitespace().all(|word| shown.contains(word))
        };
        let files = self.workspace.files.iter();
        let of_kind = files.filter(move |(_, file)| file.kind == kind && file.home != Home::Remote);
        of_kind
            .map(|(id, _)| id)
            .filter(move |id| self.file_list.filter.is_empty() || passes(id))
    }

    fn outside(&self) -> Vec<Line<'_>> {
        let (workspace, report) = (&self.workspace, &self.tasks.report);
        let mut lines = Vec::new();
        for (id, source) in report.sources() {
            if workspace
                .files
                .get(&id)
                .is_some_and(|file| file.home != Home::Remote)
            {
                continue;
            }
            let note = match source.origin() {
                Origin::Cached | Origin::Fetched => "cached",
                Origin::Mapped => "mapped",
                Origin::BuiltIn => origin_in_words(Origin::BuiltIn),
                _ => "on disk",
            };
            lines.push(Line::Outside(id, note));
        }
        for id in &report.missing {
            let note = match workspace.remote.states.get(id) {
                Some(Download::Forbidden(_)) => "not allowed",
                Some(Download::Failed(_)) => "failed",
                _ if workspace.settings.offline => "offline",
                _ => "fetching",
            };
            lines.push(Line::Outside(id.clone(), note));
        }
        lines
    }
}
