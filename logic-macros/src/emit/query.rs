//! A query as an expression.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::names::{self, Statics};
use super::typing::Typing;
use super::unit::{self, Emitter};
use super::{allowances, too_many_variables};
use crate::ast::{Origin, Query};
use crate::lower;
use crate::report::Report;

pub fn query(runtime: &TokenStream, query: &Query, explains: bool, report: &mut Report) -> TokenStream {
    let (unit, statics) = (lower::query(query), Statics(0));
    let emitter = Emitter::new(&unit, statics, false);
    if !emitter.fits_registers() {
        report.error(&query.clause.name, too_many_variables());
    }
    let (typing, body, entry) = (Typing::query(query), emitter.body(), statics.code(0));
    let statics = unit::statics(statics, &unit, &emitter.codes, "", &quote!(__rt::run_query));

    let (mut borrows, mut copies) = (TokenStream::new(), TokenStream::new());
    for (id, variable) in query.clause.variables.iter().enumerate() {
        if let Origin::Captured(slot) = variable.origin {
            let (name, local, slot) = (&variable.name, names::captured(id), names::slot(slot));
            let borrow = quote_spanned!(name.span()=> __rt::capture(&#name));
            borrows.extend(quote!(let #local = #borrow;));
            copies.extend(quote!(__captured.push(#local, #slot.is_chars());));
        }
    }
    let types = query.parameters.iter().map(|(_, ty)| ty.as_ref().map_or_else(|| quote!(_), |ty| quote!(#ty)));
    let (count, arguments) = (query.parameters.len(), quote!(__reader, __parameters));
    let reads = query.parameters.iter().enumerate().map(|(index, (var, _))| {
        let read = quote_spanned!(var.name.span()=> __rt::parameter(#arguments, #index));
        quote!(#read?)
    });
    let facts = query.facts.as_ref().map_or_else(|| quote!(__rt::None), |facts| quote!(__rt::Some(#facts)));
    let (allowances, start) =
        (allowances(), if explains { quote!(choose_a_strategy_to_explain) } else { quote!(choose_a_strategy) });
    quote! {
        use #runtime::__private as __rt;
        #statics
        #allowances
        __rt::#start(__rt::Ty::<(#(#types),*)>::NEW, #facts, |__answer| {
            #borrows
            #typing
            let mut __captured = __rt::Captured::default();
            #copies
            let __body = move |__m: &mut __rt::Machine, mut __label: __rt::Label| -> __rt::Next { #body };
            __rt::plan(__answer, #entry, #count, __captured, |#arguments| __rt::Ok((#(#reads),*)), __body)
        })
    }
}
