//! `$ref`, `$recursiveRef` and `$dynamicRef`.

use super::{BuiltIn, Op, expect_string};
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Compiler, Context, KeywordError, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::SchemaId;
use crate::registry::ResourceId;
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::applicator(ids::REF, Layout::None, Target::Instance, fixed),
    BuiltIn::applicator(ids::LEGACY_REF, Layout::None, Target::Instance, fixed),
    BuiltIn::applicator(ids::RECURSIVE_REF, Layout::None, Target::Instance, dynamic),
    BuiltIn::applicator(ids::DYNAMIC_REF, Layout::None, Target::Instance, dynamic),
];

fn fixed(value: Value<'_>, compiler: &mut Compiler<'_, '_>) -> Result<Op, KeywordError> {
    Ok(Op::Ref(Ref(compiler.reference(expect_string(value)?)?)))
}

/// Starts as a fixed reference. It becomes a [`DynamicRef`] once all candidates are known, if there
/// is a choice.
fn dynamic(value: Value<'_>, compiler: &mut Compiler<'_, '_>) -> Result<Op, KeywordError> {
    let reference = expect_string(value)?;
    let target = compiler.reference(reference)?;
    compiler.make_dynamic(reference, target);
    Ok(Op::Ref(Ref(target)))
}

fn mismatch(site: Site<'_>) -> String {
    format!(
        "{} does not match {}",
        wording::subject(site.instance),
        wording::literal(site.keyword.value())
    )
}

pub(crate) struct Ref(pub(crate) SchemaId);

impl Rule for Ref {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.apply(self.0, instance)
    }

    fn message(&self, site: Site<'_>) -> String {
        mismatch(site)
    }
}

pub(crate) struct DynamicRef {
    pub(crate) fallback: SchemaId,
    pub(crate) candidates: Box<[(ResourceId, SchemaId)]>,
}

impl DynamicRef {
    /// Where it leads when evaluation has entered these resources, outermost first.
    #[inline]
    pub(crate) fn target(&self, mut scope: impl Iterator<Item = ResourceId>) -> SchemaId {
        let declared = scope.find_map(|entered| {
            self.candidates
                .iter()
                .find(|&&(resource, _)| resource == entered)
        });
        declared.map_or(self.fallback, |&(_, target)| target)
    }
}

impl Rule for DynamicRef {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        let target = self.target(context.dynamic_scope().iter().copied());
        context.apply(target, instance)
    }

    fn message(&self, site: Site<'_>) -> String {
        mismatch(site)
    }
}
