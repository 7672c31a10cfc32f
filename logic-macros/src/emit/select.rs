//! The tests that choose among rules.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::names::{self, Statics};
use super::words::{known_header, known_word, position, text, word};
use crate::plan::select::{Offset, Place, Shape, Test};

pub fn all(tests: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let tests: Vec<TokenStream> = tests.into_iter().collect();
    if tests.is_empty() { quote!(true) } else { quote!((#(#tests)&&*)) }
}

/// Defines the keys that tests expect.
pub fn take_keys(keyed: &BTreeSet<usize>) -> TokenStream {
    let (keys, args) = (keyed.iter().copied().map(names::key), keyed.iter().copied().map(names::arg));
    quote!(#(let #keys = __m.key(#args);)*)
}

pub fn guard<'t>(statics: Statics, tests: impl IntoIterator<Item = &'t Test>) -> TokenStream {
    all(tests.into_iter().map(|one| test(statics, one)))
}

fn test(statics: Statics, test: &Test) -> TokenStream {
    let method = |receiver: TokenStream, call: TokenStream| quote!(#receiver.#call);
    let at = |at: &Place| place(statics, at);
    match test {
        Test::MayBe(value, scalar) => {
            let value = at(value);
            let expected = known_word(statics, scalar);
            let text = text(scalar);
            expected.map_or_else(|| quote!(__m.admits_text(#value, #text)), |word| quote!(#value.admits(#word)))
        }
        Test::MayHave(value, Shape::List) => method(at(value), quote!(admits_list())),
        Test::MayHave(value, Shape::Structure(header)) => {
            let header = known_header(statics, header);
            method(key(statics, value), quote!(admits(#header)))
        }
        Test::MayEqual(a, b) | Test::MayDiffer(a, b) => {
            let (a, b) = (at(a), at(b));
            if matches!(test, Test::MayEqual(..)) { quote!(#a.may_equal(#b)) } else { quote!(#a.may_differ(#b)) }
        }
        Test::MayHold(comparison, a, b) => {
            let (comparison, a, b) = (names::variant(comparison), at(a), at(b));
            quote!(__rt::Comparison::#comparison.may_hold(#a, #b))
        }
        Test::HasAssumptions => quote!(__m.has_assumptions()),
        // It needs the registers, and is made by `choice`.
        Test::NextPartMayMatch => quote!(true),
    }
}

fn key(statics: Statics, value: &Place) -> TokenStream {
    if let &Place::Argument { index, is_followed: true } = value {
        return names::key(index).into_token_stream();
    }
    let value = place(statics, value);
    quote!(__m.key(#value))
}

pub fn place(statics: Statics, at: &Place) -> TokenStream {
    match at {
        &Place::Argument { index, is_followed } => {
            let name = names::arg(index);
            if is_followed { quote!(#name) } else { quote!(__m.follow(#name)) }
        }
        Place::Part(whole, shape, offset) => {
            let value = place(statics, whole);
            let is_present = match shape {
                Shape::List => quote!(#value.is_list()),
                Shape::Structure(header) => {
                    let (found, expected) = (key(statics, whole), known_header(statics, header));
                    quote!(#found == #expected)
                }
            };
            let offset = match offset {
                Offset::Cell(offset) => names::number(*offset).into_token_stream(),
                Offset::Field(header, member) => {
                    let position = position(header, member);
                    quote!(1 + #position)
                }
            };
            quote!(__m.peek(#value, #is_present, #offset))
        }
        Place::Calculated(operator, slot, operands) => {
            let (operator, slot) = (names::variant(operator), names::slot(*slot));
            let operands = operands.iter().map(|operand| place(statics, operand));
            quote!(__rt::Operator::#operator.guess(#slot.numeric(), #(#operands),*))
        }
        Place::Constant(scalar) => word(statics, scalar).into_token_stream(),
    }
}
