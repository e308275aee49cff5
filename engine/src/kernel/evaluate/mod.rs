//! Runs a compiled schema over an instance. Evaluation does no I/O.

mod annotate;
mod blame;
mod context;
mod meter;
mod mode;
mod observe;
mod plugin;
mod state;
mod verdict;
mod walk;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use context::{Context, Evaluated};
pub(crate) use mode::ErasedRule;
pub use mode::Mode;
pub use plugin::{Interest, Outcome, Plugin};

use self::mode::{Annotating, Blaming, Observed, Quiet};
use crate::diagnostic::Error;
use crate::document::Value;
use crate::kernel::schema::{Program, SchemaKeyword, Subschema};

/// Stops an evaluation from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every evaluation that holds this flag end soon, with
    /// [`Cause::Cancelled`](crate::Cause::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been set.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// One evaluation, being set up. It starts from [`Schema::evaluation`](crate::Schema::evaluation).
#[must_use = "nothing is evaluated until it is run"]
pub struct Evaluation<'a> {
    pub(crate) schema: Subschema<'a>,
    pub(crate) instance: Value<'a>,
    pub(crate) plugins: Vec<&'a mut dyn Plugin>,
    pub(crate) cancel: Option<&'a Cancel>,
}

impl<'a> Evaluation<'a> {
    pub(crate) fn new(schema: Subschema<'a>, instance: Value<'a>) -> Self {
        Self {
            schema,
            instance,
            plugins: Vec::new(),
            cancel: None,
        }
    }

    /// Adds a plugin. Each hook is called on the plugins in the order they were added.
    pub fn plugin(mut self, plugin: &'a mut dyn Plugin) -> Self {
        self.plugins.push(plugin);
        self
    }

    /// Lets the flag stop the evaluation.
    pub fn cancel(self, cancel: &'a Cancel) -> Self {
        Self {
            cancel: Some(cancel),
            ..self
        }
    }

    /// Evaluates, and returns the verdict.
    ///
    /// # Errors
    /// A cancelled evaluation, or one that meets a reference loop or a limit, has no verdict.
    pub fn run(self) -> Result<bool, Error> {
        let program = self.schema.program;
        if self.plugins.is_empty() && !program.must_observe(self.instance) {
            let mut context = Context::new(Quiet, program, self.instance, self.cancel);
            let valid = context.judge(self.schema.id, self.instance);
            return context.state.finish(valid);
        }
        let mut context = Context::new(Observed, program, self.instance, self.cancel);
        context.state.attach(self.plugins);
        if program.may_skip_values(self.instance) {
            context.state.skip_tagged_values();
        }
        let valid = context.enter(self.schema.id, self.instance);
        context.state.finish(valid)
    }

    /// Runs with one more plugin, which need not live as long as the others.
    pub(crate) fn run_with(self, last: &mut dyn Plugin) -> Result<bool, Error> {
        let earlier = self
            .plugins
            .into_iter()
            .map(|plugin| -> &mut dyn Plugin { plugin });
        let plugins = earlier.chain([last as &mut dyn Plugin]).collect();
        Evaluation {
            schema: self.schema,
            instance: self.instance,
            plugins,
            cancel: self.cancel,
        }
        .run()
    }

    /// Like [`run_with`](Self::run_with), for an instance that has passed and a plugin that wants
    /// its annotations.
    pub(crate) fn annotate_with<P: Plugin + 'static>(self, mut last: P) -> Result<P, Error> {
        let program = self.schema.program;
        if self.needs_every_hook() {
            return self.run_with(&mut last).map(|_| last);
        }
        let mut context = Context::new(Annotating(last), program, self.instance, self.cancel);
        let valid = context.enter(self.schema.id, self.instance);
        context.state.finish(valid).map(|_| context.mode.0)
    }

    /// Like [`run_with`](Self::run_with), for an instance that has failed and a plugin that wants
    /// its errors. It need not be shown the inside of combinators.
    pub(crate) fn blame_with<P: Plugin + 'static>(self, mut last: P) -> Result<P, Error> {
        let program = self.schema.program;
        if self.needs_every_hook() || program.has_tracking {
            return self.run_with(&mut last).map(|_| last);
        }
        let mut context = Context::new(Blaming(last), program, self.instance, self.cancel);
        let valid = context.show_failure(self.schema.id, self.instance);
        context.state.finish(valid).map(|_| context.mode.0)
    }

    fn needs_every_hook(&self) -> bool {
        let program = self.schema.program;
        !self.plugins.is_empty() || program.has_custom_rules || program.must_observe(self.instance)
    }

    /// The verdict by the fast path, leaving the evaluation to be run.
    pub(crate) fn peek(&self) -> Result<bool, Error> {
        Evaluation {
            plugins: Vec::new(),
            ..*self
        }
        .run()
    }
}

impl Program {
    /// Whether the paths that only seek a verdict would miss something that it depends on.
    #[inline]
    fn must_observe(&self, instance: Value<'_>) -> bool {
        !self.keywords_with_plugins.is_empty() || self.may_skip_values(instance)
    }

    #[inline]
    fn may_skip_values(&self, instance: Value<'_>) -> bool {
        !self.options.skipped_tags.is_empty() && instance.document().has_dropped_tags()
    }
}

#[inline]
pub(crate) fn verdict(schema: Subschema<'_>, instance: Value<'_>) -> Result<bool, Error> {
    instance.prefetch();
    if schema.program.must_observe(instance) {
        return Evaluation::new(schema, instance).run();
    }
    let mut context = Context::new(Quiet, schema.program, instance, None);
    let valid = context.judge(schema.id, instance);
    context.state.finish(valid)
}

/// The verdict of one keyword by itself, if it has one.
pub(crate) fn keyword_verdict(keyword: SchemaKeyword<'_>, instance: Value<'_>) -> Option<bool> {
    let mut context = Context::new(Quiet, keyword.program, instance, None);
    let valid = keyword.op().evaluate(instance, &mut context);
    context.state.finish(valid).ok()
}
