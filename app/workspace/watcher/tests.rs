//! The workspace follows the disk, or says that it cannot.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, SystemTime};

use notify::event::Flag;
use schemascope_engine::Engine;

use super::{Signal, System, Watcher};
use crate::analysis::{Verdict, survey};
use crate::project::FileId;
use crate::workspace::{Notice, Workspace};

struct Fixture {
    /// It goes first, since a folder that is watched may not be removable.
    workspace: Workspace,
    scratch: tempfile::TempDir,
}

impl Fixture {
    fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let workspace = Workspace::for_test(&scratch.path().join("home"), Engine::new());
        let fixture = Self { workspace, scratch };
        fixture.write_project("open");
        fixture
    }

    /// It is dated back, so that nothing is read again merely for being new.
    fn write_project(&self, folder: &str) {
        self.write(&format!("{folder}/n.schema.json"), r#"{"maximum": 5}"#);
        self.write(&format!("{folder}/deep/n/a.json"), "1");
        self.write(&format!("{folder}/deep/n/b.json"), "1");
        #[cfg(unix)]
        for inner in ["", "deep", "deep/n"] {
            date_back(&fs::File::open(self.path(folder).join(inner)).unwrap());
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Every file gets one time, so that only the watcher can tell that a text of the same length
    /// has changed.
    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
        date_back(
            &fs::File::options()
                .write(true)
                .open(self.path(name))
                .unwrap(),
        );
    }

    fn open(&mut self) {
        self.workspace.open_and_wait(&self.path("open"));
        self.wait_for("open/deep/n/b.json", Some(Verdict::Valid));
    }

    /// Changes a file until that is noticed, since nothing says when a watch is in place.
    fn prove_watched(&mut self, name: &str) {
        for (text, verdict) in [("9", Verdict::Invalid), ("1", Verdict::Valid)] {
            let (path, file) = (self.path(name), FileId::of(&self.path(name)));
            self.workspace.wait_until(name, |workspace| {
                if verdict_on(workspace, &file) == Some(verdict) {
                    return true;
                }
                fs::write(&path, text).unwrap();
                date_back(&fs::File::options().write(true).open(&path).unwrap());
                std::thread::sleep(Duration::from_millis(100));
                false
            });
        }
    }

    #[track_caller]
    fn wait_for(&mut self, name: &str, verdict: Option<Verdict>) {
        let file = FileId::of(&self.path(name));
        self.workspace
            .wait_until(name, |workspace| verdict_on(workspace, &file) == verdict);
    }

    /// Returns the way to send events as the system would.
    fn use_system(&mut self, system: notify::Result<Silent>) -> mpsc::Sender<Signal> {
        self.workspace.watcher = Watcher::on(self.workspace.background.mailbox(), |_| system);
        self.workspace.watcher.signals.clone()
    }
}

fn date_back(file: &fs::File) {
    file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30))
        .unwrap();
}

fn verdict_on(workspace: &Workspace, file: &FileId) -> Option<Verdict> {
    let snapshot = workspace.snapshot(Default::default());
    survey::take(&snapshot).verdicts.get(file).copied()
}

/// Reports no change, and refuses folders with this name.
struct Silent(&'static str);

impl System for Silent {
    fn watch(&mut self, folder: &Path, _: notify::RecursiveMode) -> notify::Result<()> {
        if folder.ends_with(self.0) {
            return Err(notify::Error::new(notify::ErrorKind::MaxFilesWatch));
        }
        Ok(())
    }

    fn unwatch(&mut self, _: &Path) {}
}

#[test]
fn after_lost_events_everything_is_read_again() {
    let rescan = notify::Event::new(notify::EventKind::Other).set_flag(Flag::Rescan);
    for event in [Ok(rescan), Err(notify::Error::generic("the queue broke"))] {
        let mut fixture = Fixture::new();
        let events = fixture.use_system(Ok(Silent("nothing")));
        fixture.open();
        for name in ["a", "b", "c"] {
            fixture.write(&format!("open/deep/n/{name}.json"), "9");
        }
        events.send(Signal::Event(event)).unwrap();
        // One is open, one closed, and one new.
        for name in ["a", "b", "c"] {
            fixture.wait_for(&format!("open/deep/n/{name}.json"), Some(Verdict::Invalid));
        }
    }
}

#[test]
fn a_folder_that_is_replaced_is_watched_again() {
    for (old, new) in [("open", "new"), ("open/deep", "new/deep")] {
        let mut fixture = Fixture::new();
        fixture.open();
        fixture.prove_watched("open/deep/n/b.json");
        fixture.write_project("new");
        fixture.write("new/deep/n/c.json", "9");
        fs::rename(fixture.path(old), fixture.path("gone")).unwrap();
        fs::rename(fixture.path(new), fixture.path(old)).unwrap();
        fixture.wait_for("open/deep/n/c.json", Some(Verdict::Invalid));
        fixture.prove_watched("open/deep/n/b.json");
    }
}

#[test]
fn a_folder_that_is_removed_is_noticed_when_it_comes_back() {
    let mut fixture = Fixture::new();
    fixture.open();
    fixture.prove_watched("open/deep/n/b.json");
    fs::remove_dir_all(fixture.path("open")).unwrap();
    fixture.wait_for("open/deep/n/b.json", None);
    fixture.write_project("open");
    fixture.wait_for("open/deep/n/b.json", Some(Verdict::Valid));
    fixture.prove_watched("open/deep/n/b.json");
}

#[test]
fn a_new_folder_may_have_a_dot_in_its_name() {
    let mut fixture = Fixture::new();
    fixture.open();
    fixture.prove_watched("open/deep/n/b.json");
    fixture.write("open/v1.2/n/a.json", "9");
    fixture.wait_for("open/v1.2/n/a.json", Some(Verdict::Invalid));
    fixture.prove_watched("open/v1.2/n/a.json");
}

#[test]
fn what_cannot_be_watched_is_said() {
    for (system, said) in [
        (Ok(Silent("open")), "open cannot be watched"),
        (
            Err(notify::Error::generic("too many open files")),
            "too many open files",
        ),
    ] {
        let mut fixture = Fixture::new();
        fixture.use_system(system);
        fixture.open();
        fixture
            .workspace
            .wait_until("the fault", |it| it.watch_fault.is_some());
        let notices = &fixture.workspace.notices;
        assert!(
            matches!(&notices[..], [Notice::Failure(text)] if text.contains(said)),
            "{notices:?}"
        );

        fixture.write("open/deep/n/b.json", "9");
        fixture.workspace.read_afresh();
        fixture.wait_for("open/deep/n/b.json", Some(Verdict::Invalid));
    }
}
