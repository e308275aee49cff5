//! The modes that a rule is compiled for.

use super::{Context, Plugin};
use crate::document::{Json, Value};
use crate::kernel::keyword::{Rule, Site};
use crate::kernel::schema::{SchemaId, SchemaNode};

/// How much an evaluation keeps track of. A rule is compiled once for each mode, so what a mode
/// does not need costs nothing. The modes are the engine's own.
#[allow(private_bounds, reason = "it seals the trait")]
pub trait Mode: Sealed {}

impl<M: Sealed> Mode for M {}

pub(crate) trait Sealed: Sized + 'static {
    const OBSERVED: bool = false;
    const QUIET: bool = false;

    /// Applies a schema whose fuel has been paid.
    fn run(context: &mut Context<'_, Self>, schema: SchemaId, instance: Value<'_>) -> bool;
    /// Evaluates a schema's own keywords.
    fn keywords(context: &mut Context<'_, Self>, node: &SchemaNode, instance: Value<'_>) -> bool;
    fn call(context: &mut Context<'_, Self>, rule: &dyn ErasedRule, instance: Value<'_>) -> bool;
}

/// Only the verdict matters, so the optimised plans run.
pub(crate) struct Quiet;
/// The verdict matters, and which children were evaluated.
pub(crate) struct Tracking;
/// Plugins are watching.
pub(crate) struct Observed;
/// The instance has passed, and this plugin, which is called directly, sees what annotates it.
pub(crate) struct Annotating<P>(pub(super) P);
/// The instance has failed, and this plugin, which is called directly, sees the way to each error.
pub(crate) struct Blaming<P>(pub(super) P);

macro_rules! mode {
    ($run:ident, $keywords:ident, $call:expr) => {
        #[inline(always)]
        fn run(context: &mut Context<'_, Self>, schema: SchemaId, instance: Value<'_>) -> bool {
            context.$run(schema, instance)
        }

        #[inline(always)]
        fn keywords(
            context: &mut Context<'_, Self>,
            node: &SchemaNode,
            instance: Value<'_>,
        ) -> bool {
            context.$keywords(node, instance)
        }

        fn call(
            context: &mut Context<'_, Self>,
            rule: &dyn ErasedRule,
            instance: Value<'_>,
        ) -> bool {
            $call(rule, instance, context.as_mode())
        }
    };
}

impl Sealed for Quiet {
    const QUIET: bool = true;
    mode!(follow_plan, judge_keywords, ErasedRule::quiet);
}

impl Sealed for Tracking {
    mode!(track, track_keywords, ErasedRule::tracking);
}

impl Sealed for Observed {
    const OBSERVED: bool = true;
    mode!(observe, observe_keywords, ErasedRule::observed);
}

// A boxed rule cannot be compiled for every plugin, so a schema that has one is never evaluated in
// these two modes.
impl<P: Plugin + 'static> Sealed for Annotating<P> {
    const OBSERVED: bool = true;
    mode!(annotate, annotate_keywords, ErasedRule::quiet);
}

impl<P: Plugin + 'static> Sealed for Blaming<P> {
    const OBSERVED: bool = true;
    mode!(blame, blame_keywords, ErasedRule::quiet);
}

/// [`Rule`] without its type parameter, so that it can be boxed.
pub(crate) trait ErasedRule: Send + Sync {
    fn quiet(&self, instance: Value<'_>, context: &mut Context<'_, Quiet>) -> bool;
    fn tracking(&self, instance: Value<'_>, context: &mut Context<'_, Tracking>) -> bool;
    fn observed(&self, instance: Value<'_>, context: &mut Context<'_, Observed>) -> bool;
    fn describe(&self, site: Site<'_>) -> String;
    fn has_annotation(&self, instance: Value<'_>) -> bool;
    fn annotate(&self, site: Site<'_>) -> Json;
}

impl<R: Rule> ErasedRule for R {
    fn quiet(&self, instance: Value<'_>, context: &mut Context<'_, Quiet>) -> bool {
        self.evaluate(instance, context)
    }

    fn tracking(&self, instance: Value<'_>, context: &mut Context<'_, Tracking>) -> bool {
        self.evaluate(instance, context)
    }

    fn observed(&self, instance: Value<'_>, context: &mut Context<'_, Observed>) -> bool {
        self.evaluate(instance, context)
    }

    fn describe(&self, site: Site<'_>) -> String {
        self.message(site)
    }

    fn has_annotation(&self, instance: Value<'_>) -> bool {
        self.annotates(instance)
    }

    fn annotate(&self, site: Site<'_>) -> Json {
        self.annotation(site)
    }
}
