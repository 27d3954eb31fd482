//! The ranks of the stale circular entries, as a set that is swept in rising order.

const BITS: usize = u64::BITS as usize;

#[derive(Default)]
pub(super) struct Worklist {
    /// A bit for each rank.
    words: Vec<u64>,
    /// A bit for each word that may not be zero, so that a sweep skips what is at rest.
    summary: Vec<u64>,
}

impl Worklist {
    #[inline]
    pub(super) fn insert(&mut self, rank: u32) {
        let word = rank as usize / BITS;
        let bit = 1 << (rank as usize % BITS);
        let Some(bits) = self.words.get_mut(word) else {
            return self.grow_and_insert(rank);
        };
        if std::mem::replace(bits, *bits | bit) == 0 {
            self.summary[word / BITS] |= 1 << (word % BITS);
        }
    }

    #[cold]
    fn grow_and_insert(&mut self, rank: u32) {
        self.words.resize(rank as usize / BITS + 1, 0);
        self.summary.resize(self.words.len().div_ceil(BITS), 0);
        self.insert(rank);
    }

    /// Takes out the least rank from `first` on.
    #[inline]
    pub(super) fn take_from(&mut self, first: u32) -> Option<u32> {
        let word = first as usize / BITS;
        let bits = self.words.get_mut(word)?;
        let ahead = *bits & u64::MAX << (first as usize % BITS);
        if ahead == 0 {
            return self.take_after(word);
        }
        *bits ^= 1 << ahead.trailing_zeros();
        Some((word * BITS) as u32 + ahead.trailing_zeros())
    }

    #[inline(never)]
    fn take_after(&mut self, mut word: usize) -> Option<u32> {
        loop {
            word += 1;
            let group = word / BITS;
            let ahead = *self.summary.get(group)? & u64::MAX << (word % BITS);
            if ahead == 0 {
                word |= BITS - 1;
                continue;
            }
            word = group * BITS + ahead.trailing_zeros() as usize;
            if self.words[word] != 0 {
                return self.take_from((word * BITS) as u32);
            }
            self.summary[group] ^= 1 << (word % BITS);
        }
    }
}
