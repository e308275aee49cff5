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
mod scripts;
mod window;
#[cfg(windows)]
mod windows;
mod workspaces;

use std::path::PathBuf;

/// A folder of files, with a home of its own beside it.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(scratch.path("")).unwrap();
        for (name, text) in files.iter() {
            scratch.write(name, text);
        }
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("files").join(name)
    }

    fn home(&self) -> PathBuf {
        self.0.path().join("home")
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// As most editors save.
    fn replace_by_rename(&self, name: &str, text: &str) {
        self.write("replacement.tmp", text);
        std::fs::rename(self.path("replacement.tmp"), self.path(name)).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Commits all the files, in a repository that is made if need be.
    fn commit(&self) {
        let identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
        for arguments in [
            &["init"][..],
            &["add", "."],
            &["commit", "--no-gpg-sign", "-m", "Test"],
        ] {
            let mut git = std::process::Command::new("git");
            git.current_dir(self.path(""))
                .args(identity)
                .args(arguments);
            let output = git.output().unwrap();
            assert!(output.status.success(), "{output:?}");
        }
    }

    fn command(&self) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_schemascope"));
        command
            .current_dir(self.path(""))
            .env("SCHEMASCOPE_HOME", self.home())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
