//! Downloads on disk: one file for each URI, holding a line of JSON and then the body.

use std::io::{self, Write};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Download {
    pub(super) final_uri: String,
    pub(super) media_type: Option<String>,
    pub(super) etag: Option<String>,
    #[serde(skip)]
    pub(super) body: Vec<u8>,
}

#[derive(Clone)]
pub(super) struct Cache(pub(super) PathBuf);

impl Cache {
    fn path(&self, uri: &str) -> PathBuf {
        self.0.join(format!(
            "v{VERSION}-{}",
            Uuid::new_v5(&Uuid::NAMESPACE_URL, uri.as_bytes())
        ))
    }

    /// A damaged entry counts as absent.
    pub(super) fn load(&self, uri: &str) -> Option<Download> {
        let mut header = crate::document::read_file(&self.path(uri)).ok()?;
        let body = header.split_off(memchr::memchr(b'\n', &header)? + 1);
        Some(Download {
            body,
            ..serde_json::from_slice(&header).ok()?
        })
    }

    /// A cache that cannot be written only costs the next download, so failure is not reported.
    pub(super) fn store(&self, uri: &str, download: &Download) {
        let write = || -> io::Result<()> {
            std::fs::create_dir_all(&self.0)?;
            let mut file = tempfile::NamedTempFile::new_in(&self.0)?;
            writeln!(file, "{}", serde_json::to_string(download)?)?;
            file.write_all(&download.body)?;
            file.persist(self.path(uri))?;
            Ok(())
        };
        let _ = write();
    }
}
