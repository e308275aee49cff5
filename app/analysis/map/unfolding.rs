//! Which cards and rows are on show.

use std::collections::HashMap;

use schemascope_engine::Subschema;

use super::atlas::{Atlas, Entry, Line};
use super::colouring::Colours;
use super::{Card, Edge, Fold, Key, Label, Map, MapPart, Request, Row, Sought, Status, words};
use crate::analysis::{FileSpan, Snapshot};
use crate::project::FileId;

/// Rows open by themselves until there are so many cards, and down to this depth.
const READABLE_CARDS: usize = 9;
const READABLE_DEPTH: usize = 3;
/// The way to what the current value fails opens until there are so many.
const CARDS_FOR_FAULTS: usize = 24;
/// A longer card shows only some of its rows until it is opened.
const LONG_CARD: usize = 14;
const TELLING_ROWS: usize = 10;

pub(super) struct Unfolding<'a, 's> {
    atlas: &'a Atlas<'s>,
    colours: &'a Colours,
    request: &'a Request,
    /// In the atlas.
    found: Option<MapPart>,
    matches: usize,
    /// The cards and lines of the atlas that lead to it.
    route: Vec<(usize, usize)>,
    /// The atlas's cards that are on show, each with the one that it hangs from.
    shown: Vec<(usize, Option<usize>)>,
    places: HashMap<usize, usize>,
}

impl<'a, 's> Unfolding<'a, 's> {
    pub(super) fn new(atlas: &'a Atlas<'s>, colours: &'a Colours, request: &'a Request) -> Self {
        let (found, matches) = match &request.sought {
            Sought::Nothing => (None, 0),
            Sought::Caret(file, offset) => (at_caret(atlas, file, *offset), 0),
            Sought::Name(text, number) => {
                let all = named(atlas, text);
                (all.get(number % all.len().max(1)).copied(), all.len())
            }
        };
        let last = found.and_then(|spot| atlas.cards[spot.card].reached_by);
        let route =
            std::iter::successors(last, |&(card, _)| atlas.cards[card].reached_by).collect();
        Self {
            atlas,
            colours,
            request,
            found,
            matches,
            route,
            shown: vec![(0, None)],
            places: HashMap::from([(0, 0)]),
        }
    }

    pub(super) fn into_map(mut self, snapshot: &Snapshot) -> Map {
        let mut map = Map {
            cards: Vec::new(),
            edges: Vec::new(),
            size: [0.0; 2],
            card_count: self.atlas.cards.len(),
            caption: self.colours.caption.clone(),
            found: None,
            matches: self.matches,
            route: Vec::new(),
        };
        while map.cards.len() < self.shown.len() {
            self.add_card(&mut map, snapshot);
        }
        for edge in &mut map.edges {
            let is_failed = |status| status == Some(Status::Failed);
            edge.is_failing = is_failed(map.cards[edge.card].rows[edge.row].status)
                && is_failed(map.cards[edge.to].status);
        }
        map
    }

    fn add_card(&mut self, map: &mut Map, snapshot: &Snapshot) {
        let place = map.cards.len();
        let (number, parent) = self.shown[place];
        let entry = &self.atlas.cards[number];
        let schema = entry.parts[0];
        let key = Key(format!(
            "{}#{}",
            schema.source().location(),
            schema.value().pointer()
        )
        .into());
        let rest_key = Key(format!("{} …", key.0).into());
        let is_long = entry.lines.len() > LONG_CARD;
        let is_whole = !is_long || self.request.folds.get(&rest_key) == Some(&Fold::Open);
        let found_here = self.found.filter(|spot| spot.card == number);
        if found_here.is_some() {
            map.found = Some(MapPart {
                card: place,
                row: None,
            });
        }

        let telling = self.telling_lines(entry);
        let mut rows = Vec::new();
        let mut times_met = HashMap::<&str, usize>::new();
        for (index, line) in entry.lines.iter().enumerate() {
            let times = times_met.entry(line.label.name()).or_default();
            *times += 1;
            let mut row = self.row(
                entry,
                line,
                Key(format!("{} {times} {}", key.0, line.label.name()).into()),
                snapshot,
            );
            let is_found = found_here.is_some_and(|spot| spot.row == Some(index));
            let is_on_route = self.route.contains(&(number, index));
            let chosen = self.request.folds.get(&row.key).copied();
            let is_taken = row.status == Some(Status::Failed)
                || line.is_alternative && row.status == Some(Status::Passed);
            let is_telling = telling.contains(&index);
            if !(is_whole || is_telling || is_found || is_on_route || is_taken || chosen.is_some())
            {
                continue;
            }
            if is_found {
                map.found = Some(MapPart {
                    card: place,
                    row: Some(rows.len()),
                });
            }
            if is_on_route {
                map.route.push(row.key.clone());
            }
            if !line.targets.is_empty() {
                let by_itself = || {
                    is_taken && self.shown.len() < CARDS_FOR_FAULTS
                        || self.is_readable(place, line, is_long, row.status)
                };
                let is_open =
                    is_on_route || chosen.map_or_else(by_itself, |fold| fold == Fold::Open);
                let mut targets = if is_open {
                    line.targets.clone()
                } else {
                    Vec::new()
                };
                if chosen.is_none() && !is_on_route && !self.is_small() {
                    targets.retain(|&(target, _)| {
                        self.colours.status(&self.atlas.cards[target].parts[..1])
                            != Some(Status::NotReached)
                    });
                }
                row.fold = Some(if targets.len() == line.targets.len() {
                    Fold::Open
                } else {
                    Fold::Closed
                });
                self.add_edges(map, [place, rows.len()], targets);
            }
            rows.push(row);
        }
        if is_long && (is_whole || rows.len() < entry.lines.len()) {
            let (phrase, fold) = match entry.lines.len() - rows.len() {
                0 => ("fewer".to_owned(), Fold::Open),
                hidden => (format!("{hidden} more"), Fold::Closed),
            };
            let (label, source) = (Label::Phrase(phrase), source_of(schema, snapshot));
            rows.push(Row {
                key: rest_key,
                label,
                words: String::new(),
                status: None,
                source,
                fold: Some(fold),
            });
        }
        let outer = parent.map(|parent| self.atlas.cards[self.shown[parent].0].parts[0]);
        let covered = entry.lines.iter().flat_map(|line| &line.covers);
        map.cards.push(Card {
            key,
            title: words::name_of(schema),
            origin: origin_of(schema, outer),
            status: self
                .colours
                .status(&Vec::from_iter(entry.parts.iter().chain(covered).copied())),
            source: source_of(schema, snapshot),
            rows,
            position: [0.0; 2],
        });
    }

    fn row(&self, entry: &Entry<'_>, line: &Line<'_>, key: Key, snapshot: &Snapshot) -> Row {
        let covers = if line.covers.is_empty() {
            &[line.schema][..]
        } else {
            &line.covers
        };
        let (mut status, mut words) = (self.colours.status(covers), line.words.clone());
        if let Label::Required(name) = &line.label {
            let presence = self.colours.presence(&entry.parts, name);
            if presence == Some(Status::Failed) {
                words = if words.is_empty() {
                    "missing".to_owned()
                } else {
                    format!("{words}, missing")
                };
            }
            // A name that is only required has no schema of its own.
            if presence == Some(Status::Failed) || line.schema.id() == entry.parts[0].id() {
                status = presence;
            }
        }
        Row {
            key,
            label: line.label.clone(),
            words,
            status,
            source: source_of(line.schema, snapshot),
            fold: None,
        }
    }

    /// The few that stand for a long card: those that are reached, and then the first.
    fn telling_lines(&self, entry: &Entry<'_>) -> Vec<usize> {
        let mut lines: Vec<usize> = (0..entry.lines.len()).collect();
        lines.sort_by_cached_key(|&it| {
            self.colours.status(&[entry.lines[it].schema]) == Some(Status::NotReached)
        });
        lines.truncate(TELLING_ROWS);
        lines
    }

    /// The card and those that it hangs from.
    fn lineage(&self, place: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(place), |&place| self.shown[place].1)
    }

    /// Whether all of the schema can be read at once.
    fn is_small(&self) -> bool {
        self.atlas.cards.len() <= READABLE_CARDS
    }

    fn is_readable(
        &self,
        place: usize,
        line: &Line<'_>,
        is_in_long_card: bool,
        status: Option<Status>,
    ) -> bool {
        let targets = || line.targets.iter().map(|&(target, _)| target);
        let new = targets()
            .filter(|target| !self.places.contains_key(target))
            .count();

        let is_worth_it = targets().any(|target| !self.atlas.cards[target].is_plain());
        let has_room = self.shown.len() + new <= READABLE_CARDS
            && self.lineage(place).count() < READABLE_DEPTH;
        // Opening the first few of very many alternatives would say that they matter more.
        let is_one_of_many = line.is_alternative && is_in_long_card;
        let is_beside_the_point = status == Some(Status::NotReached);
        self.is_small()
            || is_worth_it && !is_beside_the_point && (new == 0 || has_room && !is_one_of_many)
    }

    fn add_edges(&mut self, map: &mut Map, [card, row]: [usize; 2], targets: Vec<(usize, String)>) {
        for (target, label) in targets {
            let to = *self.places.entry(target).or_insert_with(|| {
                self.shown.push((target, Some(card)));
                self.shown.len() - 1
            });

            map.edges.push(Edge {
                card,
                row,
                to,
                label,
                is_back: false,
                is_failing: false,
                curves: Vec::new(),
            });
        }
    }
}

fn source_of(schema: Subschema<'_>, snapshot: &Snapshot) -> FileSpan {
    snapshot.span_in(schema.source(), schema.value().focus_span())
}

/// Its file, unless that is the one of the card it hangs from.
fn origin_of(schema: Subschema<'_>, outer: Option<Subschema<'_>>) -> String {
    let file = schema.source().location();
    if outer.is_none_or(|outer| outer.source().location() != file) {
        return FileId::new(file).name();
    }
    let is_definition = schema
        .holder()
        .is_none_or(|keyword| !keyword.role().judges());
    let container = schema.value().parent().and_then(|it| it.as_member());
    match container {
        Some(member) if is_definition => member.name().to_owned(),
        _ => String::new(),
    }
}

/// The innermost card or row whose text holds the caret.
fn at_caret(atlas: &Atlas<'_>, file: &FileId, offset: usize) -> Option<MapPart> {
    let mut best: Option<(usize, MapPart)> = None;
    let mut consider = |schema: Subschema<'_>, spot| {
        let span = schema.value().span_with_name();
        let size = span.range().len();
        if span.touches(offset)
            && schema.source().location() == file.uri()
            && best.is_none_or(|(least, _)| size < least)
        {
            best = Some((size, spot));
        }
    };
    for (card, entry) in atlas.cards.iter().enumerate() {
        consider(entry.parts[0], MapPart { card, row: None });
        for (row, line) in entry
            .lines
            .iter()
            .enumerate()
            .filter(|(_, line)| !line.covers.is_empty())
        {
            consider(
                line.schema,
                MapPart {
                    card,
                    row: Some(row),
                },
            );
        }
    }
    best.map(|(_, spot)| spot)
}

/// Whole names come first, and of those that are alike cards come before properties.
fn named(atlas: &Atlas<'_>, text: &str) -> Vec<MapPart> {
    let wanted = text.trim().to_lowercase();
    let mut found = Vec::new();
    let mut consider = |name: &str, spot: MapPart| {
        let name = name.to_lowercase();
        if let Some(at) = name.find(&wanted) {
            found.push(((name != wanted, at > 0, spot.row.is_some()), spot));
        }
    };
    for (card, entry) in atlas.cards.iter().enumerate() {
        consider(&words::name_of(entry.parts[0]), MapPart { card, row: None });
        for (row, line) in entry.lines.iter().enumerate() {
            if !matches!(line.label, Label::Phrase(_)) {
                consider(
                    line.label.name(),
                    MapPart {
                        card,
                        row: Some(row),
                    },
                );
            }
        }
    }
    found.sort_by_key(|&(rank, _)| rank);
    found.into_iter().map(|(_, spot)| spot).collect()
}
