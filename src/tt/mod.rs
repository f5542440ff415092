//! The transposition table: the memory that makes repeated passes cheap.
//!
//! Threads share it without locks. A slot is two words, the entry and the entry XOR the key, so
//! a slot torn between two writers matches no key and is a miss.

mod entry;

pub use entry::{Bound, Entry};

use std::hint::select_unpredictable;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

use crate::depth::Ply;
use crate::memory;

/// The low byte of a stored key gives way to the number of the search that wrote the slot.
const AGE_BITS: u64 = 0xff;

#[derive(Default)]
struct Slot {
    key_xor_data: AtomicU64,
    data: AtomicU64,
}

impl Slot {
    /// The key with its age, and the packed entry.
    #[inline]
    fn load(&self) -> (u64, u64) {
        let data = self.data.load(Relaxed);
        (self.key_xor_data.load(Relaxed) ^ data, data)
    }
}

/// One cache line.
#[derive(Default)]
#[repr(align(64))]
struct Bucket([Slot; 4]);

/// Which slot of a full bucket a new position takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replacement {
    /// The shallowest, counting entries of earlier searches as shallower.
    Shallowest,
    /// One picked by the key, whatever it holds.
    Always,
    /// The shallowest, and only if it is no deeper than the newcomer.
    Deeper,
}

#[derive(Debug, thiserror::Error)]
#[error("not enough memory for a table of {} MB", .0 >> 20)]
pub struct OutOfMemory(usize);

/// The default table has no room at all, and forgets everything.
#[derive(Default)]
pub struct TranspositionTable {
    buckets: Vec<Bucket>,
    age: AtomicU8,
}

impl TranspositionTable {
    pub const DEFAULT_MEGABYTES: usize = 16;
    pub const MAX_MEGABYTES: usize = 1 << 20;

    #[cfg(test)]
    pub fn with_bytes(bytes: usize) -> Result<TranspositionTable, OutOfMemory> {
        let mut table = TranspositionTable::default();
        table.resize(bytes)?;
        Ok(table)
    }

    /// Becomes an empty table of `bytes`, or stays as it is. The old memory is freed before the
    /// new is touched.
    pub fn resize(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        // Tables take turns, so that each is measured against what the others have left.
        static TURN: Mutex<()> = Mutex::new(());
        let count = bytes / size_of::<Bucket>();
        // Allocators are slow to reuse large aligned blocks, so one of the right size is kept.
        if count == self.buckets.len() {
            self.clear();
            return Ok(());
        }
        let _turn = TURN.lock();
        let growth = bytes.saturating_sub(size_of_val(&self.buckets[..]));
        if growth == 0 {
            // A smaller table always fits where the old one was.
            self.buckets = Vec::new();
        }
        let mut buckets = Vec::new();
        if growth > 0 && !memory::free::is_available(growth)
            || buckets.try_reserve_exact(count).is_err()
        {
            return Err(OutOfMemory(bytes));
        }
        *self = TranspositionTable { buckets, age: AtomicU8::new(0) };
        memory::prefer_huge_pages(self.buckets.spare_capacity_mut());
        self.buckets.resize_with(count, Bucket::default);
        Ok(())
    }

    pub fn clear(&mut self) {
        self.buckets.fill_with(Bucket::default);
        self.age = AtomicU8::new(0);
    }

    /// Marks everything stored so far as older, and so easier to replace.
    pub fn begin_search(&self) {
        self.age.fetch_add(1, Relaxed);
    }

    #[inline]
    fn bucket(&self, key: u64) -> Option<&Bucket> {
        self.buckets.get(((u128::from(key) * self.buckets.len() as u128) >> 64) as usize)
    }

    #[inline]
    pub fn prefetch(&self, key: u64) {
        if let Some(bucket) = self.bucket(key) {
            memory::prefetch(bucket);
        }
    }

    /// What is known of the position with this key, met at `ply`.
    #[inline(always)]
    pub fn probe(&self, key: u64, ply: Ply) -> Entry {
        let Some(Bucket(slots)) = self.bucket(key) else { return Entry::EMPTY };
        let age = self.age.load(Relaxed);
        let (data, written) = slots.iter().rev().map(Slot::load).fold(
            (Entry::EMPTY.pack(0), age),
            |found, (stored, data)| {
                select_unpredictable(stored ^ key <= AGE_BITS, (data, stored as u8), found)
            },
        );
        let entry = Entry::unpack(data, ply);
        if written == age { entry } else { entry.without_draws() }
    }

    /// Makes `entry` what is known of the position with this key, met at `ply`.
    #[inline(always)]
    pub fn store(&self, key: u64, ply: Ply, entry: &Entry, replacement: Replacement) {
        let Some(Bucket(slots)) = self.bucket(key) else { return };
        let age = self.age.load(Relaxed);
        let (mut chosen, mut least) = (&slots[0], i32::MAX);
        for slot in slots {
            let (stored, data) = slot.load();
            let staleness = i32::from(age.wrapping_sub(stored as u8));
            let worth = Entry::unpack(data, 0).depth().0 - 4 * staleness;
            let worth = select_unpredictable(data == 0, -2000, worth);
            let worth = select_unpredictable(stored ^ key <= AGE_BITS, i32::MIN, worth);
            (chosen, least) = (select_unpredictable(worth < least, slot, chosen), least.min(worth));
        }
        match replacement {
            Replacement::Always if least >= 0 => chosen = &slots[key as usize % slots.len()],
            Replacement::Deeper if least > entry.depth().0 => return,
            _ => {}
        }
        let data = entry.pack(ply);
        chosen.data.store(data, Relaxed);
        chosen.key_xor_data.store((key & !AGE_BITS | u64::from(age)) ^ data, Relaxed);
    }

    /// How many of a thousand slots the current search has written.
    pub fn permille_full(&self) -> usize {
        let age = self.age.load(Relaxed);
        let sample = self.buckets.iter().flat_map(|bucket| &bucket.0).take(1000).map(Slot::load);
        sample.filter(|&(stored, data)| data != 0 && stored as u8 == age).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::PackedMove;
    use crate::depth::Depth;
    use crate::score::Score;

    fn entry(score: Score, depth: i32) -> Entry {
        let lower = Bound { score, depth: Depth(depth) };
        Entry { lower, best: PackedMove(depth as u16), ..Entry::EMPTY }
    }

    fn store(table: &TranspositionTable, key: u64, entry: Entry) {
        table.store(key << 8, 0, &entry, Replacement::Shallowest);
    }

    #[test]
    fn both_bounds_come_back_and_mates_keep_their_distance() {
        let table = TranspositionTable::with_bytes(1024).unwrap();
        let mut stored = Entry { tt_pv: true, ..entry(Score(-40), 9) };
        stored.set_upper(Bound { score: Score::mate_at(7), depth: Depth(3) });
        table.store(0xabcd00, 4, &stored, Replacement::Shallowest);
        assert_eq!(table.probe(0xabcd00, 4), stored);
        assert_eq!(table.probe(0xabcd00, 6).upper.score, Score::mate_at(9));
        assert_eq!(table.probe(0xabce00, 4), Entry::EMPTY);
    }

    #[test]
    fn shallow_and_old_entries_go_first() {
        let table = TranspositionTable::with_bytes(64).unwrap();
        let holds = |key: u64| table.probe(key << 8, 0) != Entry::EMPTY;
        for (key, depth) in [(1, 7), (2, 3), (3, 8), (4, 9), (5, 5)] {
            store(&table, key, entry(Score(1), depth));
        }
        assert!(holds(1) && !holds(2) && holds(5));
        table.begin_search();
        store(&table, 5, entry(Score(1), 5));
        store(&table, 6, entry(Score(1), 1));
        assert!(!holds(1) && holds(5) && holds(6));
    }

    #[test]
    fn racing_writers_never_mix_entries() {
        let table = TranspositionTable::with_bytes(64).unwrap();
        let of = |key: u64| entry(Score(key as i32), (key % 100) as i32);
        std::thread::scope(|scope| {
            for seed in 0..4 {
                let (table, mut rng) = (&table, fastrand::Rng::with_seed(seed));
                scope.spawn(move || {
                    for _ in 0..200_000 {
                        let (written, read) = (rng.u64(1..20), rng.u64(1..20));
                        let spread = |key: u64| key.wrapping_mul(0x9e37_79b9_7f4a_7c15);
                        store(table, spread(written), of(written));
                        assert!(
                            [Entry::EMPTY, of(read)].contains(&table.probe(spread(read) << 8, 0))
                        );
                    }
                });
            }
        });
    }

    #[test]
    fn a_failed_resize_keeps_the_table() {
        let mut table = TranspositionTable::with_bytes(1024).unwrap();
        store(&table, 1, entry(Score(5), 2));
        assert!(table.resize(usize::MAX).is_err());
        assert_eq!(table.probe(1 << 8, 0), entry(Score(5), 2));
    }
}
