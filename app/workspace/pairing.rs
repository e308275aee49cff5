//! The user's say in which schema judges which instance.

use std::collections::BTreeMap;

use schemascope_engine::{Direction, uri};

use super::opening::instance_for;
use super::{Home, Notice, Side, Workspace};
use crate::analysis::survey::Pairings;
use crate::project::{CONFIG_FILE, FileId, Kind, Reason, Target};

impl Workspace {
    /// Puts a schema on show, and has it judge the instance in front and the files that were tried
    /// with the one before.
    pub(crate) fn choose_entry(&mut self, schema: Target, pairings: &BTreeMap<FileId, Pairings>) {
        for target in self.chosen.values_mut().chain(&mut self.likeliest) {
            if Some(&*target) == self.entry.as_ref() {
                *target = schema.clone();
            }
        }
        if let Some(instance) = self.instance.clone() {
            let in_project = pairings
                .get(&instance)
                .and_then(|it| it.in_project.as_ref());
            if in_project.is_some_and(|own| own.schema == schema)
                && self.files[&instance].home == Home::Folder
            {
                self.chosen.remove(&instance);
            } else {
                self.chosen.insert(instance.clone(), schema.clone());
            }
            // A test case would bring its own schema back.
            self.activate(&instance);
        }
        self.show_entry(schema);
    }

    /// Puts a schema on show with one of its own instances. A file from outside the folder has no
    /// other schema, and so stays in front.
    pub(crate) fn show_schema(&mut self, schema: Target, pairings: &BTreeMap<FileId, Pairings>) {
        let pairing = self
            .instance
            .as_ref()
            .and_then(|it| pairings.get(it)?.in_window.as_ref());
        let is_outside = self
            .instance
            .as_ref()
            .and_then(|it| self.files.get(it))
            .is_some_and(|file| file.home != Home::Folder);
        match pairing {
            Some(own) if own.schema.file == schema.file => self.show_entry(own.schema.clone()),
            Some(own) if is_outside && own.reason == Reason::Chosen => {
                self.choose_entry(schema, pairings)
            }
            Some(own) if own.reason == Reason::OnShow => self.show_entry(schema),
            _ => {
                let judged = pairings
                    .iter()
                    .filter_map(|(file, it)| Some((file, &it.in_window.as_ref()?.schema)));
                let own = instance_for(&schema, judged);
                // With no instance of its own, an unpaired one stays, to be offered this schema.
                if own.is_some() || pairing.is_some() {
                    self.instance = None;
                    self.tabs[Side::Instance as usize].active = None;
                }
                self.show_entry(schema);
                if let Some(own) = own {
                    self.show(&own, None);
                }
            }
        }
        if self.test_file_caret().is_some() {
            self.tabs[Side::Instance as usize].active = self.instance.clone();
        }
    }

    /// Pairs a file with a schema, or with none takes such a choice back. It goes into the
    /// workspace file if that can say it, so that CI agrees.
    pub(crate) fn pair(
        &mut self,
        file: &FileId,
        schema: Option<Target>,
        pairings: &BTreeMap<FileId, Pairings>,
    ) {
        self.chosen.remove(file);
        self.touch();
        let in_project = pairings.get(file).and_then(|it| it.in_project.as_ref());
        let names_its_own = in_project.is_some_and(|it| it.reason == Reason::OwnWord);
        let config_file = self.contents[0].config_file();
        let is_saved = |id: &FileId| {
            self.files
                .get(id)
                .is_none_or(|it| it.home != Home::Untitled)
        };

        let can_store = self.is_in_own_project(file)
            && !names_its_own
            && schema.as_ref().is_none_or(|it| is_saved(&it.file));
        if can_store && let Some(path) = uri::relative(config_file.uri(), file.uri()) {
            let written = schema.map(|schema| schema.written_in(&config_file));
            let mut config = self.config().clone();
            config.pair(uri::decode(&path).trim_start_matches("./"), written);
            if config != *self.config() {
                self.change_config(|stored| *stored = config);
            }
        } else if let Some(schema) = schema {
            self.chosen.insert(file.clone(), schema);
            if names_its_own {
                let message = format!(
                    "{} names its own schema, which counts for more than {CONFIG_FILE}. Your \
                     choice holds in this window only.",
                    file.name()
                );
                self.notices.push(Notice::Information(message));
            }
        }
    }

    /// Whether the open folder's workspace file can speak for it.
    fn is_in_own_project(&self, file: &FileId) -> bool {
        self.files
            .get(file)
            .is_some_and(|it| it.home == Home::Folder)
            && !self.is_in_inner_project(file)
    }

    /// A schema that had no file could be chosen only in this window. Now CI can agree.
    pub(super) fn store_pairs_with(&mut self, schema: &FileId) {
        if !self.is_in_own_project(schema) {
            return;
        }
        let (mut config, config_file) = (self.config().clone(), self.contents[0].config_file());
        let mut stored = Vec::new();
        for (file, chosen) in &self.chosen {
            if chosen.file == *schema
                && self.is_in_own_project(file)
                && let Some(path) = uri::relative(config_file.uri(), file.uri())
            {
                let written = chosen.written_in(&config_file);
                config.pair(uri::decode(&path).trim_start_matches("./"), Some(written));
                stored.push(file.clone());
            }
        }
        if !stored.is_empty() {
            self.chosen.retain(|file, _| !stored.contains(file));
            self.change_config(|old| *old = config);
        }
    }

    /// Makes a schema that of every file which nothing else pairs, here and in CI.
    pub(crate) fn pair_the_rest(&mut self, schema: &Target) {
        let written = schema.written_in(&self.contents[0].config_file());
        self.change_config(|config| config.entry = Some(written));
    }

    /// It holds in this window, for the schemas that are not named by an operation.
    pub(crate) fn set_direction(&mut self, direction: Option<Direction>) {
        self.overrides.direction = direction;
        self.touch();
        if let Some(body) = self.entry.as_ref().and_then(Target::body)
            && Some(body.direction()) != direction
        {
            let message = format!(
                "{body} stays a {}. The choice holds for other schemas.",
                body.direction().name()
            );
            self.notices.push(Notice::Information(message));
        }
    }

    /// Opens a schema, and puts it on show.
    pub(crate) fn show_entry(&mut self, entry: Target) {
        self.show(&entry.file, Some(Kind::Schema));
        self.set_entry(entry);
    }
}
