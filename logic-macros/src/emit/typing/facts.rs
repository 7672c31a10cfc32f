//! Having rustc check what the proof of a promise supposes of a type.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Checker, require};
use crate::analysis::modes::{Obligation, TypeCheck, TypeFact};
use crate::emit::names;
use crate::emit::spans::placed;
use crate::syntax::{Term, TermKind};
use crate::types::name_hash;

/// The checks of a block, by the term whose type each is about.
#[derive(Default)]
pub struct TypeChecks<'a>(HashMap<*const Term, Vec<&'a TypeCheck<'a>>>);

impl<'a> TypeChecks<'a> {
    pub fn new(obligations: &'a [Obligation<'a>]) -> Self {
        let mut checks = Self::default();
        for check in obligations.iter().flat_map(|obligation| &obligation.proofs).flat_map(|proof| &proof.types) {
            let of_term = checks.0.entry(check.term).or_default();
            if of_term.iter().all(|other| !is_same_fact(&other.fact, &check.fact)) {
                of_term.push(check);
            }
        }
        checks
    }
}

fn is_same_fact(a: &TypeFact<'_>, b: &TypeFact<'_>) -> bool {
    match (a, b) {
        (TypeFact::Variants(a), TypeFact::Variants(b)) => {
            a.iter().map(|it| it.variant()).eq(b.iter().map(|it| it.variant()))
        }
        (TypeFact::Within(a, b), TypeFact::Within(c, d)) => (a, b) == (c, d),
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    }
}

impl Checker<'_> {
    /// Checks all that is supposed of the type of `term`, which is the `expected` one.
    pub(super) fn type_facts(&mut self, term: &Term, expected: &Ident) {
        let checks = self.checks.0.get(&std::ptr::from_ref(term)).into_iter().flatten();
        for &&TypeCheck { ref fact, at, .. } in checks {
            let has = |name: &str| require(at, name, quote!(#expected.or_term()));
            let arms = match fact {
                TypeFact::Variants(constructors) => {
                    constructors.iter().map(|it| &it.path).map(|path| quote!(#path { .. } => {})).collect()
                }
                TypeFact::Within(least, greatest) => {
                    let [least, greatest] = [least, greatest].map(|bound| bound.map(Literal::i128_unsuffixed));
                    let dots = if greatest.is_some() { quote!(..=) } else { quote!(..) };
                    quote!(#least #dots #greatest => {})
                }
                TypeFact::OwnName => {
                    self.own_name(term);
                    continue;
                }
                TypeFact::Closed | TypeFact::TotalOrder | TypeFact::ExactOrder | TypeFact::Unique | TypeFact::Map => {
                    self.local(has(trait_name(fact)));
                    continue;
                }
            };
            let closed = self.local(has(trait_name(fact)));
            let (value, closing) = (placed(at, quote!(#closed.value())), closing_arms());
            self.emit(quote!(match #value { #arms #closing }));
        }
    }

    fn own_name(&mut self, term: &Term) {
        if let TermKind::Constructor(constructor) = &term.kind {
            let (slot, name) = (names::slot(constructor.slot), name_hash(constructor.variant()));
            self.out.lessons.extend(quote_spanned!(term.extent.0=> #slot.require_own_name::<#name>();));
        }
    }
}

/// Arms that match nothing. rustc offers to write the missing arm after the last one, which is
/// generated code, unless the last two come from different expansions.
fn closing_arms() -> TokenStream {
    [Span::call_site(), Span::mixed_site()].into_iter().map(|span| quote_spanned!(span=> _ if false => {})).collect()
}

/// The runtime's trait for the types of which a fact is true.
fn trait_name(fact: &TypeFact<'_>) -> &'static str {
    match fact {
        TypeFact::TotalOrder => "AlwaysOrdered",
        TypeFact::ExactOrder => "ExactOrder",
        TypeFact::Unique => "Unique",
        TypeFact::Map => "Keyed",
        _ => "Closed",
    }
}
