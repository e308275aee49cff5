//! A value's file and JSON Pointer, which stay the same while the text around it is edited.

use schemascope_engine::{Value, uri};

use crate::project::{FileId, Target};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location {
    pub(crate) file: FileId,
    pub(crate) pointer: String,
}

impl Location {
    pub(crate) fn new(file: &FileId, pointer: impl Into<String>) -> Self {
        Self {
            file: file.clone(),
            pointer: pointer.into(),
        }
    }

    pub(crate) fn of(file: &FileId, value: Value<'_>) -> Self {
        Self::new(file, value.pointer())
    }

    pub(crate) fn child(&self, name: &str) -> Self {
        let escaped = name.replace('~', "~0").replace('/', "~1");
        Self::new(&self.file, format!("{}/{escaped}", self.pointer))
    }

    pub(super) fn parent(&self) -> Self {
        let (pointer, _) = self.pointer.rsplit_once('/').unwrap_or_default();
        Self::new(&self.file, pointer)
    }

    /// The last segment, which is empty for a whole file.
    pub(crate) fn name(&self) -> String {
        let (_, last) = self.pointer.rsplit_once('/').unwrap_or_default();
        last.replace("~1", "/").replace("~0", "~")
    }

    /// The pointer from an outer value to this one, if this is inside it or the same.
    pub(super) fn below(&self, outer: &Self) -> Option<&str> {
        let rest = self.pointer.strip_prefix(&outer.pointer)?;
        let is_inside = self.file == outer.file && (rest.is_empty() || rest.starts_with('/'));
        is_inside.then_some(rest)
    }

    pub(super) fn is_within(&self, outer: &Self) -> bool {
        self.below(outer).is_some()
    }

    /// Where it is once a value has moved.
    pub(crate) fn after_move(&self, from: &Self, to: &Self) -> Self {
        match self.below(from) {
            Some(rest) => Self::new(&to.file, format!("{}{rest}", to.pointer)),
            None => self.clone(),
        }
    }

    /// Whether it is a named entry of `$defs`, `definitions` or OpenAPI's components.
    pub(super) fn is_definition(&self) -> bool {
        let container = self.parent();
        let is_a_property = container.parent().name() == "properties";
        matches!(&*container.name(), "$defs" | "definitions") && !is_a_property
            || container.parent().pointer == "/components"
    }

    pub(crate) fn target(&self) -> Target {
        Target::of_uri(&uri::with_fragment(self.file.uri(), &self.pointer))
    }
}
