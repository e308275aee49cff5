//! What an evaluation remembers as it goes.

use foldhash::{HashMap, HashSet};

use super::meter::BATCH;
use super::{Cancel, Interest, Plugin};
use crate::diagnostic::{Diagnostic, Error};
use crate::document::ValueId;
use crate::kernel::keyword::KeywordPlugin;
use crate::kernel::schema::{Plan, Program, SchemaId};
use crate::registry::ResourceId;

/// A child of the current instance that a keyword evaluated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) child: ValueId,
    /// The schema that evaluated it failed. Only kept for plugins, to explain what follows from
    /// that.
    pub(super) is_lost: bool,
}

/// A schema, a value, and a hash of the dynamic scope: all that a verdict depends on.
pub(super) type Application = (SchemaId, ValueId, u64);

/// Small and free to create, since a verdict on a small instance takes tens of nanoseconds.
pub(super) struct State<'a> {
    pub(super) program: &'a Program,
    pub(super) plans: &'a [Plan],
    /// Applications left before the next checkpoint.
    pub(super) fuel: i32,
    /// Applications made, once the fuel has run out.
    pub(super) granted: u64,
    pub(super) instance_size: u64,
    /// Passes a result to the keyword that follows: from `if` to `then`, and from `contains` to its
    /// bounds.
    pub(super) carry: usize,
    /// With plugins: whether a schema at this instance reads what was evaluated.
    pub(super) is_tracking: bool,
    /// With plugins: whether the current keyword can pass although a subschema fails.
    pub(super) is_trying: bool,
    pub(super) cancel: Option<&'a Cancel>,
    pub(super) extra: Option<Box<Extra<'a>>>,
}

/// What most verdicts never need.
#[derive(Default)]
pub(super) struct Extra<'a> {
    pub(super) stopped: Option<Diagnostic>,
    pub(super) marks: Vec<Mark>,
    /// Where the marks of the current schema start.
    pub(super) first_mark: usize,
    /// The dynamic scope, outermost first, with only the resources that can change a dynamic
    /// reference.
    pub(super) scope: Vec<ResourceId>,
    pub(super) open_loops: Vec<(SchemaId, ValueId)>,
    pub(super) verdicts: HashMap<Application, bool>,
    pub(super) stack_segments: usize,
    pub(super) plugins: Vec<&'a mut dyn Plugin>,
    pub(super) keyword_plugins: Vec<Box<dyn KeywordPlugin>>,
    pub(super) interest: Interest,
    pub(super) skips_tagged_values: bool,
    pub(super) shown_failures: HashSet<Application>,
}

impl<'a> State<'a> {
    #[inline]
    pub(super) fn new(
        program: &'a Program,
        instance_size: usize,
        cancel: Option<&'a Cancel>,
    ) -> Self {
        // With no fuel, the first application looks at the flag.
        let fuel = if cancel.is_some() { 0 } else { BATCH };
        let (plans, instance_size) = (&program.plans[..], instance_size as u64);
        Self {
            program,
            plans,
            fuel,
            granted: fuel as u64,
            instance_size,
            carry: 0,
            is_tracking: false,
            is_trying: false,
            cancel,
            extra: None,
        }
    }

    #[inline]
    pub(super) fn extra(&mut self) -> &mut Extra<'a> {
        self.extra.get_or_insert_with(new_extra)
    }

    pub(super) fn skip_tagged_values(&mut self) {
        let extra = self.extra();
        extra.skips_tagged_values = true;
        // The short cuts for a narrower interest know nothing of tags.
        extra.interest = Interest::Everything;
    }

    pub(super) fn attach(&mut self, plugins: Vec<&'a mut dyn Plugin>) {
        let carried: Vec<_> = self
            .program
            .keywords_with_plugins
            .iter()
            .filter_map(|keyword| keyword.plugin())
            .collect();
        let agreed = plugins
            .iter()
            .map(|it| it.interest())
            .reduce(|a, b| if a == b { a } else { Interest::Everything });
        let extra = self.extra();
        // A carried plugin may feed its keyword, so the verdict itself depends on its seeing
        // everything.
        extra.interest = match agreed {
            Some(agreed) if carried.is_empty() => agreed,
            _ => Default::default(),
        };
        extra.plugins = plugins;
        extra.keyword_plugins = carried;
    }

    #[inline]
    pub(super) fn notify(&mut self, mut hook: impl FnMut(&mut dyn Plugin, &[Mark])) {
        let Extra {
            plugins,
            keyword_plugins,
            marks,
            first_mark,
            ..
        } = self.extra();
        let marks = marks.get(*first_mark..).unwrap_or_default();
        if let ([], [only]) = (&keyword_plugins[..], &mut plugins[..]) {
            return hook(&mut **only, marks);
        }
        for plugin in keyword_plugins.iter_mut() {
            hook(&mut **plugin, marks);
        }
        for plugin in plugins.iter_mut() {
            hook(&mut **plugin, marks);
        }
    }

    /// Every application from now on fails at once, and the result is discarded.
    #[cold]
    pub(super) fn stop(&mut self, reason: Diagnostic) {
        self.extra().stopped.get_or_insert(reason);
        self.fuel = 0;
    }

    #[inline]
    pub(super) fn finish(self, valid: bool) -> Result<bool, Error> {
        self.extra
            .map_or(Ok(valid), |extra| finish_with(extra, valid))
    }
}

#[cold]
fn new_extra<'a>() -> Box<Extra<'a>> {
    Box::default()
}

#[inline(never)]
fn finish_with(mut extra: Box<Extra<'_>>, valid: bool) -> Result<bool, Error> {
    let stopped = extra.stopped.take();
    drop(extra);
    stopped.map_or(Ok(valid), |reason| Err(reason.into()))
}
