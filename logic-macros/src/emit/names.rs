//! The names in generated code. Each starts with `__`, since users' constants and unit structs
//! would capture a plain name even through hygiene.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::syntax::{Slot, VarId};

pub fn numbered(prefix: &str, number: usize) -> Ident {
    Ident::new(&format!("__{prefix}{number}"), Span::call_site())
}

pub fn var(id: VarId) -> Ident {
    numbered("v", id)
}

/// A procedure's argument.
pub fn arg(index: usize) -> Ident {
    numbered("a", index)
}

/// The key of an argument.
pub fn key(index: usize) -> Ident {
    numbered("k", index)
}

pub fn slot(slot: Slot) -> Ident {
    numbered("t", slot)
}

/// A captured Rust variable.
pub fn captured(id: VarId) -> Ident {
    numbered("c", id)
}

/// The module of a relation's own. rustc optimises a method with the module of its type, and
/// separate modules in parallel.
pub fn home(relation: &Ident) -> Ident {
    quote::format_ident!("__home_of_{}", syn::ext::IdentExt::unraw(relation), span = Span::call_site())
}

/// The machine. It is interpolated wherever a template has a user's span.
pub fn machine() -> Ident {
    Ident::new("__m", Span::call_site())
}

/// A variant of one of the runtime's enums, named like one of ours.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    Ident::new(&format!("{value:?}"), Span::call_site())
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The statics of one unit.
#[derive(Clone, Copy)]
pub struct Statics(pub usize);

impl Statics {
    pub fn codes(self) -> Ident {
        numbered("CODES", self.0)
    }

    pub fn sites(self) -> Ident {
        numbered("SITES", self.0)
    }

    pub fn code(self, index: usize) -> TokenStream {
        let (codes, index) = (self.codes(), number(index));
        quote!((&#codes[#index]))
    }

    pub fn site(self, index: usize) -> TokenStream {
        let (sites, index) = (self.sites(), number(index));
        quote!((&#sites[#index]))
    }
}
