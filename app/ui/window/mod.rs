//! The window: its layout, and the loop that ties the workspace, the analysis, the editors and the
//! panels together.

mod actions;
mod answers;
mod availability;
mod breadcrumbs;
mod decorate;
mod deferred;
mod dialogs;
mod editing;
mod editors;
mod file_list;
mod following;
mod input;
mod layout;
mod lesson_form;
mod lesson_note;
mod manual;
mod map_dialog;
mod menus;
mod notices;
mod picker;
mod running;
mod status_bar;
mod top_bar;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use egui::{ThemePreference, Ui, ViewportCommand};
use schemascope_engine::Engine;

use self::dialogs::Dialogs;
use self::picker::Picker;
use crate::analysis::FileSpan;
use crate::files::Homes;
use crate::project::FileId;
use crate::project::{Environment, Overrides};
use crate::ui::commands::{self, Action, Confirmation};
use crate::ui::editor::Editor;
use crate::ui::panels::{CaretFilter, Panels};
use crate::ui::tasks::{Job, Tasks};
use crate::ui::theme;
use crate::workspace::{Settings, Side, ThemeChoice, Wake, Workspace};

const SMALLEST_WINDOW: [f32; 2] = [800.0, 520.0];

/// What a [`Workbench`] starts with.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Launch {
    /// The engine that every panel works through.
    pub engine: Engine,
    /// A schema and then its instances, or a folder. With none, the last session or the example
    /// opens.
    pub paths: Vec<PathBuf>,
    /// A folder for settings, unsaved work and downloads, instead of the user's own.
    pub home: Option<PathBuf>,
    /// Whether to ask for paths in a field of the window, rather than in the system's file dialogs.
    pub typed_paths: bool,
}

/// The whole window, as an [`eframe::App`] or as a part of another egui program.
pub struct Workbench {
    workspace: Workspace,
    tasks: Tasks,
    /// The report that the workspace and the schema editor were last brought in line with.
    followed: following::Followed,
    panels: Panels,
    editors: HashMap<FileId, Editor>,
    decorations: decorate::Cache,
    ways: HashMap<FileId, breadcrumbs::Way>,
    /// What has been asked for. It is applied between frames, so that nothing changes while it is
    /// being drawn.
    actions: Vec<Action>,
    /// Actions that wait for a file to be opened or saved.
    deferred: deferred::Deferred,
    /// The editor that last had the keyboard, which editing commands go to.
    side: Side,
    /// An editor that should take the keyboard as soon as it shows a file.
    wants_focus: Option<Side>,
    focuses_results: bool,
    room: layout::Room,
    file_list: file_list::FileList,
    /// A menu that the keyboard has asked for, by its place in the bar.
    menu_to_open: Option<usize>,
    caret: Option<CaretFilter>,
    /// The places that Back returns to.
    trail: Vec<FileSpan>,
    /// Keys that came in one frame with a shortcut, and wait until it has moved the focus.
    typed_ahead: Vec<egui::Event>,
    /// A question is being answered that leads to a prompt, which is to get what is typed
    /// meanwhile.
    awaits_prompt: bool,
    picker: Option<Picker>,
    map_dialog: Option<map_dialog::MapDialog>,
    confirmation: Option<Confirmation>,
    dialogs: Dialogs,
    /// An export that waits for its part of the report.
    export: Option<(commands::Export, PathBuf)>,
    title: String,
    lesson_note: lesson_note::Note,
    lesson_form: lesson_form::Form,
    manual: Option<manual::Manual>,
}

/// Opens the window, and returns when it is closed.
pub(crate) fn open(
    environment: Environment,
    overrides: Overrides,
    paths: Vec<PathBuf>,
) -> Result<(), String> {
    let size = Settings::peek(&Homes::find()).layout.window_size;
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/schemascope.png"))
        .unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("schemascope")
        .with_icon(icon)
        .with_inner_size(size)
        .with_min_inner_size(SMALLEST_WINDOW);
    let options = eframe::NativeOptions {
        viewport,
        ..eframe::NativeOptions::default()
    };
    let launch = Launch {
        paths,
        ..Launch::default()
    };
    eframe::run_native(
        "Schemascope",
        options,
        Box::new(|creation| {
            let mut workbench =
                Workbench::with_overrides(&creation.egui_ctx, launch, environment, overrides);
            let dialog = rfd::AsyncFileDialog::new()
                .set_title("Schemascope")
                .set_parent(creation);
            workbench.dialogs = Dialogs::System(Box::new(dialog));
            Ok(Box::new(workbench))
        }),
    )
    .map_err(|error| error.to_string())
}

impl Workbench {
    /// Sets the context's fonts and styles, and starts opening the files.
    pub fn new(context: &egui::Context, launch: Launch) -> Self {
        let environment = Environment::new(launch.engine.clone());
        Self::with_overrides(context, launch, environment, Overrides::default())
    }

    fn with_overrides(
        context: &egui::Context,
        launch: Launch,
        environment: Environment,
        overrides: Overrides,
    ) -> Self {
        theme::install(context);
        let waker = context.clone();
        let wake: Wake = Arc::new(move || waker.request_repaint());
        let homes = launch
            .home
            .as_deref()
            .map_or_else(Homes::find, Homes::under);
        let is_offline = environment.engine.options().offline;
        let mut workspace = Workspace::new(homes, environment, overrides, wake.clone());
        if is_offline {
            workspace.go_offline_for_now();
        }
        workspace.start(launch.paths);
        context.options_mut(|options| {
            options.zoom_with_keyboard = false;
            options.zoom_factor = workspace.settings.layout.zoom.clamp(0.5, 3.0);
        });
        Self {
            workspace,
            tasks: Tasks::new(wake),
            followed: following::Followed::default(),
            dialogs: if launch.typed_paths {
                Dialogs::Typed
            } else {
                Dialogs::System(Box::default())
            },
            deferred: deferred::Deferred::new(),
            side: Side::Instance,
            wants_focus: Some(Side::Instance),
            focuses_results: false,
            room: layout::Room::default(),
            file_list: file_list::FileList::default(),
            menu_to_open: None,
            panels: Panels::default(),
            editors: HashMap::new(),
            decorations: decorate::Cache::default(),
            ways: HashMap::new(),
            actions: Vec::new(),
            caret: None,
            trail: Vec::new(),
            typed_ahead: Vec::new(),
            awaits_prompt: false,
            picker: None,
            map_dialog: None,
            confirmation: None,
            export: None,
            title: String::new(),
            lesson_note: Default::default(),
            lesson_form: Default::default(),
            manual: None,
        }
    }

    /// The window's title, such as `order.json: invalid - Schemascope`.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Whether all that was asked for is done, and all that is on show is up to date.
    pub fn is_idle(&self) -> bool {
        let is_current = self.tasks.has_seen(&self.workspace)
            && self.wanted().iter().all(|job| self.tasks.is_current(job));
        is_current
            && self.has_followed_report()
            && !self.tasks.is_busy()
            && !self.workspace.is_busy()
            && self.actions.is_empty()
            && self.typed_ahead.is_empty()
            && self.export.is_none()
    }

    /// Whether the verdict is that of the text as it is now.
    pub fn has_current_verdict(&self) -> bool {
        self.tasks.has_seen(&self.workspace) && self.tasks.is_current(&Job::Verdict)
    }

    /// Draws one frame in all the room that `ui` has.
    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.take_input(&context);
        self.advance(&context);
        self.lay_out(ui);
        self.show_map_dialog(&context);
        self.show_lesson_form(&context);
        self.show_manual(&context);
        self.show_picker(&context);
        self.show_confirmation(&context);
        // Going on at once lets a keystroke's task run while this frame is painted.
        if self.advance(&context) {
            context.request_repaint();
        }
        self.describe_window(&context);
    }

    /// Writes the settings and any unsaved work, and waits until they are on disk.
    pub fn shut_down(&mut self) {
        self.workspace.shut_down();
    }

    fn wanted(&self) -> Vec<Job> {
        let mut wanted = self.panels.wanted(self.caret.as_ref(), &self.workspace);
        if let Some((export, _)) = self.export {
            // A part has one place in the report.
            let job = self.job_for(export);
            wanted.retain(|other| std::mem::discriminant(other) != std::mem::discriminant(&job));
            wanted.insert(1, job);
        }
        wanted
    }

    /// Applies what was asked for and what has come back. Returns whether the screen may be out of
    /// date.
    fn advance(&mut self, context: &egui::Context) -> bool {
        let (generation, revision) = (self.tasks.report.generation, self.workspace.revision());
        let mut waits = vec![self.workspace.poll()];
        self.actions.extend(self.deferred.arrived());
        let mut has_acted = self.take_answers();
        while !self.actions.is_empty() {
            has_acted = true;
            for action in std::mem::take(&mut self.actions) {
                self.apply(context, action);
            }
        }
        self.follow_lesson();
        self.editors
            .retain(|id, _| self.workspace.open(id).is_some());
        if self
            .caret
            .as_ref()
            .is_some_and(|caret| caret.revision != self.workspace.revision())
        {
            self.caret = None;
        }
        let wanted = self.wanted();
        waits.push(self.tasks.update(&self.workspace, &wanted));
        self.follow_report();
        self.note_progress();
        waits.push(self.tasks.is_busy().then_some(theme::PROGRESS_INTERVAL));
        waits.push(self.workspace.poll());
        self.finish_export();
        if let Some(wait) = waits.into_iter().flatten().min() {
            context.request_repaint_after(wait);
        }
        has_acted
            || generation != self.tasks.report.generation
            || revision != self.workspace.revision()
    }

    fn describe_window(&mut self, context: &egui::Context) {
        let (workspace, report) = (&self.workspace, &self.tasks.report);
        let file = workspace
            .instance
            .as_ref()
            .or(workspace.entry.as_ref().map(|it| &it.file));
        let subject = report
            .subject
            .case
            .as_ref()
            .map(ToString::to_string)
            .or(file.map(FileId::name));
        let title = match (subject, report.overall()) {
            (Some(subject), Some(verdict)) => {
                format!("{subject}: {} - Schemascope", verdict.word())
            }
            (Some(subject), None) => format!("{subject} - Schemascope"),
            (None, _) => "Schemascope".to_owned(),
        };
        if self.title != title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        let settings = &mut self.workspace.settings;
        let theme = match settings.theme {
            ThemeChoice::System => ThemePreference::System,
            ThemeChoice::Dark => ThemePreference::Dark,
            ThemeChoice::Light => ThemePreference::Light,
        };
        if context.options(|options| options.theme_preference) != theme {
            context.set_theme(theme);
            context.request_repaint();
        }
        settings.layout.zoom = self.room.own_zoom(context);
        settings.layout.window_size = (context.content_rect().size() * context.zoom_factor())
            .round()
            .into();
        if !context.input(|input| input.pointer.any_down()) && !self.workspace.is_busy() {
            self.workspace.store_settings();
        }
    }
}

impl eframe::App for Workbench {
    /// Runs while the window is hidden too, so that the title follows the files.
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        if context.input(|input| input.viewport().visible() == Some(false)) {
            self.advance(context);
            self.describe_window(context);
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.shut_down();
    }
}
