//! Where the cards go, from left to right, and how the edges run between them.

use dagre::graph::Graph;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::{Card, Map};

pub(crate) type Point = [f32; 2];

pub(crate) const CARD_WIDTH: f32 = 264.0;
pub(crate) const HEADER_HEIGHT: f32 = 30.0;
pub(crate) const ROW_HEIGHT: f32 = 22.0;
const FOOT: f32 = 5.0;
const COLUMN_GAP: f32 = 128.0;
const CARD_GAP: f32 = 20.0;
/// It leaves room for the edges that go back.
const MARGIN: f32 = 32.0;

impl Card {
    pub(crate) fn height(&self) -> f32 {
        HEADER_HEIGHT + self.rows.len() as f32 * ROW_HEIGHT + FOOT
    }

    /// The top of a row.
    pub(crate) fn row_top(&self, row: usize) -> f32 {
        self.position[1] + HEADER_HEIGHT + FOOT / 2.0 + row as f32 * ROW_HEIGHT
    }
}

pub(super) fn place(map: &mut Map) {
    mark_recursion(map);
    let mut graph: Graph<NodeLabel, EdgeLabel> = Graph::with_options(dagre::graph::GraphOptions {
        directed: true,
        multigraph: true,
        compound: true,
    });
    for (index, card) in map.cards.iter().enumerate() {
        let size = NodeLabel {
            width: CARD_WIDTH.into(),
            height: card.height().into(),
            ..NodeLabel::default()
        };
        graph.set_node(index.to_string(), Some(size));
    }
    for edge in map.edges.iter().filter(|edge| !edge.is_back) {
        graph.set_edge(
            edge.card.to_string(),
            edge.to.to_string(),
            Some(EdgeLabel::default()),
            None,
        );
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: CARD_GAP.into(),
        edgesep: 8.0,
        ranksep: COLUMN_GAP.into(),
        marginx: MARGIN.into(),
        marginy: MARGIN.into(),
        // The first order is that of the rows.
        tie_keep_first: true,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    for (index, card) in map.cards.iter_mut().enumerate() {
        let centre = graph
            .node(&index.to_string())
            .and_then(|node| node.x.zip(node.y));
        let (x, y) = centre.unwrap_or_default();
        card.position = [x as f32 - CARD_WIDTH / 2.0, y as f32 - card.height() / 2.0];
        map.size[0] = map.size[0].max(card.position[0] + CARD_WIDTH + MARGIN * 2.0);
        map.size[1] = map.size[1].max(card.position[1] + card.height() + MARGIN);
    }
    for edge in &mut map.edges {
        let (from, to) = (&map.cards[edge.card], &map.cards[edge.to]);
        let start = [
            from.position[0] + CARD_WIDTH,
            from.row_top(edge.row) + ROW_HEIGHT / 2.0,
        ];
        if edge.is_back {
            edge.curves = way_back(start, from, to);
            continue;
        }
        let routed = graph.edge(&edge.card.to_string(), &edge.to.to_string(), None);
        let points = routed
            .into_iter()
            .flat_map(|it| &it.points)
            .map(|it| [it.x as f32, it.y as f32]);
        edge.curves = way_on(
            start,
            points,
            [to.position[0], to.position[1] + HEADER_HEIGHT / 2.0],
        );
    }
}

/// Finds the edges that close a loop, by a search in depth from the top.
fn mark_recursion(map: &mut Map) {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        NotYet,
        Open,
        Done,
    }
    let mut visits = vec![Visit::NotYet; map.cards.len()];
    let first_edge = |map: &Map, card| map.edges.partition_point(|edge| edge.card < card);
    let mut path = vec![(0, 0)];
    visits[0] = Visit::Open;
    while let Some((card, next)) = path.pop() {
        let Some(edge) = map.edges.get_mut(next).filter(|edge| edge.card == card) else {
            visits[card] = Visit::Done;
            continue;
        };
        let to = edge.to;
        edge.is_back = visits[to] == Visit::Open;
        path.push((card, next + 1));
        if visits[to] == Visit::NotYet {
            visits[to] = Visit::Open;
            path.push((to, first_edge(map, to)));
        }
    }
}

/// A curve that leaves and arrives level.
fn level(from: Point, to: Point) -> [Point; 4] {
    let middle = f32::midpoint(from[0], to[0]);
    [from, [middle, from[1]], [middle, to[1]], to]
}

/// Goes straight through the gap that the layout has left in each column on the way.
fn way_on(start: Point, points: impl Iterator<Item = Point>, end: Point) -> Vec<[Point; 4]> {
    let mut curves = Vec::new();
    let mut last = start;
    for [x, y] in points {
        let [entry, exit] = [[x - CARD_WIDTH / 2.0, y], [x + CARD_WIDTH / 2.0, y]];
        let is_in_a_column =
            entry[0] - last[0] > COLUMN_GAP / 2.0 && end[0] - exit[0] > COLUMN_GAP / 2.0;
        if is_in_a_column {
            curves.extend([level(last, entry), level(entry, exit)]);
            last = exit;
        }
    }
    curves.push(level(last, end));
    curves
}

/// Goes up beside its card, and comes down on the other's top.
fn way_back(start: Point, from: &Card, to: &Card) -> Vec<[Point; 4]> {
    let turn = CARD_GAP * 0.7;
    let (side, above) = (
        start[0] + turn * 1.5,
        from.position[1].min(to.position[1]) - turn,
    );
    let end = [to.position[0] + CARD_WIDTH - turn * 3.0, to.position[1]];
    let bend = |from: Point, corner: Point, to: Point| [from, corner, corner, to];
    let line = |from: Point, to: Point| [from, from, to, to];
    let stops = [
        [side, start[1] - turn],
        [side, above + turn],
        [side - turn, above],
        [end[0] + turn, above],
        [end[0], above + turn / 2.0],
    ];
    vec![
        bend(start, [side, start[1]], stops[0]),
        line(stops[0], stops[1]),
        bend(stops[1], [side, above], stops[2]),
        line(stops[2], stops[3]),
        bend(stops[3], [end[0], above], stops[4]),
        line(stops[4], end),
    ]
}

impl super::Edge {
    /// Where it arrives, between the two ends of its arrow's head.
    pub(crate) fn arrow(&self) -> [Point; 3] {
        let [x, y] = self.curves.last().map_or([0.0; 2], |curve| curve[3]);
        if self.is_back {
            [[x - 4.0, y - 6.0], [x, y], [x + 4.0, y - 6.0]]
        } else {
            [[x - 6.0, y - 4.0], [x, y], [x - 6.0, y + 4.0]]
        }
    }

    /// The bottom right corner of its label, and the most width that it has.
    pub(crate) fn label_room(&self) -> (Point, f32) {
        let [x, y] = self.arrow()[1];
        // It keeps to the side that the edge does not come from.
        let comes_from_above = self
            .curves
            .last()
            .is_some_and(|curve| curve[0][1] < y - 8.0);
        let bottom = if comes_from_above { y + 19.0 } else { y - 4.0 };
        ([x - 9.0, bottom], COLUMN_GAP - 14.0)
    }
}

impl Map {
    /// Each card shows one label, that of its first edge which has one.
    pub(crate) fn labelled_edges(&self) -> impl Iterator<Item = &super::Edge> {
        let mut is_labelled = vec![false; self.cards.len()];
        let candidates = self
            .edges
            .iter()
            .filter(|edge| !edge.is_back && !edge.label.is_empty());
        candidates.filter(move |edge| !std::mem::replace(&mut is_labelled[edge.to], true))
    }
}
