//! Values that must differ. These need no queue: a domain that is fixed takes its value from its neighbours at once.

use super::Propagator;
use crate::heap::{Heap, Word};
use crate::machine::constraint::finite::domain::{Domain, Field};
use crate::machine::constraint::finite::solver::{Empty, Narrowed, Solver};
use crate::machine::constraint::finite::wide::Interval;

impl Propagator {
    /// Whether the two domains of an `Alias` are kept apart, or are in one group.
    pub(super) fn joins_what_differs(self, heap: &Heap) -> bool {
        let [a, b] = self.first(heap).map(Domain);
        let groups = |domain: Domain| heap.items(domain.get(heap, Field::Groups));
        a.kept_apart(heap).any(|apart| apart == (b, 0)) || groups(a).any(|own| groups(b).any(|group| group == own))
    }

    /// Whether no two domains of a `Distinct` can have the same value, as far as their bounds and fixed values show.
    pub(super) fn are_disjoint(self, heap: &Heap) -> bool {
        let (fixed, open): (Vec<Domain>, Vec<Domain>) = self.domains(heap).partition(|domain| domain.is_fixed(heap));
        let mut intervals: Vec<Interval> = open.iter().map(|domain| domain.interval(heap)).collect();
        intervals.sort_unstable();
        let is_taken = |value: Word| open.iter().any(|domain| domain.has(heap, value));
        intervals.windows(2).all(|pair| pair[0].high < pair[1].low)
            && !fixed.iter().filter_map(|domain| domain.value(heap)).any(is_taken)
    }
}

impl Domain {
    /// Each domain that cannot have this one's value plus an offset, with that.
    pub(in crate::machine::constraint::finite) fn kept_apart(self, heap: &Heap) -> impl Iterator<Item = (Self, i64)> {
        let mut next = self.get(heap, Field::Apart);
        std::iter::from_fn(move || {
            let [_, other, offset, later] = next.is_structure().then(|| heap.parts(next))?;
            next = later;
            Some((Self(other), offset.as_small()))
        })
    }
}

impl Solver<'_> {
    /// `other` is not to have the value of `domain` plus `offset`. Both are small, and neither is fixed.
    #[inline(always)]
    pub(super) fn set_apart(&mut self, domain: Domain, other: Domain, offset: i64) {
        let record = self.heap.record(&[other.0, Word::small(offset), domain.get(self.heap, Field::Apart)]);
        self.heap.set(domain.address(Field::Apart), record);
    }

    /// No domain is in the group twice.
    pub(super) fn join_group(&mut self, group: Propagator) -> Narrowed {
        for cell in group.cells(self) {
            let member = Domain(self.cells[cell]);
            self.subscribe(group, member, Field::Groups);
            if member.is_fixed(self) {
                self.note_fixed(member);
            }
        }
        Ok(())
    }

    /// Takes the value of a domain that has been fixed from those that must differ from it.
    #[inline(always)]
    pub(in crate::machine::constraint::finite) fn tell_neighbours(&mut self, domain: Domain) -> Narrowed {
        let (value, [mut apart, mut groups]) =
            (domain.get(self, Field::Min), self.cells.read(domain.address(Field::Apart)));
        let mut neighbours = 0;
        while apart.is_structure() {
            let [_, other, offset, next] = self.parts(apart);
            self.remove_small(Domain(other), value.as_small() + offset.as_small())?;
            (apart, neighbours) = (next, neighbours + 1);
        }
        while groups.is_list() {
            let [group, next] = self.parts(groups);
            let members = Propagator(group).cells(self);
            (groups, neighbours) = (next, neighbours + members.len());
            for cell in members {
                let other = Domain(self.cells[cell]);
                if other != domain {
                    self.remove(other, value)?;
                }
            }
        }
        self.count_work(neighbours / 2);
        Ok(())
    }

    /// With as many values as domains, a value that only one of them has is that one's.
    #[inline(never)]
    pub(super) fn cover(&mut self, propagator: Propagator) -> Narrowed {
        let ([start, all], members) = (propagator.first(self).map(Word::as_small), propagator.cells(self).skip(2));
        let (mut once, mut twice, mut taken) = (0, 0, 0);
        for cell in members.clone() {
            let member = Domain(self.cells[cell]);
            match member.value(self) {
                Some(value) => taken |= 1 << (value.as_small() - start),
                None => {
                    let values = member.window(self, start);
                    (once, twice) = (once | values, twice | once & values);
                }
            }
        }
        if once | taken != all as u64 {
            return Err(Empty);
        }
        let lone = once & !twice & !taken;
        for cell in members.take_while(|_| lone != 0) {
            let member = Domain(self.cells[cell]);
            match member.window(self, start) & lone {
                0 => {}
                own if own.is_power_of_two() => {
                    self.assign(member, Word::small(start + i64::from(own.trailing_zeros())))?
                }
                _ => return Err(Empty),
            }
        }
        Ok(())
    }
}
