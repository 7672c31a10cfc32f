//! The order of terms: that of Rust's `PartialOrd` on the values that they stand for.

use std::cmp::Ordering;
use std::mem::discriminant;

use super::foreign::Foreign;
use super::shape::Shape;
use super::{Atom, Header, Heap, Integer, Word};
use crate::registry;

/// Two terms of different types, or of a type without an order.
pub(crate) struct Incomparable(pub(crate) Word, pub(crate) Word);

/// How far the order reaches. Each agrees with the one before it wherever that has an answer.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    /// That of `<`: NaN is unordered.
    Partial,
    /// That of `sort`: NaN comes after every number.
    Sorting,
    /// That of a table: any two terms are ordered.
    Total,
}

/// Text as its first word, its other words and its length, which order as the text does.
type Spelling<'h> = (u64, &'h [Word], usize);

/// The outermost layer of a term, in the total order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Layer<'h> {
    Integer(Integer),
    String(Spelling<'h>),
    /// A symbol or a free-form structure, with its number of fields.
    Named(Spelling<'h>, usize),
    Closure(&'static str, usize),
    Constructor {
        owner: &'static str,
        rank: i128,
        name: &'static str,
        arity: usize,
    },
    Float {
        bytes: u64,
        /// Its bits, arranged to ascend as the numbers do. The one NaN is the greatest.
        place: u64,
    },
    Bool(u64),
    Char(u64),
    Tuple(usize),
    List {
        has_element: bool,
    },
    Opaque,
    Variable(u64),
}

const SIGN: u64 = 1 << 63;
const NAN: u64 = f64::NAN.to_bits() | SIGN;

impl Layer<'_> {
    /// Whether both could be of one Rust type that has an order.
    fn is_comparable_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Constructor { owner: a, .. }, Self::Constructor { owner: b, .. }) => a == b,
            (Self::Float { bytes: a, .. }, Self::Float { bytes: b, .. }) => a == b,
            (Self::Tuple(a), Self::Tuple(b)) => a == b,
            (Self::Closure(..) | Self::Opaque | Self::Variable(_), _) => false,
            _ => discriminant(self) == discriminant(other),
        }
    }
}

impl Heap {
    /// `None` if a NaN decides the partial order, or if a limit was met.
    pub(crate) fn compare(&mut self, a: Word, b: Word, order: Order) -> Result<Option<Ordering>, Incomparable> {
        self.pairs.clear();
        self.alike.begin();
        let mut next = Some((a, b));
        while let Some((a, b)) = next.take().or_else(|| self.pairs.pop()) {
            let (a, b) = (self.follow(a), self.follow(b));
            if a.is_pointer() && b.is_pointer() && self.alike.is_repeat(a.address(), b.address(), self.size(a)) {
                continue;
            }
            let ordering = self.compare_layers(a, b, order)?;
            if ordering != Some(Ordering::Equal) {
                return Ok(ordering);
            }
            for (left, right) in self.children(a).zip(self.children(b)).rev() {
                self.pairs.push((self.cells[left], self.cells[right]));
            }
            if !self.tick(0) {
                return Ok(None);
            }
        }
        Ok(Some(Ordering::Equal))
    }

    /// The indices of `terms`, sorted stably by the total order.
    pub(crate) fn rank(&mut self, terms: &[Word]) -> Vec<usize> {
        let mut ranked: Vec<usize> = (0..terms.len()).collect();
        // A sort may panic if its order changes half-way, so no limit may end a comparison.
        let budget = self.budget.take();
        ranked
            .sort_by(|&a, &b| self.compare(terms[a], terms[b], Order::Total).ok().flatten().unwrap_or(Ordering::Equal));
        self.budget = budget;
        ranked
    }

    fn compare_layers(&self, a: Word, b: Word, order: Order) -> Result<Option<Ordering>, Incomparable> {
        let key = self.key(a);
        let needs_more = match key.is_header().then(|| key.kind()) {
            Some(Header::Compound) => true,
            Some(Header::Closure) => !matches!(order, Order::Total),
            _ => key.is_pointer(),
        };
        if !needs_more && key == self.key(b) {
            return Ok(Some(Ordering::Equal));
        }
        let (left, right) = (self.layer(a), self.layer(b));
        match (order, &left, &right) {
            (Order::Total, Layer::Opaque, Layer::Opaque) => Ok(self
                .as_foreign(a)
                .zip(self.as_foreign(b))
                .map(|(Foreign::Atom(a), Foreign::Atom(b))| a.order_by_hash_input(&**b))),
            (Order::Partial | Order::Sorting, ..) if !left.is_comparable_with(&right) => Err(Incomparable(a, b)),
            (Order::Partial, Layer::Float { place: NAN, .. }, _)
            | (Order::Partial, _, Layer::Float { place: NAN, .. }) => Ok(None),
            _ => Ok(Some(left.cmp(&right))),
        }
    }

    fn layer(&self, word: Word) -> Layer<'_> {
        if let Some(value) = self.as_integer(word) {
            return Layer::Integer(value);
        }
        let key = self.key(word);
        if let Some(&Shape { owner, rank, name, .. }) = Shape::of(key) {
            return Layer::Constructor { owner, rank, name, arity: self.children(word).len() };
        }
        if word.is_structure() {
            return match key.kind() {
                Header::Compound => Layer::Named(self.spelling(self.follow(self.field(word, 0))), key.arity()),
                Header::Closure => Layer::Closure(registry::name(key.number()), key.arity()),
                _ => Layer::Tuple(key.arity()),
            };
        }
        if word.is_blob() {
            let [header, Word(raw)] = self.parts(word);
            return match header.kind() {
                Header::String => Layer::String(self.spelling(word)),
                Header::Symbol => Layer::Named(self.spelling(word), 0),
                Header::Float => {
                    Layer::Float { bytes: header.payload(), place: if raw & SIGN == 0 { raw | SIGN } else { !raw } }
                }
                _ => Layer::Opaque,
            };
        }
        match word.atom_kind() {
            Some(Atom::String) => Layer::String(self.spelling(word)),
            Some(Atom::Symbol) => Layer::Named(self.spelling(word), 0),
            Some(Atom::Bool) => Layer::Bool(word.payload()),
            Some(Atom::Char) => Layer::Char(word.payload()),
            Some(Atom::Unit) => Layer::Tuple(0),
            Some(Atom::Nil) => Layer::List { has_element: false },
            _ if word.is_list() => Layer::List { has_element: true },
            _ => Layer::Variable(word.payload()),
        }
    }

    /// Short text holds no zero byte, so it needs no length to tell it from longer text.
    fn spelling(&self, text: Word) -> Spelling<'_> {
        match text.is_blob().then(|| self.blob_words(text)) {
            Some([header, first, rest @ ..]) => (first.0, rest, header.payload() as usize),
            _ => (text.payload() << 8, &[], 0),
        }
    }
}
