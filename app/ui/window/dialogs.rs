//! Asking for paths, and asking before something is lost.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::Id;

use super::Workbench;
use super::picker::Picker;
use crate::analysis::coverage::Extent;
use crate::project::{FileId, course};

use crate::ui::commands::{Action, Confirmation, Export, PathRequest};
use crate::ui::tasks::Job;
use crate::ui::theme::{self, Palette, UNIT};
use crate::ui::widgets;

/// With no desktop portal a dialog answers like Cancel, but sooner than any person could.
const TOO_QUICK: Duration = Duration::from_millis(400);

pub(super) enum Dialogs {
    /// What each starts from. It knows the window that it belongs to, if that is our own.
    System(Box<rfd::AsyncFileDialog>),
    Typed,
}

impl Workbench {
    /// The folder to start in, and for saving the name to propose.
    fn proposal(&self, request: &PathRequest) -> (PathBuf, String) {
        let beside = |id: &FileId| Some(id.path()?.parent()?.to_owned());
        let own = match request {
            PathRequest::SaveAs(id, _) => beside(id),
            PathRequest::MappedFolder | PathRequest::Lesson(..) => self.workspace.folder.clone(),
            _ => None,
        };
        let mut folder = own
            .or_else(|| self.in_front().and_then(beside))
            .or(self.workspace.folder.clone());
        // A lesson's copy is not where anyone looks for their own files.
        if self.workspace.lesson.is_some() && !matches!(request, PathRequest::SaveAs(..)) {
            folder = None;
        }
        let stem = self
            .workspace
            .entry
            .as_ref()
            .map(|entry| entry.file.name())
            .unwrap_or_default();
        let name = match request {
            PathRequest::Files
            | PathRequest::Folder
            | PathRequest::MappedFolder
            | PathRequest::Baseline
            | PathRequest::Course => String::new(),
            PathRequest::Lesson(lesson, None) => format!("{}.lesson.yaml", lesson.name),
            PathRequest::Lesson(_, Some(title)) => format!("{}.course.yaml", course::slug(title)),
            PathRequest::SaveAs(id, _) => {
                match self
                    .workspace
                    .open(id)
                    .map(|open| open.buffer.language())
                    .filter(|&it| it != self.workspace.language_of(id))
                {
                    Some(language) => PathBuf::from(id.name())
                        .with_extension(language.syntax().name())
                        .display()
                        .to_string(),
                    None => id.name(),
                }
            }
            PathRequest::Export(Export::Bundle) => {
                format!("{}.bundle.json", stem.split('.').next().unwrap_or_default())
            }
            PathRequest::Export(Export::Map) => {
                format!("{}.svg", stem.split('.').next().unwrap_or_default())
            }
            PathRequest::Export(Export::Lcov) => "lcov.info".to_owned(),
            PathRequest::Export(Export::CoverageJson) => "coverage.json".to_owned(),
            PathRequest::Export(Export::CoverageHtml) => "coverage.html".to_owned(),
        };
        (
            folder
                .or_else(|| std::env::current_dir().ok())
                .unwrap_or_default(),
            name,
        )
    }

    pub(super) fn ask_for_path(&mut self, request: PathRequest) {
        let Dialogs::System(dialog) = &self.dialogs else {
            return self.ask_for_typed_path(request);
        };
        let (folder, name) = self.proposal(&request);
        let deferred = self.deferred.sender();
        let dialog = dialog.clone().set_directory(folder);
        let ask = move || {
            let started = Instant::now();
            let chosen: Vec<rfd::FileHandle> = pollster::block_on(async {
                match &request {
                    PathRequest::Files => dialog.pick_files().await.unwrap_or_default(),
                    PathRequest::Baseline | PathRequest::Course => {
                        dialog.pick_file().await.into_iter().collect()
                    }
                    PathRequest::Folder | PathRequest::MappedFolder => {
                        dialog.pick_folder().await.into_iter().collect()
                    }
                    _ => dialog
                        .set_file_name(name)
                        .save_file()
                        .await
                        .into_iter()
                        .collect(),
                }
            });
            for file in &chosen {
                deferred.send(request.answered(file.path().to_owned()));
            }
            if chosen.is_empty() && started.elapsed() < TOO_QUICK {
                deferred.send(Action::TypePath(request));
            }
        };
        self.workspace.in_background(ask, |_, ()| {});
    }

    pub(super) fn ask_for_typed_path(&mut self, request: PathRequest) {
        let (folder, name) = self.proposal(&request);
        let title = match request {
            PathRequest::MappedFolder => "Path of the folder",
            PathRequest::Baseline => "Path of the schema to compare with",
            PathRequest::Files | PathRequest::Folder => "Path of a file or a folder to open",
            PathRequest::Course => "Path of the lesson or the course",
            PathRequest::Lesson(_, Some(_)) => "Path of the course, which may be a new one",
            PathRequest::SaveAs(..) | PathRequest::Export(_) | PathRequest::Lesson(..) => {
                "Path to save to"
            }
        };
        let start = folder.join(&name).display().to_string();
        self.picker = Some(Picker::prompt(title, start, move |typed| {
            let typed = typed.trim().trim_matches('"');
            let at_home = typed
                .strip_prefix("~/")
                .zip(std::env::home_dir())
                .map(|(rest, home)| home.join(rest));
            let path = at_home.unwrap_or_else(|| folder.join(typed));
            if name.is_empty() || matches!(request, PathRequest::Lesson(_, Some(_))) {
                request.answered(path)
            } else {
                Action::UnlessPresent(path.clone(), Box::new(request.answered(path)))
            }
        }));
    }

    /// A system dialog asks before a file is replaced; for a typed path this does.
    pub(super) fn unless_present(&mut self, path: PathBuf, action: Action) {
        let deferred = self.deferred.sender();
        let check = move || {
            let question = format!("{} exists. Replace it?", FileId::of(&path).name());
            deferred.send(if path.exists() {
                Action::Confirm(Box::new(Confirmation {
                    question,
                    answers: vec![("Replace", action)],
                }))
            } else {
                action
            })
        };
        self.workspace.in_background(check, |_, ()| {});
    }

    pub(super) fn job_for(&self, export: Export) -> Job {
        match export {
            Export::Bundle => self.panels.bundle_job(),
            Export::Map => self.panels.map_job(),
            _ => self.panels.coverage_job(Extent::Project),
        }
    }

    /// Writes the waiting export once its part of the report is up to date.
    pub(super) fn finish_export(&mut self) {
        let is_ready = self
            .export
            .as_ref()
            .is_some_and(|&(export, _)| self.tasks.is_current(&self.job_for(export)));
        let Some((export, path)) = self.export.take_if(|_| is_ready) else {
            return;
        };
        let report = &self.tasks.report;
        match (
            export,
            report.bundle.current().map(|it| it.text.clone()),
            report.coverage.current().map(|it| it.report.clone()),
        ) {
            (Export::Bundle, Some(text), _) => {
                self.workspace.export(path, move || text.to_string())
            }
            (Export::Map, ..) if let Some(map) = report.map.current().cloned() => {
                self.workspace.export(path, move || map.to_svg())
            }
            (Export::Lcov, _, Some(coverage)) => {
                self.workspace.export(path, move || coverage.to_lcov())
            }
            (Export::CoverageJson, _, Some(coverage)) => self
                .workspace
                .export(path, move || format!("{:#}\n", coverage.to_json())),
            (Export::CoverageHtml, _, Some(coverage)) => {
                self.workspace.export(path, move || coverage.to_html())
            }
            _ => self
                .workspace
                .fail("Nothing was saved, because the schema cannot be used as it is.".to_owned()),
        }
    }

    pub(super) fn show_confirmation(&mut self, context: &egui::Context) {
        let Some(Confirmation { question, answers }) = &self.confirmation else {
            return;
        };
        let modal = egui::Modal::new(Id::unique("confirmation"))
            .frame(egui::Frame::popup(&context.global_style()).inner_margin(UNIT * 2.0))
            .show(context, |ui| {
                ui.set_width(theme::POPUP_WIDTH);
                widgets::prose(ui, question, Palette::of(ui).text);
                ui.add_space(UNIT * 1.5);
                let buttons = |ui: &mut egui::Ui| {
                    answers
                        .iter()
                        .map(|&(label, _)| label)
                        .chain(["Cancel"])
                        .map(|label| ui.button(label))
                        .collect::<Vec<_>>()
                };
                let buttons = ui.horizontal(buttons).inner;
                if !buttons.iter().any(egui::Response::has_focus) {
                    buttons[0].request_focus();
                }
                buttons.iter().position(egui::Response::clicked)
            });
        if modal.should_close() || modal.inner.is_some() {
            self.actions.extend(
                modal
                    .inner
                    .and_then(|index| answers.get(index))
                    .map(|(_, action)| action.clone()),
            );
            self.confirmation = None;
            self.wants_focus = Some(self.side);
            context.request_repaint();
        }
    }
}
