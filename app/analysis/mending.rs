//! Applies the certain fixes to all the values of a text.

use schemascope_engine::Schema;
use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::lint::{Fix, apply_fixes};
use schemascope_engine::mend::Mender;

/// One fix can bring the next fault to light.
const MAX_ROUNDS: usize = 8;
/// The bytes that trials may read for one text, besides a few times its length.
const BUDGET: usize = 256 << 20;

pub(crate) struct Mended {
    pub(crate) text: String,
    /// The line and the label of each fix.
    pub(crate) made: Vec<(usize, String)>,
    /// Whether a limit left faults untried.
    pub(crate) is_cut_short: bool,
}

pub(crate) fn mend(
    schema: &Schema,
    text: String,
    syntax: Syntax,
    strictness: Strictness,
) -> Mended {
    let mut budget = Some(BUDGET + 8 * text.len());
    let mut mended = Mended {
        text,
        made: Vec::new(),
        is_cut_short: true,
    };
    for _ in 0..MAX_ROUNDS {
        let made_before = mended.made.len();
        let mut fixes = Vec::new();
        for parsed in syntax.parse_all(&*mended.text, strictness) {
            let (Ok(document), Some(left)) = (&parsed.document, budget) else {
                continue;
            };
            let Ok(explanation) = schema.evaluation(document).explain() else {
                continue;
            };
            let mut mender = Mender::new(schema, document, left);
            let mut own: Vec<Fix> = Vec::new();
            for fault in &explanation.faults {
                if let Some(fix) = mender.certain_fix(fault)
                    && !own.iter().any(|other| other.clashes_with(&fix))
                {
                    let line = parsed.lines_before + document.position(fault.cause.span.start).line;
                    mended.made.push((line, fix.label.clone()));
                    own.push(fix);
                }
            }
            budget = mender.budget();
            fixes.extend(own.into_iter().map(|fix| fix.shifted(parsed.offset)));
        }
        if mended.made.len() == made_before {
            mended.is_cut_short = budget.is_none();
            break;
        }
        mended.text = apply_fixes(&mended.text, &fixes);
    }
    mended
}
