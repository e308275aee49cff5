//! What the schema says about the parts of the current value.

use schemascope_engine::annotations::AnnotationPlugin;
use schemascope_engine::document::ValueId;
use schemascope_engine::{Json, KeywordId, Reach, Schema};

use super::{Blocker, CurrentValue, MAX_LISTED, Snapshot};

/// What becomes of the annotations that a failing schema loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dropped {
    Listed,
    LeftOut,
}

pub(crate) struct Annotations {
    pub(crate) schema: Schema,
    pub(crate) current: CurrentValue,
    /// In the order of the instance.
    pub(crate) listed: Vec<Annotation>,
    /// With those that are not listed.
    pub(crate) count: usize,
}

pub(crate) struct Annotation {
    pub(crate) instance: ValueId,
    pub(crate) keyword: KeywordId,
    pub(crate) value: Json,
    /// If it was dropped: the value whose failure did that, and the reason.
    pub(crate) dropped: Option<(ValueId, String)>,
}

pub(crate) fn list(snapshot: &Snapshot, dropped: Dropped) -> Result<Annotations, Blocker> {
    let (schema, current) = snapshot.current(Reach::Entry)?;
    let mut plugin = match dropped {
        Dropped::Listed => AnnotationPlugin::with_dropped(),
        Dropped::LeftOut => AnnotationPlugin::new(),
    };
    let evaluation = schema.evaluation(current.value.root());
    evaluation
        .plugin(&mut plugin)
        .cancel(&snapshot.cancel)
        .run()?;
    let annotated = plugin.finish(&schema, &current.value.document);
    let mut listed = Vec::new();
    for annotation in annotated.with_dropped().take(MAX_LISTED) {
        listed.push(Annotation {
            instance: annotation.instance.id(),
            keyword: annotation.keyword.id(),
            value: annotation.value(),
            dropped: annotation.dropped.map(|it| (it.instance.id(), it.reason())),
        });
    }
    let count = annotated.with_dropped().count() + annotated.omitted();
    Ok(Annotations {
        schema,
        current,
        listed,
        count,
    })
}
