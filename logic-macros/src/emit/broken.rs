//! Names whose declarations are wrong or missing. Each becomes an erroneous type, about which rustc has nothing more to say.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::plan::Relation;
use crate::report::{Report, location};
use crate::syntax::parse::check_name;
use crate::syntax::{Declaration, Kind, Stub};

/// One error of `report` is made here instead, since a type can only be erroneous by holding one.
pub fn stubs(relations: &[Relation<'_>], report: &mut Report) -> Option<TokenStream> {
    let broken = relations.iter().filter_map(|Relation { declaration, .. }| match declaration.kind {
        // No call can have any other name.
        Kind::Broken(stub) if check_name(&declaration.name).is_ok() => Some((*declaration, stub)),
        _ => None,
    });
    let (broken, allow) = (Vec::from_iter(broken), quote!(#[allow(unused, nonstandard_style, missing_docs)]));
    let (first, _) = broken.first()?;
    let (module, error) =
        (format_ident!("__broken_{}_{}", first.name, location(first.name.span()).1), report.take_first_error()?);
    let (mut inside, mut outside) = (TokenStream::new(), TokenStream::new());
    for (declaration @ Declaration { visibility, name, .. }, stub) in broken {
        let conditions = declaration.conditions();
        let preamble = quote!(#(#conditions)* #allow #visibility);
        match stub {
            Stub::Name => outside.extend(quote!(#preamble type #name = #module::Erroneous;)),
            Stub::Facts => {
                outside.extend(quote!(#preamble type #name = #module::Erroneous; #preamble const #name: #name = [];))
            }
            Stub::Undeclared => inside.extend(quote!(pub type #name = super::Erroneous;)),
        }
    }
    // An undeclared name comes through a glob, which yields to a declaration in another block.
    Some(quote! {
        #allow mod #module { pub type Erroneous = [(); #error]; pub mod undeclared { #inside } }
        #allow pub use #module::undeclared::*;
        #outside
    })
}
