//! The console that Windows makes for a program that is not started from one.
//!
//! This is a console program, so that a shell waits for a subcommand and sees its exit code.

use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

/// Closes the console unless a shell shares it. Returns whether one is left to print on.
pub(super) fn close_unless_shared() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the length is that of the list.
    let count = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) };
    if count == 1 {
        // SAFETY: the standard library treats a stream whose handle is gone as closed.
        unsafe { FreeConsole() };
    }
    count > 1
}
