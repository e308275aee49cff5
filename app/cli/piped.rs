//! A schema that comes from standard input, or from a shell's `<(command)`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use schemascope_engine::document::{Encoding, MAX_SIZE, Syntax};
use schemascope_engine::{Diagnostic, Document};

use crate::files;
use crate::project::{FileId, Text};
use crate::text::Language;

pub(super) const STANDARD_INPUT: &str = "<stdin>";

pub(super) fn is_standard_input(argument: &Path) -> bool {
    argument == Path::new("-") || argument == Path::new("/dev/stdin")
}

/// A pipe that the user asked for. Opening any other might wait for ever.
pub(super) fn is_inherited(argument: &Path) -> bool {
    cfg!(unix) && (argument.starts_with("/dev/fd") || argument.starts_with("/proc/self/fd"))
}

/// The name that a piped schema gets. It is in the current folder, where its references then start.
pub(super) fn name_of(argument: &Path) -> Option<FileId> {
    let name = if is_standard_input(argument) {
        STANDARD_INPUT.to_owned()
    } else if is_inherited(argument) {
        format!("<pipe {}>", argument.file_name()?.display())
    } else {
        return None;
    };
    Some(FileId::of(Path::new(&name)))
}

/// It is JSON unless it looks like YAML.
pub(super) fn read(argument: &Path, name: &FileId) -> Result<Text, Diagnostic> {
    let mut bytes = Vec::new();
    let limit = MAX_SIZE as u64 + 1;
    let read = if is_standard_input(argument) {
        io::stdin().take(limit).read_to_end(&mut bytes)
    } else {
        File::open(argument).and_then(|pipe| pipe.take(limit).read_to_end(&mut bytes))
    };
    read.map_err(|error| files::unreadable(argument, &error))?;
    let encoding = Encoding::detect(&bytes);
    let text = files::decode(name.uri(), bytes, encoding)?;
    let language = match Document::parse_json(text.as_str()) {
        Err(error) if error.likely_syntax == Some(Syntax::Yaml) => Language::Yaml,
        _ => Language::Json,
    };
    Ok(Text::new(&text, language))
}
