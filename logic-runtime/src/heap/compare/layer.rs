//! The outermost layer of a term, as far as it bears on order.

use std::mem::discriminant;

use crate::heap::flat::collection::Kind;
use crate::heap::shape::Shape;
use crate::heap::{Atom, Header, Heap, Integer, Word};
use crate::registry;

/// Text as its first two words, its other words and its length, which order as the text does.
type Spelling<'h> = (u64, u64, &'h [Word], usize);

/// In the total order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer<'h> {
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
    Collection(Kind),
    Opaque,
    Variable(u64),
}

const SIGN: u64 = 1 << 63;
const NAN: u64 = f64::NAN.to_bits() | SIGN;

impl Layer<'_> {
    pub(super) fn is_nan(&self) -> bool {
        matches!(self, Self::Float { place: NAN, .. })
    }

    /// Whether both could be of one Rust type that has an order.
    pub(super) fn is_comparable_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Constructor { owner: a, .. }, Self::Constructor { owner: b, .. }) => a == b,
            (Self::Float { bytes: a, .. }, Self::Float { bytes: b, .. }) => a == b,
            (Self::Tuple(a), Self::Tuple(b)) => a == b,
            (Self::Collection(a), Self::Collection(b)) => a == b,
            (Self::Closure(..) | Self::Opaque | Self::Variable(_), _) => false,
            _ => discriminant(self) == discriminant(other),
        }
    }
}

impl Heap {
    pub(super) fn layer(&self, word: Word) -> Layer<'_> {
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
                _ => self.as_collection(word).map_or(Layer::Opaque, |it| Layer::Collection(it.kind())),
            };
        }
        match word.atom_kind() {
            Some(Atom::String) => Layer::String(self.spelling(word)),
            Some(Atom::Bool) => Layer::Bool(word.payload()),
            Some(Atom::Char) => Layer::Char(word.payload()),
            Some(Atom::Unit) => Layer::Tuple(0),
            Some(Atom::Nil) => Layer::List { has_element: false },
            _ if self.is_symbol(word) => Layer::Named(self.spelling(word), 0),
            _ if word.is_list() => Layer::List { has_element: true },
            _ => Layer::Variable(word.payload()),
        }
    }

    /// Text in one word holds no zero byte, so it needs no length to tell it from longer text.
    fn spelling(&self, text: Word) -> Spelling<'_> {
        match self.long_spelling(text) {
            Some([header, first, second, rest @ ..]) => (first.0, second.0, rest, header.payload() as usize),
            Some([header, first]) => (first.0, 0, &[], header.payload() as usize),
            _ if text.as_packed_name().is_some() => {
                let both = u128::from_be_bytes(text.spelling());
                ((both >> 64) as u64, both as u64, &[], 0)
            }
            _ => (text.payload() << 8, 0, &[], 0),
        }
    }
}
