//! Estimates of how many rows a look-up finds, for choosing the order of a join.

use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use foldhash::quality::FixedState;

use super::index::project;
use super::{Rows, hash};
use crate::hashing::Map;

/// The estimates made so far. Each serves until the rows have doubled.
#[derive(Default)]
pub(super) struct Fanouts(Mutex<Vec<Estimate>>);

struct Estimate {
    columns: u64,
    rows: u32,
    fanout: f64,
}

impl Clone for Fanouts {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Rows {
    /// About how many rows agree in `columns` with one that is picked at random.
    pub(crate) fn fanout(&self, columns: u64) -> f64 {
        if columns == 0 || self.len() <= 1 {
            return self.len().into();
        }
        let mut known = self.fanouts.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.retain(|estimate| estimate.rows > self.len() / 2);
        if let Some(estimate) = known.iter().find(|estimate| estimate.columns == columns) {
            return estimate.fanout;
        }
        let fanout = self.sample_fanout(columns);
        known.push(Estimate { columns, rows: self.len(), fanout });
        fanout
    }

    /// Counts the pairs that agree among 4√n rows. Those make 8n pairs, enough to tell groups of one from groups of two.
    fn sample_fanout(&self, columns: u64) -> f64 {
        let count = u64::from(self.len());
        let size = (4 * count.isqrt()).min(count);
        let (mut seen, mut agreeing) = (Map::<u64, u32>::default(), 0);
        for draw in 0..size {
            // Rows come in runs with one key, so even strides would miss the pairs.
            let row = if size == count { draw } else { FixedState::default().hash_one(draw) % count };
            let copies = seen.entry(hash(&self.hasher, project(self.row(row as u32), columns))).or_default();
            agreeing += u64::from(*copies);
            *copies += 1;
        }
        (agreeing as f64 / (size * (size - 1) / 2) as f64 * count as f64).max(1.0)
    }
}
