//! `unevaluatedProperties` and `unevaluatedItems`.

use super::items::INVALID_ITEMS;
use super::properties::INVALID_PROPERTIES;
use super::{BuiltIn, Op, Types};
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Context, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::SchemaId;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::applicator(
        ids::UNEVALUATED_ITEMS,
        Layout::Schema,
        Target::Children,
        |value, compiler| {
            Ok(Op::Unevaluated(Unevaluated {
                children: Children::Items,
                schema: compiler.subschema(value)?,
            }))
        },
    ),
    BuiltIn::applicator(
        ids::UNEVALUATED_PROPERTIES,
        Layout::Schema,
        Target::Children,
        |value, compiler| {
            Ok(Op::Unevaluated(Unevaluated {
                children: Children::Properties,
                schema: compiler.subschema(value)?,
            }))
        },
    ),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Children {
    Items,
    Properties,
}

pub(crate) struct Unevaluated {
    pub(crate) children: Children,
    pub(crate) schema: SchemaId,
}

impl Unevaluated {
    pub(crate) fn types(&self) -> u16 {
        if self.children == Children::Items {
            Types::ARRAY
        } else {
            Types::OBJECT
        }
    }
}

impl Rule for Unevaluated {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        if self.types() & instance.tag().bit() == 0 {
            return true;
        }
        let evaluated = context.evaluated(instance);
        context.all(instance.children(), |context, child| {
            evaluated.contains(child) || context.apply_to_child(self.schema, child)
        })
    }

    fn message(&self, _: Site<'_>) -> String {
        if self.children == Children::Items {
            INVALID_ITEMS
        } else {
            INVALID_PROPERTIES
        }
        .to_owned()
    }
}
