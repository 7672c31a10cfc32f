//! The rows that joins read and derive.

use super::rule::set_of;
use crate::rows::Rows;
use crate::rows::optima::Optima;
use crate::rows::segment::Segment;

/// So few derived rows are read one by one. An index, once made, is kept up for every later row.
pub(super) const FEW_ROWS: u32 = 8;

pub(super) enum Relation {
    Stored(Vec<Segment>),
    Derived(Box<Derived>),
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
}

impl Relation {
    /// `value` is the column of an optimum.
    pub(super) fn derived(width: usize, value: Option<usize>) -> Self {
        let (rows, optima) = (Rows::new(width), value.map(|column| Optima::new(width, column)));
        Self::Derived(Box::new(Derived { rows, optima, taken: 0, readers: Vec::new(), is_due: false }))
    }

    #[inline(always)]
    pub(super) fn as_derived(&self) -> Option<&Derived> {
        if let Self::Derived(derived) = self { Some(derived) } else { None }
    }

    /// About how many rows a look-up by these columns finds.
    pub(super) fn fanout(&self, columns: u64) -> f64 {
        // A look-up of a whole row is only a test, which may fail.
        let of = |rows: &Rows| if columns == set_of(0..rows.width()) { 0.5 } else { rows.fanout(columns) };
        match self {
            Self::Stored(segments) if columns == 0 => segments.iter().map(|segment| of(&segment.rows)).sum(),
            Self::Stored(segments) => segments.iter().map(|segment| of(&segment.rows)).fold(0.0, f64::max),
            Self::Derived(derived) => of(&derived.rows),
        }
    }
}

impl Derived {
    #[inline(always)]
    pub(super) fn is_superseded(&self, row: u32) -> bool {
        self.optima.as_ref().is_some_and(|optima| optima.is_superseded(row))
    }

    pub(super) fn bytes(&self) -> usize {
        self.rows.bytes() + self.optima.as_ref().map_or(0, Optima::bytes)
    }
}
