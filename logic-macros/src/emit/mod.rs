//! From plans to Rust. Nothing here decides how a clause runs, and nothing here can fail.

mod block;
mod broken;
mod choice;
mod direct;
mod index;
mod item;
mod modes;
mod names;
mod parts;
mod query;
mod rows;
mod rules;
mod select;
mod spans;
mod steps;
mod table;
mod typing;
mod unit;
mod words;

use proc_macro2::TokenStream;
use quote::quote;

pub use self::query::{Purpose, query};
pub use self::typing::nested;
use crate::analysis::modes::Obligation;
use crate::plan::Relation;
use crate::report::Report;
use crate::syntax::Declaration;

pub fn block(
    runtime: &TokenStream,
    relations: &[Relation<'_>],
    obligations: &[Obligation<'_>],
    mut report: Report,
) -> TokenStream {
    let mut items = item::Items::new(runtime, relations, obligations);
    let stubs = broken::stubs(relations, &mut report);
    let sound = relations.iter().filter(|relation| !relation.declaration.kind.is_broken());
    let definitions = sound.map(|relation| items.definition(relation));
    quote!(#stubs #report #(#definitions)*)
}

/// What generated code does on purpose. Lints that find users' mistakes, such as
/// `overflowing_literals`, stay on.
pub fn allowances() -> TokenStream {
    quote!(#[allow(unused, irrefutable_let_patterns, non_snake_case, non_shorthand_field_patterns, unused_results, unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery)])
}

/// The type arguments that a relation's functions run with.
fn erased(declaration: &Declaration) -> TokenStream {
    let erased = declaration.generics.iter().map(|_| quote!(__rt::Erased));
    quote!(::<#(#erased),*>)
}
