//! What the runtime is told of a table, and of the relations that its joins may read.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::names::{self, Statics};
use super::rows;
use super::typing::TypeChecks;
use crate::analysis::logical::Logical;
use crate::plan::joins::{JoinCall, JoinGoal, JoinRule};
use crate::plan::pattern::Pattern;
use crate::plan::{Form, Relation};
use crate::report::Extent;
use crate::syntax::Merge;

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

/// Defines `__TABLE`. `again` is the code that calls it without a step.
pub fn table(Relation { declaration, logical, joins, .. }: &Relation<'_>, again: &TokenStream) -> Option<TokenStream> {
    let (is_shared, clauses) = (declaration.options.table.as_ref()?.is_shared, Statics(0).code(0));
    let (joins, joiner) = (option(joins.as_ref().map(|_| quote!(&__JOINS))), declaration.joiner());
    let policy = match declaration.merge() {
        None => quote!(All),
        Some((Merge::Min, column)) => quote!(Min(#column)),
        Some((Merge::Max, column)) => quote!(Max(#column)),
        Some((Merge::Join(_), column)) => quote!(Join(#column, <#joiner as __rt::check::Item>::code)),
    };
    let is_logical = match logical {
        Logical::No => quote!(false),
        Logical::Yes => quote!(true),
        Logical::If(callees) => {
            let each = callees
                .iter()
                .map(|path| quote_spanned!(Extent::of(path).0=> <#path as __rt::check::Item>::IS_LOGICAL));
            quote!(#(#each)&&*)
        }
    };
    Some(quote! {
        static __TABLE: __rt::Table = __rt::Table {
            clauses: #clauses,
            again: #again,
            policy: __rt::Policy::#policy,
            is_shared: #is_shared,
            is_logical: #is_logical,
            joins: #joins,
        };
    })
}

/// The members of `Item` that tables ask about.
pub fn item_members(Relation { logical, joins, .. }: &Relation<'_>) -> TokenStream {
    let is_logical = matches!(logical, Logical::Yes).then(|| {
        quote!(
            const IS_LOGICAL: __rt::Bool = true;
        )
    });
    let joins = joins.as_ref().map(|_| {
        quote!(
            fn joins() -> __rt::Option<&'static __rt::Joins> {
                __rt::Some(&__JOINS)
            }
        )
    });
    quote!(#is_logical #joins)
}

/// Defines `__JOINS`.
pub fn joins(
    Relation { declaration, parts, joins, .. }: &Relation<'_>,
    checks: &TypeChecks<'_>,
) -> Option<TokenStream> {
    let (joins, mut statics) = (joins.as_ref()?, Vec::new());
    let mut load = |sources, rows: &[Vec<Pattern>]| {
        let (name, table) =
            (names::numbered("STATED", statics.len()), rows::table(Statics(0), declaration, sources, rows, checks));
        statics.push(quote!(static #name: __rt::Clauses = #table;));
        name
    };
    let long_runs =
        (0..parts.len()).filter(|&at| matches!(parts[at].form, Form::Rows(..))).map(|at| names::numbered("ROWS", at));
    let runs: Vec<_> = long_runs.chain(joins.stated.iter().map(|(sources, rows)| load(sources, rows))).collect();
    let rules = joins.rules.iter().map(|JoinRule { source, constants, head, goals }| {
        let mut load_row = |row: &[Pattern]| {
            let name = (!row.is_empty()).then(|| load(std::slice::from_ref(*source), &[row.to_vec()]));
            option(name.map(|name| quote!(&#name)))
        };
        let constants = load_row(constants);
        let goals = goals.iter().map(|it| goal(it, &mut load_row));
        quote!(__rt::JoinRule { constants: #constants, head: &[#(#head),*], goals: &[#(__rt::JoinGoal::#goals),*] })
    });
    let (rules, arity) = (rules.collect::<Vec<_>>(), declaration.total_arity());
    let table = option(declaration.is_tabled().then(|| quote!(&__TABLE)));
    Some(quote! {
        #(#statics)*
        static __JOINS: __rt::Joins = __rt::Joins::new(#arity, #table, &[#(&#runs),*], &[#(#rules),*]);
    })
}

fn goal((goal, slots): &(JoinGoal<'_>, Vec<usize>), mut load: impl FnMut(&[Pattern]) -> TokenStream) -> TokenStream {
    let mut describe = |JoinCall { path, pattern }: &JoinCall<'_>| {
        let callee = quote_spanned!(Extent::of(path).0=> <#path as __rt::check::Item>::callee);
        let pattern = load(pattern.as_slice());
        quote!(__rt::JoinCall { callee: #callee, pattern: #pattern })
    };
    let (variant, first, last) = match *goal {
        JoinGoal::Call(ref call) => (quote!(Call), describe(call), None),
        JoinGoal::Absent(ref call, columns) => (quote!(Absent), describe(call), Some(columns)),
        JoinGoal::Differ => return quote!(Differ(&[#(#slots),*])),
        JoinGoal::Compare(comparison) => (quote!(Compare), runtime_variant(quote!(Comparison), comparison), None),
        JoinGoal::Calculate(operator) => (quote!(Calculate), runtime_variant(quote!(Operator), operator), None),
    };
    quote!(#variant(#first, &[#(#slots),*], #last))
}

fn runtime_variant(of: TokenStream, value: impl std::fmt::Debug) -> TokenStream {
    let variant = names::variant(value);
    quote!(__rt::#of::#variant)
}
