//! The Rust item for a declared name, and what it tells other blocks.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Attribute;

use super::names::{self, Statics};
use super::typing::{TypeChecks, nested, signature};
use super::{allowances, modes, parts, table};
use crate::analysis::modes::Obligation;
use crate::plan::Relation;
use crate::plan::entry::Role;
use crate::syntax::print;
use crate::syntax::{Clause, Declaration, Kind, Node};
use crate::types;

/// The unit of the code that stands in front of the clauses.
const FRONT: Statics = Statics(usize::MAX);

fn attributes<'a>(declaration: &'a Declaration, names: &'a [&str]) -> impl Iterator<Item = &'a Attribute> {
    declaration.options.attributes.iter().filter(|attribute| names.iter().any(|name| attribute.path().is_ident(name)))
}

/// What the items of one block share.
pub struct Items<'a> {
    runtime: &'a TokenStream,
    candidates: Vec<&'a Declaration>,
    homes: Vec<Ident>,
    /// A type that lacks the derive is blamed only where the block first names it.
    checked_types: HashSet<String>,
    obligations: HashMap<&'a Ident, Vec<&'a Obligation<'a>>>,
    type_checks: TypeChecks<'a>,
}

impl<'a> Items<'a> {
    pub fn new(runtime: &'a TokenStream, relations: &[Relation<'a>], all: &'a [Obligation<'a>]) -> Self {
        let declarations = relations.iter().map(|relation| relation.declaration);
        let homes = declarations.clone().map(|declaration| names::home(&declaration.name)).collect();
        let candidates = declarations.filter(|declaration| declaration.options.candidate).collect();
        let mut obligations = HashMap::<_, Vec<_>>::new();
        all.iter().for_each(|obligation| obligations.entry(&obligation.declaration.name).or_default().push(obligation));
        Self {
            runtime,
            candidates,
            homes,
            checked_types: HashSet::new(),
            obligations,
            type_checks: TypeChecks::new(all),
        }
    }

    pub fn definition(&mut self, relation: &Relation<'_>) -> TokenStream {
        let (runtime, declaration) = (self.runtime, relation.declaration);
        let Declaration { visibility, name, options, .. } = declaration;
        let (all, summary) = (&options.attributes, summary(declaration));
        let (conditions, allowances) = (attributes(declaration, &["cfg", "allow"]), allowances());
        let own_deprecation = attributes(declaration, &["deprecated"]).next().map(|_| quote!(#[allow(deprecated)]));
        let obligations = self.obligations.remove(name).unwrap_or_default();
        let assertions = obligations.iter().filter_map(|obligation| modes::assertion(obligation)).map(|assertion| {
            let conditions = attributes(declaration, &["cfg", "allow"]);
            quote!(#(#conditions)* #allowances const _: () = { use #runtime::__private as __rt; #assertion };)
        });
        let members =
            [parts::directly(relation), modes::table(declaration, &obligations), Some(table::item_members(relation))];
        let traits = traits(declaration, &quote!(#(#members)*));
        let (code, types) = (code(relation, self), self.check_types(declaration));
        let row = (declaration.kind == Kind::Facts).then(|| row_function(runtime, declaration));
        let (home, cfgs) = (names::home(name), declaration.conditions());
        // Placed at the name, for rustc's "defined here".
        let item = quote_spanned!(name.span()=> #visibility struct #name {});
        quote! {
            #(#all)*
            #[doc = #summary]
            #[allow(non_camel_case_types, dead_code, missing_debug_implementations, missing_copy_implementations, unreachable_pub)]
            #[allow(clippy::pedantic, clippy::nursery, clippy::empty_structs_with_brackets)]
            #item

            #row

            #(#cfgs)*
            #allowances
            #[doc(hidden)]
            mod #home { pub(super) struct Home; }

            #(#conditions)*
            #allowances
            #own_deprecation
            const _: () = {
                use #runtime::__private as __rt;
                #code
                #traits
                #types
            };

            #(#assertions)*
        }
    }

    fn check_types(&mut self, declaration: &Declaration) -> Option<TokenStream> {
        let Declaration { kind, generics, parameters, extra, .. } = declaration;
        let types = parameters.iter().filter_map(|(_, ty)| ty.as_ref()).chain(extra).flat_map(types::leaves);
        let types = types.filter(|ty| self.checked_types.insert(print::tokens(ty)));
        let types: Vec<TokenStream> = types.map(types::codec).collect();
        // The function that makes a row checks its own.
        (*kind != Kind::Facts && !types.is_empty())
            .then(|| quote!(fn __declared<#(#generics: __rt::Logic + __rt::Ord + __rt::Hashable),*>() { #(#types;)* }))
    }
}

/// The declaration with its modes, for its rustdoc.
fn summary(declaration: &Declaration) -> String {
    let promises: String = declaration.options.promises.iter().map(|promise| print::promise(promise) + "\n").collect();
    format!("\n\n```text\n{promises}{}\n```", print::declaration(declaration))
}

/// Defines `__code` and `__equations`.
fn code(relation: &Relation<'_>, Items { candidates, homes, type_checks, .. }: &Items<'_>) -> TokenStream {
    let declaration = relation.declaration;
    let (front, clauses) = (FRONT.code(0), Statics(0).code(0));
    let wrapper = match declaration.kind {
        Kind::Facts => Some((vec![Role::Facts], quote!(__m.call_facts(#front)))),
        Kind::LazyFunction => Some(FRONT.site(0)).map(|site| (vec![Role::Jump], quote!(__m.delay(#clauses, #site)))),
        kind => {
            let role = if kind.is_function() { Role::Function } else { Role::Relation };
            declaration.is_tabled().then(|| (vec![role, Role::Jump], quote!(__m.call_table(&__TABLE))))
        }
    };
    let entry = if wrapper.is_some() { &front } else { &clauses };
    let equations = if matches!(declaration.kind, Kind::Facts | Kind::Function) { entry } else { &clauses };
    let wrapper = wrapper.map(|(roles, body)| parts::single(FRONT, declaration, &roles, &body));
    let (table, joins) = (table::table(relation, &FRONT.code(1)), table::joins(relation, type_checks));
    let parts = parts::clauses(relation, homes, type_checks);
    let nodes = relation.parts.iter().flat_map(|part| part.sources).flat_map(Clause::nodes);
    let calls_values = nodes.filter_map(Node::call).any(|call| call.variable.is_some());
    let candidates = (calls_values && !declaration.typed).then(|| candidate_list(candidates));
    quote! {
        #wrapper
        #table
        #joins
        #parts
        #candidates
        #[inline(always)]
        fn __code() -> __rt::Next { #entry }
        #[inline(always)]
        fn __equations() -> __rt::Next { #equations }
    }
}

fn candidate_list(candidates: &[&Declaration]) -> TokenStream {
    let pushes = candidates.iter().map(|declaration| {
        let (name, conditions) = (&declaration.name, declaration.conditions());
        quote!(#(#conditions)* __all.push(<#name as __rt::check::Item>::code());)
    });
    quote!(fn __candidates() -> __rt::Vec<__rt::Next> { let mut __all = __rt::Vec::new(); #(#pushes)* __all })
}

/// `members` are those of `Item` that not every declaration has.
fn traits(declaration: &Declaration, members: &TokenStream) -> TokenStream {
    let Declaration { name, generics, parameters, .. } = declaration;
    let kind = match declaration.kind {
        Kind::Function | Kind::LazyFunction => quote!(Function),
        Kind::Grammar => quote!(Grammar),
        kind if kind == Kind::Facts || declaration.options.assumable => quote!(Assumable),
        _ => quote!(Relation),
    };
    let (declared, total) = (parameters.len(), declaration.total_arity());
    let padding: Vec<Ident> = (generics.len()..4).map(|index| names::numbered("P", index)).collect();
    let first_four = generics.iter().chain(&padding).take(4);
    let code_at = declaration.options.minds_call_types.then(|| {
        quote!(
            fn code_at<__Args>() -> __rt::Next {
                __rt::code_at::<Self, __Args>()
            }
        )
    });
    let args = nested(signature(declaration).into_iter(), quote!(()));
    quote! {
        #[diagnostic::do_not_recommend]
        impl __rt::check::Item for #name {
            type Checked = Self;
            type Kind = __rt::check::#kind;
            type Declared = __rt::Count<#declared>;
            type Total = __rt::Count<#total>;
            #[inline(always)]
            fn code() -> __rt::Next { __code() }
            #[inline(always)]
            fn equations() -> __rt::Next { __equations() }
            #code_at
            #members
        }
        impl<#(#generics,)* #(#padding,)*> __rt::Signature<(#(#first_four),*), #args> for #name {}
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
    let codecs = types.iter().copied().flatten().map(types::codec);
    let (conditions, doc, allowances) =
        (declaration.conditions(), format!("A row of `{name}`, for a `Facts` store."), allowances());
    quote! {
        #(#conditions)*
        #[doc = #doc]
        #[allow(deprecated, unreachable_pub, private_interfaces)]
        #allowances
        #visibility fn #name(#(#columns: #types),*) -> #runtime::Row {
            use #runtime::__private as __rt;
            #(__rt::type_of(&#columns).lesson().learn_opaques();)*
            __rt::row::<#name>(&[#((#codecs.erase)(&#columns)),*])
        }
    }
}
