//! Checking literals, whose type depends on what is expected of them.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::{Checker, Literal};
use crate::emit::spans::placed;
use crate::syntax::{Number, Slot, Term, TermKind};

impl<'a> Checker<'a> {
    /// Checks literals of one kind together, so that a list of the wrong kind is one error.
    pub(super) fn literals(&mut self, literals: &[&'a Term], expected: &Ident) {
        let mut integers = Vec::new();
        for (index, literal) in literals.iter().enumerate() {
            match &literal.kind {
                TermKind::Integer(_, number) => integers.push(number),
                _ if index == 0 => self.term(literal, expected),
                TermKind::String(_, slot) => drop(self.text(expected, *slot)),
                TermKind::Float(_, number, slot) => drop(self.float(number, expected, *slot)),
                _ => {}
            }
        }
        literals.iter().for_each(|literal| self.type_facts(literal, expected));
        if !integers.is_empty() {
            let (expected, found) =
                (self.integer_value(expected), placed(literals[0].extent, quote!([#(#integers),*][0])));
            self.emit(quote!(__rt::Same { expected: #expected, found: #found };));
        }
    }

    pub(super) fn text(&mut self, expected: &Ident, slot: Slot) -> Ident {
        let natural =
            self.remembered(expected, Literal::Text, quote!(#expected.meet(<__rt::Ty<__rt::String>>::NEW).canonical()));
        self.tie(&natural, slot);
        natural
    }

    /// The type of a float literal. rustc refuses one that is out of that type's range.
    pub(super) fn float(&mut self, number: &Number, expected: &Ident, slot: Slot) -> Ident {
        let natural = if number.literal.suffix().is_empty() {
            let natural = self.remembered(expected, Literal::Float, quote!(#expected.meet(__rt::ty(0.0)).float()));
            self.emit(quote!(#natural.tie(__rt::ty(#number));));
            self.floats.insert(natural.clone());
            natural
        } else {
            self.local(quote!(__rt::ty(#number)))
        };
        self.tie(&natural, slot);
        natural
    }

    /// The literal itself is checked, so that rustc refuses one that is out of its type's range.
    pub(super) fn integer(&mut self, number: &Number, expected: &Ident) {
        let expected = match number.literal.suffix() {
            "" => self.integer_value(expected),
            suffix => {
                let sample = syn::LitInt::new(&format!("0{suffix}"), number.literal.span());
                quote!(#expected.meet(__rt::ty(#sample)).digits().value())
            }
        };
        self.emit(quote!(__rt::Same { expected: #expected, found: #number };));
    }

    /// What an integer literal without a suffix is compared with.
    fn integer_value(&mut self, expected: &Ident) -> TokenStream {
        let scope = self.remembered(expected, Literal::Integer, quote!(#expected.meet(__rt::ty(0)).digits()));
        quote!(#scope.integer())
    }
}

/// Whether it is a literal whose type depends on nothing but its kind.
pub(super) fn is_plain_literal(term: &Term) -> bool {
    match &term.kind {
        TermKind::Integer(_, number) | TermKind::Float(_, number, _) => number.literal.suffix().is_empty(),
        kind => matches!(kind, TermKind::Char(_) | TermKind::Bool(_) | TermKind::String(..)),
    }
}

impl ToTokens for Number {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.minus.map(|span| quote_spanned!(span=> -)));
        self.literal.to_tokens(tokens);
    }
}
