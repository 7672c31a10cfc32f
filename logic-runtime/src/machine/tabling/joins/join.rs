//! Running a plan: nested loops, which can pause so that their results are stored and the limits are checked.

use super::plan::{Read, Step};
use super::relation::{Derived, Relation, Run};
use super::values::Values;
use crate::error::Error;
use crate::heap::Word;
use crate::machine::Machine;

/// The rows and tests between two pauses.
pub(super) const BURST: u32 = 2048;

/// As many as a bit set has room for.
const SLOTS: usize = 64;

/// The row that a step has read last.
#[derive(Clone, Copy, Default)]
struct Cursor {
    segment: usize,
    row: u32,
}

pub(super) struct Join {
    slots: [Word; SLOTS],
    /// The cells to look up, each in its column.
    key: [Word; SLOTS],
    cursors: Vec<Cursor>,
    /// The step to go on with, and whether it has given a result already.
    next: (usize, bool),
    first_new_row: u32,
    /// The heads that have been derived since the last pause, one after another.
    pub(super) heads: Vec<Word>,
    /// How many those are. They may have no cells.
    pub(super) head_count: usize,
    /// The rows and tests that have not been paid for.
    pub(super) work: u32,
}

/// What a step has found.
enum Outcome {
    Holds,
    /// A row that does not fit, which there may be others after.
    Misfit,
    Exhausted,
}

impl Join {
    pub(super) fn new() -> Self {
        let (slots, key) = ([Word::NIL; SLOTS], [Word::NIL; SLOTS]);
        Self {
            slots,
            key,
            cursors: Vec::new(),
            next: (0, false),
            first_new_row: 0,
            heads: Vec::new(),
            head_count: 0,
            work: 0,
        }
    }

    pub(super) fn begin(&mut self, steps: &[Step], constants: &[Word], first_new_row: u32) {
        self.slots[..constants.len()].copy_from_slice(constants);
        self.cursors.resize(steps.len(), Cursor::default());
        (self.next, self.first_new_row) = ((0, false), first_new_row);
    }

    /// Goes on until it is time to pause. False once there is nothing more to derive.
    pub(super) fn run(
        &mut self,
        steps: &[Step],
        head: &[usize],
        relations: &[Relation],
        values: &mut Values,
        m: &mut Machine,
    ) -> Result<bool, Error> {
        let (mut at, mut again) = self.next;
        while self.work < BURST {
            self.work += 1;
            let outcome = match &steps[at] {
                Step::Read(read) => match &relations[read.relation] {
                    Relation::Derived(derived) => self.read_derived(derived, read, at, again),
                    Relation::Stored(segments) => self.read_stored(segments, read, at, again, values),
                    Relation::Viewed(views) => self.read_stored(views, read, at, again, values),
                },
                test if !again && self.passes(test, relations, values, m)? => Outcome::Holds,
                _ => Outcome::Exhausted,
            };
            (at, again) = match outcome {
                Outcome::Holds if at + 1 < steps.len() => (at + 1, false),
                Outcome::Holds => {
                    self.heads.extend(head.iter().map(|&slot| self.slots[slot % SLOTS]));
                    self.head_count += 1;
                    (at, true)
                }
                Outcome::Misfit => (at, true),
                Outcome::Exhausted if at == 0 => return Ok(false),
                Outcome::Exhausted => (at - 1, true),
            };
        }
        self.next = (at, again);
        Ok(true)
    }

    #[inline(always)]
    fn read_derived(&mut self, derived: &Derived, read: &Read, at: usize, again: bool) -> Outcome {
        let row = if again {
            derived.rows.after(read.columns, self.cursors[at].row)
        } else if at == 0 {
            Some(self.first_new_row)
        } else {
            read.key.iter().for_each(|&(column, slot)| self.key[column % SLOTS] = self.slots[slot % SLOTS]);
            derived.rows.first(read.columns, &self.key[..derived.rows.width()])
        };
        let Some(row) = row.filter(|&row| row < derived.taken) else { return Outcome::Exhausted };
        self.cursors[at].row = row;
        if derived.is_superseded(row) { Outcome::Misfit } else { self.take(read, derived.rows.row(row), |cell| cell) }
    }

    #[inline(always)]
    fn read_stored(
        &mut self,
        segments: &[impl Run],
        read: &Read,
        at: usize,
        again: bool,
        values: &mut Values,
    ) -> Outcome {
        let Cursor { segment, row } = self.cursors[at];
        let after = || segments[segment].live(read.columns, segments[segment].rows().after(read.columns, row)?);
        let next = again.then(after).flatten().map(|row| Cursor { segment, row });
        let start = if again { segment + 1 } else { 0 };
        let Some(cursor) = next.or_else(|| self.seek(segments, read, start, values)) else { return Outcome::Exhausted };
        self.cursors[at] = cursor;
        let rows = segments[cursor.segment].rows();
        self.take(read, rows.row(cursor.row), |cell| values.inward(rows, cell))
    }

    /// The first row with the key, from the segment `start` on.
    #[inline(always)]
    fn seek(&mut self, segments: &[impl Run], read: &Read, start: usize, values: &mut Values) -> Option<Cursor> {
        (start..segments.len()).find_map(|segment| {
            let rows = segments[segment].rows();
            for &(column, slot) in &read.key {
                self.key[column % SLOTS] = values.outward(rows, self.slots[slot % SLOTS])?;
            }
            let first = rows.first(read.columns, &self.key[..rows.width()])?;
            segments[segment].live(read.columns, first).map(|row| Cursor { segment, row })
        })
    }

    #[inline(always)]
    fn take(&mut self, read: &Read, row: &[Word], mut translate: impl FnMut(Word) -> Word) -> Outcome {
        read.binds.iter().for_each(|&(column, slot)| self.slots[slot % SLOTS] = translate(row[column]));
        let fits = read.checks.iter().all(|&(column, slot)| self.slots[slot % SLOTS] == translate(row[column]));
        if fits { Outcome::Holds } else { Outcome::Misfit }
    }

    fn passes(
        &mut self,
        test: &Step,
        relations: &[Relation],
        values: &mut Values,
        m: &mut Machine,
    ) -> Result<bool, Error> {
        let cells = |slots: [usize; 2]| slots.map(|slot| self.slots[slot % SLOTS]);
        Ok(match *test {
            Step::Absent(ref read) => match &relations[read.relation] {
                Relation::Stored(segments) => self.seek(segments, read, 0, values).is_none(),
                Relation::Viewed(views) => self.seek(views, read, 0, values).is_none(),
                Relation::Derived(_) => unreachable!("a component negates only stored rows"),
            },
            Step::Differ([a, b]) => self.slots[a] != self.slots[b],
            Step::Compare(comparison, operands) => values.compare(m, comparison, cells(operands))?,
            Step::Verify(it) => values.calculate(m, it, cells(it.operands))? == self.slots[it.result],
            Step::Calculate(it) => {
                self.slots[it.result] = values.calculate(m, it, cells(it.operands))?;
                true
            }
            Step::Read(_) => unreachable!("a read is no test"),
        })
    }
}
