//! The Rust item for a declared name, and what it tells other blocks.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Attribute;

use super::names::{self, Statics};
use super::typing::{nested, signature};
use super::{allowances, parts};
use crate::ast::{Block, Clause, Declaration, Definition, Kind, Node};
use crate::ir::Role;
use crate::print;
use crate::report::Report;

/// The unit of the code that stands in front of the clauses.
const FRONT: Statics = Statics(usize::MAX);

fn attributes<'a>(declaration: &'a Declaration, names: &'a [&str]) -> impl Iterator<Item = &'a Attribute> {
    declaration.options.attributes.iter().filter(|attribute| names.iter().any(|name| attribute.path().is_ident(name)))
}

pub fn definition(
    runtime: &TokenStream,
    block: &Block,
    definition: &Definition,
    checked_types: &mut HashSet<String>,
    report: &mut Report,
) -> TokenStream {
    let declaration = &definition.declaration;
    let Declaration { visibility, name, options, .. } = declaration;
    let (all, summary) = (&options.attributes, format!("\n\n```text\n{}\n```", print::declaration(declaration)));
    let (conditions, allowances) = (attributes(declaration, &["cfg", "allow"]), allowances());
    let own_deprecation = attributes(declaration, &["deprecated"]).next().map(|_| quote!(#[allow(deprecated)]));
    let (code, traits) = (code(block, definition, report), traits(declaration, checked_types));
    let row = (declaration.kind == Kind::Facts).then(|| row_function(runtime, declaration));
    quote! {
        #(#all)*
        #[doc = #summary]
        #[allow(non_camel_case_types, dead_code, missing_debug_implementations, missing_copy_implementations, unreachable_pub)]
        #visibility struct #name {}

        #row

        #(#conditions)*
        #allowances
        #own_deprecation
        const _: () = {
            use #runtime::__private as __rt;
            #code
            #traits
        };
    }
}

/// Defines `__code` and `__equations`.
fn code(block: &Block, definition: &Definition, report: &mut Report) -> TokenStream {
    let declaration = &definition.declaration;
    let (front, clauses) = (FRONT.code(0), Statics(0).code(0));
    let wrapper = match declaration.kind {
        Kind::Facts | Kind::Broken => Some((Role::Facts, quote!(__m.call_facts(#front)))),
        Kind::LazyFunction => Some(FRONT.site(0)).map(|site| (Role::Jump, quote!(__m.delay(#clauses, #site)))),
        _ => declaration.options.table.then(|| (Role::Relation, quote!(__m.call_table(#clauses)))),
    };
    let entry = if wrapper.is_some() { &front } else { &clauses };
    let equations = if declaration.kind == Kind::LazyFunction { &clauses } else { entry };
    let wrapper = wrapper.map(|(role, body)| parts::single(FRONT, declaration, role, &body));
    let parts = (!matches!(declaration.kind, Kind::Facts | Kind::Broken)).then(|| parts::clauses(definition, report));
    let calls_values =
        definition.clauses.iter().flat_map(Clause::nodes).filter_map(Node::call).any(|call| call.variable.is_some());
    let candidates = (calls_values && !declaration.typed).then(|| candidates(block));
    quote! {
        #wrapper
        #parts
        #candidates
        #[inline(always)]
        fn __code() -> __rt::Next { #entry }
        #[inline(always)]
        fn __equations() -> __rt::Next { #equations }
    }
}

fn candidates(block: &Block) -> TokenStream {
    let candidates = block
        .definitions
        .iter()
        .map(|definition| &definition.declaration)
        .filter(|declaration| declaration.options.candidate);
    let pushes = candidates.map(|declaration| {
        let (name, conditions) = (&declaration.name, attributes(declaration, &["cfg"]));
        quote!(#(#conditions)* __all.push(<#name as __rt::Item>::code());)
    });
    quote!(fn __candidates() -> __rt::Vec<__rt::Next> { let mut __all = __rt::Vec::new(); #(#pushes)* __all })
}

fn traits(declaration: &Declaration, checked_types: &mut HashSet<String>) -> TokenStream {
    let Declaration { name, generics, parameters, extra, .. } = declaration;
    let kind = match declaration.kind {
        Kind::Relation if !declaration.options.assumable => quote!(Relation),
        Kind::Relation | Kind::Facts => quote!(Assumable),
        Kind::Function | Kind::LazyFunction => quote!(Function),
        Kind::Grammar => quote!(Grammar),
        Kind::Broken => quote!(Unknown),
    };
    let is_broken = declaration.kind == Kind::Broken;
    let count = |count: usize| if is_broken { quote!(__rt::Unknown) } else { quote!(__rt::Count<#count>) };
    let (declared, total) = (count(parameters.len()), count(declaration.total_arity()));
    let padding: Vec<Ident> = (generics.len()..4).map(|index| names::numbered("P", index)).collect();
    let (first_four, args) = (
        generics.iter().chain(&padding).take(4),
        if is_broken { quote!(__Wanted) } else { nested(signature(declaration).into_iter(), quote!(())) },
    );
    // A type that lacks the derive is blamed where the block first names it.
    let types = parameters
        .iter()
        .filter_map(|(_, ty)| ty.as_ref())
        .chain(extra)
        .filter(|ty| checked_types.insert(print::tokens(ty)));
    quote! {
        #[diagnostic::do_not_recommend]
        impl __rt::Item for #name {
            type Checked = Self;
            type Kind = __rt::#kind;
            type Declared = #declared;
            type Total = #total;
            #[inline(always)]
            fn code() -> __rt::Next { __code() }
            #[inline(always)]
            fn equations() -> __rt::Next { __equations() }
        }
        impl<#(#generics,)* #(#padding,)* __Wanted> __rt::Signature<(#(#first_four),*), __Wanted, #args> for #name {}
        fn __declared<#(#generics: __rt::Logic),*>() { #(__rt::field::<#types>();)* }
    }
}

/// The function that makes a row for `Facts`.
fn row_function(runtime: &TokenStream, declaration: &Declaration) -> TokenStream {
    let Declaration { visibility, name, parameters, .. } = declaration;
    let is_usable = |(at, (name, _)): (usize, &(Ident, _))| {
        syn::parse2::<Ident>(name.to_token_stream()).is_ok() && parameters[..at].iter().all(|(other, _)| other != name)
    };
    let column = |(at, parameter): (usize, &(Ident, _))| {
        if is_usable((at, parameter)) { parameter.0.clone() } else { format_ident!("column_{at}") }
    };
    let (columns, types): (Vec<Ident>, Vec<_>) =
        (parameters.iter().enumerate().map(column).collect(), parameters.iter().map(|(_, ty)| ty).collect());
    let (conditions, doc, allowances) =
        (attributes(declaration, &["cfg"]), format!("A row of `{name}`, for a `Facts` store."), allowances());
    quote! {
        #(#conditions)*
        #[doc = #doc]
        #[allow(deprecated, unreachable_pub, private_interfaces)]
        #allowances
        #visibility fn #name(#(#columns: #types),*) -> #runtime::Row {
            use #runtime::__private as __rt;
            __rt::row::<#name>(&[#((__rt::field::<#types>().erase)(&#columns)),*])
        }
    }
}
