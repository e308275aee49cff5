//! Marks every stop of a text beforehand, 32 bytes at a time.
//!
//! No token can be read until the end of the one before is known. Looking that up in the marks
//! takes half as long as examining a block on the spot.

use super::{BLOCK, Cursor, Padded, Scanner};

/// A build with this variable set parses as other processors do, so that they can be measured.
const IS_TURNED_OFF: bool = option_env!("SCHEMASCOPE_WITHOUT_AVX2").is_some();
/// The whole bytes of marks that a word holds, wherever in its first byte it starts.
const MARKS_SEEN: usize = 56;

/// Holding one shows that the processor has AVX2, BMI1 and BMI2.
#[derive(Clone, Copy)]
pub(in crate::document) struct Avx2<'m> {
    /// A bit for each byte of the text, and then at least 64 more.
    marks: &'m [u32],
}

/// Those of a text of up to 8 KB need no allocation.
pub(in crate::document) type Marks = smallvec::SmallVec<[u32; 256]>;

impl<'m> Avx2<'m> {
    /// `None` if the processor lacks the instructions.
    ///
    /// # Safety
    /// The scanner may be given only cursors on this text.
    #[inline(always)]
    pub(in crate::document) unsafe fn on(source: Padded<'_>, marks: &'m mut Marks) -> Option<Self> {
        if IS_TURNED_OFF
            || !(is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2"))
        {
            return None;
        }
        // SAFETY: the processor has AVX2.
        unsafe { mark(source.0.as_bytes().as_chunks().0, marks) };
        Some(Self { marks })
    }
}

#[target_feature(enable = "avx2")]
fn mark(blocks: &[[u8; BLOCK]], marks: &mut Marks) {
    use std::arch::x86_64::*;
    marks.clear();
    marks.reserve_exact(blocks.len() + 2);
    let first = marks.as_mut_ptr();
    // SAFETY: a block holds the 32 bytes that are loaded, there is room for every mark, and each is
    // written.
    unsafe {
        for (index, block) in blocks.iter().enumerate() {
            let block = _mm256_loadu_si256(block.as_ptr().cast());
            // As in `Words`, with the top bit flipped too because the comparison is signed.
            let swapped = _mm256_xor_si256(block, _mm256_set1_epi8(0x82_u8 as i8));
            let lowest = _mm256_cmpgt_epi8(_mm256_set1_epi8(0xA1_u8 as i8), swapped);
            let stops = _mm256_or_si256(
                lowest,
                _mm256_cmpeq_epi8(block, _mm256_set1_epi8(b'\\' as i8)),
            );
            first.add(index).write(_mm256_movemask_epi8(stops) as u32);
        }
        first
            .add(blocks.len())
            .cast::<[u32; 2]>()
            .write([u32::MAX; 2]);
        marks.set_len(blocks.len() + 2);
    }
}

impl Scanner for Avx2<'_> {
    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2")]
        #[inline(never)]
        fn run<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` shows that the processor has these features.
        unsafe { run(work) }
    }

    #[inline(always)]
    fn skip_plain_text(self, cursor: &mut Cursor<'_>) {
        let ahead = |at: usize| {
            // SAFETY: the cursor is on the marked text, whose end is a stop and is followed by
            // eight bytes of marks.
            unsafe {
                self.marks
                    .as_ptr()
                    .byte_add(at / 8)
                    .cast::<u64>()
                    .read_unaligned()
                    >> (at % 8)
            }
        };
        let mut found = ahead(cursor.at);
        while found == 0 {
            cursor.at += MARKS_SEEN;
            found = ahead(cursor.at);
        }
        cursor.at += found.trailing_zeros() as usize;
    }
}
