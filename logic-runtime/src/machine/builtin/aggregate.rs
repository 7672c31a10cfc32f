//! `[t for goals].count()`, `.sum()`, `.min()` and `.max()`: a bag that keeps one value.

use super::arithmetic::{Comparison, Numeric, Operator, argument};
use crate::error::{Error, ErrorKind};
use crate::heap::compare::Order;
use crate::heap::flat::{Flat, Numbering, Renaming};
use crate::heap::shape::{NONE, SOME};
use crate::heap::{Float, Integer, Visit, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Role};
use crate::site::Site;

argument!(Aggregate: Count "count", Sum "sum", Min "min", Max "max");

/// What a bag has made of its elements so far. It is outside the heap, which each element's failure takes back.
#[derive(Clone, Default)]
pub(super) struct Total {
    count: usize,
    pub(super) value: Flat,
    /// For branch and bound.
    pub(super) best: Option<Integer>,
}

/// Takes an element, the aggregate, the type of a sum, and the site. Adds to the bag's total, and fails.
pub static AGGREGATE: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let [element, aggregate, numeric, site] = m.registers();
    let aggregate = Aggregate::of(aggregate);
    let element = if aggregate == Aggregate::Count { Word::UNIT } else { element };
    m.gather(element, &AGGREGATE, |m, _| {
        let mut total = m.bags.take_total();
        if let Err(error) = m.add_to_total(&mut total, aggregate, numeric, m.follow(element)) {
            m.raise(error.at(Site::of(site)));
        }
        m.bags.set_total(total);
    })
});

/// Takes the result, and then as `AGGREGATE`. Unifies the first with the bag's total.
pub static AGGREGATED: Code = Code::builtin(Role::Jump, 4, |m, _| {
    let ([result, aggregate, numeric], total) = (m.registers(), m.bags.take_total());
    m.bags.pop();
    let value = match (Aggregate::of(aggregate), m.total_value(&total)) {
        (Aggregate::Count, _) => Word::index(total.count),
        (Aggregate::Sum, sum) => sum.unwrap_or_else(|| m.zero(Numeric::of(numeric), Word::NIL)),
        (_, Some(best)) => m.structure_from(SOME.key(), &[best]),
        (_, None) => NONE.key(),
    };
    let equal = m.unify(result, value);
    m.proceed_if(equal)
});

impl Machine {
    fn total_value(&mut self, Total { value, .. }: &Total) -> Option<Word> {
        (!value.tokens.is_empty())
            .then(|| value.as_word().unwrap_or_else(|| self.import(value, &mut Renaming::default())))
    }

    /// Where the type is not known, the zero that can be added to `element`.
    fn zero(&mut self, numeric: Numeric, element: Word) -> Word {
        match (numeric, self.as_float(element)) {
            (Numeric::F32, _) | (Numeric::Untyped, Some(Float::Single(_))) => self.float(Float::Single(0.0)),
            (Numeric::F64, _) | (Numeric::Untyped, Some(Float::Double(_))) => self.float(Float::Double(0.0)),
            _ => Word::small(0),
        }
    }

    fn add_to_total(&mut self, total: &mut Total, aggregate: Aggregate, numeric: Word, new: Word) -> Result<(), Error> {
        total.count += 1;
        if !new.is_ground() && !self.walk(new, |_, _| Visit::Stop) {
            let message =
                format!("an element of `.{}()` has an unbound variable; bind it in the goals", aggregate.text());
            return Err(Error::new(ErrorKind::Floundered, message));
        }
        let value = match (aggregate, self.total_value(total)) {
            (Aggregate::Sum, sum) => {
                let numeric = Numeric::of(numeric);
                let sum = sum.unwrap_or_else(|| self.zero(numeric, new));
                Operator::Add
                    .quick(numeric, sum, new)
                    .map_or_else(|| self.calculate_now(Operator::Add, numeric, sum, new), Ok)?
            }
            (Aggregate::Min | Aggregate::Max, None) => new,
            // Of elements that tie, Rust's `min` gives the first and its `max` the last.
            (Aggregate::Min, Some(old)) if self.holds_in(Order::Sorting, Comparison::Lt, new, old)? => new,
            (Aggregate::Max, Some(old)) if !self.holds_in(Order::Sorting, Comparison::Lt, new, old)? => new,
            _ => return Ok(()),
        };
        total.value.clear();
        self.heap.export(value, &mut Numbering::default(), &mut total.value);
        Ok(())
    }
}
