//! Choosing a rule in direct code, and what each kind of rule leaves when it unwinds.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::steps::Ways;
use super::{Function, Scope, vars};
use crate::emit::choice::{Choice, Guards, RuleGuard};
use crate::emit::names;
use crate::emit::select::take_keys;
use crate::plan::entry::Role;
use crate::plan::version::{Answer, Continuation, Opening, Rule, Selection};

/// A rule in its place.
#[derive(Clone, Copy)]
struct Placed<'p> {
    selection: &'p Selection,
    index: usize,
    rule: &'p Rule,
    scope: &'p Scope,
    /// The block that is left with the code to hand over to.
    hand_over: &'p Lifetime,
    choice: &'p Choice,
    /// The block that is left for the next rule.
    next: &'p Lifetime,
    /// The state from which the next rule starts.
    mark: &'p Ident,
}

/// The body of a rule that may have an alternative, which defines `__signal`, and what each outcome needs.
#[derive(Default)]
struct Attempt {
    run: TokenStream,
    if_last: TokenStream,
    if_kept: TokenStream,
    if_failed: TokenStream,
}

/// Defines the arguments and the keys that guards look at.
fn name_arguments(Selection { tested, keyed, handover, .. }: &Selection) -> TokenStream {
    let (args, values) =
        (tested.iter().copied().map(names::arg), tested.iter().map(|&at| names::var(handover.words[at])));
    let keys = take_keys(keyed);
    quote!(#(let #args = #values;)* #keys)
}

/// Defines `__last`: if an argument that tells rules apart is a variable, the last rule that may apply.
fn last_to_apply(selection: &Selection, choice: &Choice) -> Option<TokenStream> {
    let args: BTreeSet<usize> = selection.rules.iter().flat_map(|rule| &rule.if_unbound).copied().collect();
    args.first().filter(|_| !choice.is_indexed)?;
    let (args, later) = (args.into_iter().map(names::arg), (1..selection.rules.len()).rev());
    let guards = later.clone().map(|rule| choice.applies(rule));
    Some(quote!(let __last = if #(!#args.is_var())&&* { 0 } #(else if #guards { #later })* else { 0 };))
}

impl Function<'_, '_> {
    /// Statements that never fall through. `is_first` says that they begin the function.
    pub(super) fn selection(&mut self, selection: &Selection, scope: &Scope, is_first: bool) -> TokenStream {
        let hand_over = self.label("hand_over");
        let (admission, choice) = (self.admission(selection, &hand_over, is_first), self.choice(selection));
        let mut tries = Vec::new();
        for (index, rule) in selection.rules.iter().enumerate() {
            let (next, mark) = (&self.label("rule"), &names::numbered("mark", self.labels));
            let tried =
                self.rule(Placed { selection, index, rule, scope, hand_over: &hand_over, choice: &choice, next, mark });
            let has_key = choice.has_key(index).into_iter();
            tries.push(quote!(#next: { #(if !#has_key { break #next; })* #tried }));
        }
        let (prelude, last, rules) = (&choice.prelude, last_to_apply(selection, &choice), choice.in_turn(0, &tries));
        let (fail, fresh, args) =
            (self.fail(scope), self.prepare(&selection.handover), vars(&selection.handover.words));
        let exit = self.exit(scope, quote!(__m.hand_over(__code, &[#(#args),*])), &selection.handover.results);
        quote!(let __code: __rt::Next = #hand_over: { #admission #prelude #last #rules #fail }; #fresh #exit)
    }

    /// A block that returns if the first rule, which is a base case, is seen to apply. Otherwise it changes nothing.
    pub(super) fn first_rule(&mut self, selection: &Selection) -> TokenStream {
        let (rule, label) = (&selection.rules[0], self.label("other"));
        let (leave, words) = (quote!(break #label;), &selection.handover.words);
        let (bound, named) = (selection.bound.iter().map(|&at| names::var(words[at])), name_arguments(selection));
        let head = self.steps(&rule.head, &Ways { fail: leave.clone(), give_up: leave.clone() });
        let choice = self.choice(selection);
        let (prelude, has_rival) = (&choice.prelude, choice.any_applies(rule.rivals.iter().copied()));
        let (refusal, body) =
            (self.refusal(selection), self.ending(&rule.body, &Scope::default(), &TokenStream::new()));
        quote!(#label: {
            #(if #bound.is_var() { #leave })*
            #named #prelude #head
            if #has_rival || #refusal { #leave }
            #body
        })
    }

    /// The test that only the machine can make the call. If it is false, the call has been paid for.
    fn refusal(&self, selection: &Selection) -> TokenStream {
        let (entry, words) = (self.emitter.unit.procs[selection.proc].0, &selection.handover.words);
        let mut refusals = vec![quote!(__m.is_obstructed())];
        refusals.extend(selection.is_open.then(|| quote!(__m.has_watched())));
        refusals.extend(entry.wait.map(|(need, count)| {
            let (need, inputs) = (names::variant(need), vars(&words[..count]));
            quote!(!__m.ready(__rt::Need::#need, &[#(#inputs),*]))
        }));
        refusals.push(if entry.role == Role::Jump { quote!(!__m.calm()) } else { quote!(!__m.step_directly()) });
        quote!(#(#refusals)||*)
    }

    /// Pays for the call, names the arguments, and hands over unless they are as expected.
    fn admission(&self, selection: &Selection, hand_over: &Lifetime, is_first: bool) -> TokenStream {
        let arg = |&at: &usize| names::var(selection.handover.words[at]);
        let (lacks_stack, refusal) = (is_first.then(|| quote!(!__has_stack ||)), self.refusal(selection));
        let followed: Vec<Ident> = selection.followed.difference(&selection.bound).map(arg).collect();
        let bound: Vec<Ident> = selection.bound.iter().map(arg).collect();
        let (code, named) = (self.emitter.statics.code(selection.proc), name_arguments(selection));
        quote! {
            #(let #followed = __m.follow(#followed);)*
            #(let __rt::Some(#bound) = __m.value_of(#bound) else { break #hand_over #code; };)*
            if #lacks_stack #refusal { break #hand_over #code; }
            #named
        }
    }

    fn choice(&self, selection: &Selection) -> Choice {
        let (fresh, args) = (self.prepare(&selection.handover), vars(&selection.handover.words));
        let rules = selection
            .rules
            .iter()
            .map(|rule| RuleGuard { tests: &rule.guard, head_tests: rule.guard.len(), is_shared: rule.is_guard_shared })
            .collect();
        let store = quote!(#fresh __m.pass([#(#args),*]););
        Choice::new(self.emitter.statics, Guards { rules, lookups: &selection.lookups, untried: quote!(!0), store })
    }

    fn rule(&mut self, placed: Placed<'_>) -> TokenStream {
        match &placed.rule.opening {
            Opening::Plain if self.version.searches && placed.rule.has_rivals() => self.alternative(placed),
            Opening::Plain => self.only_rule(placed),
            Opening::Cut => self.cut(placed),
            Opening::Commit(after) => self.region(placed, after.as_deref()),
            Opening::Gather => self.region(placed, None),
        }
    }

    /// The statement that has the general code try this rule, and those after it.
    fn give_up(&mut self, Placed { selection, index, hand_over, .. }: Placed<'_>) -> TokenStream {
        let retry = self.emitter.retry(selection.proc, index);
        quote!(break #hand_over #retry;)
    }

    /// The test that a later rule may apply as well.
    fn rivalry(&self, Placed { selection, rule, index, choice, .. }: Placed<'_>) -> TokenStream {
        let rivals = choice.any_applies(rule.rivals.iter().copied());
        if rule.if_unbound.is_empty() {
            return rivals;
        }
        if !choice.is_indexed {
            return quote!(__last > #index || #rivals);
        }
        let (args, later) =
            (rule.if_unbound.iter().copied().map(names::arg), choice.any_applies(index + 1..selection.rules.len()));
        quote!(if #(#args.is_var())||* { #later } else { #rivals })
    }

    /// The head of a rule, and then the `rest`. If a later rule may apply, it sets `more` and marks the state.
    /// A head that binds does that first, and any other only once it has passed.
    fn head(&mut self, placed: Placed<'_>, more: &Ident, on_failure: &TokenStream, rest: TokenStream) -> TokenStream {
        let Placed { rule, index, choice, next, mark, scope, .. } = placed;
        let (give_up, enums) = (self.give_up(placed), rule.enums.iter().copied().map(names::slot));
        let has_more = rule.opening.is_region() || rule.has_rivals();
        let rivalry = if rule.opening.is_region() { quote!(true) } else { self.rivalry(placed) };
        let by_name = rule.enums.first().map(|_| quote!(if #(#enums.is_struct())||* { #give_up }));
        let marking = has_more.then(|| quote!(let #more = #rivalry; let #mark = __m.mark(#more);));
        let opening = quote!(#by_name #marking);
        // Where the general code would have forked, the next rule starts a round later.
        let guard = choice.applies(index);
        let delay = rule.may_fork_in_vain.then(|| quote!(if #guard && __m.is_forking() { #give_up }));
        let failed = self.label("failed");
        let (undo, retreat) = match (rule.binds, has_more) {
            (false, _) => (None, quote!(#delay #on_failure)),
            (true, false) => (None, self.fail(scope)),
            (true, true) => {
                let fail = self.fail(scope);
                (
                    Some(quote!(if #more { __m.go_back(#mark); })),
                    quote!(if !#more { #fail } __m.go_back(#mark); #delay #on_failure),
                )
            }
        };
        let give_up = quote!(#undo #give_up);
        let steps = self.steps(&rule.head, &Ways { fail: quote!(break #failed;), give_up: give_up.clone() });
        let head = quote!(#steps if __m.is_obstructed() { #give_up });
        if rule.binds {
            quote!(if !#guard { #on_failure break #next; } #opening #failed: { #head #rest break #next; } #retreat)
        } else {
            quote!(#failed: { #head #opening #rest break #next; } #retreat)
        }
    }

    /// A rule that is expected to exclude those after it.
    fn only_rule(&mut self, placed: Placed<'_>) -> TokenStream {
        let (Placed { rule, scope, mark, .. }, more) = (placed, names::numbered("more", self.labels));
        let give_up = self.give_up(placed);
        let exclusion = rule.has_rivals().then(|| quote!(if #more { __m.go_back(#mark); #give_up }));
        let body = self.ending(&rule.body, scope, &TokenStream::new());
        self.head(placed, &more, &TokenStream::new(), quote!(#exclusion #body))
    }

    /// A rule of a search, after which others may be tried.
    fn alternative(&mut self, placed: Placed<'_>) -> TokenStream {
        let Placed { selection, index, rule, scope, mark, .. } = placed;
        let more = names::numbered("more", self.labels + 1);
        let Attempt { run, if_last, if_kept, if_failed } = match rule.answer() {
            Some(answer) => self.offer(&answer, mark),
            None => self.attempt(rule, scope, &more),
        };
        let exit = self.exit(scope, quote!(__signal), &[]);
        let (retry, args) = (self.emitter.retry(selection.proc, index + 1), vars(&selection.handover.words));
        let count = (selection.proc != 0).then(|| quote!(__m.count_alternative();));
        let rest = quote! {
            #run
            if !#more { #if_last #exit }
            let __signal = __signal.then(__m, __rest);
            if __signal != __rt::Signal::Failed {
                #if_kept
                if __signal == __rt::Signal::Unwinding { __m.leave_alternative(#mark, #retry, &[#(#args),*]); }
                #exit
            }
            __m.go_back(#mark);
            #if_failed
            #count
        };
        self.head(placed, &more, &TokenStream::new(), rest)
    }

    fn attempt(&mut self, rule: &Rule, scope: &Scope, more: &Ident) -> Attempt {
        let label = self.label("body");
        let alternatives = [&scope.alternatives[..], std::slice::from_ref(more)].concat();
        let body = self.ending(&rule.body, &Scope { exit: Some(label.clone()), alternatives }, &TokenStream::new());
        Attempt { run: quote!(let __signal = #label: { #body };), ..Attempt::default() }
    }

    fn offer(&self, Answer { builds, fills }: &Answer<'_>, mark: &Ident) -> Attempt {
        let (builds, fills) = (self.steps(builds.iter().copied(), &Ways::default()), fills.iter().map(|it| vars(it)));
        Attempt {
            run: quote!(#builds let (__offer, __signal) = (__m.offer([#([#(#fills),*]),*]), __rt::Signal::Done);),
            if_last: quote!(__m.confirm(__offer);),
            if_kept: quote!(__m.confirm_late(__offer, #mark);),
            if_failed: quote!(__m.withdraw(__offer);),
        }
    }

    fn cut(&mut self, placed: Placed<'_>) -> TokenStream {
        let (Placed { rule, scope, mark, .. }, more) = (placed, names::numbered("more", self.labels));
        let give_up = self.give_up(placed);
        let release = rule.has_rivals().then(|| quote!(if #more { __m.release(#mark); }));
        // What the head has bound, the general code finds equal.
        let body = self.segment(&rule.body, scope, &give_up, TokenStream::new());
        self.head(placed, &more, &TokenStream::new(), quote!(#release #body))
    }

    fn region(&mut self, placed: Placed<'_>, after: Option<&Continuation>) -> TokenStream {
        let Placed { selection, index, rule, scope, mark, .. } = placed;
        let gathers = matches!(rule.opening, Opening::Gather);
        let (label, open) =
            (self.label("region"), if gathers { quote!(__m.open_native_bag();) } else { TokenStream::new() });
        let more = names::numbered("more", self.labels);
        let condition =
            self.ending(&rule.body, &Scope { exit: Some(label.clone()), ..Scope::default() }, &TokenStream::new());
        let committed = after.map(|after| {
            let (live, frame) = (vars(&after.frame.distinct()), self.leave_frame(after));
            let resumed = self.resume(after, scope, quote!(__m.release(#mark);));
            quote! {
                if __signal == __rt::Signal::Committed {
                    let [#(#live),*] = __m.registers();
                    #resumed
                    __m.hand_back();
                    #frame;
                }
            }
        });
        let (retry, args) = (self.emitter.retry(selection.proc, index), vars(&selection.handover.words));
        let exit = self.exit(scope, quote!(__rt::Signal::Unwinding), &[]);
        let rest = quote! {
            #open
            let __signal = #label: { #condition };
            #committed
            if __signal != __rt::Signal::Failed { __m.leave_region(#mark, #gathers, #retry, &[#(#args),*]); #exit }
            __m.go_back(#mark);
        };
        self.head(placed, &more, &open, rest)
    }
}
