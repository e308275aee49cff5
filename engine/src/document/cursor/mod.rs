//! A place in JSON text, which moves over runs of bytes many at a time and needs no bounds checks.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;

/// Follows the text, so that a block can be read wherever a token starts.
pub(super) const PADDING: &str = "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
const BLOCK: usize = PADDING.len();

/// Text that ends in [`PADDING`].
#[derive(Clone, Copy)]
pub(super) struct Padded<'t>(&'t str);

impl<'t> Padded<'t> {
    #[inline(always)]
    pub(super) fn new(text: &'t mut String) -> Self {
        text.reserve_exact(BLOCK);
        text.push_str(PADDING);
        Self(text)
    }

    #[inline(always)]
    pub(super) fn text(self) -> &'t str {
        &self.0[..self.0.len() - BLOCK]
    }

    #[inline(always)]
    pub(super) fn cursor(self, at: usize) -> Cursor<'t> {
        Cursor {
            source: self,
            at: at.min(self.0.len() - BLOCK),
        }
    }
}

/// It moves only over bytes that it has seen not to be zero, so it never enters the padding.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    source: Padded<'t>,
    at: usize,
}

impl<'t> Cursor<'t> {
    #[inline(always)]
    pub(super) fn at(self) -> usize {
        self.at
    }

    #[inline(always)]
    pub(super) fn source(self) -> Padded<'t> {
        self.source
    }

    /// The bytes from here on, with the padding.
    #[inline(always)]
    pub(super) fn rest(self) -> &'t [u8] {
        &self.source.0.as_bytes()[self.at..]
    }

    #[inline(always)]
    pub(super) fn block<const N: usize>(self) -> &'t [u8; N] {
        const { assert!(N <= BLOCK) };
        // SAFETY: `at` is never past the start of the padding, which is one block long.
        unsafe { &*self.source.0.as_ptr().add(self.at).cast() }
    }

    #[inline(always)]
    fn word(self) -> u64 {
        u64::from_le_bytes(*self.block())
    }

    /// The next byte, which is zero at the end.
    #[inline(always)]
    pub(super) fn peek(self) -> u8 {
        self.block::<1>()[0]
    }

    /// Moves over one byte, unless it is zero.
    #[inline(always)]
    pub(super) fn bump(&mut self) {
        self.at += usize::from(self.peek() != 0);
    }

    /// Moves to an offset, or to the end if that comes first.
    #[inline(always)]
    pub(super) fn jump_to(&mut self, at: usize) {
        self.at = at.min(self.source.0.len() - BLOCK);
    }

    /// Moves over two bytes, if they come next and this one follows them.
    #[inline(always)]
    pub(super) fn eat_before(&mut self, &[first, second]: &[u8; 2], third: u8) -> bool {
        let expected = u32::from_le_bytes([first, second, third, 0]);
        let is_next = u32::from_le_bytes(*self.block()) & 0xFF_FFFF == expected && second != 0;
        if is_next {
            self.at += 2;
        }
        is_next
    }

    /// Moves over these bytes, if they come next.
    #[inline(always)]
    pub(super) fn eat<const N: usize>(&mut self, expected: &[u8; N]) -> bool {
        let is_next = self.block() == expected && expected[N - 1] != 0;
        if is_next {
            self.at += N;
        }
        is_next
    }

    /// Moves to the first byte of a word that `ends` sets a bit in. It must do so for a zero.
    #[inline(always)]
    fn skip_until(&mut self, ends: impl Fn(u64) -> u64) {
        loop {
            match ends(self.word()) {
                0 => self.at += 8,
                found => return self.at += found.trailing_zeros() as usize / 8,
            }
        }
    }

    #[inline(always)]
    pub(super) fn skip_spaces(&mut self) {
        self.skip_until(|word| word ^ each(b' '));
    }

    /// Returns how many digits it moved over.
    #[inline(always)]
    pub(super) fn skip_digits(&mut self) -> usize {
        let start = self.at;
        self.skip_until(|word| {
            let values = word ^ each(b'0');
            (values.wrapping_add(each(0x76)) | values) & each(0x80)
        });
        self.at - start
    }

    /// The value of the next one to eight digits.
    #[inline(always)]
    pub(super) fn digits_value(self, count: usize) -> u32 {
        let digits = (self.word() ^ each(b'0')) << (64 - 8 * count);
        let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00FF_00FF_00FF_00FF;
        let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_FFFF_0000_FFFF;
        fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32
    }
}

const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// A way to move to the next quote, backslash or control character.
pub(super) trait Scanner: Copy {
    fn skip_plain_text(self, cursor: &mut Cursor<'_>);

    /// Runs work, which must be inlined, in a function of its own that may use this scanner's
    /// instructions.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;
}

/// Eight bytes at a time, on any processor.
#[derive(Clone, Copy)]
pub(super) struct Words;

impl Scanner for Words {
    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn skip_plain_text(self, cursor: &mut Cursor<'_>) {
        // Subtraction sets the high bit of the first byte that is too small; later bytes may be
        // wrong.
        let below = |word: u64, limit: u8| word.wrapping_sub(each(limit)) & !word & each(0x80);
        // Flipping one bit swaps the quote with the space, which puts it next to the control
        // characters.
        cursor.skip_until(|word| below(word ^ each(2), 0x21) | below(word ^ each(b'\\'), 1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_scanner_stops_where_plain_text_ends() {
        let places = (0..130).map(|at| (at % 9, at));
        for (character, (start, at)) in
            ('\0'..='\u{7FF}').flat_map(|it| places.clone().map(move |place| (it, place)))
        {
            let mut text = format!("{}{}{character}#", "\"".repeat(start), "!".repeat(at));
            let expected = if matches!(character, '"' | '\\' | '\0'..' ') {
                start + at
            } else {
                text.len()
            };
            let source = Padded::new(&mut text);
            assert_eq!(
                stop(Words, source.cursor(start)),
                expected,
                "{character:?} at {at}"
            );
            #[cfg(target_arch = "x86_64")]
            {
                let mut marks = avx2::Marks::new();
                // SAFETY: the cursor is on the same text.
                let scanner = unsafe { avx2::Avx2::on(source, &mut marks) };
                assert!(
                    scanner.is_none_or(|it| stop(it, source.cursor(start)) == expected),
                    "{character:?} at {at}"
                );
            }
        }
    }

    fn stop(scanner: impl Scanner, mut cursor: Cursor<'_>) -> usize {
        scanner.skip_plain_text(&mut cursor);
        cursor.at()
    }
}
