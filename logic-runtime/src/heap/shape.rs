//! Static descriptions of constructors.

use std::cmp::Ordering;

use super::Heap;
use super::word::{Atom, Header, OWN_ORDER, Word};
use crate::error::Error;
use crate::registry::{self, Ticket};

/// How a constructor's fields are written.
#[derive(Clone, Copy, Debug)]
pub enum Fields {
    Unit,
    Unnamed(usize),
    Named(&'static [&'static str]),
}

/// Compares two terms of one type by that type's own `PartialOrd`.
pub type OwnOrder = fn(&mut Heap, Word, Word) -> Result<Option<Ordering>, Error>;

/// One variant of an enum, or a struct.
#[derive(Debug)]
pub struct Shape {
    /// As written in a clause: `Expr::Add`, `Point`.
    pub(crate) name: &'static str,
    /// The full path of the type.
    pub(crate) owner: &'static str,
    /// The discriminant, which orders variants.
    pub(crate) rank: i128,
    pub(crate) fields: Fields,
    pub(crate) order: Option<OwnOrder>,
    /// For a value that is packed into one integer field: its `Debug` text.
    pub(crate) show: Option<fn(i128) -> String>,
    ticket: Ticket,
}

pub static NONE: Shape = Shape::new("None", "Option", 0, Fields::Unit);
pub static SOME: Shape = Shape::new("Some", "Option", 1, Fields::Unnamed(1));
pub static OK: Shape = Shape::new("Ok", "Result", 0, Fields::Unnamed(1));
pub static ERR: Shape = Shape::new("Err", "Result", 1, Fields::Unnamed(1));

impl Shape {
    pub const fn new(name: &'static str, owner: &'static str, rank: i128, fields: Fields) -> Self {
        Self { name, owner, rank, fields, order: None, show: None, ticket: Ticket::new() }
    }

    pub const fn ordered_by(mut self, order: Option<OwnOrder>) -> Self {
        self.order = order;
        self
    }

    pub(crate) const fn packed(name: &'static str, rank: i128, show: fn(i128) -> String) -> Self {
        let mut shape = Self::new(name, name, rank, Fields::Unnamed(1));
        shape.show = Some(show);
        shape
    }

    pub(crate) fn is_of_one_type_with(&self, other: &Self) -> bool {
        self.owner == other.owner
    }

    /// The header of this constructor's terms, or the whole term if it has no fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&'static self) -> Word {
        match self.ticket.get() {
            0 => self.register(),
            key => Word(key),
        }
    }

    /// As `key`, to compare with. Before its first use no term has it, and none equals this.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn known_key(&self) -> Word {
        Word(self.ticket.get())
    }

    #[cold]
    fn register(&'static self) -> Word {
        let arity = match self.fields {
            Fields::Unit => 0,
            Fields::Unnamed(count) => count,
            Fields::Named(names) => names.len(),
        };
        let flag = if self.order.is_some() { OWN_ORDER } else { 0 };
        Word(self.ticket.issue(self.name, self, |number| match arity {
            0 => Word::atom(Atom::Constructor, (number | flag).into()).0,
            _ => Word::header(Header::Constructor, number | flag, arity).0,
        }))
    }

    /// The constructor that `key` belongs to, if it belongs to one.
    pub(crate) fn of(key: Word) -> Option<&'static Self> {
        key.constructor_number().map(|number| registry::item(number & !OWN_ORDER))
    }
}
