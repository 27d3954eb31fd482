//! Where an index lies among the growing chunks of an array.
//!
//! Things that evaluation adds are counted from zero, but their *indices* leave gaps: each spells
//! out its chunk and its offset, so that a reader finds both with a shift and a mask.

/// Indices from here on name things made during evaluation; those below, loaded nodes.
pub(crate) const ADDED: u32 = 1 << 31;

const OFFSET_BITS: u32 = 24;
pub(super) const CHUNKS: usize = if cfg!(ag_loom) {
    16
} else {
    (ADDED >> OFFSET_BITS) as usize
};

const FIRST_CHUNK: usize = if cfg!(ag_loom) { 2 } else { 32 };
/// Chunks double after so many, so at most a fifth of the places go unused.
const STEPS: usize = 4;

/// By chunk: its first position.
const FIRSTS: [u32; CHUNKS + 1] = {
    let (mut firsts, mut chunk) = ([0; CHUNKS + 1], 0);
    while chunk < CHUNKS {
        let len = (FIRST_CHUNK as u64) << (chunk / STEPS);
        let end = firsts[chunk] as u64 + len;
        firsts[chunk + 1] = if end > u32::MAX as u64 {
            u32::MAX
        } else {
            end as u32
        };
        chunk += 1;
    }
    firsts
};

/// From this chunk on, an offset would not fit its bits, so added chunks grow no more.
const LAST_DOUBLING: usize = STEPS * (OFFSET_BITS - FIRST_CHUNK.ilog2()) as usize;

/// A chunk, and an offset in it.
pub(super) type Place = (usize, usize);

/// The place of a position, where positions have no gaps.
#[inline]
pub(super) fn place_of_position(position: u32) -> Place {
    // The exponent and the first bits of a float count the chunks as their lengths grow. That is
    // faster than a logarithm, on processors that are not known to count leading zeros.
    let step = |position: u32| {
        let float = f64::from(position) + (STEPS * FIRST_CHUNK) as f64;
        (float.to_bits() >> (f64::MANTISSA_DIGITS - 1 - STEPS.ilog2())) as usize
    };
    let chunk = step(position) - step(0);
    (chunk, (position - FIRSTS[chunk]) as usize)
}

/// The first position of a chunk, and its length.
pub(super) fn extent_of_chunk(chunk: usize) -> (u32, usize) {
    (FIRSTS[chunk], (FIRSTS[chunk + 1] - FIRSTS[chunk]) as usize)
}

/// The place of an index in the [`ADDED`] range.
#[inline]
pub(super) fn place_of_added(index: u32) -> Place {
    let chunk = (index >> OFFSET_BITS) as usize % CHUNKS;
    (chunk, index as usize % (1 << OFFSET_BITS))
}

/// The first index of a chunk in the [`ADDED`] range, and its length.
pub(super) fn extent_of_added_chunk(chunk: usize) -> (u32, usize) {
    let len = FIRST_CHUNK << (chunk.min(LAST_DOUBLING) / STEPS);
    (ADDED | (chunk as u32) << OFFSET_BITS, len)
}

/// The index of the added thing with this number. Indices rise with the numbers.
#[inline]
pub(crate) fn added_index(number: u32) -> Option<u32> {
    let (chunk, offset) = match FIRSTS.get(LAST_DOUBLING) {
        Some(&first) if number >= first => {
            let beyond = (number - first) as usize;
            let chunk = LAST_DOUBLING + (beyond >> OFFSET_BITS);
            (chunk, beyond % (1 << OFFSET_BITS))
        }
        _ => place_of_position(number),
    };
    (chunk < CHUNKS).then_some(ADDED | (chunk << OFFSET_BITS | offset) as u32)
}

/// The reverse of [`added_index`].
pub(crate) fn added_number(index: u32) -> u32 {
    let (chunk, offset) = place_of_added(index);
    let beyond = chunk.saturating_sub(LAST_DOUBLING);
    FIRSTS[chunk - beyond] + ((beyond << OFFSET_BITS) + offset) as u32
}

#[cfg(all(test, not(ag_loom)))]
mod tests {
    use super::*;

    #[test]
    fn added_indices_fill_each_chunk_in_turn() {
        let mut number = 0;
        for chunk in 0..CHUNKS {
            let (first, len) = extent_of_added_chunk(chunk);
            for offset in [0, 1, len as u32 - 1] {
                assert_eq!(added_index(number + offset), Some(first + offset));
                assert_eq!(added_number(first + offset), number + offset);
                assert_eq!(place_of_added(first + offset), (chunk, offset as usize));
            }
            number += len as u32;
        }
        assert!(number > 900_000_000);
        assert_eq!(added_index(number), None);
        assert_eq!(added_index(u32::MAX), None);
    }

    #[test]
    fn positions_fill_each_chunk_in_turn() {
        let extents = (0..).map(extent_of_chunk);
        let mut position = 0;
        for (chunk, (first, len)) in extents.take_while(|it| it.0 < ADDED).enumerate() {
            assert_eq!(first, position);
            position += len as u32;
            assert_eq!(place_of_position(first), (chunk, 0));
            assert_eq!(place_of_position(position - 1), (chunk, len - 1));
        }
    }
}
