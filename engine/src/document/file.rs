//! Reading a document's bytes from a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::MAX_SIZE;

/// Reads a regular file of at most [`MAX_SIZE`] bytes. A device or a pipe is refused before it is
/// opened.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        let what = if metadata.is_dir() {
            "a folder"
        } else {
            "a device, a pipe or a socket"
        };
        return Err(io::Error::new(
            io::ErrorKind::InvalidInput,
            format!("it is {what}, not a regular file"),
        ));
    }
    let mut bytes = Vec::new();
    if metadata.len() <= MAX_SIZE as u64 {
        bytes.reserve_exact(metadata.len() as usize);
        File::open(path)?
            .take(MAX_SIZE as u64 + 1)
            .read_to_end(&mut bytes)?;
    }
    if metadata.len().max(bytes.len() as u64) > MAX_SIZE as u64 {
        let message = format!("it is larger than the limit of {} MiB", MAX_SIZE >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    Ok(bytes)
}
