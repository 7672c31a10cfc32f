//! The loop of a lane.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::names;
use super::select::{guard, take_keys};
use super::unit::Emitter;
use super::words::{known_header, word};
use crate::plan::lane::{Binding, Check, Frame, Lane, Step, Turn, Value, Word};
use crate::plan::pattern::ProcId;
use crate::plan::select::Shape;

impl Emitter<'_> {
    /// `followed` are the arguments that the code around it keeps followed.
    pub fn lane(&self, id: ProcId, lane: &Lane, followed: &BTreeSet<usize>) -> TokenStream {
        let returns = lane.after_return.iter().map(|(frame, turn)| {
            let (header, size) = (self.frame_header(id, *frame), frame.live + 2);
            let turn = self.turn(id, turn, quote!(continue '__returns;));
            quote! {
                if let __rt::Some((__frame, __before)) = __m.pop::<#size>(#header) {
                    '__turn: { #turn }
                    __m.unpop(__before);
                    break '__lane true;
                }
            }
        });
        let mut calls: Vec<TokenStream> =
            lane.after_call.iter().map(|(_, turn)| self.turn(id, turn, quote!(break '__return;))).collect();
        let (last, tests) = (calls.pop(), lane.after_call.iter().map(|(tests, _)| guard(self.statics, tests)));
        let keys = take_keys(&lane.keyed);
        let keyed = lane.bound_key.map(names::key).map(|key| quote!(if #key.is_var() { break '__lane false; }));
        let ready: Vec<_> = followed.iter().copied().map(names::arg).collect();
        let others = (0..self.codes[id].arity).filter(|arg| !followed.contains(arg)).map(names::arg);
        let gate = ready.first().map(|arg| quote!(&& !#arg.is_var()));
        quote! {
            if __from == 0 #gate && __m.calm() {
                #(#others = __m.follow(#others);)*
                let mut __lane = __m.lane();
                let __succeeded = '__lane: loop {
                    let __m = &mut __lane;
                    '__return: {
                        #keys #keyed
                        '__turn: { #(if #tests { #calls } else)* { #last } }
                        break '__lane false;
                    }
                    '__returns: loop { #(#returns)* break '__lane true; }
                };
                __lane.leave();
                if __succeeded { break '__go __m.proceed(); }
                #(#ready = __m.follow(#ready);)*
            }
        }
    }

    fn frame_header(&self, id: ProcId, Frame { rule, stretch, .. }: Frame) -> TokenStream {
        let code = &self.frames[&(id, rule, stretch)];
        quote!(#code.known_frame())
    }

    fn turn(&self, id: ProcId, turn: &Turn, succeed: TokenStream) -> TokenStream {
        let require = |condition: TokenStream| quote!(if !(#condition) { break '__turn; });
        let steps = turn.steps.iter().map(|step| match step {
            Step::Let(number, value) => {
                let (name, value) = (names::numbered("x", *number), self.lane_value(id, value));
                quote!(let #name = #value;)
            }
            Step::Require(check) => require(self.lane_check(check)),
        });
        let cells = self.lane_words(&turn.cells);
        let push = (!cells.is_empty()).then(|| require(quote!(__m.push([#(#cells),*]))));
        let bindings = turn.bindings.iter().map(|Binding { target, value, is_atomic }| {
            let [target, value] = [target, value].map(|word| self.lane_word(word));
            let bind = quote!(__m.bind(#target, #value););
            if *is_atomic { quote!(if #target != #value { #bind }) } else { bind }
        });
        let next = turn.call.as_ref().map_or(succeed, |(args, frame)| {
            let (registers, args, frame) =
                ((0..args.len()).map(names::arg), self.lane_words(args), self.lane_words(frame.as_slice()));
            quote!(#(__m.enter(#frame);)* __m.step(); (#(#registers,)*) = (#(#args,)*); continue '__lane;)
        });
        quote!(#(#steps)* #push #(#bindings)* #next)
    }

    fn lane_words(&self, words: &[Word]) -> Vec<TokenStream> {
        words.iter().map(|word| self.lane_word(word)).collect()
    }

    fn lane_word(&self, planned: &Word) -> TokenStream {
        match planned {
            Word::Argument(index) => names::arg(*index).into_token_stream(),
            Word::Local(number) => names::numbered("x", *number).into_token_stream(),
            Word::Part(number, at) => {
                let parts = names::numbered("x", *number);
                quote!(#parts[#at])
            }
            Word::Constant(scalar) => word(self.statics, scalar).into_token_stream(),
        }
    }

    fn lane_value(&self, id: ProcId, value: &Value) -> TokenStream {
        let or_give_up =
            |option: TokenStream| quote!(match #option { __rt::Some(__value) => __value, __rt::None => break '__turn });
        match value {
            Value::Kept(at) => {
                let at = at + 2;
                quote!(__m.follow(__frame[#at]))
            }
            Value::Key(header) => known_header(self.statics, header),
            Value::FrameHeader(frame) => self.frame_header(id, *frame),
            Value::Continuation => quote!(__m.cont()),
            Value::Calculated(operator, slot, operands) => {
                let (operator, slot, operands) =
                    (names::variant(operator), names::slot(*slot), self.lane_words(operands));
                or_give_up(quote!(__rt::Operator::#operator.quick(#slot.numeric(), #(#operands),*)))
            }
            Value::Parts(term, size) => {
                let term = self.lane_word(term);
                or_give_up(quote!(__m.parts::<#size>(#term)))
            }
            Value::Frame { offset } => quote!(__m.frame(#offset)),
            Value::Fresh { offset } => quote!(__m.fresh(#offset)),
            Value::Hole { offset } => quote!(__m.hole(#offset)),
            Value::List { offset, parts } => {
                let parts = self.lane_words(parts);
                quote!(__m.list(#offset, [#(#parts),*]))
            }
            Value::Structure { offset, fields } => {
                let fields = self.lane_words(fields);
                quote!(__m.structure(#offset, [#(#fields),*]))
            }
        }
    }

    fn lane_check(&self, check: &Check) -> TokenStream {
        let pair = |a, b| (self.lane_word(a), self.lane_word(b));
        match check {
            Check::HasFuel => quote!(__m.has_fuel()),
            Check::IsBound(word) => {
                let word = self.lane_word(word);
                quote!(!#word.is_var())
            }
            Check::Has(term, Shape::List) => {
                let term = self.lane_word(term);
                quote!(#term.is_list())
            }
            Check::Has(term, Shape::Structure(header)) => {
                let (term, key) = (self.lane_word(term), known_header(self.statics, header));
                quote!(__m.key(#term) == #key)
            }
            Check::Equal(a, b) => {
                let (a, b) = pair(a, b);
                quote!(#a == #b && !#a.is_var())
            }
            Check::Differ(a, b) => {
                let (a, b) = pair(a, b);
                quote!(!#a.may_equal(#b))
            }
            Check::Holds(comparison, a, b) => {
                let (comparison, (a, b)) = (names::variant(comparison), pair(a, b));
                quote!(__rt::Comparison::#comparison.must_hold(#a, #b))
            }
            Check::Excludes(tests) => {
                let guard = guard(self.statics, tests);
                quote!(!#guard)
            }
            Check::CanBind { binding, others, parts } => {
                let ((target, value), others, parts) =
                    (pair(&binding.target, &binding.value), self.lane_words(others), self.lane_words(parts));
                let claim = quote!(#(#target != #others &&)* __m.claim(#target, [#(#parts),*]));
                if binding.is_atomic { quote!(#target == #value || #claim) } else { claim }
            }
        }
    }
}
