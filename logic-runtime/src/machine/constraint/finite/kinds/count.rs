//! How many elements of a list have a value.

use super::Propagator;
use crate::machine::constraint::finite::domain::Domain;
use crate::machine::constraint::finite::solver::{Narrowed, Solver};

impl Solver<'_> {
    /// The count is known to be from 0 to the length of the list.
    #[inline(never)]
    pub(super) fn count_values(&mut self, propagator: Propagator) -> Narrowed {
        let ([value, count], list) = (propagator.first(self).map(Domain), propagator.cells(self).skip(2));
        let Some(value) = value.value(self) else { return Ok(()) };
        let (mut sure, mut possible) = (0, 0);
        for element in list.clone().map(|cell| Domain(self.cells[cell])).filter(|element| element.has(self, value)) {
            (sure, possible) = (sure + i64::from(element.is_fixed(self)), possible + 1);
        }
        // The count may be one of the elements, so those that are undecided are noted before it changes.
        let (min, max) = count.bounds(self);
        let undecided = match sure < possible && (max == sure || min == possible) {
            true => Vec::from_iter(
                list.map(|cell| Domain(self.cells[cell]))
                    .filter(|element| !element.is_fixed(self) && element.has(self, value)),
            ),
            false => Vec::new(),
        };
        self.raise_min(count, sure)?;
        self.lower_max(count, possible)?;
        if sure == possible || !undecided.is_empty() {
            propagator.retire(self.heap);
        }
        undecided
            .into_iter()
            .try_for_each(|it| if max == sure { self.remove(it, value) } else { self.assign(it, value) })
    }
}
