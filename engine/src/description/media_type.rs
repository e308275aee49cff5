//! Which of a body's listed media types is meant.

use std::collections::BTreeMap;

/// A media type or a range such as `text/*`. All but its parameters' values is in lower case.
pub(super) struct MediaType {
    essence: String,
    parameters: BTreeMap<String, String>,
}

/// How loosely a listed media type fits. The earlier fields count for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    wildcards: usize,
    unasked_parameters: usize,
    missing_parameters: usize,
}

impl MediaType {
    pub(super) fn parse(text: &str) -> Self {
        let (essence, rest) = text.split_once(';').unwrap_or((text, ""));
        let mut parameters = BTreeMap::new();
        let mut is_quoted = false;
        let ends_parameter = |character| {
            is_quoted ^= character == '"';
            character == ';' && !is_quoted
        };
        for (name, value) in rest
            .split(ends_parameter)
            .filter_map(|it| it.split_once('='))
        {
            parameters.insert(
                name.trim().to_lowercase(),
                value.trim().trim_matches('"').to_owned(),
            );
        }
        Self {
            essence: essence.trim().to_lowercase(),
            parameters,
        }
    }

    /// `None` if it does not take the wanted one. Another charset changes no schema, but another
    /// version may.
    pub(super) fn distance(&self, wanted: &Self) -> Option<Distance> {
        let is_covered = match self.essence.split_once('*') {
            Some(("", "/*")) => true,
            Some((start, end)) => {
                wanted.essence.starts_with(start) && wanted.essence.ends_with(end)
            }
            None => self.essence == wanted.essence,
        };
        if !is_covered {
            return None;
        }
        let mut shared = 0;
        for (name, value) in &self.parameters {
            match wanted.parameters.get(name) {
                Some(other) if other == value => shared += 1,
                Some(other) if name == "charset" && other.eq_ignore_ascii_case(value) => {
                    shared += 1
                }
                Some(_) if name != "charset" => return None,
                _ => {}
            }
        }
        Some(Distance {
            wildcards: self.essence.matches('*').count(),
            unasked_parameters: self.parameters.len() - shared,
            missing_parameters: wanted.parameters.len() - shared,
        })
    }
}
