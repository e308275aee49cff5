//! The real program on a real X server, driven by xdotool.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::Scratch;

/// Kills with SIGKILL when it is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Screen {
    display: String,
    _server: Running,
}

#[track_caller]
fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(
            started.elapsed() < Duration::from_secs(60),
            "gave up waiting for {what}"
        );
        std::thread::sleep(Duration::from_millis(50));
    }
}

impl Screen {
    fn start() -> Self {
        let arguments = ["-displayfd", "1", "-noreset", "-screen", "0", "1440x900x24"];
        let mut server = Running(
            Command::new("Xvfb")
                .args(arguments)
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("Xvfb is installed"),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Self {
            display: format!(":{number}"),
            _server: server,
        }
    }

    fn xdotool(&self, arguments: &[&str]) -> String {
        String::from_utf8(
            Command::new("xdotool")
                .args(arguments)
                .env("DISPLAY", &self.display)
                .output()
                .expect("xdotool is installed")
                .stdout,
        )
        .unwrap()
    }

    fn launch(&self, scratch: &Scratch, arguments: &[&str]) -> Running {
        Running(
            scratch
                .command()
                .args(arguments)
                .env("DISPLAY", &self.display)
                .spawn()
                .unwrap(),
        )
    }

    /// Waits for a window with this title, and gives it the keyboard.
    #[track_caller]
    fn window(&self, title: &str) {
        let found = || {
            self.xdotool(&[
                "search",
                "--onlyvisible",
                "--name",
                &format!("^{title} - Schemascope$"),
            ])
            .lines()
            .next()
            .map(str::to_owned)
        };
        self.xdotool(&["windowfocus", "--sync", &eventually(title, found)]);
        std::thread::sleep(Duration::from_millis(300));
    }

    fn keys(&self, keys: &str) {
        self.xdotool(
            &[
                &["key", "--delay", "120"][..],
                &keys.split(' ').collect::<Vec<_>>(),
            ]
            .concat(),
        );
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool; .ci/run installs them and runs this"]
fn typing_and_saving_elsewhere_change_the_title() {
    let (screen, scratch) = (
        Screen::start(),
        Scratch::with(&[("s.json", r#"{"minimum": 10}"#), ("i.json", "5")]),
    );
    let _program = screen.launch(&scratch, &["s.json", "i.json"]);
    screen.window("i.json: invalid");
    screen.keys("ctrl+2 End 0");
    screen.window("i.json: valid");
    screen.keys("ctrl+s");
    eventually("the save", || {
        (scratch.read("i.json") == "50").then_some(())
    });
    scratch.replace_by_rename("s.json", "{");
    screen.window("i.json: error");
}

#[test]
#[ignore = "needs Xvfb and xdotool; .ci/run installs them and runs this"]
fn unsaved_work_of_two_windows_survives_kill_9() {
    let (screen, scratch) = (
        Screen::start(),
        Scratch::with(&[
            ("s.json", r#"{"minimum": 10}"#),
            ("a.json", "1"),
            ("b.json", "2"),
        ]),
    );
    let kept = |text: &str| {
        let files = scratch
            .home()
            .join("data/recovery")
            .read_dir()
            .into_iter()
            .flatten()
            .flatten();
        files
            .filter_map(|file| std::fs::read_to_string(file.path()).ok())
            .any(|content| content.contains(text))
            .then_some(())
    };
    let mut programs = Vec::new();
    for (name, typed) in [("a.json", "17"), ("b.json", "27")] {
        programs.push(screen.launch(&scratch, &["s.json", name]));
        screen.window(&format!("{name}: invalid"));
        screen.keys("ctrl+2 End 7");
        eventually("the recovery file", || {
            kept(&format!("\"text\":\"{typed}\""))
        });
    }
    screen.keys("ctrl+n ctrl+a 3 3");
    eventually("the untitled buffer", || kept("\"text\":\"33\""));
    drop(programs);
    assert_eq!(
        (scratch.read("a.json"), scratch.read("b.json")),
        ("1".into(), "2".into())
    );

    let _restarted = screen.launch(&scratch, &["s.json", "a.json"]);
    screen.window("a.json: valid");
    screen.keys("ctrl+Tab ctrl+Tab");
    screen.window("untitled.json: valid");
    screen.keys("ctrl+Tab ctrl+s ctrl+Tab ctrl+s");
    eventually("both saves", || {
        (scratch.read("a.json") == "17" && scratch.read("b.json") == "27").then_some(())
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool; .ci/run installs them and runs this"]
fn flags_win_over_the_workspace_file_and_are_not_stored() {
    let project = r#"{"version": 1, "formatAssertion": "off"}"#;
    let files = [
        ("schemascope.json", project),
        ("s.json", r#"{"format": "email"}"#),
        ("i.json", r#""x""#),
    ];
    let (screen, scratch) = (Screen::start(), Scratch::with(&files));
    let _program = screen.launch(
        &scratch,
        &["s.json", "i.json", "--format-assertion", "on", "--offline"],
    );
    screen.window("i.json: invalid");
    let settings = eventually("the settings", || {
        std::fs::read_to_string(scratch.home().join("config/settings.json")).ok()
    });
    crate::assert_holds(&settings, r#""offline": false"#);
    assert_eq!(scratch.read("schemascope.json"), project);
}
