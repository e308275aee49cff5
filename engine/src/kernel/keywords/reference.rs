//! `$ref`, `$recursiveRef` and `$dynamicRef`.

use super::op::CustomRule;
use super::{BuiltIn, Op, expect_string};
use crate::diagnostic::Diagnostic;
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Compiler, Context, KeywordError, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::SchemaId;
use crate::registry::ResourceId;
use crate::{uri, wording};

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::applicator(ids::REF, Layout::None, Target::Instance, fixed),
    BuiltIn::applicator(ids::LEGACY_REF, Layout::None, Target::Instance, fixed),
    BuiltIn::applicator(ids::RECURSIVE_REF, Layout::None, Target::Instance, dynamic),
    BuiltIn::applicator(ids::DYNAMIC_REF, Layout::None, Target::Instance, dynamic),
];

fn fixed(value: Value<'_>, compiler: &mut Compiler<'_, '_>) -> Result<Op, KeywordError> {
    match compiler.reference(expect_string(value)?) {
        Ok(target) => Ok(Op::Ref(Ref(target))),
        Err(error) => unread(value, error, compiler),
    }
}

/// Starts as a fixed reference. It becomes a [`DynamicRef`] once all candidates are known, if there
/// is a choice.
fn dynamic(value: Value<'_>, compiler: &mut Compiler<'_, '_>) -> Result<Op, KeywordError> {
    let reference = expect_string(value)?;
    let target = match compiler.reference(reference) {
        Ok(target) => target,
        Err(error) => return unread(value, error, compiler),
    };
    compiler.make_dynamic(reference, target);
    Ok(Op::Ref(Ref(target)))
}

fn unread(
    value: Value<'_>,
    error: KeywordError,
    compiler: &mut Compiler<'_, '_>,
) -> Result<Op, KeywordError> {
    let failure = compiler.defer(value, error)?;
    Ok(Op::Custom(CustomRule::new(Unread(failure))))
}

/// A reference whose document could not be had. No verdict may rest on it.
struct Unread(Diagnostic);

impl Rule for Unread {
    fn evaluate<M: Mode>(&self, _: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.stop_with(self.0.clone());
        false
    }

    fn message(&self, _: Site<'_>) -> String {
        self.0.message.clone()
    }
}

fn mismatch(site: Site<'_>) -> String {
    format!(
        "{} does not match {}",
        wording::subject(site.instance),
        uri::hide_passwords(&wording::literal(site.keyword.value()))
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
