//! JSON Schema's equality, and a hash that agrees with it.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use smallvec::SmallVec;

use super::{Kind, Tag, Value};
use crate::stack::deep;

impl<'b> PartialEq<Value<'b>> for Value<'_> {
    #[inline]
    fn eq(&self, other: &Value<'b>) -> bool {
        let (left, right) = (*self, *other);
        match left.tag() {
            Tag::Null | Tag::False | Tag::True => left.tag() == right.tag(),
            Tag::String | Tag::DecodedString => left.as_str() == right.as_str(),
            Tag::SmallInteger | Tag::Number | Tag::DecodedNumber => {
                left.as_number() == right.as_number()
            }
            Tag::Array | Tag::Object => {
                left.tag() == right.tag() && left.len() == right.len() && same_children(left, right)
            }
        }
    }
}

fn same_children(left: Value<'_>, right: Value<'_>) -> bool {
    deep(|| {
        left.items().zip(right.items()).all(|(a, b)| a == b)
            && left
                .members()
                .all(|a| right.get_like(a).is_some_and(|b| a.value() == b))
    })
}

/// Equal values have equal hashes.
pub(crate) fn structural_hash(value: Value<'_>) -> u64 {
    let state = FixedState::default();
    match value.kind() {
        Kind::Null | Kind::Boolean => value.tag() as u64,
        Kind::Number => value
            .as_number()
            .map_or(0, |number| number.hash_with(&state)),
        Kind::String => state.hash_one(value.as_str()),
        Kind::Array => deep(|| {
            value.items().fold(7, |hash, item| {
                state.hash_one((hash, structural_hash(item)))
            })
        }),
        Kind::Object => deep(|| {
            let members = value
                .members()
                .map(|member| state.hash_one((member.hash(), structural_hash(member.value()))));
            members.fold(11, u64::wrapping_add)
        }),
    }
}

/// The indexes of the first two equal items of an array.
pub(crate) fn first_duplicate(array: Value<'_>) -> Option<(usize, usize)> {
    // Comparing pairs usually stops at a length or a first byte, so it beats hashing on short
    // arrays.
    const COMPARE_PAIRS_UP_TO: usize = 20;
    let items = array.items();
    if items.len() <= COMPARE_PAIRS_UP_TO {
        return items.clone().enumerate().skip(1).find_map(|(later, item)| {
            items
                .clone()
                .take(later)
                .position(|earlier| earlier == item)
                .map(|earlier| (earlier, later))
        });
    }
    let mut seen = HashMap::<u64, SmallVec<[u32; 2]>>::with_capacity_and_hasher(
        items.len(),
        Default::default(),
    );
    items.enumerate().find_map(|(later, item)| {
        let alike = seen.entry(structural_hash(item)).or_default();
        let earlier = alike
            .iter()
            .map(|&index| index as usize)
            .find(|&index| array.item(index) == Some(item));
        alike.push(later as u32);
        earlier.map(|earlier| (earlier, later))
    })
}
