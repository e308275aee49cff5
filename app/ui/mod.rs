//! Everything that names egui, and the background tasks that feed it.

pub(crate) mod commands;
pub(crate) mod editor;
mod panels;
mod theme;
pub(crate) mod widgets;
mod window;

pub(crate) use window::open;
pub use window::{Launch, Workbench};
