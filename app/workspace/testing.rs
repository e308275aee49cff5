//! A workspace with no window around it, for tests.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use schemascope_engine::Engine;

use super::Workspace;
use crate::files::Homes;
use crate::project::{Environment, Overrides};

impl Workspace {
    pub(crate) fn for_test(home: &Path, engine: Engine) -> Self {
        Self::new(
            Homes::under(home),
            Environment::new(engine),
            Overrides::default(),
            Arc::new(|| {}),
        )
    }

    #[track_caller]
    pub(crate) fn wait_until(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        loop {
            self.poll();
            if !self.is_busy() && is_so(self) {
                return;
            }
            assert!(
                started.elapsed() < Duration::from_secs(120),
                "gave up waiting for {what}"
            );
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    pub(crate) fn open_and_wait(&mut self, folder: &Path) {
        self.open_folder(folder.to_owned(), None);
        self.wait_until("the folder to open", |workspace| workspace.folder.is_some());
    }
}
