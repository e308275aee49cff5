//! A pattern as a small table of states, which takes one look-up for each character of ASCII text.

use foldhash::HashMap;

use super::Pattern;
use super::automata::{Automaton, State, boundaries};

/// A larger table would take longer to fill than most patterns are ever run for.
const MAX_CELLS: usize = 4096;
const LARGEST_UNROLLED: u64 = 2_000;

/// The cells that end a search. Any other cell is where the next state's row starts.
const REJECTED: u16 = u16::MAX;
const ACCEPTED: u16 = u16::MAX - 1;
const NOT_ASCII: u16 = u16::MAX - 2;

/// A row has a cell for the end of the text, one for bytes outside ASCII, and then one for each run
/// of characters that the pattern cannot tell apart.
const END_COLUMN: usize = 0;
const OTHER_COLUMN: u8 = 1;

pub(super) struct Table {
    columns: [u8; 256],
    cells: Vec<u16>,
}

impl Table {
    /// For text that must match some of these patterns, and must not match the others.
    pub(super) fn new(patterns: &[(&Pattern, bool)]) -> Option<Self> {
        let mut automata = Vec::new();
        for &(pattern, must_match) in patterns {
            if !pattern.has_automaton() || pattern.ast.unrolled_size() > LARGEST_UNROLLED {
                return None;
            }
            automata.push(Automaton::new(pattern, must_match)?);
        }
        let mut columns = [OTHER_COLUMN; 256];
        let mut characters = Vec::new();
        let boundaries = boundaries(patterns);
        for byte in 0..128 {
            if boundaries.contains(&u32::from(byte)) {
                characters.push(char::from(byte));
            }
            columns[usize::from(byte)] = OTHER_COLUMN + characters.len() as u8;
        }
        let cells = fill(&mut automata, &characters)?;
        Some(Self { columns, cells })
    }

    /// `None` if the answer depends on a character outside ASCII.
    #[inline]
    pub(super) fn is_match(&self, text: &str) -> Option<bool> {
        let mut row = 0;
        for byte in text.bytes() {
            let cell = self.cells[row + usize::from(self.columns[usize::from(byte)])];
            if cell >= NOT_ASCII {
                return (cell != NOT_ASCII).then_some(cell == ACCEPTED);
            }
            row = usize::from(cell);
        }
        Some(self.cells[row + END_COLUMN] == ACCEPTED)
    }
}

/// Visits every combination of states that ASCII text leads to.
fn fill(automata: &mut [Automaton], characters: &[char]) -> Option<Vec<u16>> {
    let width = characters.len() + 2;
    let start: Option<Vec<State>> = automata.iter_mut().map(Automaton::start).collect();
    let mut rows = vec![start?];
    let mut known = HashMap::default();
    known.insert(rows[0].clone(), 0);
    let mut cells = Vec::new();
    while let Some(states) = rows.get(cells.len() / width).cloned() {
        let mut is_content = true;
        for (automaton, &state) in automata.iter_mut().zip(&states) {
            is_content &= automaton.is_content_at_end(state)?;
        }
        cells.extend([if is_content { ACCEPTED } else { REJECTED }, NOT_ASCII]);
        for &character in characters {
            let mut after = Vec::with_capacity(states.len());
            let (mut is_refused, mut is_decided) = (false, true);
            for (automaton, &state) in automata.iter_mut().zip(&states) {
                let next = automaton.after(state, character)?;
                is_refused |= next == State::Decided(!automaton.must_match);
                is_decided &= matches!(next, State::Decided(_));
                after.push(next);
            }
            cells.push(if is_refused {
                REJECTED
            } else if is_decided {
                ACCEPTED
            } else {
                *known.entry(after).or_insert_with_key(|after| {
                    rows.push(after.clone());
                    ((rows.len() - 1) * width) as u16
                })
            });
        }
        if rows.len() * width > MAX_CELLS {
            return None;
        }
    }
    Some(cells)
}
