//! Regular expressions with ECMA-262's meaning.

mod ast;
mod automata;
mod classes;
mod machine;
mod parser;
mod recall;
mod sample;
mod simple;
mod table;
mod translate;

use std::sync::OnceLock;

pub(crate) use ast::Ast;
pub(crate) use automata::{Shortest, shortest_string};
use machine::Machine;
use parser::Flavour;
pub(crate) use sample::samples;
use simple::Simple;
use table::Table;
use translate::Engine;

pub(crate) struct Pattern {
    example: OnceLock<Option<String>>,
    source: Box<str>,
    ast: Ast,
    simple: Option<Simple>,
    /// A bit for each byte that no matching text starts with.
    impossible_starts: [u64; 4],
    /// Both are built on first use, since most patterns of a large schema never meet a string.
    table: OnceLock<Option<Box<Table>>>,
    machine: OnceLock<Option<Box<Machine>>>,
}

/// Why a pattern is not valid under the Unicode flag, if it is not.
pub(crate) fn unicode_fault(source: &str) -> Option<String> {
    parser::parse(source, Flavour::Unicode).err()
}

impl Pattern {
    /// Reads the pattern as under the Unicode flag, or if it is not valid so, as web browsers do
    /// without it.
    pub(crate) fn new(source: &str) -> Result<Self, String> {
        let ast = parser::parse(source, Flavour::Unicode)
            .or_else(|_| parser::parse(source, Flavour::Web))?;
        Ok(Self::of(source, ast))
    }

    fn of(source: &str, ast: Ast) -> Self {
        let simple = Simple::of(&ast);
        let ascii = simple.as_ref().map_or(0, Simple::impossible_starts);
        let impossible_starts = [ascii as u64, (ascii >> 64) as u64, 0, 0];
        Self {
            example: OnceLock::new(),
            source: source.into(),
            simple,
            impossible_starts,
            ast,
            table: OnceLock::new(),
            machine: OnceLock::new(),
        }
    }

    /// Matches these strings, and no others.
    pub(crate) fn of_strings<'a>(strings: impl Iterator<Item = &'a str>) -> Self {
        let spelled = |text: &str| Ast::Sequence(text.chars().map(Ast::Literal).collect());
        Self::of(
            "",
            Ast::Sequence(vec![
                Ast::Start,
                Ast::Choice(strings.map(spelled).collect()),
                Ast::End,
            ]),
        )
    }

    /// If it starts with `^` and look-aheads: the patterns that each must match, or must not, for
    /// it to match.
    pub(crate) fn conditions(&self) -> Option<Vec<(Self, bool)>> {
        if !self.ast.needs_backtracking() {
            return None;
        }
        let mut parts = Vec::new();
        self.ast.flatten_into(&mut parts);
        let [Ast::Start, rest @ ..] = &parts[..] else {
            return None;
        };
        let anchored =
            |parts: &[Ast]| Self::of(&self.source, Ast::Sequence([&[Ast::Start], parts].concat()));
        let mut conditions = Vec::new();
        for part in rest {
            let Ast::Look {
                opener: opener @ ("?=" | "?!"),
                inner,
            } = part
            else {
                break;
            };
            conditions.push((anchored(std::slice::from_ref(inner)), *opener == "?="));
        }
        conditions.push((anchored(&rest[conditions.len()..]), true));
        let is_simpler = conditions.len() > 1
            && conditions
                .iter()
                .all(|(it, _)| !it.ast.needs_backtracking());
        is_simpler.then_some(conditions)
    }

    /// The same for patterns that differ only in how they are spelled.
    pub(crate) fn meaning(&self) -> String {
        translate::translate(&self.ast, Engine::for_pattern(&self.ast))
    }

    /// A short string that it matches.
    pub(crate) fn example(&self) -> Option<&str> {
        self.example
            .get_or_init(|| sample::example(self))
            .as_deref()
    }

    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    pub(crate) fn ast(&self) -> &Ast {
        &self.ast
    }

    pub(crate) fn matches_everything(&self) -> bool {
        self.simple.as_ref().is_some_and(Simple::matches_everything)
    }

    /// Whether the first character shows that the text does not match.
    #[inline(always)]
    pub(crate) fn rules_out(&self, text: &str) -> bool {
        text.bytes().next().is_some_and(|first| {
            self.impossible_starts[usize::from(first >> 6)] >> (first & 63) & 1 == 1
        })
    }

    /// The error completes the sentence "the pattern …".
    #[inline]
    pub(crate) fn is_match(&self, text: &str) -> Result<bool, &'static str> {
        match self
            .simple
            .as_ref()
            .and_then(|simple| simple.is_match(text))
        {
            Some(answer) => Ok(answer),
            None => self.run_machine(text),
        }
    }

    #[inline(never)]
    fn run_machine(&self, text: &str) -> Result<bool, &'static str> {
        if let Some(table) = self.table.get_or_init(|| self.tabulate().map(Box::new))
            && let Some(answer) = table.is_match(text)
        {
            return Ok(answer);
        }
        let build = || crate::stack::with_new_segment(|| Machine::new(self).map(Box::new));
        match self.machine.get_or_init(build) {
            Some(machine) => machine.is_match(text),
            None => Err("is too large or too intricate to compile"),
        }
    }

    fn tabulate(&self) -> Option<Table> {
        let Some(conditions) = self.conditions() else {
            return Table::new(&[(self, true)]);
        };
        let borrowed: Vec<_> = conditions.iter().map(|(it, must)| (it, *must)).collect();
        Table::new(&borrowed)
    }
}
