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
