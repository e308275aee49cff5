//! Patches an object: properties are kept, renamed, added and removed.

use std::collections::HashMap;

use schemascope_engine::document::Member;
use schemascope_engine::{Json, Value};

use super::Patch;

type NewMember = (String, Json);

impl<'a> Patch<'a> {
    pub(super) fn object(&mut self, object: Value<'a>, new: &'a [NewMember]) {
        let (old, merged): (Vec<Member<'a>>, Vec<Member<'a>>) = object
            .members()
            .partition(|it| object.span().touches(it.key().span().start));
        let places: HashMap<&str, usize> = new
            .iter()
            .enumerate()
            .map(|(place, (name, _))| (name.as_str(), place))
            .collect();
        let place_of = |name: &str| places.get(name).copied();
        // What a merge key brings in is changed where it is written, or else overridden here.
        let is_added = |(name, value): &&NewMember| match merged.iter().find(|it| it.name() == name)
        {
            Some(member) => match self.outcomes.get(&member.key().span()) {
                Some(outcome) => *outcome != Some(value),
                None => Json::from(member.value()) != *value,
            },
            None => object.get(name).is_none(),
        };
        let added: Vec<&NewMember> = new.iter().filter(is_added).collect();
        let mut waiting = added.into_iter().peekable();
        let mut last_kept = None;
        let mut removed = Vec::new();
        for (index, &member) in old.iter().enumerate() {
            let heir = match place_of(member.name()) {
                Some(own_place) => {
                    while let Some(added) =
                        waiting.next_if(|(name, _)| place_of(name) < Some(own_place))
                    {
                        let piece = self.member(added, self.style_in(object));
                        self.add_before(member.value(), &piece);
                    }
                    Some(&new[own_place])
                }
                // A new name that comes before the next one that stays is this one, renamed.
                None => {
                    let limit = old[index..].iter().find_map(|later| place_of(later.name()));
                    waiting.next_if(|(name, _)| place_of(name) < limit.or(Some(usize::MAX)))
                }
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
                .map(|added| self.member(added, self.style_in(object)))
                .collect();
            self.add_after(last, &pieces);
        }
        self.remove(&removed, last_kept);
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
