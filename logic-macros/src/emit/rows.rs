//! A run of ground clauses as data, which the runtime indexes.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use super::typing::{TypeChecks, Typing};
use super::words::{float, header, integer, position, word};
use crate::plan::pattern::{Header, Pattern, Scalar};
use crate::report::location;
use crate::syntax::{Clause, Declaration};

/// rustc's inference is quadratic in the size of a function.
const ROWS_PER_FUNCTION: usize = 32;

struct Encoder {
    statics: Statics,
    literals: Vec<TokenStream>,
    hints: Vec<TokenStream>,
}

/// The expression for the runtime's `Clauses`, with one row for each clause.
pub fn table(
    statics: Statics,
    declaration: &Declaration,
    clauses: &[Clause],
    rows: &[Vec<Pattern>],
    checks: &TypeChecks<'_>,
) -> TokenStream {
    let (generics, erased, width) = (&declaration.generics, super::erased(declaration), rows[0].len());
    let generics = quote!(#(#generics),*);
    let names: Vec<_> =
        (0..clauses.len().div_ceil(ROWS_PER_FUNCTION)).map(|index| names::numbered("load", index)).collect();
    let bodies = clauses.chunks(ROWS_PER_FUNCTION).zip(rows.chunks(ROWS_PER_FUNCTION)).map(|(chunk, rows)| {
        let (typing, mut encoder) =
            (Typing::clauses(declaration, chunk, checks), Encoder { statics, literals: Vec::new(), hints: Vec::new() });
        for (clause, row) in chunk.iter().zip(rows) {
            row.iter().for_each(|arg| encoder.pattern(arg));
            let line = location(clause.name.span()).1;
            encoder.literals.push(quote!(Row(#line)));
        }
        let Encoder { literals, hints, .. } = encoder;
        quote! {
            #typing
            static __LITERALS: &[__rt::Literal] = &[#(__rt::Literal::#literals),*];
            __loader.load(__LITERALS, &[#(__rt::Hint::#hints),*]);
        }
    });
    quote!({
        #(fn #names<#generics>(__loader: &mut __rt::Loader) { #bodies })*
        __rt::Clauses::new(#width, &[#(#names #erased),*])
    })
}

impl Encoder {
    fn pattern(&mut self, pattern: &Pattern) {
        pattern.children().into_iter().for_each(|child| self.pattern(child));
        let literal = match pattern {
            Pattern::Scalar(Scalar::Key(key)) => self.constructor(key, Vec::new()),
            Pattern::Scalar(Scalar::Integer(value)) => Some(integer(*value)).map(|value| quote!(Integer(#value))),
            Pattern::Scalar(Scalar::Float(value, slot)) => {
                let (value, slot) = (float(*value), names::slot(*slot));
                self.hints.push(quote!(whether(#slot.is_single())));
                Some(quote!(Float(#value)))
            }
            Pattern::Scalar(Scalar::Symbol(name)) => Some(quote!(Symbol(#name))),
            Pattern::Scalar(Scalar::String(text, slot)) => {
                let slot = names::slot(*slot);
                self.hints.push(quote!(whether(#slot.is_chars())));
                Some(quote!(String(#text)))
            }
            Pattern::Scalar(numeric @ Scalar::Numeric(_)) => {
                self.hints.extend(word(self.statics, numeric).map(|word| quote!(key(#word))));
                Some(quote!(Hinted))
            }
            Pattern::Scalar(scalar) => word(self.statics, scalar).map(|word| quote!(Word(#word))),
            Pattern::List(elements, _) => Some(elements.len()).map(|length| quote!(List(#length))),
            Pattern::Structure(key @ (Header::Tuple(_) | Header::Compound(..)), _) => {
                Some(header(self.statics, key)).map(|key| quote!(Structure(#key)))
            }
            Pattern::Structure(key, fields) => {
                self.constructor(key, (0..fields.len()).map(|index| quote!(#index)).collect())
            }
            Pattern::Record { header, fields, .. } => {
                self.constructor(header, fields.iter().map(|(member, _)| position(header, member)).collect())
            }
            Pattern::Var(number) => Some(quote!(Variable(#number))),
            Pattern::Universal => None,
        };
        self.literals.extend(literal);
    }

    fn constructor(&mut self, key: &Header, positions: Vec<TokenStream>) -> Option<TokenStream> {
        let (key, count) = (header(self.statics, key), positions.len());
        self.hints.push(quote!(key(#key)));
        self.hints.extend(positions.iter().map(|position| quote!(position(#position))));
        Some(quote!(Constructor(#count)))
    }
}
