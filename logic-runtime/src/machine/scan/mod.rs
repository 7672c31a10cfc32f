//! Answering a call from rows: facts, or a completed table.

mod parts;

use std::rc::Rc;

use super::Machine;
use super::code::{Code, Next, Role};
use super::observe::{Derivation, Origin};
use crate::budget::Lease;
use crate::error::{Error, ErrorKind};
use crate::heap::flat::{Numbering, Renaming};
use crate::heap::{Heap, Visit, Word};
use crate::rows::Rows;
use crate::rows::facts::Facts;
use crate::rows::segment::Segment;

/// Rows are alternatives without a step between them. So that `max_steps` still ends a search that only reads rows,
/// it pays a step for so many. That is no part of a branch's cost.
const ROWS_PER_STEP: u32 = 256;

/// A set of fewer columns fits in a small integer.
const MAX_INDEXED_WIDTH: usize = 59;

/// The answers of a completed table.
pub(super) struct Completed {
    pub(super) rows: Segment,
    /// The proof of each row, if proofs are wanted.
    pub(super) proofs: Vec<Rc<Derivation>>,
    /// The `facts` relations that it depends on, by the numbers of their sites.
    pub(super) reads: Vec<u32>,
    /// A table that the store keeps is not the query's memory.
    pub(super) _lease: Option<Lease>,
}

struct Source<'a> {
    segments: &'a [Segment],
    /// `None` for facts.
    table: Option<&'a Rc<Completed>>,
    /// How a choice point finds it again: a place in the query's store, or the table once it is on the heap.
    word: Option<Word>,
}

/// A row that may match, and how to find the next in its segment.
#[derive(Clone, Copy)]
struct Cursor {
    segment: usize,
    row: u32,
    /// The bound columns, which the row is known to match. With none, every row is tried.
    columns: u64,
}

/// Takes the goal, the source, and a cursor in two words.
static NEXT_ROW: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [goal, source, position, columns] = m.registers();
    m.count_row();
    let position = position.as_small() as u64;
    let cursor =
        Cursor { segment: (position >> 32) as usize, row: position as u32, columns: columns.as_small() as u64 };
    m.with_source(source, |m, source| m.try_row(source, goal, cursor))
});

/// Takes the goal and the source.
static SCAN: Code =
    Code::builtin(Role::Jump, 2, |m, _| m.with_source(m.args[1], |m, source| m.scan(source, m.args[0])));

/// Takes the goal.
static ASSUMED_ROWS: Code = Code::builtin(Role::Jump, 1, |m, _| m.after_facts(m.args[0]));

impl Machine {
    /// Answers a call, in the registers, from the store.
    pub fn call_facts(&mut self, relation: Next) -> Next {
        let Some((facts, site)) = self.store().zip(relation.site) else {
            let message = "a `facts` relation was called, but the query has no store; write `query!(&facts, |..| ..)`";
            return self.throw(Error::new(ErrorKind::NoFacts, message).at(relation.site));
        };
        let (place, goal) = (Word::index(facts.place(site)), self.pack(relation));
        self.tables.note_read(site);
        self.with_source(place, |m, source| m.scan(source, goal))
    }

    /// Unifies the fields of `goal` with each answer of a table in turn.
    pub(super) fn scan_table(&mut self, table: &Rc<Completed>, goal: Word) -> Next {
        let (source, rows) =
            (Source { segments: std::slice::from_ref(&table.rows), table: Some(table), word: None }, &table.rows.rows);
        // A later page of a long table does not begin at its first row.
        match if rows.is_open() || rows.len() < 2 { 0 } else { self.pass_over_rows(rows.len() - 1, goal) } {
            0 => self.scan(&source, goal),
            row => self.try_row(&source, goal, Cursor { segment: 0, row, columns: 0 }),
        }
    }

    /// Runs `work` with the source that a choice point knows by `word`.
    #[inline(always)]
    fn with_source(&mut self, word: Word, work: impl FnOnce(&mut Self, &Source<'_>) -> Next) -> Next {
        let (query, completed);
        let (segments, table) = if word.is_small() {
            query = self.session.query.clone();
            let facts = query.as_ref().and_then(|query| query.facts.as_ref());
            (facts.map_or(&[][..], |facts| facts.segments(word.as_index())), None)
        } else {
            completed = self.hosted::<Completed>(word);
            (std::slice::from_ref(&completed.rows), Some(&completed))
        };
        work(self, &Source { segments, table, word: Some(word) })
    }

    #[inline]
    fn word_for(&mut self, source: &Source<'_>) -> Word {
        source.word.or_else(|| Some(self.host(source.table?.clone()))).expect("facts have a place")
    }

    #[inline]
    pub(super) fn store(&self) -> Option<&Facts> {
        self.session.query.as_ref()?.facts.as_ref()
    }

    pub(super) fn has_store(&self) -> bool {
        self.store().is_some()
    }

    #[inline(always)]
    fn count_row(&mut self) {
        self.tick(0);
        self.session.rows_read += 1;
        if self.session.rows_read == ROWS_PER_STEP {
            self.session.rows_read = 0;
            if let Err(error) = self.spend_apart(1) {
                self.raise(error);
            }
        }
    }

    /// Unifies the fields of `goal` with each row in turn.
    fn scan(&mut self, source: &Source<'_>, goal: Word) -> Next {
        if self.session.suspensions.has_lazy_calls()
            && let Some(lazy) = self.lazy_among(self.fields(goal))
        {
            let source = self.word_for(source);
            self.jump(&SCAN, [goal, source]);
            return self.force(lazy, &SCAN);
        }
        if source.table.is_none()
            && let Some(next) = self.scan_by_parts(source, goal)
        {
            return next;
        }
        match self.seek(source, goal, 0) {
            Some(cursor) => self.try_row(source, goal, cursor),
            None if source.table.is_none() => self.after_facts(goal),
            None => self.fail(),
        }
    }

    fn after_facts(&mut self, goal: Word) -> Next {
        if self.has_assumptions() { self.try_assumed(goal) } else { self.fail() }
    }

    /// The first row from segment `start` on that agrees with the goal's ground arguments.
    #[inline]
    fn seek(&mut self, source: &Source<'_>, goal: Word, start: usize) -> Option<Cursor> {
        for (index, segment) in source.segments.iter().enumerate().skip(start) {
            let rows = &*segment.rows;
            // A table has a column for each variable of its call, however many.
            let is_indexed = !rows.is_open() && rows.width() < MAX_INDEXED_WIDTH;
            let Some(columns) = (if is_indexed { self.bound_columns(rows, goal) } else { Some(0) }) else { continue };
            if let Some(row) = segment.first(columns, &self.scratch) {
                return Some(Cursor { segment: index, row, columns });
            }
        }
        None
    }

    /// Puts the cells of the goal's ground arguments in `scratch`. `None` if one is in no row at all.
    #[inline]
    fn bound_columns(&mut self, rows: &Rows, goal: Word) -> Option<u64> {
        let mut columns = 0;
        self.scratch.clear();
        for column in 0..rows.width() {
            let mut cell = self.follow(self.field(goal, column));
            if cell.is_pointer() && !cell.is_var() {
                cell = self.pooled_cell(rows, cell)?;
            }
            columns |= u64::from(!cell.is_var()) << column;
            self.scratch.push(cell);
        }
        Some(columns)
    }

    /// The cell for a compound or a blob, or a variable if it is not ground.
    fn pooled_cell(&mut self, rows: &Rows, term: Word) -> Option<Word> {
        if !term.is_ground() && !self.walk(term, |_, _| Visit::Stop) {
            return Some(Word::UNKNOWN);
        }
        self.flat.clear();
        self.heap.export(term, &mut Numbering::default(), &mut self.flat);
        rows.cell(&self.flat)
    }

    #[inline(always)]
    fn try_row(&mut self, source: &Source<'_>, goal: Word, cursor: Cursor) -> Next {
        let more_segments = cursor.segment + 1 < source.segments.len();
        let next =
            advance(source, cursor).or_else(|| more_segments.then(|| self.seek(source, goal, cursor.segment + 1))?);
        if let Some(Cursor { segment, row, columns }) = next {
            let (source, position) = (self.word_for(source), Word::small((segment as i64) << 32 | i64::from(row)));
            self.push_choice(&NEXT_ROW, [goal, source, position, Word::small(columns as i64)]);
        } else if source.table.is_none() && self.has_assumptions() {
            self.push_choice(&ASSUMED_ROWS, [goal]);
        }
        if let Some(table) = source.table {
            self.note_tabled(table.proofs.get(cursor.row as usize));
        }
        let equal = self.unify_row(&source.segments[cursor.segment].rows, cursor.row, goal, cursor.columns)
            & self.post_imported();
        self.proceed_if(equal)
    }

    pub(super) fn note_tabled(&mut self, proof: Option<&Rc<Derivation>>) {
        if let Some(proof) = proof {
            self.note_origin(Origin::Table(proof.clone()));
        }
    }
}

impl Heap {
    /// Unifies a row with the goal's fields, but for the columns in `matched`.
    #[inline(always)]
    pub(super) fn unify_row(&mut self, rows: &Rows, row: u32, goal: Word, mut matched: u64) -> bool {
        let cells = rows.row(row);
        for (column, &cell) in cells.iter().enumerate() {
            if matched & 1 == 0 {
                if cell.is_blob() {
                    return self.unify_pooled(rows, cells, goal, column, matched);
                }
                if !self.unify_scalar(self.follow(self.field(goal, column)), cell) {
                    return false;
                }
            }
            matched >>= 1;
        }
        true
    }

    /// As `unify_row`, from the column `start` on. A row's terms share their variables.
    #[inline(never)]
    fn unify_pooled(&mut self, rows: &Rows, cells: &[Word], goal: Word, start: usize, mut matched: u64) -> bool {
        let mut renaming = Renaming::default();
        cells.iter().enumerate().skip(start).all(|(column, &cell)| {
            let is_known = matched & 1 == 1;
            matched >>= 1;
            is_known || {
                let term = rows.pooled(cell).map_or(cell, |term| self.import(term, &mut renaming));
                self.unify(self.field(goal, column), term)
            }
        })
    }
}

/// The next live row in the cursor's segment.
#[inline(always)]
fn advance(source: &Source<'_>, cursor: Cursor) -> Option<Cursor> {
    Some(Cursor { row: source.segments[cursor.segment].after(cursor.columns, cursor.row)?, ..cursor })
}
