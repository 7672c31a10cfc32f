//! Static descriptions of constructors.

use super::word::{Atom, Header, Word};
use crate::registry::{self, Ticket};

/// How a constructor's fields are written.
#[derive(Clone, Copy, Debug)]
pub enum Fields {
    Unit,
    Unnamed(usize),
    Named(&'static [&'static str]),
}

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
    ticket: Ticket,
}

pub static NONE: Shape = Shape::new("None", "Option", 0, Fields::Unit);
pub static SOME: Shape = Shape::new("Some", "Option", 1, Fields::Unnamed(1));
pub static OK: Shape = Shape::new("Ok", "Result", 0, Fields::Unnamed(1));
pub static ERR: Shape = Shape::new("Err", "Result", 1, Fields::Unnamed(1));

impl Shape {
    pub const fn new(name: &'static str, owner: &'static str, rank: i128, fields: Fields) -> Self {
        Self { name, owner, rank, fields, ticket: Ticket::new() }
    }

    /// The header of this constructor's terms, or the whole term if it has no fields.
    #[inline(always)]
    pub fn key(&'static self) -> Word {
        match self.ticket.get() {
            0 => self.register(),
            key => Word(key),
        }
    }

    /// As `key`, to compare with. Before its first use no term has it, and none equals this.
    #[inline(always)]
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
        Word(self.ticket.issue(self.name, self, |number| match arity {
            0 => Word::atom(Atom::Constructor, number.into()).0,
            _ => Word::header(Header::Constructor, number, arity).0,
        }))
    }

    /// The constructor that `key` belongs to, if it belongs to one.
    pub(crate) fn of(key: Word) -> Option<&'static Self> {
        if key.atom_kind() == Some(Atom::Constructor) {
            Some(registry::item(key.payload() as u32))
        } else {
            (key.is_header() && key.kind() == Header::Constructor).then(|| registry::item(key.number()))
        }
    }
}
