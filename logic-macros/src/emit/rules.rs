//! The code for the rules of a procedure: choosing one, and its jumps.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::choice::{Choice, Guards, RuleGuard, goes_to_next_part};
use super::select::take_keys;
use super::steps::Writer;
use super::unit::{Code, Emitter};
use super::words::code;
use super::{index, names};
use crate::plan::entry::Role;
use crate::plan::matching::Step;
use crate::plan::pattern::{ProcId, Target};
use crate::plan::rules::{Opening, Rule, Rules};
use crate::plan::stretch::Call;

/// Sets the registers.
fn store<T: ToTokens>(values: impl IntoIterator<Item = T>) -> TokenStream {
    let assignment = |(index, value)| {
        let index = names::number(index);
        quote!(__m.args[#index] = #value;)
    };
    values.into_iter().enumerate().map(assignment).collect()
}

/// A rule in its place.
#[derive(Clone, Copy)]
struct Placed<'r> {
    id: ProcId,
    index: usize,
    rule: &'r Rule,
    args: &'r [Ident],
    /// How many rules its procedure has.
    count: usize,
    choice: &'r Choice,
}

impl Emitter<'_> {
    pub fn rules(&mut self, id: ProcId, planned: &Rules) {
        let (rules, Code { label, arity, .. }) = (&planned.rules, self.codes[id]);
        let args: Vec<Ident> = (0..arity).map(names::arg).collect();
        let (registers, followed) = ((0..arity).map(names::number), planned.followed.iter().copied().map(names::arg));
        let load = quote!(#(let mut #args = __m.args[#registers];)*);
        let (follow, keys) = (quote!(#(#followed = __m.follow(#followed);)*), take_keys(&planned.keyed));
        self.answer_other_parts(planned, &quote!(#load #follow #keys));

        let guards = rules.iter().map(|rule| RuleGuard::of(rule, rule.is_guard_shared)).collect();
        let guards = Guards {
            rules: guards,
            lookups: &planned.lookups,
            untried: quote!((!0 << (__from / 2))),
            store: store(&args),
        };
        let (choice, wait) = (Choice::new(self.statics, guards), self.wait(id, &args));
        let (prelude, mut tries, mut start) = (&choice.prelude, TokenStream::new(), 0);
        let placed =
            |index: usize| Placed { id, index, rule: &rules[index], args: &args, count: rules.len(), choice: &choice };
        for run in rules.chunk_by(|_, next| next.forced.is_empty()) {
            tries.extend(self.force(placed(start)));
            let each: Vec<TokenStream> = (start..start + run.len()).map(|index| self.try_rule(placed(index))).collect();
            tries.extend(choice.in_turn(start, &each));
            start += run.len();
        }
        let direct = self.enter_version(id, &args);
        let (first, last) = (names::number(label), names::number(label + 2 * rules.len().max(1) - 1));
        self.arms.extend(quote! {
            #first..=#last => {
                let mut __from = __label - #first;
                #load
                '__select: loop { #wait #direct #follow #keys #prelude #tries break '__fail; }
            }
        });
    }

    /// The arms with which a part of a large relation states its keys, and says whether a rule could apply.
    fn answer_other_parts(&mut self, planned: &Rules, load: &TokenStream) {
        let (next, own): (Vec<&Rule>, Vec<&Rule>) = planned.rules.iter().partition(|it| goes_to_next_part(&it.guard));
        for lookup in &planned.lookups {
            self.arms.extend(index::keys(self.statics, lookup, !next.is_empty()));
        }
        if !planned.answers_probes {
            return;
        }
        let rules = own.iter().map(|rule| RuleGuard::of(rule, false)).collect();
        let guards = Guards { rules, lookups: &planned.lookups, untried: quote!(!0), store: TokenStream::new() };
        let choice = Choice::new(self.statics, guards);
        let (prelude, applies) = (&choice.prelude, choice.any_applies(0..own.len()));
        let otherwise = if next.is_empty() { &quote!(&__rt::FAIL) } else { &choice.next_part };
        self.arms.extend(
            quote!(__rt::PROBE => { #load #prelude return if #applies { &__rt::MATCHED } else { #otherwise }; }),
        );
    }

    fn wait(&self, id: ProcId, args: &[Ident]) -> Option<TokenStream> {
        let (need, count) = self.unit.procs[id].0.wait?;
        let (need, inputs, code, site) =
            (names::variant(need), &args[..count], self.statics.code(id), self.statics.site(self.codes[id].site));
        Some(quote! {
            if __from == 0 && !__m.ready(__rt::Need::#need, &[#(#inputs),*]) {
                return __m.suspend(__rt::Need::#need, &[#(#inputs),*], #code, #site);
            }
        })
    }

    fn force(&mut self, Placed { id, index, rule, args, count, choice }: Placed<'_>) -> Option<TokenStream> {
        rule.forced.first()?;
        let needed: Vec<Ident> = rule.forced.iter().copied().map(names::arg).collect();
        let (from, store, retry) = (names::number(2 * index), store(args), self.retry(id, index));
        let applies = choice.any_applies(index..count);
        Some(quote! {
            if #(#needed.is_lazy())||* {
                __rt::rarely();
                if __from <= #from && #applies {
                    #store
                    return __m.force_first(&[#(#needed),*], #retry);
                }
            }
        })
    }

    /// Leaves a rule that cannot apply, and names its parameters.
    fn start(&self, Placed { index, rule, args, count, choice, .. }: Placed<'_>) -> TokenStream {
        let test = match rule.skipped_test.filter(|_| !choice.is_indexed) {
            Some(skipped) => RuleGuard::of(rule, false).test(self.statics, Some(skipped)),
            None => choice.applies(index),
        };
        let (from, parameters) = (names::number(2 * index), rule.parameters.iter().copied().map(names::var));
        let is_untried = (!choice.is_indexed).then(|| quote!(__from <= #from &&));
        // The last rule has nothing to fall through to, and finds out by running.
        let check = (index + 1 < count).then(|| quote!(if !(#is_untried #test) { break '__rule; }));
        quote!(#check #(let #parameters = #args;)*)
    }

    fn try_rule(&mut self, placed: Placed<'_>) -> TokenStream {
        let Placed { id, index, rule, args, choice, .. } = placed;
        if let Some(has_later) = choice.has_key(index).filter(|_| goes_to_next_part(&rule.guard)) {
            let (store, next) = (store(args), &choice.next_part);
            return quote!(if #has_later { #store return #next; });
        }
        let is_branch = self.codes[id].role == Role::Goal && self.codes[id].site == 0;
        let branch =
            is_branch.then(|| names::number(index)).map(|index| quote!(__m.line = __rt::FIRST_BRANCH + #index;));
        let (start, line) = (self.start(placed), rule.line.map(|line| quote!(__m.line = #line;)).or(branch));
        let (later, count) =
            (choice.any_applies(index + 1..placed.count), (id != 0).then(|| quote!(__m.count_alternative();)));
        let opening = match &rule.opening {
            Opening::ShallowCut(steps) => return self.shallow_cut(placed, steps, quote!(#start #line)),
            Opening::Last => TokenStream::new(),
            Opening::Barrier => {
                let retry = self.retry(id, index);
                quote!(__m.push_barrier(#retry, [#(#args),*]);)
            }
            Opening::Choice => {
                let next = self.retry(id, index + 1);
                quote!(if #later { __m.push_choice(#next, [#(#args),*]); #count })
            }
            Opening::Attempt(steps) => {
                let has_goals = steps.iter().any(|step| matches!(step, Step::Unify { blame: Some(_), .. }));
                let retreat = quote!(if !__more { break '__fail; } __m.abandon(__attempt); break '__rule;);
                let (next, steps) = (self.retry(id, index + 1), self.attempt(steps, retreat));
                let early_line = line.as_ref().filter(|_| has_goals);
                quote! {
                    #early_line
                    let __more = #later;
                    let __attempt = __m.attempt(__more);
                    #steps
                    if __more { __m.push_attempt(__attempt, #next, [#(#args),*]); #count }
                }
            }
        };
        let body = self.stretches(placed);
        quote!('__rule: { #start #opening #line #body })
    }

    /// Steps that run `retreat` if they fail.
    fn attempt(&self, steps: &[Step], retreat: TokenStream) -> TokenStream {
        let mut writer = Writer::for_general_code(self.statics);
        writer.fail = retreat;
        writer.steps(steps);
        writer.out
    }

    fn shallow_cut(&mut self, placed: Placed<'_>, steps: &[Step], start: TokenStream) -> TokenStream {
        let Placed { id, index, rule, args, .. } = placed;
        let (before, after) =
            (self.attempt(steps, quote!(__m.abandon(__attempt); break '__rule;)), self.stretches(placed));
        let live: Vec<Ident> = rule.stretches[0].live.iter().copied().map(names::var).collect();
        let (retry, Code { label, site, .. }, arity) = (self.retry(id, index), self.codes[id], args.len() + live.len());
        let commit =
            self.add_code(Code { label: label + 2 * index + 1, arity, role: Role::Jump, otherwise: None, site });
        let (from, registers, store) =
            (names::number(2 * index + 1), (args.len()..arity).map(names::number), store(args.iter().chain(&live)));
        quote!('__rule: {
            let (#(#live,)*) = if __from == #from {
                // No table's consumer can be inside: only woken goals have run.
                __m.commit([]);
                (#(__m.args[#registers],)*)
            } else {
                #start
                let __attempt = __m.attempt(true);
                #before
                if !__m.calm() {
                    #store
                    __m.reify(__attempt, #retry);
                    return #commit;
                }
                __m.keep(__attempt);
                (#(#live,)*)
            };
            #after
        })
    }

    /// The first stretch of a rule. Each later one gets a label of its own.
    fn stretches(&mut self, Placed { id, index, rule, .. }: Placed<'_>) -> TokenStream {
        // They are written last to first, since each pushes the frame of the next.
        let mut next = None;
        for (at, stretch) in rule.stretches.iter().enumerate().rev() {
            let mut writer = Writer::for_general_code(self.statics);
            writer.steps(&stretch.steps);
            let jump = match &stretch.call {
                Some(call) => self.jump(call, &writer.values(&call.args)),
                None => quote!(break '__go __m.proceed();),
            };
            let frame = next.map(|body| self.continuation((id, index, at + 1), &rule.stretches[at + 1].live, body));
            writer.emit(quote!(#frame #jump));
            next = Some(writer.out);
        }
        next.unwrap_or_default()
    }

    /// The statements that make a call whose arguments have been built.
    fn jump(&self, &Call { target, ref waits, loops, .. }: &Call, values: &[TokenStream]) -> TokenStream {
        let (store, code) = (store(values), code(self.statics, target));
        let wait = waits.as_ref().map(|(vars, site)| {
            let (vars, site) = (vars.iter().copied().map(names::var).collect::<Vec<_>>(), self.statics.site(*site));
            quote!(if #(__m.follow(#vars).is_var())||* { #store return __m.suspend(__rt::Need::Valued, &[#(#vars),*], #code, #site); })
        });
        let jump = match target {
            Target::Proc(callee) => {
                let (label, args) = (names::number(self.codes[callee].label), (0..values.len()).map(names::arg));
                let may_jump = if matches!(self.codes[callee].role, Role::Jump | Role::Goal) {
                    quote!(__m.calm())
                } else {
                    quote!(__m.step())
                };
                if loops {
                    quote!(if #may_jump { (#(#args,)*) = (#(#values,)*); __from = 0; continue '__select; } #store return #code;)
                } else {
                    quote!(#store if #may_jump { __label = #label; continue '__run; } return #code;)
                }
            }
            Target::Value { candidates, site } => {
                let (callee, rest, site) = (&values[0], &values[1..], self.statics.site(site));
                let candidates = if candidates { quote!(__candidates) } else { quote!(__rt::Vec::new) };
                quote!(return __m.apply(#callee, &[#(#rest),*], #candidates, #site);)
            }
            Target::Assumed => quote!(#store return __m.call_assumed(#code);),
            _ => quote!(#store return #code;),
        };
        let caller = self.note_library_call(target);
        quote!(#caller #wait #jump)
    }

    pub fn note_library_call(&self, target: Target) -> Option<TokenStream> {
        let Target::Item(slot) = target else { return None };
        let site = self.statics.site(*self.unit.library_calls.get(&slot)?);
        Some(quote!(__m.library_call = __rt::Some(#site);))
    }
}
