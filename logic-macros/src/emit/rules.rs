//! The rules of a procedure: choosing one, and running its operations.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::lane::lane;
use super::names::{self, Statics};
use super::select::{Guard, all, guard, take_keys};
use super::unit::{Code, Emitter};
use super::words::{code, word};
use super::writer::Writer;
use crate::ir::{Op, Pattern, ProcId, Role, Rule, SiteId, Target};
use crate::syntax::VarId;

/// Sets the registers.
fn store<T: ToTokens>(values: impl IntoIterator<Item = T>) -> TokenStream {
    let assignment = |(index, value)| {
        let index = names::number(index);
        quote!(__m.args[#index] = #value;)
    };
    values.into_iter().enumerate().map(assignment).collect()
}

fn live(set: &BTreeSet<VarId>, later: &[Op]) -> BTreeSet<VarId> {
    later.iter().flat_map(Op::vars).filter(|id| set.contains(id)).collect()
}

/// The last match of a guard against a compound, if only names and comparisons of plain words that
/// do not need it come after. When those are sure to hold, what it builds needs no trailing for the attempt.
fn final_match(statics: Statics, guard: &[Op], parameters: &BTreeSet<VarId>) -> Option<usize> {
    let last = guard.iter().rposition(|op| matches!(op, Op::Unify(Pattern::Var(_), pattern) if pattern.depth() > 0))?;
    let mut set: BTreeSet<VarId> = parameters.iter().copied().chain(guard[..last].iter().flat_map(Op::vars)).collect();
    let own: Vec<VarId> = guard[last].vars().into_iter().filter(|id| !set.contains(id)).collect();
    let is_foreseen = |op: &Op| {
        let is_word = |operand: &Pattern| match operand {
            Pattern::Var(id) => set.contains(id),
            Pattern::Scalar(scalar) => word(statics, scalar).is_some(),
            _ => false,
        };
        let is_simple = match op {
            Op::Compare(_, operands, _) => operands.iter().all(is_word),
            Op::Unify(a, b) => Writer::is_alias(&set, a, b),
            _ => false,
        };
        set.extend(op.vars());
        is_simple && op.vars().iter().all(|id| !own.contains(id))
    };
    guard[last + 1..].iter().all(is_foreseen).then_some(last)
}

/// How many of a rule's first operations to try before its choice point is pushed: up to the last
/// unification that its guard cannot foresee, because it repeats a variable or goes deep.
fn tentative(rule: &Rule) -> usize {
    let (mut set, mut count): (BTreeSet<VarId>, _) = (rule.parameters.iter().copied().collect(), 0);
    for (at, op) in rule.ops.iter().enumerate() {
        let Op::Unify(a, b) = op else { break };
        let repeats = op.vars().into_iter().filter(|&id| !set.insert(id)).count() > 1;
        if repeats || a.depth().max(b.depth()) > 2 {
            count = at + 1;
        }
    }
    count
}

fn goes_to_next_part(rule: &Rule) -> bool {
    matches!(rule.ops[..], [Op::Call { target: Target::NextPart, .. }])
}

impl Emitter<'_> {
    pub fn rules(&mut self, id: ProcId, rules: &[Rule]) {
        let args: Vec<Ident> = (0..self.unit.procs[id].arity).map(names::arg).collect();
        let is_probed = id == 0 && self.answers_probes;
        let (guards, ready) =
            if rules.len() > 1 || is_probed { self.guards(rules) } else { (vec![Guard::default()], BTreeSet::new()) };
        let registers = (0..args.len()).map(names::number);
        let load = quote!(#(let mut #args = __m.args[#registers];)*);
        let followed = ready.iter().copied().map(names::arg);
        let keys = take_keys(guards.iter().flat_map(|guard| &guard.keyed));
        let (follow, mut prelude) = (quote!(#(#followed = __m.follow(#followed);)*), keys);
        if is_probed {
            self.probe(rules, &guards, quote!(#load #follow #prelude));
        }

        // A test that several earlier rules need is made once.
        let mut tests = Vec::new();
        for (index, (rule, guard)) in rules.iter().zip(&guards).enumerate() {
            let (test, name) = (guard.test(), names::numbered("may", index));
            tests.push(if goes_to_next_part(rule) {
                let (store, next) = (store(&args), code(self.statics, Target::NextPart));
                quote!({ #store __m.probe(#next) })
            } else if rules[..index].iter().filter(|rule| !rule.barrier).count() > 2 {
                prelude.extend(quote!(let #name = #test;));
                quote!(#name)
            } else {
                test
            });
        }
        let (wait, mut tries, mut forced) = (self.wait(id, &args), TokenStream::new(), BTreeSet::new());
        for index in 0..rules.len() {
            let needed =
                |arg: &usize| guards[index..].iter().all(|guard| guard.shapes.contains_key(arg)) && forced.insert(*arg);
            let needed: Vec<usize> = (0..args.len()).filter(needed).collect();
            if index + 1 < rules.len() && !needed.is_empty() {
                tries.extend(self.force(id, index, &needed, &tests[index..], &args));
            }
            if let Some(unlikely) = guards[index].unlikely.filter(|_| index == 0) {
                tests[0] = all(&[&guards[0].tests[..unlikely], &guards[0].tests[unlikely + 1..]].concat());
            }
            tries.extend(self.try_rule(id, rules, index, &tests, &ready));
        }
        let lane = lane(self.statics, id, rules, &std::mem::take(&mut self.frames), &ready);
        let (first, last) =
            (names::number(self.codes[id].label), names::number(self.codes[id].label + 2 * rules.len().max(1) - 1));
        self.arms.extend(quote! {
            #first..=#last => {
                let mut __from = __label - #first;
                #load
                '__select: loop { #wait #follow #lane #prelude #tries break '__fail; }
            }
        });
    }

    /// The guard of each rule, and the arguments that are followed for them: those that several test.
    fn guards(&self, rules: &[Rule]) -> (Vec<Guard>, BTreeSet<usize>) {
        let each = |followed: &BTreeSet<usize>| {
            rules.iter().map(|rule| guard(self.statics, rule, followed)).collect::<Vec<_>>()
        };
        let tested: Vec<usize> = each(&BTreeSet::new()).into_iter().flat_map(|guard| guard.tested).collect();
        let followed =
            tested.iter().copied().filter(|arg| tested.iter().filter(|other| *other == arg).count() > 1).collect();
        (each(&followed), followed)
    }

    fn probe(&mut self, rules: &[Rule], guards: &[Guard], prelude: TokenStream) {
        let tests =
            rules.iter().zip(guards).filter(|(rule, _)| !goes_to_next_part(rule)).map(|(_, guard)| guard.test());
        let otherwise = if rules.iter().any(goes_to_next_part) {
            code(self.statics, Target::NextPart)
        } else {
            quote!(&__rt::FAIL)
        };
        self.arms.extend(
            quote!(__rt::PROBE => { #prelude return if false #(|| #tests)* { &__rt::MATCHED } else { #otherwise }; }),
        );
    }

    fn wait(&self, id: ProcId, args: &[Ident]) -> Option<TokenStream> {
        let (need, count) = self.unit.procs[id].wait?;
        let (need, inputs, code, site) =
            (names::variant(need), &args[..count], self.statics.code(id), self.statics.site(self.unit.procs[id].site));
        Some(quote! {
            if __from == 0 && !__m.ready(__rt::Need::#need, &[#(#inputs),*]) {
                return __m.suspend(__rt::Need::#need, &[#(#inputs),*], #code, #site);
            }
        })
    }

    /// Evaluates the lazy arguments that every rule from `index` on needs, before one is chosen.
    fn force(
        &mut self,
        id: ProcId,
        index: usize,
        needed: &[usize],
        tests: &[TokenStream],
        args: &[Ident],
    ) -> TokenStream {
        let (needed, from): (Vec<Ident>, _) =
            (needed.iter().copied().map(names::arg).collect(), names::number(2 * index));
        let (store, retry) = (store(args), self.retry(id, index));
        let retry = self.statics.code(retry);
        quote! {
            if #(#needed.is_lazy())||* {
                __rt::rarely();
                if __from <= #from && (#(#tests)||*) {
                    #store
                    return __m.force_first(&[#(#needed),*], #retry);
                }
            }
        }
    }

    fn try_rule(
        &mut self,
        id: ProcId,
        rules: &[Rule],
        index: usize,
        tests: &[TokenStream],
        followed: &BTreeSet<usize>,
    ) -> TokenStream {
        let args: &[Ident] = &(0..self.unit.procs[id].arity).map(names::arg).collect::<Vec<_>>();
        let (rule, is_last, from) = (&rules[index], index + 1 == rules.len(), names::number(2 * index));
        let parameters = rule.parameters.iter().copied().map(names::var);
        let (test, later) = (&tests[index], &tests[index + 1..]);
        let line = rule.line.map(|line| quote!(__m.line = #line;));
        // The last rule has nothing to fall through to, and finds out by running.
        let mut start =
            if is_last { TokenStream::new() } else { quote!(if !(__from <= #from && #test) { break '__rule; }) };
        start.extend(quote!(#(let #parameters = #args;)*));
        let mut writer = Writer::new(self.statics, rule.parameters.iter().copied());
        writer.operands = followed.iter().map(|&arg| rule.parameters[arg]).collect();
        // An abandoned attempt may have changed a variable's flags.
        if rules[..index].iter().all(|earlier| earlier.shallow_cut().is_none() && tentative(earlier) == 0) {
            writer.followed.clone_from(&writer.operands);
        }
        if let Some(cut) = rule.shallow_cut() {
            let body = self.shallow(id, index, rule.ops.split_at(cut), writer, quote!(#start #line), args);
            return quote!('__rule: { #body });
        }
        let count = (id != 0).then(|| quote!(__m.count_alternative();));
        let mut ops = &rule.ops[..];
        if rule.barrier {
            let retry = self.retry(id, index);
            let retry = self.statics.code(retry);
            writer.emit(quote!(__m.push_barrier(#retry, [#(#args),*]);));
        } else if !is_last {
            let (next, head) = (self.retry(id, index + 1), tentative(rule));
            let (next, more) = (self.statics.code(next), quote!(#(#later)||*));
            if head == 0 {
                writer.emit(quote!(if #more { __m.push_choice(#next, [#(#args),*]); #count }));
            } else {
                writer.emit(quote!(let __more = #more; let __attempt = __m.attempt(__more);));
                let retreat = quote!(if !__more { break '__fail; } __m.abandon(__attempt); break '__rule;);
                let fail = std::mem::replace(&mut writer.fail, retreat);
                ops[..head].iter().for_each(|op| self.op(&mut writer, op));
                writer.emit(quote!(if __more { __m.push_attempt(__attempt, #next, [#(#args),*]); #count }));
                (writer.fail, ops) = (fail, &ops[head..]);
            }
        }
        writer.emit(quote!(#line));
        self.ops(id, index, &mut writer, ops);
        let body = writer.out;
        quote!('__rule: { #start #body })
    }

    /// A rule whose cut follows only unification and tests needs no choice point, unless they wake
    /// goals. Then it gets one after all, and comes back to commit when those have run.
    fn shallow(
        &mut self,
        id: ProcId,
        index: usize,
        (guard, body): (&[Op], &[Op]),
        mut before: Writer,
        start: TokenStream,
        args: &[Ident],
    ) -> TokenStream {
        before.fail = quote!(__m.abandon(__attempt); break '__rule;);
        self.guard_ops(&mut before, guard);
        let live = live(&before.set, &body[1..]);
        let mut after = Writer::new(self.statics, live.iter().copied());
        self.ops(id, index, &mut after, &body[1..]);

        let live: Vec<Ident> = live.into_iter().map(names::var).collect();
        let (retry, Code { label, site, .. }) = (self.retry(id, index), self.codes[id]);
        let (retry, arity) = (self.statics.code(retry), args.len() + live.len());
        let commit =
            self.add_code(Code { label: label + 2 * index + 1, arity, role: Role::Jump, otherwise: None, site });
        let (from, registers, store) =
            (names::number(2 * index + 1), (args.len()..arity).map(names::number), store(args.iter().chain(&live)));
        let (before, after) = (before.out, after.out);
        quote! {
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
        }
    }

    /// Writes what an attempt does before its cut.
    fn guard_ops(&self, writer: &mut Writer, guard: &[Op]) {
        let last = final_match(self.statics, guard, &writer.set).unwrap_or(guard.len());
        guard[..last].iter().for_each(|op| self.op(writer, op));
        let Some((last_match, after)) = guard[last..].split_first() else { return };
        let mut foresight = Vec::new();
        for op in after {
            if let Op::Compare(comparison, operands, _) = op {
                let (values, comparison) = (writer.operands(operands), names::variant(comparison));
                foresight.push(quote!(__rt::Comparison::#comparison.must_hold(#(#values),*)));
            } else {
                self.op(writer, op);
            }
        }
        let foresight = all(&foresight);
        writer.emit(quote!(let __sure = #foresight;));
        writer.ends_attempt = true;
        self.op(writer, last_match);
        // A comparison can raise an error, so it is made only once the match has succeeded.
        let mut tests = Writer::new(self.statics, writer.set.iter().copied());
        (tests.fail, tests.operands) = (writer.fail.clone(), writer.operands.clone());
        after.iter().filter(|op| matches!(op, Op::Compare(..))).for_each(|op| self.op(&mut tests, op));
        let tests = tests.out;
        writer.emit(quote!(if !__sure { #tests }));
    }

    /// Writes `ops` up to the first jump, and gives each later stretch a label of its own.
    fn ops(&mut self, id: ProcId, rule: usize, writer: &mut Writer, ops: &[Op]) {
        // The stretches are written last to first, since each pushes the frame of the next.
        let mut stretches: Vec<(Writer, BTreeSet<VarId>, TokenStream, usize)> = Vec::new();
        let (mut current, mut entry, mut is_calm) =
            (std::mem::replace(writer, Writer::new(self.statics, [])), BTreeSet::new(), false);
        let mut end = quote!(break '__go __m.proceed(););
        let given = self.unit.procs[id].rules()[rule].given();
        let write = |this: &Self, writer: &mut Writer, op: &Op| match op {
            Op::Commit => {
                let own: Vec<Ident> = writer.set.difference(&given).copied().map(names::var).collect();
                writer.require(quote!(__m.commit([#(#own),*])));
            }
            _ => this.op(writer, op),
        };
        for (at, op) in ops.iter().enumerate() {
            let (jump, later) = match op {
                Op::Call { target, args, waits } => {
                    (self.jump(id, &mut current, *target, args, waits.as_ref(), stretches.is_empty()), &ops[at + 1..])
                }
                // The trampoline wakes goals, and they must run before the commit.
                Op::Commit if !is_calm => (quote!(break '__go __m.proceed();), &ops[at..]),
                _ => {
                    write(self, &mut current, op);
                    is_calm = false;
                    continue;
                }
            };
            if later.is_empty() {
                end = jump;
                break;
            }
            let live = live(&current.set, later);
            let finished = std::mem::replace(&mut current, Writer::new(self.statics, live.iter().copied()));
            stretches.push((finished, std::mem::replace(&mut entry, live), jump, later.len()));
            is_calm = !matches!(op, Op::Commit);
            if !is_calm {
                write(self, &mut current, op);
            }
        }
        current.emit(end);
        while let Some((mut earlier, its_entry, jump, remaining)) = stretches.pop() {
            earlier.emit(self.continuation(id, (rule, remaining), &entry, current.out));
            earlier.emit(jump);
            (current, entry) = (earlier, its_entry);
        }
        *writer = current;
    }

    /// Builds a call's arguments, and returns the statements that make it.
    fn jump(
        &self,
        id: ProcId,
        writer: &mut Writer,
        target: Target,
        args: &[Pattern],
        waits: Option<&(Vec<VarId>, SiteId)>,
        is_selecting: bool,
    ) -> TokenStream {
        let values = writer.values(args);
        let (store, code) = (store(&values), code(self.statics, target));
        let wait = waits.map(|(vars, site)| {
            let (vars, site) = (vars.iter().copied().map(names::var).collect::<Vec<_>>(), self.statics.site(*site));
            quote!(if #(__m.follow(#vars).is_var())||* { #store return __m.suspend(__rt::Need::Bound, &[#(#vars),*], #code, #site); })
        });
        let jump = match target {
            Target::Proc(callee) => {
                let (label, args) = (names::number(self.codes[callee].label), (0..values.len()).map(names::arg));
                let may_jump =
                    if self.codes[callee].role == Role::Jump { quote!(__m.calm()) } else { quote!(__m.step()) };
                if callee == id && is_selecting {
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
        quote!(#wait #jump)
    }

    /// Writes an operation that is no jump or commit.
    fn op(&self, writer: &mut Writer, op: &Op) {
        let site = |site: &SiteId| self.statics.site(*site);
        let set = |writer: &mut Writer, id: VarId, value: TokenStream| {
            let name = names::var(id);
            writer.emit(quote!(let #name = #value;));
            writer.set.insert(id);
            writer.operands.insert(id);
            writer.followed.clear();
        };
        match op {
            Op::Unify(a, b) => writer.unify(a, b),
            Op::Differ(a, b) => {
                let values = writer.operands([a, b]);
                writer.require(quote!(__m.differ(#(#values),*)));
            }
            Op::Compare(comparison, operands, at) => {
                let (values, comparison, site) = (writer.operands(operands), names::variant(comparison), site(at));
                writer.require(quote!(__m.test(__rt::Comparison::#comparison, #(#values,)* #site)));
            }
            Op::Calculate { operator, slot, operands, result, site: at } => {
                let (values, operator, slot, site) =
                    (writer.operands(operands), names::variant(operator), names::slot(*slot), site(at));
                set(
                    writer,
                    *result,
                    quote!(__m.calculate(__rt::Operator::#operator, #slot.numeric(), #(#values,)* #site)),
                );
            }
            Op::Variables(result, terms) => {
                let values = writer.values(terms);
                set(writer, *result, quote!(__m.variables_of(&[#(#values),*])));
            }
            Op::Note(kind, at, inputs) => {
                let (values, kind, site) = (writer.values(inputs), Ident::new(kind, Span::call_site()), site(at));
                writer.emit(quote!(__m.note(__rt::ProofKind::#kind, #site, &[#(#values),*]);));
            }
            Op::Derive => writer.require(quote!(!__m.seeks_stated_fact())),
            Op::Fail => writer.require(quote!(false)),
            Op::OpenBag => writer.emit(quote!(__m.open_bag();)),
            Op::Commit | Op::Call { .. } => {}
        }
    }
}
