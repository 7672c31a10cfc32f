//! The store of facts that a program supplies at run time.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use hashbrown::HashMap;

use super::cache::{Cache, CallPattern, SharedTable, Version};
use super::segment::{self, Lottery, Segment};
use crate::error::Error;
use crate::heap::flat::Flat;
use crate::site::Site;
use crate::value::encode::{Encode, encode_input};

/// Sets of rows for `facts` relations, in insertion order.
///
/// A clone is a snapshot, and costs O(1); so does giving the store to a query. Changing a store
/// never affects its snapshots, and costs O(log n) on average, also in each of many clones. An index
/// is built the first time a call binds some set of columns, and then serves every snapshot and thread.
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
    store: Arc<Store>,
    /// A row that could not be stored. Queries report it rather than answer without the row.
    pub(crate) refused: Option<Error>,
}

#[derive(Clone, Default)]
struct Store {
    /// Where each relation is, by the number of its site.
    places: HashMap<u32, usize>,
    relations: Vec<Arc<Vec<Segment>>>,
    /// One for each of `relations`. A relation that never had a row has version 0.
    versions: Vec<Version>,
    lottery: Lottery,
    tables: Arc<Cache>,
}

/// One row of a `facts` relation, made by calling the relation as a Rust function.
///
/// A `Term` in it may hold [variables](crate::Term::variable). Rows that differ only in their numbers are the same row.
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
        let mut columns: Result<Vec<Flat>, Error> = values.iter().map(column).collect();
        if let Ok(columns) = &mut columns {
            Flat::renumber(columns);
        }
        Self { relation, columns }
    }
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
        self.change(row.relation, &columns, segment::insert)
    }

    /// Removes a row. False if it was not there.
    pub fn remove(&mut self, row: Row) -> bool {
        let Ok(columns) = row.columns else { return false };
        self.change(row.relation, &columns, segment::remove)
    }

    /// Inserts each row in turn.
    pub fn extend(&mut self, rows: impl IntoIterator<Item = Row>) {
        for row in rows {
            self.insert(row);
        }
    }

    /// Bounds the memory of the `#[table(shared)]` tables that this store keeps, together with all its clones.
    ///
    /// The default is 256 MiB. The tables that were used least recently go first, and 0 keeps none.
    pub fn set_table_memory(&self, bytes: usize) {
        self.store.tables.set_max_bytes(bytes);
    }

    fn change(
        &mut self,
        relation: &'static Site,
        columns: &[Flat],
        change: impl FnOnce(&mut Vec<Segment>, &[Flat], &Lottery) -> bool,
    ) -> bool {
        let Store { places, relations, versions, lottery, .. } = Arc::make_mut(&mut self.store);
        let place = *places.entry(relation.number()).or_insert_with(|| {
            relations.push(Arc::default());
            versions.push(0);
            relations.len() - 1
        });
        // Renewed first, in case the `Eq` of an opaque value panics half-way.
        let before = std::mem::replace(&mut versions[place], new_version());
        let has_changed = change(Arc::make_mut(&mut relations[place]), columns, lottery);
        if !has_changed {
            versions[place] = before;
        }
        has_changed
    }

    fn version(&self, relation: u32) -> Version {
        self.store.places.get(&relation).map_or(0, |&place| self.store.versions[place])
    }

    /// The table that some query has left for `call`, if it is true of this snapshot.
    pub(crate) fn shared_table(&self, call: &Flat) -> Option<Arc<SharedTable>> {
        self.store.tables.get(call, |relation| self.version(relation))
    }

    pub(crate) fn shared_patterns(&self) -> Vec<CallPattern> {
        self.store.tables.patterns()
    }

    /// Keeps a table that was filled from the relations in `reads`, as this snapshot has them.
    pub(crate) fn share_table(&self, call: &Flat, pattern: Option<CallPattern>, rows: Segment, reads: &[u32]) {
        let reads = reads.iter().map(|&relation| (relation, self.version(relation))).collect();
        self.store.tables.insert(call, pattern, rows, reads);
    }

    /// What `segments` takes for a relation, until the store is changed.
    #[inline]
    pub(crate) fn place(&self, relation: &'static Site) -> usize {
        self.store.places.get(&relation.number()).copied().unwrap_or(self.store.relations.len())
    }

    #[inline]
    pub(crate) fn segments(&self, place: usize) -> &[Segment] {
        self.store.relations.get(place).map_or(&[], |segments| segments)
    }
}

fn new_version() -> Version {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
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
    // So that only a program that calls it compiles its sort.
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |segments: &[Segment]| segments.iter().map(Segment::live_count).sum::<u32>();
        let mut sizes: Vec<_> = self
            .store
            .places
            .iter()
            .map(|(&number, &place)| (Site::numbered(number).relation, count(self.segments(place))))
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
