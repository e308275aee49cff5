//! The kinds of object in an OpenAPI description, and which of them hold which.

use ObjectKind::{
    Callback, Components, Description, Encoding, Example, Header, Link, MediaType, Operation,
    Parameter, PathItem, Paths, RequestBody, Response, Responses, Schema, SecurityScheme, Server,
};

use crate::document::Value;

/// The fields of a path item that hold an operation.
pub(crate) const METHODS: [&str; 9] = [
    "get", "put", "post", "delete", "options", "head", "patch", "trace", "query",
];

/// The objects that lead to schemas or references, or that a rule is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ObjectKind {
    Description,
    Components,
    Paths,
    PathItem,
    Operation,
    Parameter,
    RequestBody,
    MediaType,
    Encoding,
    Responses,
    Response,
    Callback,
    Example,
    Link,
    Header,
    SecurityScheme,
    Server,
    Schema,
}

/// What a field holds.
#[derive(Clone, Copy)]
pub(super) enum Field {
    One(ObjectKind),
    /// A list or a map.
    Many(ObjectKind),
}

/// The fields of `components`, each with the first minor version that has it.
const SECTIONS: [(&str, ObjectKind, u8); 11] = [
    ("schemas", Schema, 0),
    ("responses", Response, 0),
    ("parameters", Parameter, 0),
    ("examples", Example, 0),
    ("requestBodies", RequestBody, 0),
    ("headers", Header, 0),
    ("securitySchemes", SecurityScheme, 0),
    ("links", Link, 0),
    ("callbacks", Callback, 0),
    ("pathItems", PathItem, 1),
    ("mediaTypes", MediaType, 2),
];

impl ObjectKind {
    /// Its name in the table of fields, and in a sentence.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Description => ("OpenAPI", "an OpenAPI document"),
            Components => ("Components", "the set of components"),
            Paths => ("Paths", "the set of paths"),
            PathItem => ("PathItem", "a path item"),
            Operation => ("Operation", "an operation"),
            Parameter => ("Parameter", "a parameter"),
            RequestBody => ("RequestBody", "a request body"),
            MediaType => ("MediaType", "a media type"),
            Encoding => ("Encoding", "an encoding"),
            Responses => ("Responses", "a set of responses"),
            Response => ("Response", "a response"),
            Callback => ("Callback", "a callback"),
            Example => ("Example", "an example"),
            Link => ("Link", "a link"),
            Header => ("Header", "a header"),
            SecurityScheme => ("SecurityScheme", "a security scheme"),
            Server => ("Server", "a server"),
            Schema => ("Schema", "a schema"),
        }
    }

    /// The name of its definition in the document schemas.
    pub(crate) fn definition(self) -> &'static str {
        self.names().0
    }

    /// With its article: "a request body".
    pub(crate) fn described(self) -> &'static str {
        self.names().1
    }

    /// The field of `components` that holds such objects in this minor version.
    pub(crate) fn section(self, minor_version: u8) -> Option<&'static str> {
        let (name, _, since) = SECTIONS.iter().find(|(_, kind, _)| *kind == self)?;
        (*since <= minor_version).then_some(name)
    }

    pub(super) fn field(self, name: &str) -> Option<Field> {
        use Field::{Many, One};
        if name.starts_with("x-") || name == "$ref" {
            return None;
        }
        Some(match (self, name) {
            (Description, "components") => One(Components),
            (Description, "paths") => One(Paths),
            (Description, "webhooks") => Many(PathItem),
            (Components, _) => Many(SECTIONS.iter().find(|section| section.0 == name)?.1),
            (Paths | Callback, _) => One(PathItem),
            (PathItem, _) if METHODS.contains(&name) => One(Operation),
            (PathItem, "additionalOperations") => Many(Operation),
            (Description | PathItem | Operation, "servers") => Many(Server),
            (PathItem | Operation, "parameters") => Many(Parameter),
            (Operation, "requestBody") => One(RequestBody),
            (Operation, "responses") => One(Responses),
            (Operation, "callbacks") => Many(Callback),
            (Responses, _) => One(Response),
            (Response | Encoding, "headers") => Many(Header),
            (Response, "links") => Many(Link),
            (Link, "server") => One(Server),
            (Parameter | Header | RequestBody | Response, "content") => Many(MediaType),
            (Parameter | Header | MediaType, "examples") => Many(Example),
            (Parameter | Header | MediaType, "schema") | (MediaType, "itemSchema") => One(Schema),
            (MediaType | Encoding, "encoding" | "prefixEncoding") => Many(Encoding),
            (MediaType | Encoding, "itemEncoding") => One(Encoding),
            _ => return None,
        })
    }

    /// Whether such an object only stands for another. A path item keeps its other fields.
    pub(crate) fn is_replaced(self, object: Value<'_>) -> bool {
        self != PathItem && reference_in(object).is_some()
    }

    /// The objects directly inside one of this kind, in source order. A schema has none.
    pub(crate) fn children(self, object: Value<'_>) -> Vec<(Self, Value<'_>)> {
        let mut children = Vec::new();
        if self.is_replaced(object) {
            return children;
        }
        for member in object.members() {
            match self.field(member.name()) {
                Some(Field::One(kind)) => children.push((kind, member.value())),
                Some(Field::Many(kind)) => {
                    children.extend(member.value().children().map(|child| (kind, child)));
                }
                None => {}
            }
        }
        children.retain(|(_, child)| child.can_be_schema());
        children
    }

    /// The lists and maps of objects that one of this kind has.
    pub(crate) fn collections(self, object: Value<'_>) -> impl Iterator<Item = Value<'_>> {
        let members = object.members();
        members
            .filter(move |member| matches!(self.field(member.name()), Some(Field::Many(_))))
            .map(|member| member.value())
    }

    /// An object of this kind and all those inside it, in source order.
    pub(crate) fn descendants(self, object: Value<'_>) -> Vec<(Self, Value<'_>)> {
        let mut found = Vec::new();
        let mut pending = vec![(self, object)];
        while let Some((kind, value)) = pending.pop() {
            found.push((kind, value));
            pending.extend(kind.children(value).into_iter().rev());
        }
        found
    }

    /// The outermost Schema Objects in an object of this kind.
    pub(crate) fn schema_objects(self, object: Value<'_>) -> Vec<Value<'_>> {
        let mut schemas = Vec::new();
        for (kind, value) in self.descendants(object) {
            if kind == Schema {
                schemas.push(value);
            }
        }
        schemas
    }
}

/// The string in an object's `$ref`.
pub(crate) fn reference_in(object: Value<'_>) -> Option<Value<'_>> {
    object.get("$ref").filter(|it| it.as_str().is_some())
}
