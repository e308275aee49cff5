//! ECMA-262's grammar for patterns.

use regex_syntax::hir::ClassUnicode;

use super::{Ast, classes};
use crate::stack::deep;

const MAX_NESTING: usize = 100;

/// Which grammar is followed. Either way, matching is by code point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flavour {
    /// With the `u` flag.
    Unicode,
    /// Without it, and with the allowances of Annex B.
    Web,
}

pub(super) fn parse(source: &str, flavour: Flavour) -> Result<Ast, String> {
    // A back-reference may come before its group, so the groups are counted in a first pass.
    let mut known_groups = None;
    loop {
        let is_final = known_groups.is_some();
        let mut parser = Parser {
            rest: source,
            flavour,
            groups: Vec::new(),
            route: Vec::new(),
            choices: 0,
            known_groups,
            has_references: false,
            flags: Flags::default(),
            depth: 0,
        };
        let ast = parser.choice()?;
        if !parser.rest.is_empty() {
            return Err("a ) has no opening (".to_owned());
        }
        if is_final || !parser.has_references {
            return Ok(ast);
        }
        known_groups = Some(parser.groups);
    }
}

#[derive(Clone, Copy, Default)]
struct Flags {
    ignores_case: bool,
    is_multiline: bool,
    dot_matches_all: bool,
}

struct Parser<'p> {
    rest: &'p str,
    flavour: Flavour,
    groups: Vec<Group<'p>>,
    known_groups: Option<Vec<Group<'p>>>,
    /// The alternatives that are open, outermost first.
    route: Vec<Alternative>,
    choices: usize,
    has_references: bool,
    flags: Flags,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Alternative {
    choice: usize,
    option: usize,
}

/// A capturing group.
struct Group<'p> {
    name: Option<&'p str>,
    route: Vec<Alternative>,
}

impl Group<'_> {
    /// Whether both have one name, and one match can take part in both.
    fn clashes_with(&self, other: &Self) -> bool {
        let mut pairs = self.route.iter().zip(&other.route);
        self.name.is_some()
            && self.name == other.name
            && !pairs.any(|(own, other)| own.choice == other.choice && own.option != other.option)
    }
}

/// What an escape or a member of a class stands for.
enum Atom {
    CodePoint(u32),
    Set(ClassUnicode),
}

impl Atom {
    fn into_set(self) -> ClassUnicode {
        match self {
            Self::CodePoint(code) => classes::between(code, code),
            Self::Set(set) => set,
        }
    }
}

impl<'p> Parser<'p> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest
            .strip_prefix(prefix)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn next(&mut self) -> Option<char> {
        self.rest
            .chars()
            .next()
            .inspect(|first| self.rest = &self.rest[first.len_utf8()..])
    }

    fn take_while(&mut self, most: usize, accepts: impl Fn(u8) -> bool) -> &'p str {
        let taken;
        (taken, self.rest) = self.rest.split_at(
            self.rest
                .bytes()
                .take(most)
                .take_while(|&it| accepts(it))
                .count(),
        );
        taken
    }

    /// Runs a reader, and moves on only if it succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.rest;
        read(self).or_else(|| {
            self.rest = start;
            None
        })
    }

    fn web_only(&self, what: impl FnOnce() -> String) -> Result<(), String> {
        if self.flavour == Flavour::Web {
            Ok(())
        } else {
            Err(what())
        }
    }

    fn choice(&mut self) -> Result<Ast, String> {
        let choice = self.choices;
        self.choices += 1;
        let mut options = Vec::new();
        while options.is_empty() || self.eat("|") {
            self.route.push(Alternative {
                choice,
                option: options.len(),
            });
            options.push(self.sequence()?);
            self.route.pop();
        }
        Ok(if options.len() == 1 {
            options.swap_remove(0)
        } else {
            Ast::Choice(options)
        })
    }

    fn sequence(&mut self) -> Result<Ast, String> {
        let mut parts = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            let is_group = self.rest.starts_with('(');
            let atom = self.atom()?;
            let Some((least, most)) = self.quantifier() else {
                parts.push(atom);
                continue;
            };
            match &atom {
                Ast::Look {
                    opener: "?=" | "?!",
                    ..
                } => self.web_only(|| "a look-ahead cannot be repeated".to_owned())?,
                Ast::Look { .. } => return Err("a look-behind cannot be repeated".to_owned()),
                Ast::Start | Ast::End | Ast::WordBoundary | Ast::NotWordBoundary if !is_group => {
                    return Err("an anchor cannot be repeated".to_owned());
                }
                _ => {}
            }
            if most.is_some_and(|most| most < least) {
                return Err("a {least,most} count is out of order".to_owned());
            }
            parts.push(Ast::Repeat {
                inner: Box::new(atom),
                least,
                most,
                is_lazy: self.eat("?"),
            });
        }
        Ok(Ast::Sequence(parts))
    }

    fn number(&mut self) -> Option<u32> {
        let digits = self.take_while(usize::MAX, |byte| byte.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    fn quantifier(&mut self) -> Option<(u32, Option<u32>)> {
        self.attempt(|parser| match parser.next()? {
            '*' => Some((0, None)),
            '+' => Some((1, None)),
            '?' => Some((0, Some(1))),
            '{' => {
                let least = parser.number()?;
                let most = if parser.eat(",") {
                    parser.number()
                } else {
                    Some(least)
                };
                parser.eat("}").then_some((least, most))
            }
            _ => None,
        })
    }

    fn atom(&mut self) -> Result<Ast, String> {
        if self.quantifier().is_some() {
            return Err("a quantifier has nothing to repeat".to_owned());
        }
        let beside_no_line_content = |opener| Ast::Look {
            opener,
            inner: Box::new(Ast::Class(classes::negated(classes::line_ends()))),
        };
        let atom = match self.next().unwrap_or_default() {
            '^' => {
                return Ok(if self.flags.is_multiline {
                    beside_no_line_content("?<!")
                } else {
                    Ast::Start
                });
            }
            '$' => {
                return Ok(if self.flags.is_multiline {
                    beside_no_line_content("?!")
                } else {
                    Ast::End
                });
            }
            '.' if self.flags.dot_matches_all => {
                return Ok(Ast::Class(classes::negated(ClassUnicode::empty())));
            }
            '.' => return Ok(Ast::Class(classes::negated(classes::line_ends()))),
            '(' => return deep(|| self.group()),
            '[' => return self.class(),
            '\\' if self.eat("b") => return Ok(Ast::WordBoundary),
            '\\' if self.eat("B") => return Ok(Ast::NotWordBoundary),
            '\\' => match self.back_reference()? {
                Some(reference) => return Ok(reference),
                None => self.escape()?,
            },
            bracket @ (']' | '{' | '}') => {
                self.web_only(|| format!("a lone {bracket} must be written \\{bracket}"))?;
                Atom::CodePoint(bracket.into())
            }
            other => Atom::CodePoint(other.into()),
        };
        Ok(match atom {
            Atom::CodePoint(code) if !self.flags.ignores_case => {
                char::from_u32(code).map_or(Ast::Class(ClassUnicode::empty()), Ast::Literal)
            }
            atom => Ast::Class(self.folded(atom.into_set())),
        })
    }

    fn folded(&self, mut set: ClassUnicode) -> ClassUnicode {
        if self.flags.ignores_case {
            set.case_fold_simple();
        }
        set
    }

    fn group(&mut self) -> Result<Ast, String> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(format!(
                "groups nest deeper than the limit of {MAX_NESTING}"
            ));
        }
        let outer_flags = self.flags;
        let group = if let Some(opener) = ["?=", "?!", "?<=", "?<!"]
            .into_iter()
            .find(|opener| self.eat(opener))
        {
            Ast::Look {
                opener,
                inner: Box::new(self.choice()?),
            }
        } else if self.rest.starts_with("?<") || !self.rest.starts_with('?') {
            self.open_capture()?;
            Ast::Capture(Box::new(self.choice()?))
        } else {
            self.modifiers().ok_or(
                "(? must be followed by :, =, !, <=, <!, <name>, or flags and a colon, \
                    as in (?i:…)",
            )?;
            self.choice()?
        };
        self.flags = outer_flags;
        self.depth -= 1;
        if self.eat(")") {
            Ok(group)
        } else {
            Err("a ( is not closed".to_owned())
        }
    }

    fn open_capture(&mut self) -> Result<(), String> {
        let mut group = Group {
            name: None,
            route: Vec::new(),
        };
        if self.eat("?") {
            let name = self
                .group_name()
                .ok_or("a group's name is not an identifier")?;
            group = Group {
                name: Some(name),
                route: self.route.clone(),
            };
            if self
                .groups
                .iter()
                .any(|earlier| earlier.clashes_with(&group))
            {
                self.web_only(|| format!("two groups are named {name}"))?;
            }
        }
        self.groups.push(group);
        Ok(())
    }

    fn modifiers(&mut self) -> Option<()> {
        self.eat("?");
        let added = self.take_while(3, |byte| b"ims".contains(&byte));
        let removed = self
            .eat("-")
            .then(|| self.take_while(3, |byte| b"ims".contains(&byte)));
        let Flags {
            ignores_case,
            is_multiline,
            dot_matches_all,
        } = &mut self.flags;
        for (letter, flag) in [
            ('i', ignores_case),
            ('m', is_multiline),
            ('s', dot_matches_all),
        ] {
            match added.matches(letter).count()
                + removed.unwrap_or_default().matches(letter).count()
            {
                0 => {}
                1 => *flag = added.contains(letter),
                _ => return None,
            }
        }
        (self.eat(":") && !(added.is_empty() && removed == Some(""))).then_some(())
    }

    fn group_name(&mut self) -> Option<&'p str> {
        let (name, rest) = self.rest.strip_prefix('<')?.split_once('>')?;
        let is_part = |it: char| it.is_alphanumeric() || it == '_' || it == '$';
        (name.starts_with(|first: char| !first.is_numeric()) && name.chars().all(is_part))
            .then(|| self.rest = rest)?;
        Some(name)
    }

    fn back_reference(&mut self) -> Result<Option<Ast>, String> {
        let start = self.rest;
        let name = self.attempt(|parser| parser.eat("k").then(|| parser.group_name())?);
        let number = if name.is_some() || self.rest.starts_with('0') {
            None
        } else {
            self.number()
        };
        if name.is_none() && number.is_none() {
            return Ok(None);
        }
        self.has_references = true;
        let (mut groups, ignores_case) = (Vec::new(), self.flags.ignores_case);
        let Some(known) = &self.known_groups else {
            return Ok(Some(Ast::BackReference {
                groups,
                ignores_case,
            }));
        };
        for (group, own_number) in known.iter().zip(1..) {
            if number == Some(own_number) || name.is_some() && group.name == name {
                groups.push(own_number as usize);
            }
        }
        if !groups.is_empty() {
            return Ok(Some(Ast::BackReference {
                groups,
                ignores_case,
            }));
        }
        let has_names = known.iter().any(|group| group.name.is_some());
        if self.flavour == Flavour::Web && (name.is_none() || !has_names) {
            self.rest = start;
            return Ok(None);
        }
        Err("a back-reference names no group".to_owned())
    }

    fn hexadecimal(&mut self, digits: usize) -> Option<u32> {
        self.attempt(|parser| {
            let taken = parser.take_while(digits, |byte| byte.is_ascii_hexdigit());
            if taken.len() != digits {
                return None;
            }
            u32::from_str_radix(taken, 16).ok()
        })
    }

    fn unicode_escape(&mut self) -> Option<u32> {
        if self.eat("{") {
            let code = u32::from_str_radix(
                self.take_while(usize::MAX, |byte| byte.is_ascii_hexdigit()),
                16,
            )
            .ok()?;
            return (self.eat("}") && code <= 0x10FFFF).then_some(code);
        }
        let high = self.hexadecimal(4)?;
        let low = self.attempt(|parser| {
            let is_pair =
                |low: &u32| (0xD800..0xDC00).contains(&high) && (0xDC00..0xE000).contains(low);
            parser
                .eat("\\u")
                .then(|| parser.hexadecimal(4))?
                .filter(is_pair)
        });
        Some(low.map_or(high, |low| {
            0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00)
        }))
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Result<Atom, String> {
        let start = self.rest;
        let letter = self.next().ok_or("it ends in a backslash")?;
        let code = match letter {
            'd' | 'D' | 'w' | 'W' | 's' | 'S' => return Ok(Atom::Set(classes::shorthand(letter))),
            // Even beside a needless escape, `\p{L}` is meant as a property.
            'p' | 'P' if self.rest.starts_with('{') => {
                let (name, rest) = self.rest[1..].split_once('}').ok_or("\\p{ is not closed")?;
                let set = classes::property(name)
                    .ok_or_else(|| format!("there is no Unicode property {name}"))?;
                if !classes::is_exact_property(name) {
                    self.web_only(|| {
                        format!(
                            "\\p{{{name}}} is not spelled as ECMA-262 \
                        spells it, as in \\p{{Letter}} or \\p{{Script=Greek}}"
                        )
                    })?;
                }
                self.rest = rest;
                return Ok(Atom::Set(if letter == 'P' {
                    classes::negated(set)
                } else {
                    set
                }));
            }
            'f' => Some(0x0C),
            'n' => Some(0x0A),
            'r' => Some(0x0D),
            't' => Some(0x09),
            'v' => Some(0x0B),
            'c' => self
                .attempt(|parser| parser.next().filter(char::is_ascii_alphabetic))
                .map(|it| it as u32 % 32),
            'x' => self.hexadecimal(2),
            'u' => self.attempt(Self::unicode_escape),
            '0' if !self.rest.starts_with(|next: char| next.is_ascii_digit()) => Some(0),
            _ => "^$\\.*+?()[]{}|/".contains(letter).then_some(letter.into()),
        };
        if let Some(code) = code {
            return Ok(Atom::CodePoint(code));
        }
        self.web_only(|| format!("\\{letter} is not an escape"))?;
        Ok(Atom::CodePoint(match letter {
            '0'..='7' => {
                self.rest = start;
                let digits = self.take_while(if letter <= '3' { 3 } else { 2 }, |byte| {
                    matches!(byte, b'0'..=b'7')
                });
                u32::from_str_radix(digits, 8).unwrap_or_default()
            }
            'c' => {
                self.rest = start;
                '\\'.into()
            }
            _ => letter.into(),
        }))
    }

    fn class(&mut self) -> Result<Ast, String> {
        let is_negated = self.eat("^");
        let mut ranges = Vec::new();
        let mut add = |set: ClassUnicode| ranges.extend(set.iter().copied());
        while !self.eat("]") {
            let first = self.class_atom()?;
            if self.rest.starts_with("-]") || !self.eat("-") {
                add(first.into_set());
                continue;
            }
            match (first, self.class_atom()?) {
                (Atom::CodePoint(first), Atom::CodePoint(last)) if first <= last => {
                    add(classes::between(first, last))
                }
                (Atom::CodePoint(_), Atom::CodePoint(_)) => {
                    return Err("a range in [ ] is out of order".to_owned());
                }
                (first, last) => {
                    self.web_only(|| {
                        "a class such as \\w cannot be one end of a range; write \\- for a hyphen"
                            .to_owned()
                    })?;
                    for atom in [first, Atom::CodePoint('-'.into()), last] {
                        add(atom.into_set());
                    }
                }
            }
        }
        let set = self.folded(ClassUnicode::new(ranges));
        Ok(Ast::Class(if is_negated {
            classes::negated(set)
        } else {
            set
        }))
    }

    fn class_atom(&mut self) -> Result<Atom, String> {
        match self.next().ok_or("a [ is not closed")? {
            '\\' if self.eat("b") => Ok(Atom::CodePoint(0x08)),
            '\\' if self.eat("-") => Ok(Atom::CodePoint('-'.into())),
            '\\' => self.escape(),
            other => Ok(Atom::CodePoint(other.into())),
        }
    }
}
