//! The banner for schemas that are missing from the web.

use egui::Ui;
use schemascope_engine::uri;

use super::View;
use crate::ui::commands::{Action, Command};
use crate::ui::theme::Palette;
use crate::ui::widgets;
use crate::wording::counted;
use crate::workspace::Download;

/// What is being done about the first of them, or what the user can do.
pub(super) fn offer(ui: &mut Ui, view: &mut View<'_>) {
    let (workspace, report) = (view.workspace, view.report);
    let Some(id) = report.missing.first() else {
        return;
    };
    let address = id.uri();
    let is_mapped = workspace
        .config()
        .maps
        .keys()
        .any(|prefix| address.starts_with(prefix));
    let (mut message, button) = match workspace.remote.states.get(id) {
        _ if is_mapped => (
            format!("`{address}` is mapped to a folder that lacks it."),
            None,
        ),
        Some(Download::Forbidden(host)) => (
            format!("`{address}` is on the web. Nothing is fetched until you allow its host."),
            Some((format!("Allow {host}"), Action::AllowHost(host.clone()))),
        ),
        _ if workspace.settings.offline => (
            format!("`{address}` has not been downloaded, and you are offline."),
            Some(("Go online".to_owned(), Command::ToggleOffline.into())),
        ),
        Some(Download::Failed(reason)) => (
            format!("`{address}` could not be fetched: {reason}."),
            Some(("Try again".to_owned(), Command::RefreshRemote.into())),
        ),
        Some(Download::Due(_) | Download::Running) => (
            format!("Fetching from {}…", uri::host(address).unwrap_or_default()),
            None,
        ),
        Some(Download::Done) | None => return,
    };
    let mut colour = Palette::of(ui).accent;
    if report.needed == 0 {
        // Something else is in the way, so it is not known what the verdict will need.
        if !report.faults.is_empty() || report.verdict.value.is_none() {
            return;
        }
        colour = Palette::of(ui).quiet;
        message = match report.missing.len() - 1 {
            0 => format!("`{address}` is missing. The verdict does not depend on it."),
            more => format!(
                "`{address}` and {} are missing. The verdict depends on none of them.",
                counted(more, "other schema")
            ),
        };
    }
    widgets::banner(ui, colour, &message, |ui| {
        if let Some((label, action)) = button
            && ui.button(label).clicked()
        {
            view.actions.push(action);
        }
        if ui.button("Map to a folder…").clicked() {
            view.actions.push(Command::MapFolder.into());
        }
    });
}
