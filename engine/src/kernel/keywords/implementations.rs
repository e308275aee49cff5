//! The code of an engine's keywords. Dialects hold only definitions, each of which has its place
//! here.

use std::sync::{Arc, LazyLock};

use crate::dialect::{Catalog, ids};
use crate::kernel::keyword::{Definition, Keyword};

pub(crate) const LAST_RANK: u8 = u8::MAX;

/// Shared by every engine until one changes its own copy.
static BUILT_IN: LazyLock<(Arc<Catalog>, Implementations)> = LazyLock::new(|| {
    let mut implementations = Implementations(Arc::default());
    let catalog = Catalog::of_drafts(super::all().map(|keyword| implementations.add(keyword)));
    (Arc::new(catalog), implementations)
});

pub(crate) fn built_in_catalog() -> Arc<Catalog> {
    BUILT_IN.0.clone()
}

#[derive(Clone)]
pub(crate) struct Implementations(Arc<Vec<Arc<dyn Keyword>>>);

impl Implementations {
    pub(crate) fn built_in() -> Self {
        BUILT_IN.1.clone()
    }

    pub(crate) fn add(&mut self, keyword: impl Keyword) -> Definition {
        let definition = Definition {
            id: keyword.id().to_owned(),
            role: keyword.role(),
            layout: keyword.layout(),
            target: keyword.target(),
            help: keyword.help().map(str::to_owned),
            rank: rank(&keyword),
            has_plugin: keyword.plugin().is_some(),
            implementation: self.0.len(),
        };
        Arc::make_mut(&mut self.0).push(Arc::new(keyword));
        definition
    }

    pub(crate) fn of(&self, definition: &Definition) -> &Arc<dyn Keyword> {
        &self.0[definition.implementation]
    }
}

/// A keyword that reads the carry must run straight after the one that sets it.
fn rank(keyword: &dyn Keyword) -> u8 {
    match keyword.id() {
        _ if keyword.reads_evaluated() => LAST_RANK,
        ids::IF => 1,
        ids::THEN | ids::ELSE => 2,
        ids::CONTAINS | ids::PLAIN_CONTAINS => 3,
        ids::MIN_CONTAINS | ids::MAX_CONTAINS => 4,
        _ => 0,
    }
}
