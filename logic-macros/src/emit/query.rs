//! A query as an expression.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::allowances;
use super::names::{self, Statics};
use super::spans::{call_at, parenthesised, placed};
use super::typing::{Typing, answer_type, require};
use super::unit::{self, Emitter};
use crate::analysis::sharing::{self, Capture};
use crate::plan::unit::Unit;
use crate::report::Extent;
use crate::syntax::{Node, Origin, Query};

/// Which macro was written.
#[derive(Clone, Copy)]
pub enum Purpose {
    Query,
    Explain,
    WhyNot,
}

pub fn query(runtime: &TokenStream, query: &Query, unit: &Unit<'_>, purpose: Purpose) -> TokenStream {
    let statics = Statics(0);
    let emitter = Emitter::new(unit, statics);
    let (typing, body, entry) = (Typing::query(query), emitter.body(), statics.code(0));
    let statics = unit::statics(statics, &unit.sites, &emitter.codes, "", &quote!(__rt::run_query));

    let (mut borrows, mut copies) = (TokenStream::new(), TokenStream::new());
    for (id, variable) in query.clause.variables.iter().enumerate() {
        if let Origin::Captured(slot) = variable.origin {
            let (name, local, slot) = (&variable.name, names::captured(id), names::slot(slot));
            let suffix = &variable.suffix;
            let value = if variable.was_block { quote!({ #name #suffix }) } else { quote!(#name #suffix) };
            let borrow = quote_spanned!(name.span()=> &#value);
            let screened = require(
                Extent::of(quote!(#name #suffix)),
                "CapturedOpaque",
                quote!(__rt::type_of(#local).lesson().screen(#local)),
            );
            borrows.extend(quote!(let #local = #borrow; let #local = #screened;));
            let (captured, value) = (quote!(__captured), placed(name.into(), local));
            copies.extend(quote_spanned!(name.span()=> #captured.push(#value, #slot.is_chars());));
        }
    }
    let (count, read) = (query.parameters.len(), read_answer(query));
    let facts = query.facts.as_ref().map_or_else(
        || quote!(__rt::None),
        |facts| quote!(__rt::Some(__rt::Required::<__rt::Store<'_>> { value: #facts }.value)),
    );
    // A Rust block that borrows is blamed where the body is handed over.
    let block = query.clause.nodes().find_map(Node::rust).map_or_else(Span::call_site, |block| block.group.span());
    let parameters = quote!(__m: &mut __rt::Machine, mut __label: __rt::Label);
    let body = quote_spanned!(block=> move |#parameters| { #body });
    let (sharing, plan) = plan(query, block, quote!(__answer, #entry, #count, __captured, #read, #body));
    let arguments = quote!(__rt::Ty::NEW, #facts, |__answer| {
        #borrows
        #typing
        let mut __captured = __rt::Captured::default();
        #copies
        #plan
    });
    let Extent(first, last) = Extent::from(&query.clause.name).to(query.clause.body.extent);
    let start = match purpose {
        Purpose::Query => "choose_a_strategy",
        Purpose::Explain => "choose_a_strategy_to_explain",
        Purpose::WhyNot => "ask_why_not",
    };
    let start = Ident::new(start, last);
    let (start, arguments, allowances) =
        (quote_spanned!(first=> __rt::check::#start), parenthesised(last, arguments), allowances());
    quote! {
        use #runtime::__private as __rt;
        #statics
        #sharing
        #allowances
        #start #arguments
    }
}

/// The call that makes the plan, after a statement that asks whether other threads can run it.
///
/// That stands outside the closure that makes the plan, whose captures it would change.
fn plan(query: &Query, block: Span, arguments: TokenStream) -> (TokenStream, TokenStream) {
    let function = match cfg!(feature = "parallel").then(|| sharing::captures(query)).flatten() {
        None => "plan",
        Some(captures) if captures.is_empty() => "shared_plan",
        Some(captures) => {
            let questions = captures.iter().map(|Capture { name, may_hold_closure }| {
                if *may_hold_closure { quote!(.ask(&#name).if_debug()) } else { quote!(.ask(&#name).if_any()) }
            });
            let sharing = proc_macro2::Ident::new("__sharing", block);
            let allowances = allowances();
            let question = quote!(#allowances let #sharing = __rt::Sendable #(#questions)*;);
            return (question, quote_spanned!(block=> #sharing.plan(#arguments)));
        }
    };
    (TokenStream::new(), call_at(block.into(), function, arguments))
}

/// The closure that reads an answer. It is where the parameters meet the answer type that is expected.
fn read_answer(query: &Query) -> TokenStream {
    let (arguments, types) = (quote!(__reader, __parameters), answer_type(query));
    let reads = query.parameters.iter().enumerate().map(|(index, (var, _))| {
        let read = quote_spanned!(var.name.span()=> <_ as __rt::check::Answer>::read_parameter(#arguments, #index));
        quote!(#read?)
    });
    let extents = query.parameters.iter().map(|(var, _)| Extent::from(&var.name));
    let values = placed(extents.reduce(Extent::to).unwrap_or((&query.clause.name).into()), quote!(__values));
    quote!(|#arguments| {
        let __values: #types = (#(#reads),*);
        __rt::Ok(__rt::Required { value: #values })
    })
}
