//! Patches an object: properties are kept, renamed, added and removed.

use std::collections::HashMap;

use schemascope_engine::document::Member;
use schemascope_engine::{Json, Value};

use super::Patch;

type NewMember = (String, Json);

/// The name of a list that goes to a new name while its own takes another value, as a tuple's
/// `items` does when it becomes `prefixItems`.
fn displaced<'n>(object: Value<'_>, new: &'n [NewMember]) -> Option<&'n str> {
    let has_new_list = |length: usize| {
        new.iter().any(|(name, value)| {
            matches!(value, Json::Array(items) if items.len() == length)
                && object.get(name).is_none()
        })
    };
    let (name, _) = new.iter().find(|(name, value)| {
        let old = object.get(name).filter(|old| old.is_array());
        !matches!(value, Json::Array(_)) && old.is_some_and(|old| has_new_list(old.len()))
    })?;
    Some(name)
}

impl<'a> Patch<'a> {
    pub(super) fn object(&mut self, object: Value<'a>, new: &'a [NewMember]) {
        let (old, merged): (Vec<Member<'a>>, Vec<Member<'a>>) = object
            .members()
            .partition(|it| object.span().touches(it.key().span().start));
        let displaced = displaced(object, new);
        let mut places = HashMap::new();
        let mut added = Vec::new();
        for (place, member) in new.iter().enumerate() {
            if displaced == Some(&member.0) || self.is_added(member, object, &merged) {
                added.push((place, member));
            } else {
                places.insert(member.0.as_str(), place);
            }
        }

        let mut waiting = added.into_iter().peekable();
        let mut last_kept = None;
        let mut removed = Vec::new();
        for (index, &member) in old.iter().enumerate() {
            let heir = if let Some(&own_place) = places.get(member.name()) {
                while let Some((_, added)) = waiting.next_if(|&(place, _)| place < own_place) {
                    let piece = self.member(added, self.style_in(object));
                    self.add_before(member.value(), &piece);
                }
                Some(&new[own_place])
            } else {
                // A new name that comes before the next one that stays is this one, renamed.
                let next_kept = old[index..]
                    .iter()
                    .find_map(|later| places.get(later.name()));
                let renamed =
                    waiting.next_if(|(place, _)| next_kept.is_none_or(|kept| place < kept));
                renamed.map(|(_, added)| added)
            };
            let outcome = heir
                .filter(|(name, _)| name == member.name())
                .map(|(_, value)| value);
            self.outcomes.insert(member.key().span(), outcome);
            match heir {
                Some((name, value)) => {
                    self.rename(member, name);
                    self.value(member.value(), value);
                    last_kept = Some(member.value());
                }
                None => removed.push(member.value()),
            }
        }
        if let Some(last) = last_kept {
            let pieces: Vec<_> = waiting
                .map(|(_, added)| self.member(added, self.style_in(object)))
                .collect();
            self.add_after(last, &pieces);
        }
        self.remove(&removed, last_kept);
    }

    /// What a merge key brings in is changed where it is written, or else overridden here.
    fn is_added(
        &self,
        (name, value): &NewMember,
        object: Value<'_>,
        merged: &[Member<'_>],
    ) -> bool {
        let Some(member) = merged.iter().find(|it| it.name() == name) else {
            return object.get(name).is_none();
        };
        match self.outcomes.get(&member.key().span()) {
            Some(outcome) => *outcome != Some(value),
            None => Json::from(member.value()) != *value,
        }
    }

    fn rename(&mut self, member: Member<'_>, name: &str) {
        if member.name() != name {
            let key = member.key();
            let spelled = self.layout.in_same_quotes(key, name);
            let spelled = spelled.unwrap_or_else(|| self.on_one_line(&name.into()));
            self.edits.push((key.span().range(), spelled));
        }
    }
}
