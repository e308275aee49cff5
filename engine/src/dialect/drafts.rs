//! The built-in vocabularies and dialects.

use super::ids::*;
use super::{
    BUILT_IN, DRAFT_04, DRAFT_06, DRAFT_07, DRAFT_2019_09, DRAFT_2020_12, OPENAPI_3_0, OPENAPI_3_1,
    OPENAPI_3_2,
};

type Names = &'static [(&'static str, &'static str)];

const LOGIC: Names = &[
    ("allOf", ALL_OF),
    ("anyOf", ANY_OF),
    ("oneOf", ONE_OF),
    ("not", NOT),
];
const CONDITIONALS: Names = &[("if", IF), ("then", THEN), ("else", ELSE)];
const NAMED_PROPERTIES: Names = &[
    ("properties", PROPERTIES),
    ("additionalProperties", ADDITIONAL_PROPERTIES),
];
const TUPLES: Names = &[
    ("items", TUPLE_ITEMS),
    ("additionalItems", ADDITIONAL_ITEMS),
];
const UNEVALUATED: Names = &[
    ("unevaluatedItems", UNEVALUATED_ITEMS),
    ("unevaluatedProperties", UNEVALUATED_PROPERTIES),
];
const DESCRIPTIONS: Names = &[
    ("title", TITLE),
    ("description", DESCRIPTION),
    ("default", DEFAULT),
];
const ACCESS: Names = &[("readOnly", READ_ONLY), ("writeOnly", WRITE_ONLY)];

const ASSERTIONS: Names = &[
    ("enum", ENUM),
    ("multipleOf", MULTIPLE_OF),
    ("maxLength", MAX_LENGTH),
    ("minLength", MIN_LENGTH),
    ("pattern", PATTERN),
    ("maxItems", MAX_ITEMS),
    ("minItems", MIN_ITEMS),
    ("uniqueItems", UNIQUE_ITEMS),
    ("maxProperties", MAX_PROPERTIES),
    ("minProperties", MIN_PROPERTIES),
    ("required", REQUIRED),
];

const FLAGGED_BOUNDS: Names = &[
    ("maximum", FLAGGED_MAXIMUM),
    ("exclusiveMaximum", EXCLUSIVE_MAXIMUM_FLAG),
    ("minimum", FLAGGED_MINIMUM),
    ("exclusiveMinimum", EXCLUSIVE_MINIMUM_FLAG),
];

const ASSERTIONS_FROM_06: Names = &[
    ("type", TYPE),
    ("const", CONST),
    ("maximum", MAXIMUM),
    ("exclusiveMaximum", EXCLUSIVE_MAXIMUM),
    ("minimum", MINIMUM),
    ("exclusiveMinimum", EXCLUSIVE_MINIMUM),
];

const UP_TO_07: Names = &[
    ("$schema", SCHEMA),
    ("$ref", LEGACY_REF),
    ("definitions", DEFINITIONS),
    ("patternProperties", PATTERN_PROPERTIES),
    ("dependencies", DEPENDENCIES),
];

const IN_06_AND_07: Names = &[
    ("$id", LEGACY_ID),
    ("contains", PLAIN_CONTAINS),
    ("propertyNames", PROPERTY_NAMES),
    ("examples", EXAMPLES),
];

const CORE: Names = &[
    ("$schema", SCHEMA),
    ("$id", ID),
    ("$anchor", ANCHOR),
    ("$ref", REF),
    ("$vocabulary", VOCABULARY),
    ("$comment", COMMENT),
    ("$defs", DEFINITIONS),
    // The meta-schemas still describe it as an object of schemas.
    ("definitions", DEFINITIONS),
];

const APPLICATORS: Names = &[
    ("patternProperties", PATTERN_PROPERTIES),
    ("propertyNames", PROPERTY_NAMES),
    ("dependentSchemas", DEPENDENT_SCHEMAS),
];

const VALIDATION: &[Names] = &[
    ASSERTIONS,
    ASSERTIONS_FROM_06,
    &[
        ("maxContains", MAX_CONTAINS),
        ("minContains", MIN_CONTAINS),
        ("dependentRequired", DEPENDENT_REQUIRED),
    ],
];
const META_DATA: &[Names] = &[
    DESCRIPTIONS,
    ACCESS,
    &[("deprecated", DEPRECATED), ("examples", EXAMPLES)],
];
const CONTENT: &[Names] = &[&[
    ("contentEncoding", CONTENT_ENCODING),
    ("contentMediaType", CONTENT_MEDIA_TYPE),
    ("contentSchema", CONTENT_SCHEMA),
]];
const OPENAPI: Names = &[
    ("discriminator", DISCRIMINATOR),
    ("xml", XML),
    ("externalDocs", EXTERNAL_DOCS),
    ("example", EXAMPLE),
];

/// A dialect from before `$vocabulary` is one vocabulary with the dialect's own URI.
pub(super) const VOCABULARIES: &[(&str, &[Names])] = &[
    (
        DRAFT_04,
        &[
            &[
                ("id", LEGACY_ID),
                ("type", LEXICAL_TYPE),
                ("format", FORMAT_04),
            ],
            UP_TO_07,
            ASSERTIONS,
            FLAGGED_BOUNDS,
            LOGIC,
            NAMED_PROPERTIES,
            TUPLES,
            DESCRIPTIONS,
        ],
    ),
    (
        DRAFT_06,
        &[
            &[("format", FORMAT_06)],
            UP_TO_07,
            IN_06_AND_07,
            ASSERTIONS,
            ASSERTIONS_FROM_06,
            LOGIC,
            NAMED_PROPERTIES,
            TUPLES,
            DESCRIPTIONS,
        ],
    ),
    (
        DRAFT_07,
        &[
            &[("format", FORMAT_07), ("$comment", COMMENT)],
            &[
                ("contentEncoding", CHECKED_CONTENT_ENCODING),
                ("contentMediaType", CHECKED_CONTENT_MEDIA_TYPE),
            ],
            UP_TO_07,
            IN_06_AND_07,
            ASSERTIONS,
            ASSERTIONS_FROM_06,
            LOGIC,
            CONDITIONALS,
            NAMED_PROPERTIES,
            TUPLES,
            DESCRIPTIONS,
            ACCESS,
        ],
    ),
    (
        "https://json-schema.org/draft/2019-09/vocab/core",
        &[
            CORE,
            &[
                ("$recursiveRef", RECURSIVE_REF),
                ("$recursiveAnchor", RECURSIVE_ANCHOR),
            ],
        ],
    ),
    (
        "https://json-schema.org/draft/2019-09/vocab/applicator",
        &[
            APPLICATORS,
            LOGIC,
            CONDITIONALS,
            NAMED_PROPERTIES,
            TUPLES,
            UNEVALUATED,
            &[("contains", PLAIN_CONTAINS)],
        ],
    ),
    (
        "https://json-schema.org/draft/2019-09/vocab/validation",
        VALIDATION,
    ),
    (
        "https://json-schema.org/draft/2019-09/vocab/meta-data",
        META_DATA,
    ),
    (
        "https://json-schema.org/draft/2019-09/vocab/format",
        &[&[("format", FORMAT_2019)]],
    ),
    (
        "https://json-schema.org/draft/2019-09/vocab/content",
        CONTENT,
    ),
    (
        "https://json-schema.org/draft/2020-12/vocab/core",
        &[
            CORE,
            &[
                ("$dynamicRef", DYNAMIC_REF),
                ("$dynamicAnchor", DYNAMIC_ANCHOR),
            ],
        ],
    ),
    (
        "https://json-schema.org/draft/2020-12/vocab/applicator",
        &[
            &[
                ("prefixItems", PREFIX_ITEMS),
                ("items", ITEMS),
                ("contains", CONTAINS),
            ],
            APPLICATORS,
            LOGIC,
            CONDITIONALS,
            NAMED_PROPERTIES,
        ],
    ),
    (
        "https://json-schema.org/draft/2020-12/vocab/unevaluated",
        &[UNEVALUATED],
    ),
    (
        "https://json-schema.org/draft/2020-12/vocab/validation",
        VALIDATION,
    ),
    (
        "https://json-schema.org/draft/2020-12/vocab/meta-data",
        META_DATA,
    ),
    (
        "https://json-schema.org/draft/2020-12/vocab/format-annotation",
        &[&[("format", FORMAT_2020)]],
    ),
    (
        "https://json-schema.org/draft/2020-12/vocab/content",
        CONTENT,
    ),
    (
        FORMAT_ASSERTION_VOCABULARY,
        &[&[("format", FORMAT_ASSERTION)]],
    ),
    (
        OPENAPI_3_0,
        &[
            &[
                ("$ref", LEGACY_REF),
                ("type", NULLABLE_TYPE),
                ("nullable", NULLABLE),
                ("items", ITEMS),
            ],
            &[("format", FORMAT_OPENAPI_3_0), ("deprecated", DEPRECATED)],
            ASSERTIONS,
            FLAGGED_BOUNDS,
            LOGIC,
            NAMED_PROPERTIES,
            DESCRIPTIONS,
            ACCESS,
            OPENAPI,
        ],
    ),
    (OPENAPI_3_1_VOCABULARY, &[OPENAPI]),
    (OPENAPI_3_2_VOCABULARY, &[OPENAPI]),
];

pub(super) const FORMAT_ASSERTION_VOCABULARY: &str =
    "https://json-schema.org/draft/2020-12/vocab/format-assertion";
const OPENAPI_3_1_VOCABULARY: &str = "https://spec.openapis.org/oas/3.1/vocab/base";
const OPENAPI_3_2_VOCABULARY: &str = "https://spec.openapis.org/oas/3.2/vocab/base";

/// Each dialect, with what the URIs of its vocabularies start with, and the dialect it extends.
pub(super) const DIALECTS: &[(&str, &[&str], Option<&str>)] = &[
    (DRAFT_04, &[DRAFT_04], None),
    (DRAFT_06, &[DRAFT_06], None),
    (DRAFT_07, &[DRAFT_07], None),
    (
        DRAFT_2019_09,
        &["https://json-schema.org/draft/2019-09/vocab/"],
        None,
    ),
    (
        DRAFT_2020_12,
        &["https://json-schema.org/draft/2020-12/vocab/"],
        None,
    ),
    (OPENAPI_3_0, &[OPENAPI_3_0], None),
    (
        OPENAPI_3_1,
        &[
            "https://json-schema.org/draft/2020-12/vocab/",
            OPENAPI_3_1_VOCABULARY,
        ],
        Some(DRAFT_2020_12),
    ),
    (
        OPENAPI_3_2,
        &[
            "https://json-schema.org/draft/2020-12/vocab/",
            OPENAPI_3_2_VOCABULARY,
        ],
        Some(DRAFT_2020_12),
    ),
];

/// The built-in dialect that a short name or a correct URI names. OpenAPI's URIs may end in any
/// date.
pub(crate) fn built_in_uri(name: &str) -> Option<&'static str> {
    let name = name.strip_suffix('#').unwrap_or(name);
    let undated = without_date(name);
    let is_named = |short: &str, uri: &str| name == short || undated == without_date(uri);
    BUILT_IN
        .iter()
        .find(|(short, uri)| is_named(short, uri))
        .map(|&(_, uri)| uri)
}

/// The draft that a wrongly spelled `$schema` means.
pub(crate) fn corrected_spelling(written: &str) -> Option<&'static str> {
    let lowered = written.trim().to_ascii_lowercase();
    let address = lowered
        .split_once("://")
        .map_or(&*lowered, |(_, address)| address)
        .trim_start_matches("www.");
    let path = address
        .strip_prefix("json-schema.org/")?
        .trim_end_matches(['#', '/'])
        .trim_end_matches(".json");
    let version = path
        .trim_end_matches("schema")
        .trim_start_matches("draft")
        .trim_matches(['/', '-']);
    match version.trim_start_matches('0') {
        "4" => Some(DRAFT_04),
        "6" => Some(DRAFT_06),
        "7" => Some(DRAFT_07),
        "2019-09" => Some(DRAFT_2019_09),
        // The versionless URI always meant the latest draft.
        "2020-12" | "" => Some(DRAFT_2020_12),
        _ => None,
    }
}

/// An OpenAPI schema's URI without the last segment that dates it. Any other URI is returned as it
/// is.
pub(crate) fn without_date(uri: &str) -> &str {
    let is_date = |last: &str| {
        matches!(last, "base" | "latest" | "WORK-IN-PROGRESS")
            || last.len() == 10 && last.bytes().all(|it| it.is_ascii_digit() || it == b'-')
    };
    uri.rsplit_once('/')
        .filter(|(rest, last)| rest.starts_with(super::OPENAPI_PREFIX) && is_date(last))
        .map_or(uri, |(rest, _)| rest)
}
