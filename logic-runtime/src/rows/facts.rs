//! The store of facts that a program supplies at run time.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;

use super::Rows;
use crate::error::Error;
use crate::heap::Word;
use crate::heap::flat::Flat;
use crate::site::Site;
use crate::value::encode::{Encode, encode_input};

/// Sets of rows for `facts` relations, in insertion order.
///
/// A clone is a snapshot, and costs O(1); so does giving the store to a query. Changing a store
/// never affects its snapshots and never copies all of its rows. An index is built the first
/// time a call binds some set of columns, and then serves every snapshot and thread.
///
/// ```
/// use logic_runtime::prelude::*;
///
/// logic! {
///     facts edge(from: i64, to: i64);
/// }
///
/// let mut facts = Facts::new();
/// facts.extend([edge(1, 2), edge(1, 3)]);
/// let before: Dfs<_> = query!(&facts, |to| edge(1, to));
/// facts.remove(edge(1, 2));
/// assert_eq!(before.to_vec()?, [2, 3]);
/// assert_eq!(query!(&facts, |to| edge(1, to)).dfs().to_vec()?, [3]);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Facts {
    relations: Arc<HashMap<u32, Arc<Vec<Segment>>>>,
    /// A row that could not be stored. Queries report it rather than answer without the row.
    pub(crate) refused: Option<Error>,
}

/// One row of a `facts` relation, made by calling the relation as a Rust function.
#[derive(Clone)]
#[must_use = "a row does nothing until it is given to a `Facts` store"]
pub struct Row {
    relation: &'static Site,
    columns: Result<Vec<Flat>, Error>,
}

impl Row {
    pub(crate) fn new(relation: &'static Site, values: &[&dyn Encode]) -> Self {
        let column = |value: &&dyn Encode| {
            let mut flat = Flat::default();
            encode_input(*value, false, &mut flat).map(|()| flat).map_err(|error| error.at(relation))
        };
        Self { relation, columns: values.iter().map(column).collect() }
    }
}

/// A run of rows. One that a snapshot shares is never changed: new rows start another, and
/// neighbours of similar size are merged, so a relation has O(log n) of them.
#[derive(Clone)]
pub(crate) struct Segment {
    pub(crate) rows: Arc<Rows>,
    /// A bit for each removed row, in pages that snapshots share.
    removed: Arc<Vec<Arc<[u64; 64]>>>,
    removed_count: u32,
}

impl Segment {
    pub(crate) fn new(rows: Rows) -> Self {
        Self { rows: Arc::new(rows), removed: Arc::default(), removed_count: 0 }
    }

    #[inline]
    pub(crate) fn is_live(&self, row: u32) -> bool {
        is_live(&self.removed, row)
    }

    fn live_count(&self) -> u32 {
        self.rows.len() - self.removed_count
    }

    fn find(&self, columns: &[Flat]) -> Option<u32> {
        let cells: Vec<Word> = columns.iter().map(|column| self.rows.cell(column)).collect::<Option<_>>()?;
        self.rows.find(&cells).filter(|&row| self.is_live(row))
    }

    fn remove(&mut self, row: u32) {
        let (pages, row) = (Arc::make_mut(&mut self.removed), row as usize);
        if pages.len() <= row / 4096 {
            pages.resize(row / 4096 + 1, Arc::new([0; 64]));
        }
        Arc::make_mut(&mut pages[row / 4096])[row / 64 % 64] |= 1 << (row % 64);
        self.removed_count += 1;
    }

    /// The live rows of `segments`, as one.
    fn merged(segments: &[Self], width: usize) -> Self {
        let mut rows = Rows::new(width);
        for segment in segments {
            for row in (0..segment.rows.len()).filter(|&row| segment.is_live(row)) {
                let cells = rows.adopt(&segment.rows, row);
                rows.insert(&cells, |_| true);
            }
        }
        Self::new(rows)
    }
}

#[inline]
fn is_live(removed: &[Arc<[u64; 64]>], row: u32) -> bool {
    removed.get(row as usize / 4096).is_none_or(|page| page[row as usize / 64 % 64] >> (row % 64) & 1 == 0)
}

impl Facts {
    /// An empty store.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row after the others of its relation. False if it was there already.
    pub fn insert(&mut self, row: Row) -> bool {
        let columns = match row.columns {
            Ok(columns) => columns,
            Err(error) => {
                self.refused = Some(error);
                return false;
            }
        };
        let segments = self.segments_mut(row.relation);
        let open = segments.last_mut().is_some_and(|last| Arc::get_mut(&mut last.rows).is_some());
        if segments[..segments.len() - usize::from(open)].iter().any(|segment| segment.find(&columns).is_some()) {
            return false;
        }
        if !open {
            while let [.., older, newer] = &segments[..]
                && newer.live_count() >= older.live_count() / 2
            {
                let merged = Segment::merged(&segments.split_off(segments.len() - 2), columns.len());
                segments.push(merged);
            }
            segments.push(Segment::new(Rows::new(columns.len())));
        }
        segments.last_mut().is_some_and(|Segment { rows, removed, .. }| {
            let rows = Arc::make_mut(rows);
            let cells: Vec<Word> = columns.iter().map(|column| rows.intern(column)).collect();
            rows.insert(&cells, |old| is_live(removed, old))
        })
    }

    /// Removes a row. False if it was not there.
    pub fn remove(&mut self, row: Row) -> bool {
        let Ok(columns) = row.columns else { return false };
        let segments = self.segments_mut(row.relation);
        let found = segments.iter().enumerate().find_map(|(at, segment)| Some((at, segment.find(&columns)?)));
        let Some((at, row)) = found else { return false };
        segments[at].remove(row);
        if segments[at].removed_count > segments[at].live_count() {
            segments[at] = Segment::merged(&segments[at..=at], columns.len());
        }
        true
    }

    /// Inserts each row in turn.
    pub fn extend(&mut self, rows: impl IntoIterator<Item = Row>) {
        for row in rows {
            self.insert(row);
        }
    }

    fn segments_mut(&mut self, relation: &'static Site) -> &mut Vec<Segment> {
        Arc::make_mut(Arc::make_mut(&mut self.relations).entry(relation.number()).or_default())
    }

    pub(crate) fn segments(&self, relation: &'static Site) -> Option<&Arc<Vec<Segment>>> {
        self.relations.get(&relation.number())
    }
}

impl Extend<Row> for Facts {
    fn extend<I: IntoIterator<Item = Row>>(&mut self, rows: I) {
        Self::extend(self, rows);
    }
}

impl FromIterator<Row> for Facts {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut facts = Self::new();
        facts.extend(rows);
        facts
    }
}

/// Shows how many rows each relation has.
impl fmt::Debug for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |segments: &[Segment]| segments.iter().map(Segment::live_count).sum::<u32>();
        let mut sizes: Vec<_> = self
            .relations
            .iter()
            .map(|(&number, segments)| (Site::numbered(number).relation, count(segments)))
            .collect();
        sizes.sort_unstable();
        f.write_str("Facts ")?;
        f.debug_map().entries(sizes).finish()
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Row").field(&self.relation.relation).finish_non_exhaustive()
    }
}
