//! A folder of files to run the program in.

use std::io::Write;
use std::path::PathBuf;
use std::process::Stdio;

use serde_json::Value;

/// A folder of files, with a home of its own beside it.
pub struct Scratch(pub tempfile::TempDir);

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(scratch.path("")).unwrap();
        for (name, text) in files.iter() {
            scratch.write(name, text);
        }
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("files").join(name)
    }

    pub fn home(&self) -> PathBuf {
        self.0.path().join("home")
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// As most editors save. Like them it tries again on Windows, which may refuse while the file
    /// is being read.
    pub fn replace_by_rename(&self, name: &str, text: &str) {
        self.write("replacement.tmp", text);
        let rename = || std::fs::rename(self.path("replacement.tmp"), self.path(name));
        let retries = if cfg!(windows) { 10 } else { 0 };
        for _ in 0..retries {
            if rename().is_ok() {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        rename().unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Commits all the files, in a repository that is made if need be.
    pub fn commit(&self) {
        self.commit_in("");
    }

    pub fn commit_in(&self, folder: &str) {
        let identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
        for arguments in [
            &["init"][..],
            &["add", "."],
            &["commit", "--no-gpg-sign", "-m", "Test"],
        ] {
            let mut git = std::process::Command::new("git");
            git.current_dir(self.path(folder))
                .args(identity)
                .args(arguments);
            let output = git.output().unwrap();
            assert!(output.status.success(), "{output:?}");
        }
    }

    pub fn command(&self) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_schemascope"));
        command
            .current_dir(self.path(""))
            .env("SCHEMASCOPE_HOME", self.home())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.run_with(arguments.split(' '), "")
    }

    pub fn run_with<'a>(&self, arguments: impl Iterator<Item = &'a str>, input: &str) -> Ran {
        let mut child = self
            .command()
            .args(arguments)
            .arg("--offline")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran {
            code: output.status.code().expect("it was not killed"),
            out,
            err,
        }
    }
}

/// What a run of the program came to.
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error} in {}", self.out))
    }
}
