//! Finding facts by the bound parts of a structure, or among rows that hold variables.

use super::{ASSUMED_ROWS, Source};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::rows::parts::Part;
use crate::rows::segment::Segment;

/// Fewer rows are as soon tried as indexed.
const MIN_ROWS: u32 = 16;

/// Tells the order of an index on parts from those of sets of columns.
const PART_ORDER: u64 = 1 << 63;

/// The next rows of a segment that may match.
#[derive(Clone, Copy)]
struct Cursor {
    segment: usize,
    /// Without one, every row is tried.
    index: Option<usize>,
    /// One with the call's parts, and one with a variable in their place. They are taken in the order of their age.
    rows: [Option<u32>; 2],
}

/// Takes the goal, the source, and the four parts of a cursor.
static NEXT_ROW: Code = Code::builtin(Role::Jump, 6, |m, _| {
    let [goal, source, segment, index, exact, open] = m.registers();
    m.count_row();
    let number = |word: Word| word.is_small().then(|| word.as_index());
    let rows = [exact, open].map(|row| number(row).map(|row| row as u32));
    let cursor = Cursor { segment: segment.as_index(), index: number(index), rows };
    m.with_source(source, |m, source| m.try_part_row(source, goal, cursor))
});

impl Cursor {
    fn after(self, segment: &Segment, row: u32) -> Option<u32> {
        match self.index {
            Some(index) => segment.rows.part_index(index).after(row),
            None => segment.rows.after(0, row),
        }
    }

    /// Moves on past removed rows. `None` if no row is left.
    fn live(self, segment: &Segment) -> Option<Self> {
        let order = self.index.map_or(0, |index| PART_ORDER | index as u64);
        let rows = self.rows.map(|row| segment.live_from(order, row?, |row| self.after(segment, row)));
        (rows != [None, None]).then_some(Self { rows, ..self })
    }
}

impl Machine {
    /// As `scan`, if the call says something that no index on whole columns can use.
    #[inline]
    pub(super) fn scan_by_parts(&mut self, source: &Source<'_>, goal: Word) -> Option<Next> {
        let is_compound = |&argument: &Word| {
            let argument = self.follow(argument);
            !argument.is_ground() && !argument.is_var()
        };
        let is_open = source.segments.iter().any(|segment| segment.rows.is_open());
        (is_open || self.fields(goal).iter().any(is_compound)).then(|| self.scan_parts(source, goal, is_open))?
    }

    #[inline(never)]
    fn scan_parts(&mut self, source: &Source<'_>, goal: Word, is_open: bool) -> Option<Next> {
        let parts = Part::of_call(&self.heap, self.fields(goal));
        let layers = || parts.iter().filter(|part| matches!(part, Part::Layer(_)));
        let has_columns = parts.contains(&Part::Whole);
        let gains = if has_columns { is_open || layers().any(Part::has_whole) } else { layers().next().is_some() };
        // The largest segment decides, since a scan of that by columns may be quicker than a scan of all its rows.
        let largest = &source.segments.iter().max_by_key(|segment| segment.rows.len())?.rows;
        if !gains || largest.len() < MIN_ROWS || largest.part_index_for(&parts).is_none() {
            return None;
        }
        Some(match self.seek_parts(source, goal, 0) {
            Some(cursor) => self.try_part_row(source, goal, cursor),
            None => self.after_facts(goal),
        })
    }

    /// The first rows that may match, from segment `start` on.
    fn seek_parts(&mut self, source: &Source<'_>, goal: Word, start: usize) -> Option<Cursor> {
        let arguments = self.fields(goal).to_vec();
        let parts = Part::of_call(&self.heap, &arguments);
        source.segments.iter().enumerate().skip(start).find_map(|(at, segment)| {
            let stored = &segment.rows;
            let index = (stored.len() >= MIN_ROWS).then(|| stored.part_index_for(&parts)).flatten();
            let rows = match index {
                Some(index) => stored.part_index(index).firsts(stored, &mut self.heap, &arguments),
                None => [stored.first(0, &[]), None],
            };
            Cursor { segment: at, index, rows }.live(segment)
        })
    }

    fn try_part_row(&mut self, source: &Source<'_>, goal: Word, cursor: Cursor) -> Next {
        let segment = &source.segments[cursor.segment];
        let Some(row) = cursor.rows.into_iter().flatten().min() else { return self.fail() };
        let rows = cursor.rows.map(|next| if next == Some(row) { cursor.after(segment, row) } else { next });
        let in_later_segment = |m: &mut Self| {
            (cursor.segment + 1 < source.segments.len()).then(|| m.seek_parts(source, goal, cursor.segment + 1))?
        };
        if let Some(next) = (Cursor { rows, ..cursor }).live(segment).or_else(|| in_later_segment(self)) {
            let [exact, open] = next.rows.map(|row| row.map_or(Word::NIL, |row| Word::index(row as usize)));
            let (source, index) = (self.word_for(source), next.index.map_or(Word::NIL, Word::index));
            self.push_choice(&NEXT_ROW, [goal, source, Word::index(next.segment), index, exact, open]);
        } else if self.has_assumptions() {
            self.push_choice(&ASSUMED_ROWS, [goal]);
        }
        let equal = self.unify_row(&segment.rows, row, goal, 0) & self.post_imported();
        self.proceed_if(equal)
    }
}
