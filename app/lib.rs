//! Schemascope as a library: the window and the command line, on an engine of your own.
//!
//! ```no_run
//! let engine = schemascope::engine::Engine::new();
//! // Add keywords, formats or retrievers here.
//! schemascope::run(engine);
//! ```

mod cli;
mod files;
mod project;
mod testing;
mod window;

pub use cli::run;
pub use schemascope_engine as engine;
