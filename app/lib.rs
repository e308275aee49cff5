//! Schemascope as a library: the window and the command line, on an engine of your own.
//!
//! ```no_run
//! let engine = schemascope::engine::Engine::new();
//! // Add keywords, formats or retrievers here.
//! schemascope::run(engine);
//! ```

mod analysis;
mod cli;
mod files;
mod project;
mod text;
mod ui;
mod wording;
mod workspace;

pub use cli::run;
pub use schemascope_engine as engine;
pub use ui::{Launch, Workbench};

#[cfg(doctest)]
#[doc = include_str!("../docs/engine.md")]
struct EngineManual;
