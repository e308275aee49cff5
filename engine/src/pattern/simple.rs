//! Patterns that one pass over ASCII text can match, with no regular-expression engine to build or
//! call.

use super::Ast;

/// Choices are multiplied out into at most this many straight lines.
const MAX_LINES: usize = 16;
/// A line that may start anywhere is tried at each offset, which is only cheap on short text.
const MAX_SEARCHED: usize = 64;

/// A repeated set of ASCII characters.
#[derive(Clone, Copy, Debug)]
struct Run {
    /// A bit for each byte, so the upper half is clear.
    set: [u64; 4],
    least: usize,
    most: usize,
}

impl Run {
    #[inline]
    fn holds(&self, byte: u8) -> bool {
        self.set[usize::from(byte >> 6)] >> (byte & 63) & 1 == 1
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.set[0] & other.set[0] | self.set[1] & other.set[1] != 0
    }
}

#[derive(Clone, Copy, Debug)]
enum Piece {
    Start,
    End,
    Run(Run),
}

#[derive(Debug)]
struct Line {
    is_from_start: bool,
    is_to_end: bool,
    runs: Vec<Run>,
}

#[derive(Debug)]
pub(super) struct Simple(Vec<Line>);

impl Simple {
    pub(super) fn of(ast: &Ast) -> Option<Self> {
        expand(ast)?
            .iter()
            .map(|pieces| Line::new(pieces))
            .collect::<Option<_>>()
            .map(Self)
    }

    pub(super) fn matches_everything(&self) -> bool {
        self.0
            .iter()
            .any(|line| line.runs.is_empty() && !(line.is_from_start && line.is_to_end))
    }

    /// A bit for each ASCII character that no matching text starts with.
    pub(super) fn impossible_starts(&self) -> u128 {
        let starts = |line: &Line| match line.runs.first() {
            Some(Run {
                set, least: 1.., ..
            }) if line.is_from_start => u128::from(set[0]) | u128::from(set[1]) << 64,
            _ => u128::MAX,
        };
        !self.0.iter().fold(0, |all, line| all | starts(line))
    }

    /// `None` if this text needs the full engine.
    #[inline]
    pub(super) fn is_match(&self, text: &str) -> Option<bool> {
        let bytes = text.as_bytes();
        for line in &self.0 {
            if line.matches_start_of(bytes)?
                || !line.is_from_start && line.matches_later_in(bytes)?
            {
                return Some(true);
            }
        }
        Some(false)
    }
}

impl Line {
    fn new(pieces: &[Piece]) -> Option<Self> {
        let is_from_start = matches!(pieces.first(), Some(Piece::Start));
        let is_to_end = matches!(pieces.last(), Some(Piece::End));
        let middle = &pieces[usize::from(is_from_start)..pieces.len() - usize::from(is_to_end)];
        let as_run = |piece: &Piece| {
            if let Piece::Run(run) = piece {
                Some(*run)
            } else {
                None
            }
        };
        let mut runs: Vec<Run> = middle.iter().map(as_run).collect::<Option<_>>()?;
        // At an end with no anchor, the shortest match is as good as any.
        if !is_to_end {
            while runs.pop_if(|run| run.least == 0).is_some() {}
            if let Some(run) = runs.last_mut() {
                run.most = run.least;
            }
        }
        if !is_from_start {
            runs.drain(..runs.iter().take_while(|run| run.least == 0).count());
            if let Some(run) = runs.first_mut() {
                run.most = run.least;
            }
        }
        // Taking as much as possible is right only if nothing that can come next wants the same
        // characters.
        let never_backtracks = runs
            .iter()
            .enumerate()
            .filter(|(_, run)| run.least < run.most)
            .all(|(index, run)| {
                let following = &runs[index + 1..];
                let optional = following.iter().take_while(|next| next.least == 0).count();
                !following
                    .iter()
                    .take(optional + 1)
                    .any(|next| next.overlaps(run))
            });
        never_backtracks.then_some(Self {
            is_from_start,
            is_to_end,
            runs,
        })
    }

    #[inline(always)]
    fn matches_start_of(&self, mut bytes: &[u8]) -> Option<bool> {
        for run in &self.runs {
            let allowed = &bytes[..run.most.min(bytes.len())];
            let taken = match allowed.iter().position(|&byte| !run.holds(byte)) {
                Some(at) if !allowed[at].is_ascii() => return None,
                stop => stop.unwrap_or(allowed.len()),
            };
            if taken < run.least {
                return Some(false);
            }
            bytes = &bytes[taken..];
        }
        Some(!self.is_to_end || bytes.is_empty())
    }

    #[inline(never)]
    fn matches_later_in(&self, bytes: &[u8]) -> Option<bool> {
        for start in 1..bytes.len().min(MAX_SEARCHED) + 1 {
            if self.matches_start_of(&bytes[start..])? {
                return Some(true);
            }
        }
        (bytes.len() <= MAX_SEARCHED).then_some(false)
    }
}

fn single(ranges: impl Iterator<Item = (char, char)>) -> Vec<Vec<Piece>> {
    let ascii = ranges.take_while(|&(first, _)| first.is_ascii());
    let set = ascii.fold(0_u128, |set, (first, last)| {
        set | (u128::MAX << first as u32 & u128::MAX >> (127 - (last as u32).min(127)))
    });
    vec![vec![Piece::Run(Run {
        set: [set as u64, (set >> 64) as u64, 0, 0],
        least: 1,
        most: 1,
    })]]
}

fn expand(ast: &Ast) -> Option<Vec<Vec<Piece>>> {
    let lines = match ast {
        Ast::Start => vec![vec![Piece::Start]],
        Ast::End => vec![vec![Piece::End]],
        Ast::Literal(character) => single([(*character, *character)].into_iter()),
        Ast::Class(set) => single(set.iter().map(|range| (range.start(), range.end()))),
        Ast::Capture(inner) => expand(inner)?,
        Ast::Choice(options) if options.len() <= MAX_LINES => options
            .iter()
            .map(expand)
            .collect::<Option<Vec<_>>>()?
            .concat(),
        Ast::Sequence(parts) => parts.iter().try_fold(vec![Vec::new()], |mut lines, part| {
            match &expand(part)?[..] {
                [only] => {
                    for line in lines.iter_mut() {
                        line.extend(only);
                    }
                }
                tails if tails.len() * lines.len() > MAX_LINES => return None,
                tails => {
                    lines = lines
                        .iter()
                        .flat_map(|line| tails.iter().map(move |tail| [&line[..], tail].concat()))
                        .collect()
                }
            }
            Some(lines)
        })?,
        Ast::Repeat {
            inner, least, most, ..
        } => {
            let mut lines = expand(inner)?;
            let is_one_line = lines.len() == 1;
            match &mut lines[0][..] {
                [
                    Piece::Run(
                        run @ Run {
                            least: 1, most: 1, ..
                        },
                    ),
                ] if is_one_line => {
                    run.least = *least as usize;
                    run.most = most.map_or(usize::MAX, |most| most as usize);
                }
                _ if (*least, *most) == (0, Some(1)) => lines.push(Vec::new()),
                _ => return None,
            }
            lines
        }
        _ => return None,
    };
    (lines.len() <= MAX_LINES).then_some(lines)
}
