//! The statements for the steps of direct code.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Function, vars};
use crate::emit::names;
use crate::emit::steps::Writer;
use crate::emit::words::{known_header, known_word, position, text};
use crate::plan::pattern::Scalar;
use crate::plan::select::{Offset, Shape};
use crate::plan::version::{Handover, Step};
use crate::syntax::VarId;

/// The statements for when a test fails, and for when it cannot be decided.
#[derive(Clone, Default)]
pub(super) struct Ways {
    pub fail: TokenStream,
    pub give_up: TokenStream,
}

impl Ways {
    /// Requires an `Option<bool>` to be `wanted`.
    fn decide(&self, test: TokenStream, wanted: bool) -> TokenStream {
        let Self { fail, give_up } = self;
        quote!(match #test { __rt::Some(#wanted) => {} __rt::Some(_) => { #fail } __rt::None => { #give_up } })
    }

    fn require(&self, test: TokenStream) -> TokenStream {
        let fail = &self.fail;
        quote!(if !(#test) { #fail })
    }
}

impl Function<'_, '_> {
    pub(super) fn steps<'s>(&self, steps: impl IntoIterator<Item = &'s Step>, ways: &Ways) -> TokenStream {
        let mut writer = Writer::new(self.emitter.statics);
        writer.fail = ways.fail.clone();
        steps.into_iter().for_each(|step| self.step(&mut writer, step, ways));
        writer.out
    }

    /// Makes the words of a hand-over.
    pub(super) fn prepare(&self, handover: &Handover) -> TokenStream {
        self.steps(&handover.writes, &Ways::default())
    }

    fn step(&self, writer: &mut Writer, step: &Step, ways: &Ways) {
        let give_up = &ways.give_up;
        let statements = match *step {
            Step::General(ref step) => return writer.step(step),
            Step::Fresh(id) => {
                let name = names::var(id);
                quote!(let #name = __m.fresh();)
            }
            Step::Follow(id) => {
                let name = names::var(id);
                quote!(let #name = __m.follow(#name);)
            }
            Step::Fill { hole, value } => {
                let words = vars(&[hole, value]);
                quote!(__m.fill(#(#words),*);)
            }
            Step::Unwatched => quote!(if __m.has_watched() { #give_up }),
            Step::Bound(id) => {
                let name = names::var(id);
                quote!(let __rt::Some(#name) = __m.value_of(#name) else { #give_up };)
            }
            Step::Split { term, key, ref shape, ref parts } => self.split(term, key, shape, parts, ways),
            Step::Is(term, ref scalar) => self.is(term, scalar, ways),
            Step::Equal { terms, is_wanted } => {
                let terms = vars(&terms);
                ways.decide(quote!(__m.are_equal(#(#terms),*)), is_wanted)
            }
            Step::Compare(comparison, operands) => {
                let (comparison, operands) = (names::variant(comparison), vars(&operands));
                ways.decide(quote!(__m.holds(__rt::Comparison::#comparison, #(#operands),*)), true)
            }
            Step::Calculate { operator, slot, operands, result } => {
                let (operator, slot, operands, result) =
                    (names::variant(operator), names::slot(slot), vars(&operands), names::var(result));
                let value = quote!(__m.result_of(__rt::Operator::#operator, #slot.numeric(), #(#operands),*));
                quote!(let __rt::Some(#result) = #value else { #give_up };)
            }
        };
        writer.emit(statements);
    }

    fn is(&self, term: VarId, scalar: &Scalar, ways: &Ways) -> TokenStream {
        let (statics, name) = (self.emitter.statics, names::var(term));
        let expected = known_word(statics, scalar);
        let text = text(scalar);
        match expected {
            Some(expected) => ways.require(quote!(#name == #expected)),
            None => ways.decide(quote!(__m.is_text(#name, #text)), true),
        }
    }

    fn split(
        &self,
        term: VarId,
        key: Option<usize>,
        shape: &Shape,
        parts: &[(Offset, VarId)],
        ways: &Ways,
    ) -> TokenStream {
        let (name, names) = (names::var(term), parts.iter().map(|&(_, part)| names::var(part)));
        let Shape::Structure(header) = shape else {
            let test = ways.require(quote!(#name.is_list()));
            return quote!(#test let [#(#names),*] = __m.parts(#name););
        };
        let (found, expected) = (
            key.map_or_else(|| quote!(__m.key(#name)), |at| names::key(at).into_token_stream()),
            known_header(self.emitter.statics, header),
        );
        let test = ways.require(quote!(#found == #expected));
        let field = |(offset, _): &(Offset, VarId)| match offset {
            Offset::Field(header, member) => Some(position(header, member)),
            Offset::Cell(_) => None,
        };
        match parts.iter().map(field).collect::<Option<Vec<_>>>() {
            Some(positions) => quote!(#test #(let #names = __m.field(#name, #positions);)*),
            None => quote!(#test let [_ #(, #names)*] = __m.parts(#name);),
        }
    }
}
