//! The order of terms: that of Rust's `PartialOrd` on the values that they stand for.

mod layer;
mod rank;

use std::cmp::Ordering;

use self::layer::Layer;
use super::shape::Shape;
use super::{Header, Heap, Word};
use crate::error::Error;

/// Why two terms could not be compared.
pub(crate) enum Incomparable {
    /// These subterms are of different types, or of a type without an order.
    Types(Word, Word),
    /// A type has an order of its own, and the values to ask it about could not be made.
    Unread(Error),
}

/// How far the order reaches. Each of the first three agrees with the one before it wherever that has an answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// That of `<`: NaN is unordered.
    Partial,
    /// That of `sort`: NaN comes after every number.
    Sorting,
    /// That of a table: any two terms are ordered.
    Table,
    /// As `Table`, but no type's own order is asked. So it is total, whatever users have written.
    Structural,
}

impl Order {
    fn takes_any_terms(self) -> bool {
        matches!(self, Self::Table | Self::Structural)
    }
}

type Comparison = Result<Option<Ordering>, Incomparable>;

impl Heap {
    /// `None` if the partial order has no answer, or if a limit was met.
    pub(crate) fn compare(&mut self, a: Word, b: Word, order: Order) -> Comparison {
        let extent = self.extent();
        let ordering = self.compare_subterms(a, b, order)?;
        // Nothing refers to the entries of the collections that were opened.
        self.free_since(extent);
        Ok(ordering)
    }

    /// As a table orders two terms. Those that an own order ties go by structure.
    pub(crate) fn rank_pair(&mut self, a: Word, b: Word) -> Ordering {
        let mut compare = |order| self.compare(a, b, order).ok().flatten().unwrap_or(Ordering::Equal);
        compare(Order::Table).then_with(|| compare(Order::Structural))
    }

    fn compare_subterms(&mut self, a: Word, b: Word, order: Order) -> Comparison {
        self.pairs.clear();
        self.alike.begin();
        // Where an own order has no answer, structure orders all that is inside: the pairs from this one up.
        let (mut next, mut structural_from) = (Some((a, b)), usize::MAX);
        while let Some((a, b)) = next.take().or_else(|| self.pairs.pop()) {
            let (a, b) = (self.follow(a), self.follow(b));
            if a.is_pointer() && b.is_pointer() && self.alike.is_repeat(a.address(), b.address(), self.size(a)) {
                continue;
            }
            if !self.tick(0) {
                return Ok(None);
            }
            if self.pairs.len() < structural_from {
                structural_from = usize::MAX;
                match self.ask_own_order(a, b, order) {
                    None => {}
                    Some(Ok(Some(Ordering::Equal))) => continue,
                    Some(Ok(None)) if order != Order::Partial => structural_from = self.pairs.len(),
                    Some(Err(_)) if order == Order::Table => structural_from = self.pairs.len(),
                    Some(decided) => return decided.map_err(Incomparable::Unread),
                }
            }
            let ordering = self.compare_layers(a, b, order)?;
            if ordering != Some(Ordering::Equal) {
                return Ok(ordering);
            }
            self.push_parts(a, b, order);
        }
        Ok(Some(Ordering::Equal))
    }

    /// `None` unless both are of one type that has an order of its own, and `order` goes by that.
    #[inline]
    fn ask_own_order(&mut self, a: Word, b: Word, order: Order) -> Option<Result<Option<Ordering>, Error>> {
        if self.key(a).has_own_order() {
            let (left, right) = Shape::of(self.key(a)).zip(Shape::of(self.key(b)))?;
            let compare = left.order.filter(|_| left.is_of_one_type_with(right))?;
            self.has_met_own_order = true;
            return (order != Order::Structural).then(|| compare(self, a, b));
        }
        let (left, right) = (self.as_atom(a)?.clone(), self.as_atom(b)?.clone());
        // What is known of an `Opaque`'s type depends on what has run, which must not reach a table's order.
        let compare = left.order_with(&*right).filter(|_| left.is_bare() || !order.takes_any_terms())?;
        self.has_met_own_order = true;
        (order != Order::Structural).then(|| Ok(compare(left.value(), right.value())))
    }

    fn compare_layers(&self, a: Word, b: Word, order: Order) -> Comparison {
        let key = self.key(a);
        let needs_more = match key.is_header().then(|| key.kind()) {
            Some(Header::Compound) => true,
            Some(Header::Closure) => !order.takes_any_terms(),
            _ => key.is_pointer(),
        };
        if !needs_more && key == self.key(b) {
            return Ok(Some(Ordering::Equal));
        }
        let (left, right) = (self.layer(a), self.layer(b));
        if left == Layer::Opaque
            && let Some((left, right)) = self.as_atom(a).zip(self.as_atom(b))
            && (order.takes_any_terms() || left.order_with(&**right).is_some())
        {
            return Ok(Some(left.order_by_hash_input(&**right)));
        }
        if !order.takes_any_terms() && !left.is_comparable_with(&right) {
            return Err(Incomparable::Types(a, b));
        }
        Ok((order != Order::Partial || !left.is_nan() && !right.is_nan()).then(|| left.cmp(&right)))
    }

    /// Leaves the parts of two terms with one outermost layer to be compared, from the left.
    fn push_parts(&mut self, a: Word, b: Word, order: Order) {
        for (left, right) in self.children(a).zip(self.children(b)).rev() {
            self.pairs.push((self.cells[left], self.cells[right]));
        }
        if let Some((left, right)) = self.as_collection(a).cloned().zip(self.as_collection(b).cloned())
            // A map with a NaN is not even `<=` itself.
            && (order == Order::Partial || !std::sync::Arc::ptr_eq(&left, &right))
        {
            let entries = (self.entries(&left), self.entries(&right));
            self.pairs.push(entries);
        }
    }
}
