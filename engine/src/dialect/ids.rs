//! The URI of each built-in keyword, and what it does in a sentence.

macro_rules! keywords {
    ($($name:ident = $path:literal, $help:expr;)*) => {
        $(pub(crate) const $name: &str = concat!("https://json-schema.org/keyword/", $path);)*

        pub(crate) fn help(id: &str) -> Option<&'static str> {
            match id {
                $($name => Some($help),)*
                _ => None,
            }
        }
    };
}

pub(crate) const UNKNOWN: &str = "https://json-schema.org/keyword/unknown";
/// What an output unit has as its keyword when it stands for a whole schema.
pub(crate) const VALIDATE: &str = "https://json-schema.org/evaluation/validate";

const CHECKED_FORMAT: &str =
    "Names a kind of string, such as date or email. It is checked unless format assertion is off.";
const NOTED_FORMAT: &str = "Names a kind of string, such as date or email. It is only \
    checked when format assertion \
     is on.";

keywords! {
    SCHEMA = "schema",
        "Says which dialect this schema is written in, by the URI of its meta-schema.";
    ID = "id", "Gives this schema a URI. References inside it are resolved against that URI.";
    LEGACY_ID = "draft-04/id",
        "Gives this schema a URI that references resolve against, or with only a fragment, a \
         name to refer to.";
    ANCHOR = "anchor",
        "Names this schema, so that #name refers to it wherever it moves within its resource.";
    DYNAMIC_ANCHOR = "draft-2020-12/dynamicAnchor",
        "Names this schema as an extension point. A $dynamicRef picks the outermost one in scope.";
    RECURSIVE_ANCHOR = "draft-2019-09/recursiveAnchor",
        "When true, lets $recursiveRef go to the outermost resource in scope that also sets it.";
    VOCABULARY = "vocabulary",
        "In a meta-schema, lists the vocabularies of the dialect, and whether each is required.";
    COMMENT = "comment", "A note for maintainers. It has no effect, and is not an annotation.";
    DEFINITIONS = "definitions",
        "Holds schemas for references to use. They have no effect until something refers to them.";
    REF = "ref", "Applies the schema at this URI. Keywords beside it apply as well.";
    LEGACY_REF = "draft-04/ref",
        "Replaces this whole object by the schema at this URI. Keywords beside it are ignored.";
    DYNAMIC_REF = "draft-2020-12/dynamicRef",
        "Like $ref, but if its target is a $dynamicAnchor, the outermost anchor of that name \
         in scope is applied.";
    RECURSIVE_REF = "draft-2019-09/recursiveRef",
        "Applies this resource's root, or the outermost one in scope if both set $recursiveAnchor.";
    TYPE = "type",
        "The value must have this type, or one of these types. 1.0 counts as an integer.";
    LEXICAL_TYPE = "draft-04/type",
        "The value must have this type, or one of these types. An integer has no fraction or \
         exponent, so 1.0 is not one.";
    NULLABLE_TYPE = "openapi-3.0/type",
        "The value must have this one type. It may also be null if nullable is true.";
    CONST = "const", "The value must equal this one.";
    ENUM = "enum", "The value must equal one of these.";
    MULTIPLE_OF = "multipleOf", "A number divided by this must give a whole number.";
    MINIMUM = "minimum", "A number must be this or more.";
    MAXIMUM = "maximum", "A number must be this or less.";
    EXCLUSIVE_MINIMUM = "exclusiveMinimum", "A number must be more than this.";
    EXCLUSIVE_MAXIMUM = "exclusiveMaximum", "A number must be less than this.";
    FLAGGED_MINIMUM = "draft-04/minimum",
        "A number must be this or more, or strictly more if exclusiveMinimum is true.";
    FLAGGED_MAXIMUM = "draft-04/maximum",
        "A number must be this or less, or strictly less if exclusiveMaximum is true.";
    EXCLUSIVE_MINIMUM_FLAG = "draft-04/exclusiveMinimum",
        "A boolean. When true, a number may not equal the minimum beside it.";
    EXCLUSIVE_MAXIMUM_FLAG = "draft-04/exclusiveMaximum",
        "A boolean. When true, a number may not equal the maximum beside it.";
    MIN_LENGTH = "minLength",
        "A string must have at least this many characters, counted as Unicode code points.";
    MAX_LENGTH = "maxLength",
        "A string may have at most this many characters, counted as Unicode code points.";
    PATTERN = "pattern",
        "A string must contain a match of this ECMA-262 regular expression. Use ^ and $ to \
         match all of it.";
    MIN_ITEMS = "minItems", "An array must have at least this many items.";
    MAX_ITEMS = "maxItems", "An array may have at most this many items.";
    UNIQUE_ITEMS = "uniqueItems", "When true, no two items of an array may be equal.";
    PREFIX_ITEMS = "prefixItems",
        "An array of schemas. Each applies to the item at the same position.";
    ITEMS = "items", "One schema, which applies to every item that no prefixItems covers.";
    TUPLE_ITEMS = "draft-04/items",
        "One schema for every item, or an array of schemas for the items at those positions.";
    ADDITIONAL_ITEMS = "draft-04/additionalItems",
        "Applies to the items past those in an array-form items. Otherwise it is ignored.";
    CONTAINS = "contains",
        "At least one item must match this schema. The items that match count as evaluated.";
    PLAIN_CONTAINS = "draft-06/contains",
        "At least one item must match this schema. That does not make it count as evaluated.";
    MIN_CONTAINS = "minContains",
        "At least this many items must match contains. Without contains it is ignored.";
    MAX_CONTAINS = "maxContains",
        "At most this many items may match contains. Without contains it is ignored.";
    UNEVALUATED_ITEMS = "unevaluatedItems",
        "Applies to the items that no other keyword evaluated, here or in a subschema that passed.";
    MIN_PROPERTIES = "minProperties", "An object must have at least this many properties.";
    MAX_PROPERTIES = "maxProperties", "An object may have at most this many properties.";
    REQUIRED = "required", "An object must have each of these properties.";
    PROPERTIES = "properties",
        "A schema for each named property. It does not make any of them required.";
    PATTERN_PROPERTIES = "patternProperties",
        "A schema for the properties whose names match each regular expression.";
    ADDITIONAL_PROPERTIES = "additionalProperties",
        "Applies to the properties that properties and patternProperties in this same object \
         do not cover.";
    UNEVALUATED_PROPERTIES = "unevaluatedProperties",
        "Applies to the properties that no other keyword evaluated, here or in a subschema \
         that passed.";
    PROPERTY_NAMES = "propertyNames", "Every property's name, as a string, must match this schema.";
    DEPENDENT_REQUIRED = "dependentRequired",
        "When an object has the named property, it must also have the listed ones.";
    DEPENDENT_SCHEMAS = "dependentSchemas",
        "When an object has the named property, the whole object must match that schema.";
    DEPENDENCIES = "draft-04/dependencies",
        "When an object has the named property, it must have the listed ones, or match the schema.";
    ALL_OF = "allOf", "The value must match every one of these schemas.";
    ANY_OF = "anyOf", "The value must match at least one of these schemas.";
    ONE_OF = "oneOf", "The value must match exactly one of these schemas.";
    NOT = "not", "The value must not match this schema.";
    IF = "if",
        "Chooses then if the value matches this schema, and else if not. It never fails by itself.";
    THEN = "then", "Applies when the value matches if.";
    ELSE = "else", "Applies when the value does not match if.";
    FORMAT_04 = "draft-04/format", CHECKED_FORMAT;
    FORMAT_06 = "draft-06/format", CHECKED_FORMAT;
    FORMAT_07 = "draft-07/format", CHECKED_FORMAT;
    FORMAT_2019 = "draft-2019-09/format", NOTED_FORMAT;
    FORMAT_2020 = "draft-2020-12/format", NOTED_FORMAT;
    FORMAT_ASSERTION = "draft-2020-12/format-assertion",
        "Names a kind of string, such as date or email, and always checks it.";
    FORMAT_OPENAPI_3_0 = "openapi-3.0/format", CHECKED_FORMAT;
    CONTENT_ENCODING = "contentEncoding",
        "Says how a string encodes binary data, such as base64. It is not checked.";
    CONTENT_MEDIA_TYPE = "contentMediaType",
        "Says what media type a string's content has. It is not checked.";
    CHECKED_CONTENT_ENCODING = "draft-07/contentEncoding",
        "Says how a string encodes binary data. base64 is checked unless format assertion is off.";
    CHECKED_CONTENT_MEDIA_TYPE = "draft-07/contentMediaType",
        "Says what media type a string's content has. JSON is checked unless format assertion \
         is off.";
    CONTENT_SCHEMA = "contentSchema",
        "Describes a string's decoded content. It is not checked, and needs contentMediaType.";
    TITLE = "title", "A short name for the value, for people and tools.";
    DESCRIPTION = "description", "Explains the value to people.";
    DEFAULT = "default",
        "The value to assume when there is none. Validation neither inserts nor checks it.";
    EXAMPLES = "examples", "Sample values, for documentation. Validation does not check them.";
    DEPRECATED = "deprecated", "When true, the value should no longer be used. It is still valid.";
    READ_ONLY = "readOnly",
        "When true, the value is managed by its owner, and clients should not send it.";
    WRITE_ONLY = "writeOnly", "When true, the value is sent but never returned, as a password is.";
    NULLABLE = "openapi-3.0/nullable",
        "When true, adds null to the type beside it. An enum must still list null itself.";
    DISCRIMINATOR = "openapi/discriminator",
        "Names the property that tells tools which alternative is meant. It does not change \
         the verdict.";
    XML = "openapi/xml", "Says how the value is written as XML.";
    EXTERNAL_DOCS = "openapi/externalDocs", "Links to more documentation.";
    EXAMPLE = "openapi/example", "One sample value, for documentation.";
}

/// Every version of `format`.
pub(super) const FORMATS: [&str; 7] = [
    FORMAT_04,
    FORMAT_06,
    FORMAT_07,
    FORMAT_OPENAPI_3_0,
    FORMAT_2019,
    FORMAT_2020,
    FORMAT_ASSERTION,
];

/// Keywords that judge nothing, and still decide verdicts through their neighbours or through
/// references.
pub(crate) const INDIRECT: [&str; 8] = [
    ID,
    LEGACY_ID,
    ANCHOR,
    DYNAMIC_ANCHOR,
    RECURSIVE_ANCHOR,
    EXCLUSIVE_MINIMUM_FLAG,
    EXCLUSIVE_MAXIMUM_FLAG,
    NULLABLE,
];
