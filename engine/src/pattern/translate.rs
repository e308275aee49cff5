//! Writes a parsed pattern in the syntax of the `regex` and `fancy-regex` crates, leaving nothing
//! to their defaults.

use super::Ast;

const WORD: &str = "[0-9A-Z_a-z]";

/// The machine that a translation is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Engine {
    Linear,
    Backtracking,
    /// Backtracking that counts its repetitions, rather than leaving them to an automaton that
    /// writes them out.
    Counting,
}

impl Engine {
    pub(super) fn for_pattern(ast: &Ast) -> Self {
        if ast.needs_backtracking() {
            Self::Backtracking
        } else {
            Self::Linear
        }
    }
}

pub(super) fn translate(ast: &Ast, engine: Engine) -> String {
    let mut translator = Translator {
        out: String::new(),
        engine,
    };
    translator.write(ast);
    translator.out
}

struct Translator {
    out: String,
    engine: Engine,
}

fn escaped(character: char) -> String {
    if character.is_ascii_alphanumeric() {
        character.into()
    } else {
        format!("\\x{{{:X}}}", character as u32)
    }
}

/// Whether it can only match the empty string, which `fancy-regex` refuses to repeat.
fn is_zero_width(ast: &Ast) -> bool {
    match ast {
        Ast::Literal(_) | Ast::Class(_) | Ast::BackReference { .. } | Ast::Capture(_) => false,
        Ast::Sequence(parts) | Ast::Choice(parts) => parts.iter().all(is_zero_width),
        Ast::Repeat { inner, .. } => is_zero_width(inner),
        _ => true,
    }
}

impl Translator {
    fn enclosed(&mut self, opener: &str, inner: &Ast) {
        self.out += &format!("({opener}");
        self.write(inner);
        self.out.push(')');
    }

    fn write(&mut self, ast: &Ast) {
        match ast {
            Ast::Literal(character) => self.out += &escaped(*character),
            Ast::Class(set) if set.ranges().is_empty() => self.out += "[^\\x{0}-\\x{10FFFF}]",
            Ast::Class(set) => {
                let ranges = set
                    .iter()
                    .map(|range| format!("{}-{}", escaped(range.start()), escaped(range.end())));
                self.out += &format!("[{}]", ranges.collect::<String>());
            }
            Ast::Sequence(parts) => {
                for part in parts.iter() {
                    self.write(part);
                }
            }
            Ast::Choice(options) => {
                for (index, option) in options.iter().enumerate() {
                    self.out += if index == 0 { "(?:" } else { "|" };
                    self.write(option);
                }
                self.out.push(')');
            }
            Ast::Capture(inner) if self.engine == Engine::Linear => self.enclosed("?:", inner),
            Ast::Capture(inner) => self.enclosed("", inner),
            Ast::Repeat {
                inner, least: 0, ..
            } if is_zero_width(inner) => {
                self.write(&Ast::Choice(vec![
                    Ast::Sequence(Vec::new()),
                    (**inner).clone(),
                ]));
            }
            Ast::Repeat { inner, .. } if is_zero_width(inner) => self.write(inner),
            Ast::Repeat {
                inner,
                least,
                most,
                is_lazy,
            } => {
                // A look-ahead that always holds keeps `fancy-regex` from handing the repetition
                // on.
                let is_counted = self.engine == Engine::Counting && most.unwrap_or(*least) > 1;
                self.enclosed(if is_counted { "?:(?=(?s:.)|\\z)" } else { "?:" }, inner);
                let most = most.map(|most| most.to_string()).unwrap_or_default();
                self.out += &format!("{{{least},{most}}}{}", if *is_lazy { "?" } else { "" });
            }
            Ast::Look { opener, inner } => self.enclosed(opener, inner),
            // Neither crate runs these, so this only tells one pattern from another.
            Ast::BackReference {
                groups,
                ignores_case,
            } => self.out += &format!("\\k<{groups:?}{ignores_case}>"),
            Ast::Start => self.out += "\\A",
            Ast::End => self.out += "\\z",
            Ast::WordBoundary if self.engine != Engine::Linear => {
                self.out += &format!("(?:(?<={WORD})(?!{WORD})|(?<!{WORD})(?={WORD}))")
            }
            Ast::NotWordBoundary if self.engine != Engine::Linear => {
                self.out += &format!("(?:(?<={WORD})(?={WORD})|(?<!{WORD})(?!{WORD}))")
            }
            Ast::WordBoundary => self.out += "(?-u:\\b)",
            Ast::NotWordBoundary => self.out += "(?-u:\\B)",
        }
    }
}
