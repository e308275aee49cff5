//! A record as output units, for any `serde` format.

use std::cell::RefCell;

use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};

use super::annotation::{Annotation, evaluated_names};
use super::{Node, Output, OutputFormat, Paths};

impl Serialize for Output<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(root) = self.root() else {
            return serializer.collect_map([("valid", self.valid)]);
        };
        let mut paths = Paths::plain(root.instance());
        let unit = Unit {
            node: Node::root(root),
            paths: RefCell::new(&mut paths),
            format: self.format,
            place: Place::Top {
                omitted: self.record.omitted(),
            },
        };
        unit.serialize(serializer)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Top { omitted: usize },
    Listed,
}

struct Unit<'p, 'a> {
    node: Node<'a>,
    /// `Serialize` lends no mutable access, and the list has to move them.
    paths: RefCell<&'p mut Paths<'a>>,
    format: OutputFormat,
    place: Place,
}

impl Serialize for Unit<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let uris = self.node.uris();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("valid", &self.node.step.is_valid())?;
        map.serialize_entry("keyword", &uris.keyword.plain)?;
        map.serialize_entry("keywordLocation", self.paths.borrow().keyword())?;
        map.serialize_entry("absoluteKeywordLocation", &uris.location.plain)?;
        map.serialize_entry("instanceLocation", self.paths.borrow().instance())?;
        if let Some(message) = self.node.error() {
            map.serialize_entry("error", &message)?;
        }
        if let Some(annotation) = self.node.annotation() {
            map.serialize_entry("annotation", &annotation)?;
        }
        let may_list = self.format != OutputFormat::Basic || self.place != Place::Listed;
        if may_list && let Some(name) = self.node.list_name(self.format) {
            map.serialize_entry(name, &List(self))?;
        }
        if let Place::Top {
            omitted: omitted @ 1..,
        } = self.place
        {
            map.serialize_entry("omitted", &omitted)?;
        }
        map.end()
    }
}

struct List<'u, 'p, 'a>(&'u Unit<'p, 'a>);

impl Serialize for List<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Unit { node, format, .. } = *self.0;
        let mut paths = self.0.paths.borrow_mut();
        let mut list = serializer.serialize_seq(None)?;
        node.each_listed(format, &mut paths, &mut |node, paths| {
            list.serialize_element(&Unit {
                node,
                paths: RefCell::new(paths),
                format,
                place: Place::Listed,
            })
        })?;
        list.end()
    }
}

impl Serialize for Annotation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Value(keyword) => keyword.value().serialize(serializer),
            Self::Names(step) => serializer.collect_seq(evaluated_names(*step)),
            Self::Other(value) => value.serialize(serializer),
        }
    }
}
