//! Opens the workbench on an engine that has one more keyword, which then shows in every panel.
//!
//! `cargo run --release --example custom_keyword`. With a subcommand it is the command line,
//! keyword included.

mod sorted;

use std::process::ExitCode;

use schemascope::{Launch, Workbench};

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let engine = sorted::engine()?;
    if std::env::args_os().len() > 1 {
        return Ok(schemascope::run(engine));
    }
    let mut launch = Launch::default();
    launch.engine = engine;
    launch.paths = vec![concat!(env!("CARGO_MANIFEST_DIR"), "/examples/custom_keyword").into()];
    eframe::run_native(
        "Schemascope",
        Default::default(),
        Box::new(|it| Ok(Box::new(Workbench::new(&it.egui_ctx, launch)))),
    )?;
    Ok(ExitCode::SUCCESS)
}
