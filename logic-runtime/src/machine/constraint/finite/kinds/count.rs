//! How many elements of a list have a value.

use super::Propagator;
use crate::machine::constraint::finite::domain::Domain;
use crate::machine::constraint::finite::solver::{Narrowed, Solver};

impl Solver<'_> {
    /// The count is known to be from 0 to the length of the list.
    #[inline(never)]
    pub(super) fn count_values(&mut self, propagator: Propagator) -> Narrowed {
        let ([value, count], cells) = (propagator.first(self).map(Domain), propagator.cells(self));
        let list = cells.start + 2..cells.end;
        let Some(value) = value.value(self) else { return Ok(()) };
        let (mut sure, mut possible) = (0, 0);
        for &element in self.cells.range(list.clone()) {
            let has_value = Domain(element).has(self, value);
            sure += i64::from(has_value & Domain(element).is_fixed(self));
            possible += i64::from(has_value);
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
