//! A relation's rows as a few runs, which snapshots share.
//!
//! A run that a snapshot shares is never changed: new rows start another. Runs of similar size are
//! merged, so that a relation has O(log n) of them, and one that is mostly removed is rewritten.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::quality::FixedState;

use super::Rows;
use super::removed::Removed;
use crate::heap::Word;
use crate::heap::flat::Flat;

#[derive(Clone)]
pub(crate) struct Segment {
    pub(crate) rows: Arc<Rows>,
    removed: Option<Removed>,
}

impl Segment {
    pub(crate) fn new(rows: Rows) -> Self {
        Self { rows: Arc::new(rows), removed: None }
    }

    /// The first row from `row` on that is not removed, in the order that `after` gives for these `columns`.
    #[inline(always)]
    pub(crate) fn live_from(&self, columns: u64, row: u32, after: impl Fn(u32) -> Option<u32>) -> Option<u32> {
        self.removed.as_ref().map_or(Some(row), |removed| removed.skip(columns, self.rows.len(), row, after))
    }

    /// The first live row that agrees with `cells` in the bit set `columns`.
    #[inline(always)]
    pub(crate) fn first(&self, columns: u64, cells: &[Word]) -> Option<u32> {
        self.live_from(columns, self.rows.first(columns, cells)?, |row| self.rows.after(columns, row))
    }

    /// The next live row that agrees with `row` in the bit set `columns`.
    #[inline(always)]
    pub(crate) fn after(&self, columns: u64, row: u32) -> Option<u32> {
        self.live_from(columns, self.rows.after(columns, row)?, |row| self.rows.after(columns, row))
    }

    /// Whether no row is removed.
    #[inline(always)]
    pub(super) fn is_whole(&self) -> bool {
        self.removed.is_none()
    }

    pub(super) fn live_count(&self) -> u32 {
        self.rows.len() - self.removed.as_ref().map_or(0, Removed::count)
    }

    fn find(&self, columns: &[Flat]) -> Option<u32> {
        let cells: Vec<Word> = columns.iter().map(|column| self.rows.cell(column)).collect::<Option<_>>()?;
        self.rows.find(&cells).filter(|&row| is_live(self.removed.as_ref(), row))
    }

    /// The live rows of `segments`, as one.
    fn merged(segments: &[Self]) -> Self {
        let mut rows = Rows::new(segments[0].rows.width());
        for segment in segments {
            for row in (0..segment.rows.len()).filter(|&row| is_live(segment.removed.as_ref(), row)) {
                let cells = rows.adopt(&segment.rows, row);
                rows.insert(&cells, |_| true);
            }
        }
        Self::new(rows)
    }
}

fn is_live(removed: Option<&Removed>, row: u32) -> bool {
    removed.is_none_or(|removed| !removed.contains(row))
}

/// Decides which change to a store pays for copying rows that are due to be merged or rewritten.
///
/// If the first change did, then every clone of a store in that state would pay again. So each
/// change draws for it, with a chance in inverse proportion to the rows. Clones share the draws.
#[derive(Clone, Default)]
pub(super) struct Lottery(Arc<AtomicU64>);

/// The rows that a change copies on average, for each copy that is due.
const STAKE: u64 = 16;

impl Lottery {
    /// How many rows this change may copy: at least n with a chance of `STAKE / n`.
    fn draw(&self) -> u64 {
        let ticket = FixedState::default().hash_one(self.0.fetch_add(1, Ordering::Relaxed));
        (STAKE << 32) / (1 + (ticket >> 32))
    }
}

/// Adds a row after the others. False if it was there already.
pub(super) fn insert(segments: &mut Vec<Segment>, columns: &[Flat], lottery: &Lottery) -> bool {
    let is_open = segments.last_mut().is_some_and(|last| Arc::get_mut(&mut last.rows).is_some());
    if segments[..segments.len() - usize::from(is_open)].iter().any(|segment| segment.find(columns).is_some()) {
        return false;
    }
    if !is_open {
        segments.push(Segment::new(Rows::new(columns.len())));
    }
    let is_new = segments.last_mut().is_some_and(|Segment { rows, removed }| {
        let rows = Arc::make_mut(rows);
        let cells: Vec<Word> = columns.iter().map(|column| rows.intern(column)).collect();
        rows.insert(&cells, |old| is_live(removed.as_ref(), old))
    });
    if segments.len() > 1 {
        merge_newest(segments, lottery.draw());
    }
    is_new
}

/// Merges as many segments as `allowance` rows permit, from one that is at most twice all those after it.
fn merge_newest(segments: &mut Vec<Segment>, allowance: u64) {
    let (mut later, mut cost, mut start) = (0, 0, None);
    for (at, segment) in segments.iter().enumerate().rev() {
        let live = u64::from(segment.live_count());
        cost += u64::from(segment.rows.len());
        if cost <= allowance && live <= 2 * later {
            start = Some(at);
        }
        later += live;
    }
    if let Some(start) = start {
        let merged = Segment::merged(&segments.split_off(start));
        segments.push(merged);
    }
}

/// Removes a row. False if it was not there.
pub(super) fn remove(segments: &mut Vec<Segment>, columns: &[Flat], lottery: &Lottery) -> bool {
    let found = segments.iter().enumerate().find_map(|(at, segment)| Some((at, segment.find(columns)?)));
    let Some((at, row)) = found else { return false };
    let (all, live) = (segments[at].rows.len(), segments[at].live_count() - 1);
    if live == 0 {
        segments.remove(at);
        return true;
    }
    segments[at].removed.get_or_insert_default().insert(row);
    if live < all - live && u64::from(all) <= lottery.draw() {
        segments[at] = Segment::merged(&segments[at..=at]);
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(number: usize) -> [Flat; 1] {
        let mut flat = Flat::default();
        flat.tokens.push(Word::index(number));
        [flat]
    }

    #[test]
    fn a_relation_has_few_segments_though_every_change_meets_a_snapshot() {
        let (mut segments, lottery) = (Vec::new(), Lottery::default());
        for number in 0..20_000 {
            let mut trial = segments.clone();
            assert!(insert(&mut trial, &row(1 << 20), &lottery) && insert(&mut segments, &row(number), &lottery));
            assert!(segments.len() <= 24, "{} at {number}", segments.len());
        }
        (0..19_000).for_each(|number| assert!(remove(&mut segments, &row(number), &lottery)));
        assert!(segments.iter().map(|segment| segment.rows.len()).sum::<u32>() < 3000);
    }
}
