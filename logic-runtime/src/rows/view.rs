//! What the variables of a pattern stand for in each row that matches it, as rows that joins can read.
//!
//! Like an index, a view is built on first use, kept with its rows, and extended as they grow.

use std::sync::{Arc, OnceLock};

use super::Rows;
use super::segment::Segment;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::heap::{Heap, Word};

/// So that a view's number and a set of its columns fit in one word.
pub(crate) const MAX_WIDTH: usize = 32;

/// Tells the orders of a view from those of the rows that it is of.
const VIEW_ORDER: u64 = 1 << 62;

#[derive(Clone)]
struct View {
    /// A list: a term for each column of the source, and then the variable for each column here.
    pattern: Flat,
    /// Each column of the source for which the pattern has a structure, with its header.
    headers: Vec<(usize, Word)>,
    /// They may repeat, since each must go when its origin is removed.
    rows: Rows,
    /// The row of the source that each came from, ascending.
    origins: Vec<u32>,
}

/// A list that readers can extend without a lock.
#[derive(Clone, Default)]
pub(super) struct Views(OnceLock<Box<(Arc<View>, Views)>>);

/// A view of the live rows of a segment.
pub(crate) struct Viewed {
    view: Arc<View>,
    number: usize,
    source: Segment,
}

fn import_items(heap: &mut Heap, list: &Flat) -> Vec<Word> {
    let list = heap.import(list, &mut Renaming::default());
    heap.items(list).map(|item| heap.follow(item)).collect()
}

impl View {
    fn of(source: &Rows, pattern: &Flat) -> Self {
        let mut heap = Heap::default();
        let terms = import_items(&mut heap, pattern);
        let structures = terms.iter().enumerate().filter(|(_, term)| term.is_structure());
        let headers = structures.map(|(column, &term)| (column, heap.key(term))).collect();
        let rows = Rows::new(terms.len() - source.width());
        let mut view = Self { pattern: pattern.clone(), headers, rows, origins: Vec::new() };
        (0..source.len()).for_each(|row| view.add(source, row, &mut heap));
        view
    }

    fn add(&mut self, source: &Rows, row: u32, heap: &mut Heap) {
        let cells = source.row(row);
        // A term's header is its last token.
        let may_match = |&(column, header): &(usize, Word)| {
            source.pooled(cells[column]).is_some_and(|term| term.tokens.last() == Some(&header))
        };
        if !self.headers.iter().all(may_match) {
            return;
        }
        heap.reset();
        let terms = import_items(heap, &self.pattern);
        let matches = |(&cell, &term): (&Word, &Word)| {
            let value = heap.import_cell(source, cell);
            heap.unify(term, value)
        };
        if cells.iter().zip(&terms).all(matches) {
            let parts = Vec::from_iter(terms[cells.len()..].iter().map(|&part| self.rows.intern_term(heap, part)));
            self.rows.push(&parts);
            self.origins.push(row);
        }
    }
}

impl Views {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.get().is_none()
    }

    pub(super) fn add(&mut self, source: &Rows, row: u32) {
        let (mut list, mut heap) = (self, Heap::default());
        while let Some(link) = list.0.get_mut() {
            Arc::make_mut(&mut link.0).add(source, row, &mut heap);
            list = &mut link.1;
        }
    }
}

impl Heap {
    /// The term for a cell of `rows` that is ground.
    pub(crate) fn import_cell(&mut self, rows: &Rows, cell: Word) -> Word {
        rows.pooled(cell).map_or(cell, |term| self.import(term, &mut Renaming::default()))
    }
}

impl Rows {
    /// The cell for a ground term on a heap.
    pub(crate) fn intern_term(&mut self, heap: &mut Heap, term: Word) -> Word {
        let (term, mut flat) = (heap.follow(term), Flat::default());
        if !term.is_pointer() {
            return term;
        }
        heap.export(term, &mut Numbering::default(), &mut flat);
        self.intern(&flat)
    }
}

impl Viewed {
    /// The rows of `source` are ground. Patterns come from clauses, so there are only so many.
    pub(crate) fn new(source: &Segment, pattern: &Flat) -> Self {
        let build = || Box::new((Arc::new(View::of(&source.rows, pattern)), Views::default()));
        let (mut link, mut number) = (source.rows.views.0.get_or_init(build), 0);
        while link.0.pattern != *pattern {
            (link, number) = (link.1.0.get_or_init(build), number + 1);
        }
        Self { view: link.0.clone(), number, source: source.clone() }
    }

    #[inline(always)]
    pub(crate) fn rows(&self) -> &Rows {
        &self.view.rows
    }

    /// The first row from `row` on whose origin is not removed, among those that agree in `columns`.
    #[inline(always)]
    pub(crate) fn live_from(&self, columns: u64, row: u32) -> Option<u32> {
        if self.source.is_whole() { Some(row) } else { self.skip_removed(columns, row) }
    }

    fn skip_removed(&self, columns: u64, row: u32) -> Option<u32> {
        let View { rows, origins, .. } = &*self.view;
        let row_from = |origin: u32| origins.partition_point(|&other| other < origin) as u32;
        let after = |origin: u32| rows.after(columns, row_from(origin)).map(|next| origins[next as usize]);
        let (order, origin) = (VIEW_ORDER | (self.number as u64) << MAX_WIDTH | columns, origins[row as usize]);
        self.source.live_from(order, origin, after).map(|live| if live == origin { row } else { row_from(live) })
    }
}
