//! Everything that names egui, and the background tasks that feed it.

mod commands;
mod editor;
mod panels;
mod report;
mod tasks;
mod theme;
mod widgets;
mod window;

pub(crate) use window::open;
pub use window::{Launch, Workbench};

/// Shows a message in a box of the system's own, where there is neither a window nor a console.
#[cfg(windows)]
pub(crate) fn alert(message: &str) {
    let dialog = rfd::MessageDialog::new().set_title("Schemascope");
    dialog.set_description(message).show();
}
