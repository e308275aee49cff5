//! The objects of OpenAPI 3.0, 3.1 and 3.2: their fields, and the rules between fields.
//!
//! A name that ends in `!` is required, and one that starts with `^` is a pattern. Every object
//! allows extensions.

use std::ops::RangeInclusive;

use Holds::{
    Anything, Components, Flag, List, Map, Object as Is, OrReference, Schema, Text, Url, With,
};

/// Minor versions.
pub(super) type Versions = RangeInclusive<u8>;

const ALL: Versions = 0..=2;
const ONLY_30: Versions = 0..=0;
const ONLY_31: Versions = 1..=1;
const UP_TO_31: Versions = 0..=1;
const FROM_31: Versions = 1..=2;
const FROM_32: Versions = 2..=2;

pub(super) enum Holds {
    Anything,
    Text,
    Flag,
    Url,
    Schema,
    Object(&'static str),
    OrReference(&'static str),
    List(&'static Holds),
    Map(&'static Holds),
    /// A map whose keys are component names.
    Components(&'static Holds),
    /// With further keywords.
    With(&'static Holds, &'static str),
}

type Field = (&'static str, Holds, Versions);
type Rule = (&'static str, Versions);

pub(super) struct Object {
    pub(super) name: &'static str,
    pub(super) versions: Versions,
    pub(super) fields: &'static [Field],
    pub(super) rules: &'static [Rule],
}

const fn object(name: &'static str, fields: &'static [Field], rules: &'static [Rule]) -> Object {
    Object {
        name,
        versions: ALL,
        fields,
        rules,
    }
}

const DESCRIPTION: Field = ("description", Text, ALL);
const EXTERNAL_DOCS: Field = ("externalDocs", Is("ExternalDocumentation"), ALL);
const SERVERS: Field = ("servers", List(&Is("Server")), ALL);
const SECURITY: Field = ("security", List(&Map(&List(&Text))), ALL);
const EXAMPLE: Field = ("example", Anything, ALL);
const EXAMPLES: Field = ("examples", Map(&OrReference("Example")), ALL);
const OPERATION: Holds = Is("Operation");
const COUNT: Holds = With(&Text, "{type: integer, minimum: 0}");
const NUMBER: Holds = With(&Text, "{type: number}");

const OLD_CONTENT: Field = ("content", Map(&Is("MediaType")), UP_TO_31);
const NEW_CONTENT: Field = ("content", Map(&OrReference("MediaType")), FROM_32);
const OLD_HEADERS: Field = ("headers", Map(&OrReference("Header")), UP_TO_31);
const NEW_HEADERS: Field = (
    "headers",
    With(
        &Map(&OrReference("Header")),
        "{propertyNames: {pattern: '^[!#-''*+.0-9A-Z^-z|~-]+$'}}",
    ),
    FROM_32,
);

const PARAMETER_LIST: Holds = List(&OrReference("Parameter"));
const UNIQUE_PARAMETERS: Field = (
    "parameters",
    With(&PARAMETER_LIST, "{uniqueItems: true}"),
    ONLY_30,
);
const PLAIN_PARAMETERS: Field = ("parameters", PARAMETER_LIST, ONLY_31);
const QUERY_STRING_PARAMETERS: Field = (
    "parameters",
    With(
        &PARAMETER_LIST,
        "{if: {contains: &whole {type: object, required: [in], properties: {in: {const: \
         querystring}}}}, \
         then: {contains: *whole, maxContains: 1, items: {not: {type: object, required: [in], \
         properties: {in: {const: query}}}}}}",
    ),
    FROM_32,
);

const ONE_EXAMPLE_FIELD: Rule = ("{not: {required: [example, examples]}}", ALL);
const SCHEMA_OR_CONTENT: Rule = (
    "{properties: {content: {minProperties: 1, maxProperties: 1}}, if: {required: [content]}, \
     then: {properties: {schema: false, style: false, explode: false, allowReserved: false}}, \
     else: {required: [schema]}}",
    ALL,
);
const EXAMPLES_NEED_SCHEMA: Rule = (
    "{if: {required: [content]}, then: {properties: {example: false, examples: false}}}",
    UP_TO_31,
);
const ONE_KIND_OF_ENCODING: Rule = (
    "{if: {required: [encoding]}, then: {properties: {prefixEncoding: false, itemEncoding: \
     false}}}",
    FROM_32,
);

const REFRESH: Field = ("refreshUrl", Url, ALL);
const SCOPES: Field = ("scopes!", Map(&Text), ALL);
const TOKEN: Field = ("tokenUrl!", Url, ALL);
const AUTHORIZATION: Field = ("authorizationUrl!", Url, ALL);

#[rustfmt::skip]
pub(super) const OBJECTS: &[Object] = &[
    object("OpenAPI", &[
        ("openapi!", With(&Text, r"{pattern: '^3\.0\.[0-9](-.+)?$'}"), ONLY_30),
        ("openapi!", With(&Text, r"{pattern: '^3\.1\.[0-9]+(-.+)?$'}"), ONLY_31),
        ("openapi!", With(&Text, r"{pattern: '^3\.2\.[0-9]+(-.+)?$'}"), FROM_32),
        ("$self", With(&Url, "{not: {pattern: '#'}}"), FROM_32),
        ("info!", Is("Info"), ALL), ("jsonSchemaDialect", Url, FROM_31), SERVERS,
        ("paths!", Is("Paths"), ONLY_30), ("paths", Is("Paths"), FROM_31),
        ("webhooks", Map(&Is("PathItem")), FROM_31),
        ("components", Is("Components"), ALL), SECURITY, EXTERNAL_DOCS,
        ("tags", With(&List(&Is("Tag")), "{uniqueItems: true}"), ONLY_30),
        ("tags", List(&Is("Tag")), FROM_31),
    ], &[("{anyOf: [{required: [paths]}, {required: [webhooks]}, {required: [components]}]}",
        FROM_31)]),
    object("Info", &[
        ("title!", Text, ALL), ("summary", Text, FROM_31), DESCRIPTION,
        ("termsOfService", Url, ALL),
        ("contact", Is("Contact"), ALL), ("license", Is("License"), ALL), ("version!", Text, ALL),
    ], &[]),
    object("Contact",
        &[("name", Text, ALL), ("url", Url, ALL), ("email", With(&Text, "{format: email}"), ALL)],
        &[]),
    object("License", &[("name!", Text, ALL), ("identifier", Text, FROM_31), ("url", Url, ALL)],
        &[("{not: {required: [identifier, url]}}", FROM_31)]),
    object("Server", &[
        ("url!", Text, ALL), DESCRIPTION, ("name", Text, FROM_32),
        ("variables", Map(&Is("ServerVariable")), ALL),
    ], &[]),
    object("ServerVariable", &[("enum", List(&Text), ALL), ("default!", Text, ALL), DESCRIPTION],
        &[("{properties: {enum: {minItems: 1}}}", FROM_31)]),
    object("Components", &[
        ("schemas", Components(&Schema), ALL),
        ("responses", Components(&OrReference("Response")), ALL),
        ("parameters", Components(&OrReference("Parameter")), ALL),
        ("examples", Components(&OrReference("Example")), ALL),
        ("requestBodies", Components(&OrReference("RequestBody")), ALL),
        ("headers", Components(&OrReference("Header")), ALL),
        ("securitySchemes", Components(&OrReference("SecurityScheme")), ALL),
        ("links", Components(&OrReference("Link")), ALL),
        ("callbacks", Components(&OrReference("Callback")), ALL),
        ("pathItems", Components(&Is("PathItem")), FROM_31),
        ("mediaTypes", Components(&OrReference("MediaType")), FROM_32),
    ], &[]),
    object("Paths", &[("^/", Is("PathItem"), ALL)], &[]),
    object("PathItem", &[
        ("$ref", Url, ALL), ("summary", Text, ALL), DESCRIPTION, SERVERS,
        ("get", OPERATION, ALL), ("put", OPERATION, ALL), ("post", OPERATION, ALL),
        ("delete", OPERATION, ALL),
        ("options", OPERATION, ALL), ("head", OPERATION, ALL), ("patch", OPERATION, ALL),
        ("trace", OPERATION, ALL),
        ("query", OPERATION, FROM_32),
        ("additionalOperations",
            With(&Map(&OPERATION), "{propertyNames: {pattern: '^[!#-''*+.0-9A-Z^-z|~-]+$', \
            not: {enum: [GET, PUT, POST, DELETE, OPTIONS, HEAD, PATCH, TRACE, QUERY]}}}"), FROM_32),
        UNIQUE_PARAMETERS, PLAIN_PARAMETERS, QUERY_STRING_PARAMETERS,
    ], &[]),
    object("Operation", &[
        ("tags", List(&Text), ALL), ("summary", Text, ALL), DESCRIPTION, EXTERNAL_DOCS,
        ("operationId", Text, ALL),
        UNIQUE_PARAMETERS, PLAIN_PARAMETERS, QUERY_STRING_PARAMETERS,
        ("requestBody", OrReference("RequestBody"), ALL),
        ("responses!", Is("Responses"), ONLY_30), ("responses", Is("Responses"), FROM_31),
        ("callbacks", Map(&OrReference("Callback")), ALL), ("deprecated", Flag, ALL), SECURITY,
        SERVERS,
    ], &[]),
    object("ExternalDocumentation", &[DESCRIPTION, ("url!", Url, ALL)], &[]),
    object("Parameter", &[
        ("name!", Text, ALL),
        ("in!", With(&Text, "{enum: [query, header, path, cookie]}"), UP_TO_31),
        ("in!", With(&Text, "{enum: [query, querystring, header, path, cookie]}"), FROM_32),
        DESCRIPTION, ("required", Flag, ALL), ("deprecated", Flag, ALL),
        ("allowEmptyValue", Flag, ALL),
        ("style", Text, ALL), ("explode", Flag, ALL), ("allowReserved", Flag, ALL),
        ("schema", Schema, ALL),
        EXAMPLE, EXAMPLES, OLD_CONTENT, NEW_CONTENT,
    ], &[
        SCHEMA_OR_CONTENT, ONE_EXAMPLE_FIELD, EXAMPLES_NEED_SCHEMA,
        ("{if: {properties: {in: {const: query}}}, then: {properties: {style: {enum: [form, \
            spaceDelimited, pipeDelimited, deepObject]}}}}", ALL),
        ("{if: {properties: {in: {const: header}}}, then: {properties: {style: {const: simple}}}}",
            ALL),
        ("{if: {properties: {in: {const: path}}}, then: {properties: {style: {enum: [simple, \
            label, matrix]}}}}", ALL),
        ("{if: {properties: {in: {const: cookie}}}, then: {properties: {style: {const: form}}}}",
            UP_TO_31),
        ("{if: {properties: {in: {const: cookie}}}, then: {properties: {style: {enum: [form, \
            cookie]}}}}", FROM_32),
        ("{if: {properties: {in: {const: path}}}, then: {required: [required], properties: \
            {required: {const: true}}}}", ONLY_30),
        ("{if: {required: [schema], properties: {in: {const: path}}}, \
          then: {required: [required], properties: {required: {const: true}, name: {pattern: \
          '^[^{}]+$'}}}}", FROM_31),
        ("{if: {properties: {in: {const: query}}}, else: {properties: {allowEmptyValue: false}}}",
            FROM_31),
        ("{if: {properties: {in: {const: query}}}, else: {properties: {allowReserved: false}}}",
            ONLY_31),
        ("{if: {properties: {in: {const: path}}}, then: {properties: {name: {pattern: \
            '^[^{}]+$'}}}}", FROM_32),
        ("{if: {properties: {in: {const: header}}}, \
          then: {properties: {allowReserved: false, name: {pattern: \
          '^[!#-''*+.0-9A-Z^-z|~-]+$'}}}}", FROM_32),
        ("{if: {required: [style], properties: {style: {const: cookie}}}, then: {properties: \
            {allowReserved: false}}}", FROM_32),
        ("{if: {properties: {in: {const: querystring}}}, then: {required: [content]}}", FROM_32),
    ]),
    object("RequestBody", &[DESCRIPTION, OLD_CONTENT, NEW_CONTENT, ("required", Flag, ALL)],
        &[("{required: [content]}", ALL)]),
    object("MediaType", &[
        ("description", Text, FROM_32), ("schema", Schema, ALL), ("itemSchema", Schema, FROM_32),
        EXAMPLE, EXAMPLES,
        ("encoding", Map(&Is("Encoding")), ALL),
        ("prefixEncoding", List(&Is("Encoding")), FROM_32),
        ("itemEncoding", Is("Encoding"), FROM_32),
    ], &[ONE_EXAMPLE_FIELD, ONE_KIND_OF_ENCODING]),
    object("Encoding", &[
        ("contentType", Text, ALL), OLD_HEADERS, NEW_HEADERS,
        ("style", With(&Text, "{enum: [form, spaceDelimited, pipeDelimited, deepObject]}"), ALL),
        ("explode", Flag, ALL), ("allowReserved", Flag, ALL),
        ("encoding", Map(&Is("Encoding")), FROM_32),
        ("prefixEncoding", List(&Is("Encoding")), FROM_32),
        ("itemEncoding", Is("Encoding"), FROM_32),
    ], &[ONE_KIND_OF_ENCODING]),
    object("Responses",
        &[("default", OrReference("Response"), ALL),
            ("^[1-5](XX|[0-9][0-9])$", OrReference("Response"), ALL)],
        &[("{minProperties: 1}", ALL), ("{not: {propertyNames: {pattern: '^x-'}}}", FROM_31)]),
    object("Response", &[
        ("summary", Text, FROM_32), ("description!", Text, UP_TO_31),
        ("description", Text, FROM_32),
        OLD_HEADERS, NEW_HEADERS, OLD_CONTENT, NEW_CONTENT,
        ("links", Map(&OrReference("Link")), ALL),
    ], &[]),
    // From 3.1 the official schema takes even an extension of a callback for a path item.
    object("Callback", &[("^(?!x-)", Is("PathItem"), ONLY_30), ("^", Is("PathItem"), FROM_31)],
        &[]),
    object("Example", &[
        ("summary", Text, ALL), DESCRIPTION, ("dataValue", Anything, FROM_32),
        ("serializedValue", Text, FROM_32),
        ("value", Anything, ALL), ("externalValue", Url, ALL),
    ], &[
        ("{if: {required: [value]}, then: {properties: {externalValue: false, dataValue: \
            false, serializedValue: false}}}", FROM_31),
        ("{not: {required: [serializedValue, externalValue]}}", FROM_32),
    ]),
    object("Link", &[
        ("operationRef", Url, ALL), ("operationId", Text, ALL),
        ("parameters", Map(&Anything), ONLY_30), ("parameters", Map(&Text), FROM_31),
        ("requestBody", Anything, ALL), DESCRIPTION, ("server", Is("Server"), ALL),
    ], &[
        ("{not: {required: [operationRef, operationId]}}", ALL),
        ("{anyOf: [{required: [operationId]}, {required: [operationRef]}]}", FROM_31),
    ]),
    object("Header", &[
        DESCRIPTION, ("required", Flag, ALL), ("deprecated", Flag, ALL),
        ("allowEmptyValue", Flag, ONLY_30),
        ("style", With(&Text, "{const: simple}"), ALL), ("explode", Flag, ALL),
        ("allowReserved", Flag, ONLY_30),
        ("schema", Schema, ALL), EXAMPLE, EXAMPLES, OLD_CONTENT, NEW_CONTENT,
    ], &[SCHEMA_OR_CONTENT, ONE_EXAMPLE_FIELD, EXAMPLES_NEED_SCHEMA]),
    object("Tag", &[
        ("name!", Text, ALL), ("summary", Text, FROM_32), DESCRIPTION, EXTERNAL_DOCS,
        ("parent", Text, FROM_32), ("kind", Text, FROM_32),
    ], &[]),
    object("SecurityScheme", &[
        ("type!", With(&Text, "{enum: [apiKey, http, oauth2, openIdConnect]}"), ONLY_30),
        ("type!", With(&Text, "{enum: [apiKey, http, mutualTLS, oauth2, openIdConnect]}"), FROM_31),
        DESCRIPTION, ("name", Text, ALL),
        ("in", With(&Text, "{enum: [query, header, cookie]}"), ALL),
        ("scheme", Text, ALL), ("bearerFormat", Text, ALL), ("flows", Is("OAuthFlows"), ALL),
        ("openIdConnectUrl", Url, ALL),
        ("oauth2MetadataUrl", Url, FROM_32), ("deprecated", Flag, FROM_32),
    ], &[
        ("{if: {properties: {type: {const: apiKey}}}, then: {required: [name, in]}, else: \
            {properties: {name: false, in: false}}}", ALL),
        ("{if: {properties: {type: {const: http}}}, then: {required: [scheme]}, else: \
            {properties: {scheme: false}}}", ALL),
        ("{if: {required: [bearerFormat]}, then: {required: [scheme], properties: {scheme: \
            {pattern: '^[bB][eE][aA][rR][eE][rR]$'}}}}", ALL),
        ("{if: {properties: {type: {const: oauth2}}}, then: {required: [flows]}, \
          else: {properties: {flows: false, oauth2MetadataUrl: false}}}", ALL),
        ("{if: {properties: {type: {const: openIdConnect}}}, then: {required: [openIdConnectUrl]}, \
          else: {properties: {openIdConnectUrl: false}}}", ALL),
    ]),
    object("OAuthFlows", &[
        ("implicit", Is("ImplicitFlow"), ALL), ("password", Is("TokenFlow"), ALL),
        ("clientCredentials", Is("TokenFlow"), ALL),
        ("authorizationCode", Is("CodeFlow"), ALL),
        ("deviceAuthorization", Is("DeviceFlow"), FROM_32),
    ], &[]),
    object("ImplicitFlow", &[AUTHORIZATION, REFRESH, SCOPES], &[]),
    object("TokenFlow", &[TOKEN, REFRESH, SCOPES], &[]),
    object("CodeFlow", &[AUTHORIZATION, TOKEN, REFRESH, SCOPES], &[]),
    Object { versions: FROM_32,
        ..object("DeviceFlow", &[("deviceAuthorizationUrl!", Url, ALL), TOKEN, REFRESH, SCOPES],
            &[]) },
    object("Discriminator", &[
        ("propertyName!", Text, ALL), ("mapping", Map(&Text), ALL),
        ("defaultMapping", Text, FROM_32), ("^", Anything, ONLY_30),
    ], &[]),
    object("XML", &[
        ("nodeType", With(&Text, "{enum: [element, attribute, text, cdata, none]}"), FROM_32),
        ("name", Text, ALL),
        ("namespace", With(&Text, "{format: uri}"), UP_TO_31),
        ("namespace", With(&Text, "{format: iri}"), FROM_32),
        ("prefix", Text, ALL), ("attribute", Flag, ALL), ("wrapped", Flag, ALL),
    ], &[("{if: {required: [nodeType]}, then: {properties: {attribute: false, wrapped: false}}}",
        FROM_32)]),
    Object { versions: ONLY_30, ..object("Schema", &[
        ("title", Text, ALL), DESCRIPTION, ("default", Anything, ALL), ("format", Text, ALL),
        ("type", With(&Text, "{enum: [object, array, string, number, integer, boolean]}"), ALL),
        ("nullable", Flag, ALL),
        ("enum", With(&List(&Anything), "{minItems: 1}"), ALL),
        ("multipleOf", With(&NUMBER, "{exclusiveMinimum: 0}"), ALL),
        ("minimum", NUMBER, ALL), ("exclusiveMinimum", Flag, ALL), ("maximum", NUMBER, ALL),
        ("exclusiveMaximum", Flag, ALL),
        ("minLength", COUNT, ALL), ("maxLength", COUNT, ALL), ("pattern", Text, ALL),
        ("items", Schema, ALL), ("minItems", COUNT, ALL), ("maxItems", COUNT, ALL),
        ("uniqueItems", Flag, ALL),
        ("properties", Map(&Schema), ALL),
        ("required", With(&List(&Text), "{minItems: 1, uniqueItems: true}"), ALL),
        ("additionalProperties", With(&Schema, "{if: {anyOf: [{type: boolean}, \
            {type: object, required: [$ref], properties: {$ref: {type: string}}}]}}"), ALL),
        ("minProperties", COUNT, ALL), ("maxProperties", COUNT, ALL),
        ("allOf", List(&Schema), ALL), ("anyOf", List(&Schema), ALL),
        ("oneOf", List(&Schema), ALL), ("not", Schema, ALL),
        ("discriminator", Is("Discriminator"), ALL), ("xml", Is("XML"), ALL), EXTERNAL_DOCS,
        EXAMPLE,
        ("readOnly", Flag, ALL), ("writeOnly", Flag, ALL), ("deprecated", Flag, ALL),
    ], &[]) },
];
