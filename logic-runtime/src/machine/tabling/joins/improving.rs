//! The order in which better values of a `min` or `max` table are passed on. It changes only the time.
//!
//! Taken as they come, values on a deep graph improve once for each level. So if they keep improving, the best
//! candidate is taken first, as by Dijkstra. That does not help where a longer path is a better one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::component::ROOT;
use super::demand::Demand;
use super::program::Program;
use super::relation::Derived;
use super::rule::Rule;
use crate::budget::buffer;
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::tabling::Policy;
use crate::rows::optima::Optima;

/// How often an optimum may improve on average, once there are more than a few.
const ROWS_PER_OPTIMUM: u32 = 4;
const FEW_OPTIMA: u32 = 64;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Order {
    #[default]
    AsTheyCome,
    BestFirst,
    /// As they come, since the other order did no better.
    Resigned,
}

#[derive(Default)]
pub(super) struct Candidates {
    order: Order,
    /// How many rows there were when that order began.
    since: u32,
    /// Each is a rank, and the start of a row in `cells`.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    cells: Vec<Word>,
}

impl Candidates {
    pub(super) fn bytes(&self) -> usize {
        buffer(16 * self.queue.len() + size_of_val(&self.cells[..]))
    }
}

/// An integer that ascends as `number` does.
fn ascending(number: f64) -> u64 {
    if number.is_sign_negative() { !number.to_bits() } else { number.to_bits() | 1 << 63 }
}

impl Program {
    /// Takes a derived row of the root, which has an optimum.
    #[inline]
    pub(super) fn offer(&mut self, m: &mut Machine, row: &[Word], may_wait: bool) {
        let (policy, Derived { rows, optima, .. }) = (self.component.policy, self.relations[ROOT].derived_mut());
        let Some(optima) = optima else { return };
        let (rival, new) = (optima.rival(row), row[optima.column]);
        if rival.is_some_and(|rival| !self.values.prefers(m, policy, new, rows.row(rival.row)[optima.column])) {
            return;
        }
        if !may_wait || self.candidates.order != Order::BestFirst {
            return optima.add(rows, row, rival);
        }
        let magnitude = self.values.magnitude(m, new);
        let rank = ascending(if matches!(policy, Policy::Max(_)) { -magnitude } else { magnitude });
        self.candidates.queue.push(Reverse((rank, self.candidates.cells.len())));
        self.candidates.cells.extend_from_slice(row);
    }

    /// Adds the best candidates that wait, or all if that is no longer the order. False if there are none.
    pub(super) fn admit_candidates(&mut self, m: &mut Machine) -> bool {
        let Some(&Reverse((best, _))) = self.candidates.queue.peek() else { return false };
        let (cells, width) = (std::mem::take(&mut self.candidates.cells), self.derived(ROOT).rows.width());
        while let Some(&Reverse((rank, start))) = self.candidates.queue.peek()
            && (rank == best || self.candidates.order != Order::BestFirst)
        {
            self.candidates.queue.pop();
            self.offer(m, &cells[start..][..width], false);
        }
        if !self.candidates.queue.is_empty() {
            self.candidates.cells = cells;
        }
        self.make_due(ROOT);
        true
    }

    /// Changes the order if the optima keep improving. False if the clauses would be quicker.
    pub(super) fn review_order(&mut self) -> bool {
        let root = self.derived(ROOT);
        let Some(keys) = root.optima.as_ref().map(Optima::key_count) else { return true };
        if (root.rows.len() - self.candidates.since) / ROWS_PER_OPTIMUM <= keys.max(FEW_OPTIMA) {
            return true;
        }
        let order = if self.candidates.order == Order::AsTheyCome { Order::BestFirst } else { Order::Resigned };
        (self.candidates.since, self.candidates.order) = (root.rows.len(), order);
        order == Order::BestFirst || !self.has_subproblems(keys)
    }

    /// The clauses finish each subproblem before they read it, so without cycles they take linear time.
    fn has_subproblems(&self, keys: u32) -> bool {
        let is_left_recursive = |rule: &Rule| rule.calls().next().is_some_and(|call| call.relation == ROOT);
        let is_divided = |demand: &Demand| match self.derived(demand.relation).rows.len() {
            1 => !self.component.members[ROOT].rules().iter().any(is_left_recursive),
            calls => calls > keys / 2,
        };
        self.demands.iter().filter(|demand| demand.member == ROOT).any(is_divided)
    }
}
