//! The segments of direct code, and the calls that end them.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::steps::Ways;
use super::{Function, Scope, attribute, inlined_name, outcome, positions, rest_name, vars, version_name};
use crate::emit::names;
use crate::emit::words::code;
use crate::plan::pattern::Target;
use crate::plan::version::{Call, Callee, Continuation, End, Expected, Handover, Inlining, Next, Passed, Segment};

impl Function<'_, '_> {
    /// Statements that never fall through. `commit` runs once nothing can hand over.
    pub(super) fn segment(
        &mut self,
        segment: &Segment,
        scope: &Scope,
        give_up: &TokenStream,
        commit: TokenStream,
    ) -> TokenStream {
        let tests = self.steps(&segment.tests, &Ways { fail: self.fail(scope), give_up: give_up.clone() });
        let ending = self.ending(segment, scope, give_up);
        quote!(#tests if __m.is_obstructed() { #give_up } #commit #ending)
    }

    /// A block that is fallen out of only to hand over at the continuation's frame.
    pub(super) fn resume(&mut self, continuation: &Continuation, scope: &Scope, commit: TokenStream) -> TokenStream {
        let label = self.label("back");
        let segment = self.segment(&continuation.segment, scope, &quote!(break #label;), commit);
        quote!(#label: { #segment })
    }

    /// The expression that leaves a continuation's frame.
    pub(super) fn leave_frame(&self, Continuation { stretch, frame, .. }: &Continuation) -> TokenStream {
        let (code, live) = (&self.emitter.frames[stretch], vars(&frame.words));
        quote!(__m.leave_frame(#code, &[#(#live),*]))
    }

    /// A segment without its tests.
    pub(super) fn ending(
        &mut self,
        Segment { writes, end, .. }: &Segment,
        scope: &Scope,
        give_up: &TokenStream,
    ) -> TokenStream {
        let writes = self.steps(writes, &Ways::default());
        let end = match end {
            End::Succeed(handover) => self.finish(scope, quote!(__rt::Signal::Done), handover),
            End::Fail => self.fail(scope),
            End::Commit(live) => {
                let (live, exit) = (vars(live), self.exit(scope, quote!(__rt::Signal::Committed), &[]));
                quote!(__m.pass([#(#live),*]); #exit)
            }
            End::Collect(template) => {
                let (template, fail) = (names::var(*template), self.fail(scope));
                quote!(if !__m.collect_directly(#template) { #give_up } #fail)
            }
            End::Call(call) => self.call(call, scope),
            End::Select(selection) => self.selection(selection, scope, false),
        };
        quote!(#writes #end)
    }

    fn finish(&self, scope: &Scope, signal: TokenStream, handover: &Handover) -> TokenStream {
        let (fresh, exit) = (self.prepare(handover), self.exit(scope, signal, &handover.results));
        quote!(#fresh #exit)
    }

    fn call(&mut self, call: &Call, scope: &Scope) -> TokenStream {
        match &call.next {
            Next::Last(handover) => self.last_call(call, scope, handover),
            Next::Loop(handover) => {
                let parameters = positions(self.version, false).into_iter().map(|at| names::numbered("p", at));
                let (args, alternatives) = (vars(&call.passed.args), &scope.alternatives);
                let again = quote!(#(#parameters = #args;)* continue '__again;);
                let call = alternatives.first().map(|_| self.last_call(call, scope, handover));
                call.map_or(again.clone(), |call| quote!(if #(#alternatives)||* { #call } #again))
            }
            Next::Inline(next) => {
                let (made, fail, frame) = (self.make(call, None), self.fail(scope), self.leave_frame(next));
                let (resumed, unwind) =
                    (self.resume(next, scope, TokenStream::new()), self.finish(scope, frame, &next.frame));
                quote! {
                    #made
                    if __signal == __rt::Signal::Failed { #fail }
                    if __signal == __rt::Signal::Done { #resumed __m.hand_back(); }
                    #unwind
                }
            }
            &Next::Rest(index) => self.search(call, index, scope),
        }
    }

    /// A call of a search, with the rest at `index`.
    fn search(&self, call: &Call, index: usize, scope: &Scope) -> TokenStream {
        let rest = &self.version.rests[index];
        let (name, live) = (rest_name(self.version.id, index), vars(&rest.continuation.frame.distinct()));
        let outer = (!rest.is_in_region).then(|| quote!(, __rest));
        let run = |name: &Ident| quote!(Self::#name(__m #(, #live)* #outer));

        let first = if rest.is_inlined { run(&inlined_name(&name)) } else { run(&name) };
        let answer = if rest.is_in_region { first } else { quote!(#first.then(__m, __rest)) };
        let inline = rest.is_inlined.then(|| attribute(Inlining::Forced));
        let closure = quote!(&mut __rt::as_rest(#inline |__m| { let __signal = #answer; __m.end_rest(__signal) }));

        let (made, last, frame) = (self.make(call, Some(closure)), run(&name), self.leave_frame(&rest.continuation));
        let signal = quote!(match __signal {
            __rt::Signal::Done => #last,
            __rt::Signal::Unwinding => #frame,
            _ => __signal,
        });
        let exit = self.exit(scope, signal, &[]);
        quote!(#made #exit)
    }

    fn last_call(&mut self, call: &Call, scope: &Scope, handover: &Handover) -> TokenStream {
        let made = self.make(call, call.callee.searches().then(|| quote!(__rest)));
        let (fail, finish) = (self.fail(scope), self.finish(scope, quote!(__signal), handover));
        let unless_failed = handover.writes.first().map(|_| quote!(if __signal == __rt::Signal::Failed { #fail }));
        quote!(#made #unless_failed #finish)
    }

    /// Makes a call, and defines `__signal` and its results.
    fn make(&self, Call { callee, passed, .. }: &Call, rest: Option<TokenStream>) -> TokenStream {
        let Passed { args, results, deliveries } = passed;
        let (args, statics) = (vars(args), self.emitter.statics);
        let optional = rest.as_ref().map_or_else(|| quote!(__rt::None), |rest| quote!(__rt::Some(#rest)));
        let called = match *callee {
            Callee::Direct { address, version, .. } => {
                let tries_base_case = version == self.version.id && self.version.has_base_case;
                let name = if tries_base_case { inlined_name(&version_name(version)) } else { version_name(version) };
                let (function, rest) = (self.emitter.path_of(address, name), rest.into_iter());
                quote!(#function(__m #(, #args)* #(, #rest)*))
            }
            Callee::General(Target::Value { site, .. }, _) => {
                let (callee, args, site) = (&args[0], &args[1..], statics.site(site));
                quote!(__m.apply_directly(#callee, &[#(#args),*], #site, #optional))
            }
            Callee::General(target @ Target::Item(slot), _) => {
                let (item, caller) = (names::slot(slot), self.emitter.note_library_call(target));
                quote!({ #caller #item.call(__m, &[#(#args),*], #optional) })
            }
            Callee::General(Target::Builtin("RANGE"), _) => quote!(__m.each_in_range(&[#(#args),*], #optional)),
            Callee::General(Target::Builtin("ELEMENTS"), _) => quote!(__m.each_element(&[#(#args),*], #optional)),
            Callee::General(target, expected) => {
                let code = code(statics, target);
                if expected == Expected::Plain {
                    quote!(__m.call_out_plainly(#code, [#(#args),*]))
                } else {
                    quote!(__m.call_out(#code, &[#(#args),*], #optional))
                }
            }
        };
        let outcome = outcome(quote!(__signal), &vars(results));
        let deliveries = deliveries.iter().map(|&(hole, result)| vars(&[hole, result]));
        let deliveries = deliveries.map(|words| quote!(__m.deliver(__signal, #(#words),*);));
        quote!(let #outcome = #called; #(#deliveries)*)
    }
}
