//! Which properties and items count as evaluated at a step, and by what.

use foldhash::HashMap;

use crate::document::{Value, ValueId};
use crate::kernel::keyword::Target;
use crate::kernel::keywords::Op;
use crate::kernel::schema::SchemaKeyword;
use crate::output::evaluates_children;
use crate::record::Step;

impl<'t> Step<'t> {
    /// Each child of the step's value, with the first keyword that evaluated it. For a keyword,
    /// only the keywords before it in its schema count, which is what `unevaluated*` would see
    /// there.
    pub fn evaluated_children(self) -> Vec<(Value<'t>, Option<SchemaKeyword<'t>>)> {
        let schema = self
            .path()
            .into_iter()
            .rfind(|step| step.keyword().is_none())
            .unwrap_or(self);
        let is_earlier =
            |keyword: &Self| self.keyword().is_none() || keyword.index() < self.index();
        let mut pending: Vec<Self> = schema.children().filter(is_earlier).collect();
        let mut first: HashMap<ValueId, Self> = HashMap::default();
        while let Some(step) = pending.pop() {
            let Some(keyword) = step.keyword() else {
                continue;
            };
            if keyword.target() == Target::Instance && !matches!(keyword.op(), Op::Not(_)) {
                pending.extend(
                    step.children()
                        .filter(|applied| applied.is_valid())
                        .flat_map(Step::children),
                );
            } else if evaluates_children(keyword) {
                let needs_match = matches!(keyword.op(), Op::Contains(_));
                for child in step
                    .children()
                    .filter(|child| child.is_valid() || !needs_match)
                {
                    let known = first.entry(child.instance().id()).or_insert(step);
                    *known = std::cmp::min_by_key(*known, step, |it| it.index());
                }
            }
        }
        self.instance()
            .children()
            .map(|child| (child, first.get(&child.id()).and_then(|it| it.keyword())))
            .collect()
    }
}
