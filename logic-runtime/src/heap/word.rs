//! The tagged 64-bit word that every term is made of.
//!
//! | low four bits | meaning | the rest |
//! |---|---|---|
//! | `0000` | variable | flags in bits 4 to 7, address from bit 8 |
//! | `001g` | list cell | address of the head; the tail follows |
//! | `010g` | structure | address of its header; the fields follow |
//! | `0111` | blob | address of its header; raw words follow |
//! | `1001` | atom | kind in bits 4 to 7, payload from bit 8 |
//! | `1011` | header | kind in bits 4 to 7, then arity and number, or a length in bytes |
//! | `1101` | symbol of over seven bytes | its spelling or its number, packed by `symbol` |
//! | `1111` | integer | 60 bits, signed |
//!
//! Bit 0 set means that the term is ground. Clear, it promises nothing.

/// One cell of the heap, or a reference to a term there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(pub(crate) u64);

const GROUND: u64 = 1;
const LIST: u64 = 0b0010;
const STRUCT: u64 = 0b0100;
const BLOB: u64 = 0b0111;
const ATOM: u64 = 0b1001;
const HEADER: u64 = 0b1011;
const PACKED_NAME: u64 = 0b1101;
const INT: u64 = 0b1111;

/// Flags of an unbound variable. Its own cell has the current ones; other copies may be stale.
pub(crate) mod flag {
    /// No structure holds the variable, so binding it needs no occurs check.
    pub(crate) const NAKED: u64 = 16;
    /// Goals wait on it. They are in the cells that follow its own.
    pub(crate) const WATCHED: u64 = 32;
    /// How many cells a watched variable has.
    pub(crate) const WATCHED_CELLS: usize = 3;
    /// It stands for the result of a lazy call. Implies `WATCHED`.
    pub(crate) const LAZY: u64 = 64;
    /// It is a `_` of a disequality: any value.
    pub(crate) const UNIVERSAL: u64 = 128;
    /// All four, which no variable has, mark the value of one that is bound to another.
    pub(super) const LINK: u64 = 240;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Atom {
    Nil,
    Unit,
    Bool,
    Char,
    String,
    Symbol,
    /// A constructor without fields.
    Constructor,
    /// A numbered variable, in a term outside the heap.
    Variable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Header {
    Tuple,
    /// `'name(..)`. The number is a hash of the name, and the first field is the name.
    Compound,
    Constructor,
    /// A relation and its leading arguments.
    Closure,
    /// The machine's own data: frames, goals, logs.
    Record,
    /// Outside the heap only: a list of `arity` elements and a tail.
    List,
    /// Outside the heap only: a constraint. Its two terms must differ, unless the second is a `Range`.
    Differ,
    /// Outside the heap only: the list cell, structure or blob that was completed so many before.
    Repeat,
    /// The right side of a constraint: the least and greatest of some integers that a variable is, or is not, one of.
    Range,
    // The rest are blobs.
    Integer,
    HighInteger,
    Float,
    String,
    Symbol,
    Host,
}

/// Set in the number of a constructor whose type has an order of its own.
pub(crate) const OWN_ORDER: u32 = 1 << 31;

/// The most fields that a header can count.
pub(crate) const MAX_ARITY: usize = (1 << 24) - 1;

impl Word {
    pub const NIL: Self = Self::atom(Atom::Nil, 0);
    pub const UNIT: Self = Self::atom(Atom::Unit, 0);
    /// Outside the heap only: the variables before this are distinct from those after it.
    pub(crate) const END_OF_SCOPE: Self = Self(0b0110);
    /// What clause selection cannot see yet. It looks like a variable, and is never followed.
    pub(crate) const UNKNOWN: Self = Self::var(1, 0);

    #[inline(always)]
    pub(crate) const fn atom(kind: Atom, payload: u64) -> Self {
        Self(payload << 8 | (kind as u64) << 4 | ATOM)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn bool(value: bool) -> Self {
        Self::atom(Atom::Bool, value as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn char(value: char) -> Self {
        Self::atom(Atom::Char, value as u64)
    }

    /// `value` must fit in 60 bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn small(value: i64) -> Self {
        Self((value << 4) as u64 | INT)
    }

    #[inline(always)]
    pub(crate) const fn index(value: usize) -> Self {
        Self::small(value as i64)
    }

    #[inline(always)]
    pub(crate) const fn try_small(value: i128) -> Option<Self> {
        if -(1 << 59) <= value && value < 1 << 59 { Some(Self::small(value as i64)) } else { None }
    }

    /// Text of up to seven bytes, packed so that words order as their texts do.
    pub(crate) const fn short_text(kind: Atom, text: &str) -> Option<Self> {
        let bytes = text.as_bytes();
        if bytes.len() > 7 {
            return None;
        }
        let (mut payload, mut i) = (0, 0);
        while i < bytes.len() {
            if bytes[i] == 0 {
                return None;
            }
            payload |= (bytes[i] as u64) << (48 - 8 * i);
            i += 1;
        }
        Some(Self::atom(kind, payload))
    }

    /// `codes` must fit in 60 bits.
    #[inline(always)]
    pub(super) const fn packed_name(codes: u64) -> Self {
        Self(codes << 4 | PACKED_NAME)
    }

    #[inline(always)]
    pub(super) const fn as_packed_name(self) -> Option<u64> {
        if self.0 & 15 == PACKED_NAME { Some(self.0 >> 4) } else { None }
    }

    #[inline(always)]
    pub(crate) const fn header(kind: Header, number: u32, arity: usize) -> Self {
        Self((number as u64) << 32 | (arity as u64) << 8 | (kind as u64) << 4 | HEADER)
    }

    #[inline(always)]
    pub(crate) const fn blob_header(kind: Header, bytes: usize) -> Self {
        Self((bytes as u64) << 8 | (kind as u64) << 4 | HEADER)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn tuple(arity: usize) -> Self {
        Self::header(Header::Tuple, 0, arity)
    }

    pub(crate) const fn range(is_within: bool) -> Self {
        Self::header(Header::Range, is_within as u32, 2)
    }

    #[inline(always)]
    pub(crate) const fn var(address: usize, flags: u64) -> Self {
        Self((address as u64) << 8 | flags)
    }

    #[inline(always)]
    pub(crate) const fn list(address: usize, ground: u64) -> Self {
        Self((address as u64) << 8 | LIST | ground & GROUND)
    }

    #[inline(always)]
    pub(crate) const fn structure(address: usize, ground: u64) -> Self {
        Self((address as u64) << 8 | STRUCT | ground & GROUND)
    }

    #[inline(always)]
    pub(crate) const fn blob(address: usize) -> Self {
        Self((address as u64) << 8 | BLOB)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_var(self) -> bool {
        self.0 & 7 == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_list(self) -> bool {
        self.0 & 14 == LIST
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_lazy(self) -> bool {
        self.0 as u8 == (flag::LAZY | flag::WATCHED) as u8
    }

    /// Whether a dereferenced word or a key could unify with one that is not a variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn admits(self, key: Self) -> bool {
        self.0 == key.0 || self.is_var()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn admits_list(self) -> bool {
        self.0 & 12 == 0
    }

    /// False if two words are known not to unify.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_equal(self, other: Self) -> bool {
        Self(self.0 & other.0).is_pointer() || self == other
    }

    /// False if two words are known to be equal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_differ(self, other: Self) -> bool {
        self != other || self.is_pointer()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_ground(self) -> bool {
        self.0 & GROUND != 0
    }

    #[inline(always)]
    pub(crate) const fn grounded(self) -> Self {
        Self(self.0 | GROUND)
    }

    #[inline(always)]
    pub(crate) const fn is_structure(self) -> bool {
        self.0 & 14 == STRUCT
    }

    #[inline(always)]
    pub(crate) const fn is_blob(self) -> bool {
        self.0 & 15 == BLOB
    }

    #[inline(always)]
    pub(crate) const fn is_small(self) -> bool {
        self.0 & 15 == INT
    }

    #[inline(always)]
    pub(crate) const fn is_header(self) -> bool {
        self.0 & 15 == HEADER
    }

    #[inline(always)]
    pub(crate) const fn is_pointer(self) -> bool {
        self.0 & 8 == 0
    }

    /// What a variable's cell holds when it is bound to this, which is followed.
    #[inline(always)]
    pub(crate) const fn as_binding(self) -> Self {
        if self.is_var() { Self::var(self.address(), flag::LINK) } else { self }
    }

    #[inline(always)]
    pub(crate) const fn is_link(self) -> bool {
        self.0 & 255 == flag::LINK
    }

    /// Only for a variable.
    #[inline(always)]
    pub(crate) const fn has(self, flag: u64) -> bool {
        self.0 & flag != 0
    }

    #[inline(always)]
    pub(crate) const fn address(self) -> usize {
        (self.0 >> 8) as usize
    }

    #[inline(always)]
    pub(crate) const fn moved_to(self, address: usize) -> Self {
        Self((address as u64) << 8 | self.0 & 255)
    }

    #[inline(always)]
    pub(crate) const fn as_small(self) -> i64 {
        self.0 as i64 >> 4
    }

    #[inline(always)]
    pub(crate) const fn as_index(self) -> usize {
        self.as_small() as usize
    }

    #[inline(always)]
    pub(crate) const fn payload(self) -> u64 {
        self.0 >> 8
    }

    #[inline]
    pub(crate) const fn atom_kind(self) -> Option<Atom> {
        use Atom::{Bool, Char, Constructor, Nil, String, Symbol, Unit, Variable};
        if self.0 & 15 != ATOM {
            return None;
        }
        Some([Nil, Unit, Bool, Char, String, Symbol, Constructor, Variable][(self.0 >> 4 & 7) as usize])
    }

    #[inline]
    pub(crate) const fn kind(self) -> Header {
        #[allow(clippy::enum_glob_use, reason = "every variant is named")]
        use Header::*;
        [
            Tuple,
            Compound,
            Constructor,
            Closure,
            Record,
            List,
            Differ,
            Repeat,
            Range,
            Integer,
            HighInteger,
            Float,
            String,
            Symbol,
            Host,
        ][(self.0 >> 4 & 15) as usize]
    }

    /// Whether this is a header of that kind.
    #[inline(always)]
    pub(crate) const fn is_kind(self, kind: Header) -> bool {
        self.0 as u8 == Self::header(kind, 0, 0).0 as u8
    }

    #[inline(always)]
    pub(crate) const fn is_atom(self, kind: Atom) -> bool {
        self.0 as u8 == Self::atom(kind, 0).0 as u8
    }

    #[inline(always)]
    pub(crate) const fn is_blob_header(self) -> bool {
        self.is_header() && self.0 >> 4 & 15 >= Header::Integer as u64
    }

    #[inline(always)]
    pub(crate) const fn arity(self) -> usize {
        self.payload() as usize & MAX_ARITY
    }

    /// The number in a constructor's key.
    #[inline]
    pub(crate) fn constructor_number(self) -> Option<u32> {
        if self.atom_kind() == Some(Atom::Constructor) {
            Some(self.payload() as u32)
        } else {
            (self.is_header() && self.kind() == Header::Constructor).then(|| self.number())
        }
    }

    #[inline]
    pub(crate) fn has_own_order(self) -> bool {
        self.constructor_number().is_some_and(|number| number & OWN_ORDER != 0)
    }

    /// How many terms a header takes outside the heap, where a list has one too.
    #[inline]
    pub(crate) fn parts(self) -> usize {
        if self.kind() == Header::List { self.payload() as usize + 1 } else { self.arity() }
    }

    #[inline(always)]
    pub(crate) const fn number(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The raw words after a blob's header.
    #[inline(always)]
    pub(crate) const fn blob_words(self) -> usize {
        (self.payload() as usize).div_ceil(8)
    }
}
