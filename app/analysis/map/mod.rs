//! A schema as cards and edges.
//!
//! The `atlas` has a card for every object and definition. `unfolding` picks those on show, and
//! `layout` places them.

mod atlas;
mod colouring;
mod layout;
mod svg;
#[cfg(test)]
mod tests;
mod unfolding;
mod words;

use std::collections::BTreeMap;
use std::sync::Arc;

use schemascope_engine::Reach;

use self::atlas::Atlas;
use self::colouring::Colours;
pub(crate) use self::layout::{CARD_WIDTH, HEADER_HEIGHT, Point, ROW_HEIGHT};
use self::unfolding::Unfolding;
use super::{Blocker, FileSpan, Snapshot};
use crate::project::FileId;

/// Names a card or a row, and stays the same while other parts of the schema are edited.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key(Arc<str>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fold {
    Open,
    Closed,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Request {
    pub(crate) colouring: Colouring,
    /// The rows that the user has opened or closed.
    pub(crate) folds: Arc<BTreeMap<Key, Fold>>,
    pub(crate) sought: Sought,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Colouring {
    #[default]
    Value,
    Coverage,
}

/// What must be on show, however deep it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Sought {
    #[default]
    Nothing,
    Caret(FileId, usize),
    /// A part of a name, and which of its matches, around the end.
    Name(String, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Passed,
    Failed,
    NotReached,
    Covered,
    PartlyCovered,
}

pub(crate) struct Map {
    /// The first is the schema's top.
    pub(crate) cards: Vec<Card>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) size: Point,
    /// How many cards the whole schema has.
    pub(crate) card_count: usize,
    /// What the colours stand for.
    pub(crate) caption: String,
    pub(crate) found: Option<MapPart>,
    /// How many names match the one that is sought.
    pub(crate) matches: usize,
    /// The rows that are open for the sake of what was found.
    pub(crate) route: Vec<Key>,
}

/// A card's heading, or one of its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MapPart {
    pub(crate) card: usize,
    pub(crate) row: Option<usize>,
}

pub(crate) struct Card {
    pub(crate) key: Key,
    pub(crate) title: String,
    /// Its file, or where in the file it is.
    pub(crate) origin: String,
    pub(crate) status: Option<Status>,
    pub(crate) source: FileSpan,
    pub(crate) rows: Vec<Row>,
    /// Of its top left corner.
    pub(crate) position: Point,
}

pub(crate) struct Row {
    pub(crate) key: Key,
    pub(crate) label: Label,
    /// Its type and limits.
    pub(crate) words: String,
    pub(crate) status: Option<Status>,
    pub(crate) source: FileSpan,
    /// `None` if it leads nowhere.
    pub(crate) fold: Option<Fold>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Required(String),
    Optional(String),
    /// Our own words, such as "items".
    Phrase(String),
}

impl Label {
    pub(crate) fn name(&self) -> &str {
        let (Self::Required(name) | Self::Optional(name) | Self::Phrase(name)) = self;
        name
    }

    /// With the star of a required property.
    pub(crate) fn shown(&self) -> String {
        match self {
            Self::Required(name) => format!("{name} *"),
            _ => self.name().to_owned(),
        }
    }
}

pub(crate) struct Edge {
    pub(crate) card: usize,
    pub(crate) row: usize,
    pub(crate) to: usize,
    /// When it is taken, or by what.
    pub(crate) label: String,
    /// Whether it leads to a card that the way here has passed.
    pub(crate) is_back: bool,
    pub(crate) is_failing: bool,
    /// Cubic Bézier curves, each starting where the last ends.
    pub(crate) curves: Vec<[Point; 4]>,
}

impl Map {
    pub(crate) fn key_of(&self, spot: MapPart) -> &Key {
        let card = &self.cards[spot.card];
        spot.row.map_or(&card.key, |row| &card.rows[row].key)
    }

    pub(crate) fn spot_of(&self, key: &Key) -> Option<MapPart> {
        for (index, card) in self.cards.iter().enumerate() {
            let row = card.rows.iter().position(|row| row.key == *key);
            if row.is_some() || card.key == *key {
                return Some(MapPart { card: index, row });
            }
        }
        None
    }
}

pub(crate) fn draw(snapshot: &Snapshot, request: &Request) -> Result<Map, Blocker> {
    let schema = snapshot.judge()?.compile(Reach::Definitions)?;
    let atlas = Atlas::new(&schema);
    let colours = match request.colouring {
        Colouring::Value => Colours::of_current_value(snapshot, &schema)?,
        Colouring::Coverage => Colours::of_coverage(snapshot)?,
    };
    let mut map = Unfolding::new(&atlas, &colours, request).into_map(snapshot);
    layout::place(&mut map);
    Ok(map)
}
