//! Every card of a schema, with its rows and the cards that they lead to.

use std::collections::HashMap;

use schemascope_engine::{Schema, SchemaId, Subschema, Value};

use super::Label;
use super::words::{self, alternatives, below, referred, written};

/// A property with more alternatives gets a card that lists them.
const MOST_FANNED_OUT: usize = 5;
/// A list of lists that is deeper gets a card too.
const DEEPEST_INLINE: usize = 4;
/// A schema with one of these needs rows of its own.
const STRUCTURE: [&str; 6] = [
    "properties",
    "prefixItems",
    "allOf",
    "if",
    "dependentSchemas",
    "dependencies",
];

pub(super) struct Atlas<'s> {
    /// In the order that a search by breadth meets them.
    pub(super) cards: Vec<Entry<'s>>,
    numbers: HashMap<SchemaId, usize>,
}

pub(super) struct Entry<'s> {
    /// Its schema, and then those in its `allOf` whose rows it shows too.
    pub(super) parts: Vec<Subschema<'s>>,
    pub(super) lines: Vec<Line<'s>>,
    /// The card and the line that first lead to it.
    pub(super) reached_by: Option<(usize, usize)>,
}

pub(super) struct Line<'s> {
    pub(super) label: Label,
    pub(super) words: String,
    pub(super) schema: Subschema<'s>,
    /// The subschemas that its words speak for.
    pub(super) covers: Vec<Subschema<'s>>,
    /// Each card with its edge's label.
    pub(super) targets: Vec<(usize, String)>,
    pub(super) is_alternative: bool,
}

impl Entry<'_> {
    /// Whether its one line says all, so that it is of little use to open.
    pub(super) fn is_plain(&self) -> bool {
        self.lines
            .iter()
            .all(|line| line.targets.is_empty() && matches!(line.label, Label::Phrase(_)))
    }
}

impl<'s> Atlas<'s> {
    pub(super) fn new(schema: &'s Schema) -> Self {
        let mut atlas = Self {
            cards: Vec::new(),
            numbers: HashMap::new(),
        };
        let root = schema.root();
        atlas.number_of(root, None);
        atlas.fill_from(0);
        for container in ["$defs", "definitions"]
            .into_iter()
            .filter_map(|name| root.value().get(name))
        {
            for definition in container
                .children()
                .filter_map(|it| schema.subschema_at(it))
            {
                if !atlas.numbers.contains_key(&definition.id()) {
                    let (next, line) = (atlas.cards.len(), atlas.cards[0].lines.len());
                    let targets =
                        vec![(atlas.number_of(definition, Some((0, line))), String::new())];
                    let label = Label::Phrase(words::name_of(definition));
                    let words = "definition".to_owned();
                    atlas.cards[0].lines.push(Line {
                        label,
                        words,
                        schema: definition,
                        covers: Vec::new(),
                        targets,
                        is_alternative: false,
                    });
                    atlas.fill_from(next);
                }
            }
        }
        atlas
    }

    fn number_of(&mut self, schema: Subschema<'s>, reached_by: Option<(usize, usize)>) -> usize {
        *self.numbers.entry(schema.id()).or_insert_with(|| {
            self.cards.push(Entry {
                parts: parts_of(schema),
                lines: Vec::new(),
                reached_by,
            });
            self.cards.len() - 1
        })
    }

    /// Gives a card its lines, and so each card that is met on the way.
    fn fill_from(&mut self, mut card: usize) {
        while card < self.cards.len() {
            for draft in drafts_of(&self.cards[card].parts) {
                let mut reach = Reach::default();
                match draft.leads {
                    Leads::Onward => reach.follow(draft.schema, String::new(), 0),
                    Leads::ToItself => reach.cards.push((draft.schema, String::new())),
                    Leads::Nowhere => reach.inline.push(draft.schema),
                }
                let own = Some((card, self.cards[card].lines.len()));
                let targets = reach
                    .cards
                    .into_iter()
                    .map(|(schema, label)| (self.number_of(schema, own), label))
                    .collect();
                let Draft {
                    label,
                    words,
                    schema,
                    is_alternative,
                    ..
                } = draft;
                self.cards[card].lines.push(Line {
                    label,
                    words,
                    schema,
                    covers: reach.inline,
                    targets,
                    is_alternative,
                });
            }
            card += 1;
        }
    }
}

fn parts_of(schema: Subschema<'_>) -> Vec<Subschema<'_>> {
    let mut parts = vec![schema];
    let mut next = 0;
    while let Some(&part) = parts.get(next) {
        parts.extend(below(part, "allOf"));
        next += 1;
    }
    parts
}

/// The cards that a subschema leads to, and the subschemas on the way that have none.
#[derive(Default)]
struct Reach<'s> {
    cards: Vec<(Subschema<'s>, String)>,
    inline: Vec<Subschema<'s>>,
}

impl<'s> Reach<'s> {
    fn follow(&mut self, schema: Subschema<'s>, label: String, depth: usize) {
        self.inline.push(schema);
        if let [only] = below(schema, "allOf")[..]
            && schema.keywords().filter(|it| it.role().judges()).count() == 1
        {
            return self.follow(only, label, depth + 1);
        }
        let choices = alternatives(schema);
        let has_several = |keyword| below(schema, keyword).len() > 1;
        let has_structure = STRUCTURE.iter().any(|name| schema.keyword(name).is_some());
        if has_structure
            || choices.len() > MOST_FANNED_OUT
            || depth > DEEPEST_INLINE
            || has_several("items")
            || has_several("patternProperties")
        {
            return self.cards.push((schema, label));
        }
        if let Some(target) = referred(schema)
            && self
                .cards
                .iter()
                .all(|(known, _)| known.id() != target.id())
        {
            self.cards.push((target, label.clone()));
        }
        for choice in choices {
            self.follow(
                choice,
                words::condition(choice).unwrap_or_else(|| label.clone()),
                depth + 1,
            );
        }
        for (keyword, word) in [
            ("items", "items"),
            ("patternProperties", "values"),
            ("additionalProperties", "values"),
        ] {
            for inner in below(schema, keyword) {
                self.follow(inner, word.to_owned(), depth + 1);
            }
        }
    }
}

enum Leads {
    /// To the cards that its schema refers to or holds.
    Onward,
    /// To its schema's own card.
    ToItself,
    Nowhere,
}

struct Draft<'s> {
    label: Label,
    words: String,
    schema: Subschema<'s>,
    leads: Leads,
    is_alternative: bool,
}

impl<'s> Draft<'s> {
    fn new(label: Label, schema: Subschema<'s>) -> Self {
        Self {
            label,
            words: words::of(schema),
            schema,
            leads: Leads::Onward,
            is_alternative: false,
        }
    }

    fn phrase(text: impl Into<String>, schema: Subschema<'s>) -> Self {
        Self::new(Label::Phrase(text.into()), schema)
    }
}

fn key_of(schema: Subschema<'_>) -> &str {
    schema
        .value()
        .as_member()
        .map_or("", |member| member.name())
}

fn drafts_of<'s>(parts: &[Subschema<'s>]) -> Vec<Draft<'s>> {
    let lists = parts.iter().filter_map(|&part| written(part, "required"));
    let required: Vec<&str> = lists
        .flat_map(Value::items)
        .filter_map(Value::as_str)
        .collect();
    let mut drafts = Vec::new();
    for target in parts.iter().filter_map(|&part| referred(part)) {
        drafts.push(Draft {
            words: words::name_of(target),
            leads: Leads::ToItself,
            ..Draft::phrase("all of", target)
        });
    }
    for property in parts.iter().flat_map(|&part| below(part, "properties")) {
        let name = key_of(property).to_owned();
        let label = if required.contains(&&*name) {
            Label::Required(name)
        } else {
            Label::Optional(name)
        };
        drafts.push(Draft::new(label, property));
    }
    for name in required {
        if !drafts
            .iter()
            .any(|it| matches!(&it.label, Label::Required(own) if own == name))
        {
            let label = Label::Required(name.to_owned());
            drafts.push(Draft {
                words: String::new(),
                leads: Leads::Nowhere,
                ..Draft::new(label, parts[0])
            });
        }
    }
    for &part in parts {
        add_other_children(part, &mut drafts);
        add_logic(part, &mut drafts);
    }
    let says_little = drafts
        .iter()
        .all(|it| it.schema.value().as_bool().is_some());
    if drafts.is_empty() || says_little && parts[0].keyword("properties").is_none() {
        let own = Draft {
            words: String::new(),
            leads: Leads::Nowhere,
            ..Draft::phrase(words::of(parts[0]), parts[0])
        };
        drafts.insert(0, own);
    }
    drafts
}

fn add_other_children<'s>(part: Subschema<'s>, drafts: &mut Vec<Draft<'s>>) {
    for schema in below(part, "patternProperties") {
        drafts.push(Draft::new(
            Label::Optional(format!("/{}/", key_of(schema))),
            schema,
        ));
    }
    let items = below(part, "items");
    let is_old_tuple = written(part, "items").is_some_and(Value::is_array);
    let tuple = if is_old_tuple {
        items.clone()
    } else {
        below(part, "prefixItems")
    };
    for (index, &schema) in tuple.iter().enumerate() {
        drafts.push(Draft::phrase(format!("item {}", index + 1), schema));
    }
    if !is_old_tuple {
        let phrase = if tuple.is_empty() {
            "items"
        } else {
            "further items"
        };
        drafts.extend(
            items
                .into_iter()
                .map(|schema| Draft::phrase(phrase, schema)),
        );
    }
    for (keyword, phrase) in [
        ("additionalItems", "further items"),
        ("unevaluatedItems", "further items"),
        ("contains", "contains"),
        ("propertyNames", "names"),
        ("additionalProperties", "others"),
        ("unevaluatedProperties", "others"),
    ] {
        let telling = below(part, keyword)
            .into_iter()
            .filter(|it| it.value().as_bool() != Some(true));
        drafts.extend(telling.map(|schema| Draft::phrase(phrase, schema)));
    }
}

fn add_logic<'s>(part: Subschema<'s>, drafts: &mut Vec<Draft<'s>>) {
    for keyword in ["oneOf", "anyOf"] {
        for (index, schema) in below(part, keyword).into_iter().enumerate() {
            let phrase = match (index, keyword) {
                (0, "oneOf") => "either",
                (0, _) => "any of",
                _ => "or",
            };
            let mut draft = Draft {
                is_alternative: true,
                ..Draft::phrase(phrase, schema)
            };
            if referred(schema).is_none()
                && let Some(condition) = words::condition(schema)
            {
                draft.words = condition;
            }
            drafts.push(draft);
        }
    }
    if let Some(&test) = below(part, "if").first() {
        let condition = words::condition(test).unwrap_or_else(|| words::of(test));
        for (keyword, word) in [("then", "if"), ("else", "unless")] {
            let branches = below(part, keyword).into_iter();
            drafts.extend(
                branches.map(|schema| Draft::phrase(format!("{word} {condition}"), schema)),
            );
        }
    }
    for schema in [below(part, "dependentSchemas"), below(part, "dependencies")].concat() {
        drafts.push(Draft::phrase(format!("with {}", key_of(schema)), schema));
    }
    drafts.extend(
        below(part, "not")
            .into_iter()
            .map(|schema| Draft::phrase("not", schema)),
    );
}
