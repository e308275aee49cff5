//! The `user:password@` of URIs. It is taken out of every name, and put back only to retrieve.

use foldhash::HashMap;

use crate::document::Json;
use crate::stack::deep;
use crate::uri;

/// The latest login that was seen for each scheme, host and port.
#[derive(Clone, Default)]
pub(crate) struct Logins(HashMap<String, String>);

fn origin(address: &str) -> Option<String> {
    Some(format!(
        "{}://{}",
        uri::scheme(address)?.to_ascii_lowercase(),
        uri::host(address)?
    ))
}

impl Logins {
    /// Remembers any login, and returns the URI without it.
    pub(crate) fn take_from(&mut self, address: &str) -> String {
        let bare = uri::without_login(address);
        if let Some(login) = uri::login_in(address)
            && let Some(origin) = origin(&bare)
        {
            self.0.insert(origin, address[login].to_owned());
        }
        bare
    }

    pub(crate) fn added_to(&self, address: &str) -> String {
        match origin(address).and_then(|origin| self.0.get(&origin)) {
            Some(login) => address.replacen("://", &format!("://{login}"), 1),
            None => address.to_owned(),
        }
    }
}

/// Takes the logins out of a schema's references and identifiers. Returns whether it had any.
pub(crate) fn remove_logins(schema: &mut Json) -> bool {
    const NAMING: [&str; 7] = [
        "$ref",
        "$dynamicRef",
        "$schema",
        "$id",
        "id",
        "$self",
        "jsonSchemaDialect",
    ];
    const HOLDERS: [&str; 7] = [
        "properties",
        "patternProperties",
        "dependentSchemas",
        "dependencies",
        "$defs",
        "definitions",
        "schemas",
    ];
    let mut has_changed = false;
    match schema {
        Json::Array(items) => {
            for item in items {
                has_changed |= deep(|| remove_logins(item));
            }
        }
        Json::Object(members) => {
            for (name, value) in members {
                match value {
                    Json::String(address) if NAMING.contains(&name.as_str()) => {
                        has_changed |= uri::login_in(address).is_some();
                        *address = uri::without_login(address);
                    }
                    // Data that is compared with instances must stay as it is.
                    _ if name == "const" || name == "enum" => {}
                    // A property or a definition may have such a name too.
                    Json::Object(entries) if HOLDERS.contains(&name.as_str()) => {
                        for (_, entry) in entries {
                            has_changed |= deep(|| remove_logins(entry));
                        }
                    }
                    _ => has_changed |= deep(|| remove_logins(value)),
                }
            }
        }
        _ => {}
    }
    has_changed
}
