//! The rows that joins read and derive.

use super::grid::Grid;
use super::rule::set_of;
use crate::heap::Word;
use crate::heap::flat::Flat;
use crate::rows::Rows;
use crate::rows::optima::Optima;
use crate::rows::segment::Segment;
use crate::rows::view::Viewed;

/// So few derived rows are read one by one. An index, once made, is kept up for every later row.
pub(super) const FEW_ROWS: u32 = 8;

/// The hash table of fewer rows is in the cache.
const GRID_FROM: u32 = 1 << 14;

pub(super) enum Relation {
    Stored(Vec<Segment>),
    Viewed(Vec<Viewed>),
    Derived(Box<Derived>),
}

/// One run of the rows of a relation that is not derived.
pub(super) trait Run {
    fn rows(&self) -> &Rows;

    /// The first row from `row` on that is not removed, among those that agree in `columns`.
    fn live(&self, columns: u64, row: u32) -> Option<u32>;
}

impl Run for Segment {
    #[inline(always)]
    fn rows(&self) -> &Rows {
        &self.rows
    }

    #[inline(always)]
    fn live(&self, columns: u64, row: u32) -> Option<u32> {
        self.live_from(columns, row, |row| self.rows.after(columns, row))
    }
}

impl Run for Viewed {
    #[inline(always)]
    fn rows(&self) -> &Rows {
        self.rows()
    }

    #[inline(always)]
    fn live(&self, columns: u64, row: u32) -> Option<u32> {
        self.live_from(columns, row)
    }
}

pub(super) struct Derived {
    /// Their cells are those of the program's `Values`.
    pub(super) rows: Rows,
    pub(super) optima: Option<Optima>,
    /// The rows before this one have had their turn as new rows. Joins read only those, so they meet each pair once.
    pub(super) taken: u32,
    /// The rules that read it, each with the place of the atom.
    pub(super) readers: Vec<(usize, usize)>,
    pub(super) is_due: bool,
    /// It tells which rows are new, in place of their own set.
    grid: Option<Grid>,
    /// With so many rows, a grid is tried again.
    next_review: u32,
}

impl Relation {
    /// `value` is the column of an optimum.
    pub(super) fn derived(width: usize, value: Option<usize>) -> Self {
        let (rows, optima) = (Rows::new(width), value.map(|column| Optima::new(width, column)));
        let (taken, readers, is_due, grid) = Default::default();
        Self::Derived(Box::new(Derived { rows, optima, taken, readers, is_due, grid, next_review: GRID_FROM }))
    }

    pub(super) fn through(&self, pattern: &Flat) -> Self {
        let Self::Stored(segments) = self else { unreachable!("a component views only stored rows") };
        Self::Viewed(segments.iter().map(|segment| Viewed::new(segment, pattern)).collect())
    }

    #[inline(always)]
    pub(super) fn as_derived(&self) -> Option<&Derived> {
        if let Self::Derived(derived) = self { Some(derived) } else { None }
    }

    #[inline]
    pub(super) fn derived_mut(&mut self) -> &mut Derived {
        let Self::Derived(derived) = self else { unreachable!("the root, demands and heads are derived") };
        derived
    }

    /// About how many rows a look-up by these columns finds.
    pub(super) fn fanout(&self, columns: u64) -> f64 {
        // A look-up of a whole row is only a test, which may fail.
        let of = |rows: &Rows| if columns == set_of(0..rows.width()) { 0.5 } else { rows.fanout(columns) };
        // A scan reads every run, while the rows with one key are mostly in one.
        let together = |a: f64, b: f64| if columns == 0 { a + b } else { a.max(b) };
        match self {
            Self::Stored(segments) => segments.iter().map(|segment| of(&segment.rows)).fold(0.0, together),
            Self::Viewed(views) => views.iter().map(|view| view.rows().fanout(columns)).fold(0.0, together),
            Self::Derived(derived) => of(&derived.rows),
        }
    }
}

impl Derived {
    #[inline(always)]
    pub(super) fn is_superseded(&self, row: u32) -> bool {
        self.optima.as_ref().is_some_and(|optima| optima.is_superseded(row))
    }

    pub(super) fn has(&self, row: &[Word]) -> bool {
        // Rows that have no set yet would be given an index.
        self.rows.len() > 0 && self.rows.first(set_of(0..row.len()), row).is_some()
    }

    /// Adds the rows of `batch` that are new. They have cells, and no optimum.
    pub(super) fn insert_all(&mut self, batch: &[Word]) {
        let Some(grid) = &mut self.grid else {
            self.rows.insert_all(batch);
            return self.review();
        };
        batch.chunks_exact(2).filter(|pair| grid.insert(pair)).for_each(|pair| self.rows.push(pair));
        if self.grid.take_if(|grid| grid.is_too_sparse(self.rows.len())).is_some() {
            self.rows.restore_set();
            self.next_review = self.rows.len().saturating_mul(2);
        }
    }

    fn review(&mut self) {
        if self.rows.len() >= self.next_review {
            self.next_review = self.rows.len().saturating_mul(2);
            self.grid = Grid::of(&self.rows).inspect(|_| self.rows.forget_set());
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.rows.bytes() + self.grid.as_ref().map_or(0, Grid::bytes) + self.optima.as_ref().map_or(0, Optima::bytes)
    }
}
