//! Downloads on disk: one file for each URI, holding a line of JSON and then the body.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::body;
use crate::document::Strictness;
use crate::retrieve::media_type::{ContentType, Parser, built_in_syntax, is_page};
use crate::uri;

const VERSION: u32 = 1;

/// Times are seconds since 1970.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Download {
    pub(super) final_uri: String,
    pub(super) media_type: Option<String>,
    pub(super) etag: Option<String>,
    pub(super) last_modified: Option<String>,
    /// The seconds for which an answer about it is fresh.
    #[serde(default)]
    pub(super) lifetime: u64,
    #[serde(default)]
    pub(super) fresh_until: u64,
    /// When the server wants to be asked again, after a `Retry-After`.
    #[serde(default)]
    pub(super) retry_at: u64,
    #[serde(default)]
    pub(super) must_revalidate: bool,
    #[serde(skip)]
    pub(super) no_store: bool,
    #[serde(skip)]
    pub(super) body: Vec<u8>,
}

impl Download {
    fn content_type(&self) -> ContentType<'_> {
        ContentType(self.media_type.as_deref().unwrap_or_default())
    }

    pub(super) fn is_page(&self) -> bool {
        is_page(&self.content_type().essence(), &self.body)
    }

    /// Whether a built-in syntax reads it as a document, where YAML would read any word as a
    /// string.
    pub(super) fn parses(&self) -> bool {
        let content_type = self.content_type();
        let parser = Parser::BuiltIn(built_in_syntax(&content_type.essence(), &self.final_uri));
        let parsed = parser.parse(
            &self.final_uri,
            self.body.clone(),
            content_type.parameter("charset"),
            Strictness::Lenient,
        );
        let starts_as_markup = self.body.trim_ascii_start().starts_with(b"<");
        !starts_as_markup
            && parsed.is_ok_and(|it| it.root().can_be_schema() || it.root().is_array())
    }
}

#[derive(Clone)]
pub(super) struct Cache {
    folder: PathBuf,
    /// What servers have asked not to be stored. It serves offline requests while the program runs.
    unstored: Arc<Mutex<HashMap<String, Download>>>,
}

impl Cache {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            unstored: Arc::default(),
        }
    }

    fn unstored(&self) -> MutexGuard<'_, HashMap<String, Download>> {
        self.unstored.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn path(&self, address: &str) -> PathBuf {
        let name = Uuid::new_v5(&Uuid::NAMESPACE_URL, address.as_bytes());
        self.folder.join(format!("v{VERSION}-{name}"))
    }

    /// An entry that is named by a URI with its login is stored again without that.
    pub(super) fn load(&self, address: &str) -> Option<Download> {
        let bare = uri::without_login(address);
        if bare != address
            && let Some(mut download) = self.read(address)
        {
            download.final_uri = uri::without_login(&download.final_uri);
            self.store(&bare, &download);
            _ = std::fs::remove_file(self.path(address));
            return Some(download);
        }
        let unstored = self.unstored().get(&bare).cloned();
        unstored.or_else(|| self.read(&bare))
    }

    /// A damaged entry counts as absent.
    fn read(&self, address: &str) -> Option<Download> {
        let mut header = crate::document::read_file(&self.path(address)).ok()?;
        let stored = header.split_off(memchr::memchr(b'\n', &header)? + 1);
        Some(Download {
            body: body::unzipped(stored).ok()?,
            ..serde_json::from_slice(&header).ok()?
        })
    }

    /// A cache that cannot be written only costs the next download, so failure is not reported.
    pub(super) fn store(&self, address: &str, download: &Download) {
        if download.no_store {
            self.unstored().insert(address.to_owned(), download.clone());
            _ = std::fs::remove_file(self.path(address));
        } else {
            self.unstored().remove(address);
            _ = self.write(address, download);
        }
    }

    fn write(&self, address: &str, download: &Download) -> io::Result<()> {
        std::fs::create_dir_all(&self.folder)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        writeln!(file, "{}", serde_json::to_string(download)?)?;
        file.write_all(&download.body)?;
        file.persist(self.path(address))?;
        Ok(())
    }
}
