//! What runs a pattern that neither one pass nor a table can answer for.

use super::recall::Recaller;
use super::translate::{Engine, translate};
use super::{Ast, Pattern};

/// How far a pattern with look-around or back-references may backtrack on one string.
pub(super) const MAX_STEPS: usize = 1_000_000;
const TOO_MANY_STEPS: &str = "needs more than the limit of 1,000,000 steps";
const MAX_COMPILED_SIZE: usize = 64 << 20;
/// A larger automaton, such as that of `\p{L}{1,2000}`, would only reach that size after a second's
/// work.
const MAX_UNROLLED: u64 = 1_000_000;
/// Scanning a text up to this long from each of its characters takes about a second.
const LONG_TEXT: usize = 32 << 10;

pub(super) enum Machine {
    Linear(regex::Regex),
    /// The look-aheads at the start as patterns of their own, each with whether it must match.
    Conditions(Vec<(Pattern, bool)>),
    Backtracking {
        regex: fancy_regex::Regex,
        /// For a long text, if the regex might read it once for each of its characters. That crate
        /// counts a whole scan as one step.
        counting: Option<Recaller>,
    },
    Recalling(Recaller),
}

impl Machine {
    pub(super) fn new(pattern: &Pattern) -> Option<Self> {
        let ast = &pattern.ast;
        if ast.has_back_references() {
            return Some(Self::Recalling(Recaller::new(ast)));
        }
        if let Some(conditions) = pattern.conditions() {
            return Some(Self::Conditions(conditions));
        }
        if ast.unrolled_size() <= MAX_UNROLLED
            && let Some(machine) = Self::translated(ast, Engine::for_pattern(ast))
        {
            return Some(machine);
        }
        Self::translated(ast, Engine::Counting)
    }

    fn translated(ast: &Ast, engine: Engine) -> Option<Self> {
        let translated = translate(ast, engine);
        if engine == Engine::Linear {
            let mut builder = regex::RegexBuilder::new(&translated);
            builder.size_limit(MAX_COMPILED_SIZE).nest_limit(1000);
            builder.build().ok().map(Self::Linear)
        } else {
            let mut builder = fancy_regex::RegexBuilder::new(&translated);
            builder
                .backtrack_limit(MAX_STEPS)
                .delegate_size_limit(MAX_COMPILED_SIZE);
            Some(Self::Backtracking {
                regex: builder.build().ok()?,
                counting: may_rescan(ast).then(|| Recaller::new(ast)),
            })
        }
    }

    pub(super) fn is_match(&self, text: &str) -> Result<bool, &'static str> {
        match self {
            Self::Linear(regex) => Ok(regex.is_match(text)),
            Self::Conditions(conditions) => {
                for (pattern, must_match) in conditions {
                    if pattern.is_match(text)? != *must_match {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Self::Backtracking {
                counting: Some(recaller),
                ..
            } if text.len() > LONG_TEXT => recaller.is_match(text).ok_or(TOO_MANY_STEPS),
            Self::Backtracking { regex, .. } => regex.is_match(text).map_err(|_| TOO_MANY_STEPS),
            Self::Recalling(recaller) => recaller.is_match(text).ok_or(TOO_MANY_STEPS),
        }
    }
}

/// Whether it has a repetition without end that is started at many places: inside a look-around, or
/// anywhere if the pattern is not anchored.
fn may_rescan(ast: &Ast) -> bool {
    let mut parts = Vec::new();
    ast.flatten_into(&mut parts);
    let mut pending = vec![(ast, !matches!(parts.first(), Some(Ast::Start)))];
    while let Some((part, is_restarted)) = pending.pop() {
        match part {
            Ast::Repeat { most: None, .. } if is_restarted => return true,
            Ast::Repeat { inner, .. } | Ast::Capture(inner) => pending.push((inner, is_restarted)),
            Ast::Look { inner, .. } => pending.push((inner, true)),
            Ast::Sequence(all) | Ast::Choice(all) => {
                pending.extend(all.iter().map(|it| (it, is_restarted)))
            }
            _ => {}
        }
    }
    false
}
