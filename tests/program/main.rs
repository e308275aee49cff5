//! The program from outside: its command line, its window through egui_kittest, and the real window
//! under Xvfb.

mod cases;
mod changes;
mod command_line;
mod damage;
mod descriptions;
mod inputs;
mod layers;
mod lessons;
mod projects;
mod promises;
mod proofs;
mod properties;
#[cfg(target_os = "linux")]
mod real_window;
mod repair;
mod reports;
mod scratch;
mod scripts;
mod window;
#[cfg(windows)]
mod windows;
mod workspaces;

use self::scratch::Scratch;

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
