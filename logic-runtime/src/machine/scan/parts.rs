//! Finding facts by the bound parts of a structure, or among rows that hold variables.

use super::{ASSUMED_ROWS, Source};
use crate::heap::{Heap, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::rows::Rows;
use crate::rows::part::Part;
use crate::rows::part_index::Detail;
use crate::rows::segment::Segment;

/// Fewer ground rows are as soon tried as indexed.
const MIN_ROWS: u32 = 16;
/// An index that leaves at most so many rows is good enough.
const FEW_ROWS: usize = 8;

/// Tells the order of an index on parts from those of sets of columns.
const PART_ORDER: u64 = 1 << 63;

/// The next rows of a segment that may match.
struct Cursor {
    segment: usize,
    /// Without one, every row is tried.
    index: Option<usize>,
    /// One for each group that has any left. They are taken in the order of their age.
    rows: Vec<u32>,
}

/// Takes the goal, the source, and the three parts of a cursor.
static NEXT_ROW: Code = Code::builtin(Role::Jump, 5, |m, _| {
    let [goal, source, segment, index, rows] = m.registers();
    m.count_row();
    let rows = m.items(rows).map(|row| row.as_index() as u32).collect();
    let cursor = Cursor { segment: segment.as_index(), index: index.is_small().then(|| index.as_index()), rows };
    m.with_source(source, |m, source| m.try_part_row(source, goal, cursor))
});

fn after(rows: &Rows, index: Option<usize>, row: u32) -> Option<u32> {
    match index {
        Some(index) => rows.part_index(index).after(row),
        None => rows.after(0, row),
    }
}

impl Cursor {
    /// Goes by as much `detail` of `arguments`, unless the segment has too many such indexes.
    fn by(detail: Detail, segment: usize, rows: &Rows, heap: &mut Heap, arguments: &[Word]) -> Option<Self> {
        let parts = match detail {
            Detail::Full if rows.is_open() => Part::of_call_in_layers(heap, arguments),
            Detail::Full => Part::of_call(heap, arguments),
            Detail::Outline => Part::outlines(heap, arguments),
        };
        let index = rows.part_index_for(detail, &parts)?;
        Some(Self { segment, index: Some(index), rows: rows.part_index(index).firsts(rows, heap, arguments) })
    }

    /// Rows with variables are often clauses, whose callers have large arguments in many shapes. Those try outlines first.
    fn new(segment: usize, rows: &Rows, heap: &mut Heap, arguments: &[Word]) -> Self {
        let mut by = |detail| Self::by(detail, segment, rows, heap, arguments);
        let indexed = if !rows.is_open() {
            (rows.len() >= MIN_ROWS).then(|| by(Detail::Full).or_else(|| by(Detail::Outline))).flatten()
        } else {
            match by(Detail::Outline) {
                Some(outline) if outline.remaining(rows).nth(FEW_ROWS).is_none() => Some(outline),
                outline => outline.into_iter().chain(by(Detail::Full)).reduce(|a, b| a.or_shorter(b, rows)),
            }
        };
        indexed.unwrap_or_else(|| Self { segment, index: None, rows: Vec::from_iter(rows.first(0, &[])) })
    }

    /// In no order.
    fn remaining(&self, rows: &Rows) -> impl Iterator<Item = u32> {
        self.rows.iter().flat_map(|&row| std::iter::successors(Some(row), |&row| after(rows, self.index, row)))
    }

    /// If both are long, it is `other`: a caller that wants only the first answer must not pay for counting.
    fn or_shorter(self, other: Self, rows: &Rows) -> Self {
        let count = |cursor: &Self| cursor.remaining(rows).take(FEW_ROWS * FEW_ROWS).count();
        if count(&self) < count(&other) { self } else { other }
    }

    /// Moves on past `tried` and past removed rows. `None` if no row is left.
    fn past(mut self, tried: Option<u32>, segment: &Segment) -> Option<Self> {
        let order = self.index.map_or(0, |index| PART_ORDER | index as u64);
        let after = |row| after(&segment.rows, self.index, row);
        self.rows.retain_mut(|row| {
            let next = if Some(*row) == tried { after(*row) } else { Some(*row) };
            next.and_then(|next| segment.live_from(order, next, after)).map(|live| *row = live).is_some()
        });
        (!self.rows.is_empty()).then_some(self)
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
        (is_open || self.fields(goal).iter().any(is_compound) && self.gains_by_parts(source, goal))
            .then(|| self.scan_parts(source, goal))
    }

    /// For ground rows.
    #[inline(never)]
    fn gains_by_parts(&self, source: &Source<'_>, goal: Word) -> bool {
        // The largest segment decides, since a scan of that by columns may be quicker than a scan of all its rows.
        let largest = source.segments.iter().map(|segment| &segment.rows).max_by_key(|rows| rows.len());
        let Some(largest) = largest.filter(|rows| rows.len() >= MIN_ROWS) else { return false };
        let parts = Part::of_call(&self.heap, self.fields(goal));
        let mut layers = parts.iter().filter(|part| matches!(part, Part::Layer(_)));
        match parts.contains(&Part::Whole) {
            true => layers.any(Part::has_whole) && largest.part_index_for(Detail::Full, &parts).is_some(),
            false => layers.next().is_some(),
        }
    }

    #[inline(never)]
    fn scan_parts(&mut self, source: &Source<'_>, goal: Word) -> Next {
        match self.seek_parts(source, goal, 0) {
            Some(cursor) => self.try_part_row(source, goal, cursor),
            None => self.after_facts(goal),
        }
    }

    /// The first rows that may match, from segment `start` on.
    fn seek_parts(&mut self, source: &Source<'_>, goal: Word, start: usize) -> Option<Cursor> {
        let arguments = self.fields(goal).to_vec();
        let mut segments = source.segments.iter().enumerate().skip(start);
        segments
            .find_map(|(at, segment)| Cursor::new(at, &segment.rows, &mut self.heap, &arguments).past(None, segment))
    }

    fn try_part_row(&mut self, source: &Source<'_>, goal: Word, cursor: Cursor) -> Next {
        let (segment, later) = (&source.segments[cursor.segment], cursor.segment + 1);
        let Some(&row) = cursor.rows.iter().min() else { return self.fail() };
        let in_later_segment =
            |m: &mut Self| (later < source.segments.len()).then(|| m.seek_parts(source, goal, later))?;
        if let Some(next) = cursor.past(Some(row), segment).or_else(|| in_later_segment(self)) {
            let rows = next.rows.iter().fold(Word::NIL, |rest, &row| self.link(Word::index(row as usize), rest));
            let (source, index) = (self.word_for(source), next.index.map_or(Word::NIL, Word::index));
            self.push_choice(&NEXT_ROW, [goal, source, Word::index(next.segment), index, rows]);
        } else if self.has_assumptions() {
            self.push_choice(&ASSUMED_ROWS, [goal]);
        }
        let equal = self.unify_row(&segment.rows, row, goal, 0) & self.post_imported();
        self.proceed_if(equal)
    }
}
