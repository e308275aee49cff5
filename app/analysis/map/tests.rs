//! Maps of schemas in memory.

use super::*;
use crate::analysis::testing::snapshot;
use crate::project::fixtures::file;

fn map_of(schema: &str, instance: &str, request: &Request) -> Map {
    let config = r#"{"version": 1, "entry": "s.schema.yaml"}"#;
    let files = [
        ("s.schema.yaml", schema),
        ("schemascope.json", config),
        ("i.yaml", instance),
    ];
    draw(&snapshot(&files, "i.yaml"), request).unwrap()
}

/// A line for each card, with each row's mark, label and words.
fn in_words(map: &Map) -> Vec<String> {
    let row = |row: &Row| {
        let mark = match row.status {
            Some(Status::Passed | Status::Covered) => "+",
            Some(Status::Failed) => "!",
            Some(Status::PartlyCovered) => "~",
            _ => "",
        };
        format!("{mark}{}: {}", row.label.shown(), row.words)
    };
    let card = |card: &Card| {
        format!(
            "{} | {}",
            card.title,
            Vec::from_iter(card.rows.iter().map(row)).join(" | ")
        )
    };
    map.cards.iter().map(card).collect()
}

const ORDER: &str = "
title: Order
required: [id, payment]
properties:
  id: {type: integer, minimum: 1}
  note: {type: [string, 'null'], maxLength: 12}
  parts: {type: array, items: {$ref: '#'}}
  payment: {oneOf: [$ref: '#/$defs/card', $ref: '#/$defs/bank']}
$defs:
  card: {required: [last4], properties: {kind: {const: card}, last4: {type: string}}}
  bank: {required: [iban], properties: {kind: {const: bank}}}
";

#[test]
fn only_the_alternative_that_was_meant_is_coloured() {
    let map = map_of(ORDER, "{id: 1, payment: {kind: card}}", &Request::default());
    assert_eq!(
        in_words(&map),
        [
            "Order | +id *: integer, from 1 | note: string or null, up to 12 | parts: \
             list of Order | !payment *: card or bank",
            "card | +kind: = \"card\" | !last4 *: string, missing",
            "bank | kind: = \"bank\" | iban *: ",
        ]
    );
    let edges = map
        .edges
        .iter()
        .map(|it| (it.to, &*it.label, it.is_back, it.is_failing));
    assert_eq!(
        Vec::from_iter(edges),
        [
            (0, "items", true, false),
            (1, "kind = \"card\"", false, true),
            (2, "kind = \"bank\"", false, false)
        ]
    );
    let [order, card, bank] = [0, 1, 2].map(|index| &map.cards[index]);
    assert!(order.position[0] + CARD_WIDTH < card.position[0]);
    assert!(card.position[1] + card.height() < bank.position[1]);
}

#[test]
fn coverage_tells_what_no_instance_has_failed() {
    let request = Request {
        colouring: Colouring::Coverage,
        ..Request::default()
    };
    let map = map_of(
        "properties: {a: {minimum: 1}, b: {minimum: 1}, c: {minimum: 1}}",
        "{a: 1, b: 1}\n---\n{a: 0}",
        &request,
    );
    assert_eq!(in_words(&map), ["s | +a: from 1 | ~b: from 1 | c: from 1"]);
}

#[test]
fn a_deep_schema_opens_part_way_and_further_for_what_is_sought() {
    let link = |it: usize| {
        format!(
            "  d{it}: {{properties: {{p{it}: {{$ref: '#/$defs/d{}'}}}}}}\n",
            (it + 1) % 30
        )
    };
    let schema = format!(
        "$ref: '#/$defs/d0'\n$defs:\n{}",
        String::from_iter((0..30).map(link))
    );
    let found = |request: &Request| {
        let map = map_of(&schema, "{p0: {p1: {p2: {}}}}", request);
        (
            map.cards.len(),
            map.found.map(|spot| map.cards[spot.card].title.clone()),
        )
    };
    let seeking = |sought| Request {
        sought,
        ..Request::default()
    };
    assert_eq!(found(&Request::default()), (3, None));
    assert_eq!(
        found(&seeking(Sought::Name("P20".to_owned(), 0))),
        (22, Some("d20".to_owned()))
    );
    let caret = Sought::Caret(file("s.schema.yaml"), schema.find("p9").unwrap());
    assert_eq!(found(&seeking(caret)), (11, Some("d9".to_owned())));

    let top = map_of(&schema, "{}", &Request::default()).cards[0].rows[0]
        .key
        .clone();
    let folds = Arc::new([(top, Fold::Closed)].into());
    assert_eq!(
        found(&Request {
            folds,
            ..Request::default()
        }),
        (1, None)
    );
}

#[test]
fn the_picture_escapes_the_users_text() {
    let svg = map_of(
        r#"{title: "<script>&", properties: {"a\"\u0001<b>": {}}}"#,
        "{}",
        &Request::default(),
    )
    .to_svg();
    assert!(
        svg.contains("&lt;script&gt;&amp;") && svg.contains("a&quot;␁&lt;b&gt;"),
        "{svg}"
    );
    assert!(!svg.contains("<script") && !svg.contains("<b>"));
}
