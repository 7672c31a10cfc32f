//! Choosing a rule in direct code, and what each kind of rule leaves when it unwinds.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::steps::Ways;
use super::{Function, Scope, make_fresh, vars};
use crate::emit::names;
use crate::emit::select::{guard, take_keys};
use crate::plan::direct::{Continuation, Opening, Rule, Selection};
use crate::plan::entry::Role;
use crate::plan::select::Test;

/// A rule in its place.
#[derive(Clone, Copy)]
struct Placed<'p> {
    selection: &'p Selection,
    index: usize,
    rule: &'p Rule,
    scope: &'p Scope,
    /// The block that is left with the code to hand over to.
    hand_over: &'p Lifetime,
    /// The test of each rule.
    guards: &'p [TokenStream],
    /// The block that is left for the next rule.
    next: &'p Lifetime,
    /// The state from which the next rule starts.
    mark: &'p Ident,
}

impl Function<'_, '_> {
    /// Statements that never fall through. `is_first` says that they begin the function.
    pub(super) fn selection(&mut self, selection: &Selection, scope: &Scope, is_first: bool) -> TokenStream {
        let hand_over = self.label("hand_over");
        let (admission, mut guards, mut rules) =
            (self.admission(selection, &hand_over, is_first), Vec::new(), TokenStream::new());
        for (index, rule) in selection.rules.iter().enumerate() {
            let (test, name) = (self.guard(selection, rule), names::numbered("may", index));
            rules.extend(rule.is_guard_shared.then(|| quote!(let #name = #test;)));
            guards.push(if rule.is_guard_shared { quote!(#name) } else { test });
        }
        for (index, rule) in selection.rules.iter().enumerate() {
            let (next, mark) = (&self.label("rule"), &names::numbered("mark", self.labels));
            let tried =
                self.rule(Placed { selection, index, rule, scope, hand_over: &hand_over, guards: &guards, next, mark });
            rules.extend(quote!(#next: { #tried }));
        }
        let (fail, fresh, args) = (self.fail(scope), make_fresh(&selection.handover), vars(&selection.handover.words));
        let exit = self.exit(scope, quote!(__m.hand_over(__code, &[#(#args),*])), &selection.handover.results);
        quote!(let __code: __rt::Next = #hand_over: { #admission #rules #fail }; #fresh #exit)
    }

    /// Pays for the call, names the arguments, and hands over unless they are as expected.
    fn admission(&self, selection: &Selection, hand_over: &Lifetime, is_first: bool) -> TokenStream {
        let (entry, words) = (self.emitter.unit.procs[selection.proc].0, &selection.handover.words);
        let arg = |&at: &usize| names::var(words[at]);
        let mut refusals = vec![quote!(__m.is_obstructed())];
        refusals.extend(is_first.then(|| quote!(!__has_stack)));
        refusals.extend(selection.is_open.then(|| quote!(__m.has_watched())));
        refusals.extend(selection.bound.iter().map(arg).map(|arg| quote!(#arg.is_var())));
        refusals.extend(entry.wait.map(|(need, count)| {
            let (need, inputs) = (names::variant(need), vars(&words[..count]));
            quote!(!__m.ready(__rt::Need::#need, &[#(#inputs),*]))
        }));
        refusals.push(if entry.role == Role::Jump { quote!(!__m.calm()) } else { quote!(!__m.step_directly()) });

        let followed: Vec<Ident> = selection.followed.iter().map(arg).collect();
        let named = (0..words.len()).filter(|&at| !selection.handover.fresh.contains(&words[at]));
        let (names, values): (Vec<Ident>, Vec<Ident>) = named.map(|at| (names::arg(at), arg(&at))).unzip();
        let (code, keys) = (self.emitter.statics.code(selection.proc), take_keys(&selection.keyed));
        quote! {
            #(let #followed = __m.follow(#followed);)*
            if #(#refusals)||* { break #hand_over #code; }
            #(let #names = #values;)*
            #keys
        }
    }

    fn guard(&self, selection: &Selection, rule: &Rule) -> TokenStream {
        let test = guard(self.emitter.statics, &rule.guard);
        if rule.guard != [Test::NextPartMayMatch] {
            return test;
        }
        let (fresh, args) = (make_fresh(&selection.handover), vars(&selection.handover.words));
        quote!({ #fresh __m.pass([#(#args),*]); #test })
    }

    fn rule(&mut self, placed: Placed<'_>) -> TokenStream {
        match &placed.rule.opening {
            Opening::Plain if self.version.searches && !placed.rule.rivals.is_empty() => self.alternative(placed),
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

    /// The head of a rule, with its last chance to hand over.
    fn head(&self, rule: &Rule, ways: &Ways) -> TokenStream {
        let (steps, give_up, enums) =
            (self.steps(&rule.head, ways), &ways.give_up, rule.enums.iter().copied().map(names::slot));
        quote!(#steps if __m.is_obstructed() #(|| #enums.is_struct())* { #give_up })
    }

    /// A head that may bind, with the means to take that back. Leaves `mark` set.
    fn marked_head(
        &mut self,
        placed: Placed<'_>,
        has_alternative: TokenStream,
        on_failure: TokenStream,
    ) -> TokenStream {
        let Placed { rule, index, guards, next, mark, .. } = placed;
        let (give_up, set_mark) = (self.give_up(placed), quote!(let #mark = __m.mark(true);));
        if !rule.binds {
            let head = self.head(rule, &Ways { fail: quote!(#on_failure break #next;), give_up });
            return quote!(#head #has_alternative #set_mark);
        }
        let ways = Ways {
            fail: quote!(__m.go_back(#mark); #on_failure break #next;),
            give_up: quote!(__m.go_back(#mark); #give_up),
        };
        let (guard, head) = (&guards[index], self.head(rule, &ways));
        quote!(if !#guard { #on_failure break #next; } #has_alternative #set_mark #head)
    }

    /// A rule that is expected to exclude those after it.
    fn only_rule(&mut self, placed: Placed<'_>) -> TokenStream {
        let Placed { rule, index, guards, next, scope, selection, .. } = placed;
        let (give_up, rivals) = (self.give_up(placed), rule.rivals.iter().map(|&rival| &guards[rival]));
        let exclusion = rule.rivals.first().map(|_| quote!(if #(#rivals)||* { #give_up }));
        let is_last = index + 1 == selection.rules.len();
        let head = if !rule.binds || is_last {
            let head = self.head(rule, &Ways { fail: quote!(break #next;), give_up });
            quote!(#head #exclusion)
        } else {
            // Only what it has read excludes the others, and it may have bound variables before that.
            let (mark, head) =
                (placed.mark, self.marked_head(placed, exclusion.unwrap_or_default(), TokenStream::new()));
            quote!(#head __m.release(#mark);)
        };
        let body = self.ending(&rule.body, scope, &TokenStream::new());
        quote!(#head #body)
    }

    /// A rule of a search, after which others may be tried.
    fn alternative(&mut self, placed: Placed<'_>) -> TokenStream {
        let Placed { selection, index, rule, scope, guards, mark, .. } = placed;
        let (label, more) = (self.label("body"), names::numbered("more", self.labels));
        let rivals = rule.rivals.iter().map(|&rival| &guards[rival]);
        let head = self.marked_head(placed, quote!(let #more = #(#rivals)||*;), TokenStream::new());
        let inner = Scope {
            exit: Some(label.clone()),
            alternatives: [&scope.alternatives[..], std::slice::from_ref(&more)].concat(),
        };
        let (body, exit) =
            (self.ending(&rule.body, &inner, &TokenStream::new()), self.exit(scope, quote!(__signal), &[]));
        let (retry, args) = (self.emitter.retry(selection.proc, index + 1), vars(&selection.handover.words));
        let count = (selection.proc != 0).then(|| quote!(__m.count_alternative();));
        quote! {
            #head
            if !#more { __m.release(#mark); }
            let __signal = #label: { #body };
            if !#more || __signal != __rt::Signal::Failed {
                if #more && __signal == __rt::Signal::Unwinding { __m.leave_alternative(#mark, #retry, &[#(#args),*]); }
                #exit
            }
            __m.go_back(#mark);
            #count
        }
    }

    fn cut(&mut self, placed: Placed<'_>) -> TokenStream {
        let Placed { rule, next, scope, mark, .. } = placed;
        let give_up = self.give_up(placed);
        let head = if rule.binds {
            let head = self.marked_head(placed, TokenStream::new(), TokenStream::new());
            quote!(#head __m.release(#mark);)
        } else {
            self.head(rule, &Ways { fail: quote!(break #next;), give_up: give_up.clone() })
        };
        // What the head has bound, the general code finds equal.
        let body = self.segment(&rule.body, scope, &give_up, TokenStream::new());
        quote!(#head #body)
    }

    fn region(&mut self, placed: Placed<'_>, after: Option<&Continuation>) -> TokenStream {
        let Placed { selection, index, rule, scope, mark, .. } = placed;
        let gathers = matches!(rule.opening, Opening::Gather);
        let (label, open) =
            (self.label("region"), if gathers { quote!(__m.open_native_bag();) } else { TokenStream::new() });
        let head = self.marked_head(placed, TokenStream::new(), open.clone());
        let condition =
            self.ending(&rule.body, &Scope { exit: Some(label.clone()), ..Scope::default() }, &TokenStream::new());
        let committed = after.map(|after| {
            let (live, frame) = (vars(&after.frame.distinct()), self.leave_frame(after));
            let resumed = self.resume(after, scope, quote!(__m.release(#mark);));
            quote!(if __signal == __rt::Signal::Done { let [#(#live),*] = __m.registers(); #resumed __m.hand_back(); #frame; })
        });
        let (retry, args) = (self.emitter.retry(selection.proc, index), vars(&selection.handover.words));
        let exit = self.exit(scope, quote!(__rt::Signal::Unwinding), &[]);
        quote! {
            #head
            #open
            let __signal = #label: { #condition };
            #committed
            if __signal != __rt::Signal::Failed { __m.leave_region(#mark, #gathers, #retry, &[#(#args),*]); #exit }
            __m.go_back(#mark);
        }
    }
}
