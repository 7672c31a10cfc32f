//! A second, leaner form of the rules that only unify, test and call their own procedure.
//!
//! It guesses which arguments are read and which are written, and applies only when the guess is
//! right, every number is small and no other rule could apply. It goes by *turns*, each from a call
//! or return to the next. A turn makes all its checks before its first effect and uses the general
//! code's frames, so that code can take over at any turn.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use super::select::{Guard, guard, take_keys};
use super::unit::Frame;
use super::words::{known_header, word};
use crate::ir::{Op, Pattern, ProcId, Rule, Scalar, Target};
use crate::syntax::VarId;

/// More rules than this are no tight loop.
const MAX_RULES: usize = 12;
const MAX_DEPTH: usize = 3;

/// The loop for a procedure, if a rule of it can make its call there. `followed` are the arguments
/// that the code around it keeps followed.
pub fn lane(
    statics: Statics,
    id: ProcId,
    rules: &[Rule],
    frames: &[Frame],
    followed: &BTreeSet<usize>,
) -> Option<TokenStream> {
    let is_open_ended = |op: &Op| matches!(op, Op::Call { target: Target::Assumed | Target::NextPart, .. });
    if rules.len() > MAX_RULES || rules.iter().flat_map(|rule| &rule.ops).any(is_open_ended) {
        return None;
    }
    let arity = rules.first()?.parameters.len();
    let guards: Vec<Guard> = rules.iter().map(|rule| guard(statics, rule, &(0..arity).collect())).collect();
    let calls_itself = |index: &usize| rules[*index].ops.iter().any(|op| matches!(op, Op::Call { .. }));
    let bare = |rule: usize| Turn::new(statics, id, rule, frames);
    // A base case seldom shows which arguments are results, and the recursive rules do.
    let results = (0..rules.len()).filter(calls_itself).map(|rule| bare(rule).results(&rules[rule]));
    let results = results.reduce(|a, b| &a & &b)?;
    let turn =
        |rule: usize| if calls_itself(&rule) { bare(rule) } else { Turn { results: results.clone(), ..bare(rule) } };
    let later = |index: usize| if rules[index].barrier { &[] } else { &guards[index + 1..] };
    let fits = |&index: &usize| {
        let rule = &rules[index];
        guards[..index].iter().chain(later(index)).all(|rival| rival.may_exclude(&guards[index]))
            && (!rule.barrier || rule.shallow_cut().is_some())
            && turn(index).after_call(rule, &[]).is_some()
    };
    let mut chosen: Vec<usize> = (0..rules.len()).filter(fits).collect();
    chosen.iter().any(calls_itself).then_some(())?;

    let after_return = |frame: &Frame| {
        let (rule, remaining) = frame.place;
        let (before, after) = rules[rule].ops.split_at(rules[rule].ops.len() - remaining);
        let is_own = matches!(before.last(), Some(Op::Call { target: Target::Proc(callee), .. }) if *callee == id);
        (is_own && chosen.contains(&rule)).then(|| turn(rule).after_return(frame, after))?
    };
    let returns: Vec<TokenStream> = frames.iter().filter_map(after_return).collect();
    if returns.is_empty() {
        // A rule that ends the loop for good is left to the general code, which it is about to enter.
        chosen.retain(calls_itself);
    }
    let after_call = |&index: &usize| {
        let earlier = (0..index).filter(|earlier| !chosen.contains(earlier)).map(|earlier| &guards[earlier]);
        turn(index).after_call(&rules[index], &earlier.chain(later(index)).collect::<Vec<_>>())
    };
    let mut calls: Vec<TokenStream> = chosen.iter().map(after_call).collect::<Option<_>>()?;
    // A turn makes all its own checks, so a guard only serves to pass on to the next.
    let (last, tests) = (calls.pop(), chosen.iter().map(|&index| guards[index].test()));
    let keys = take_keys(guards.iter().flat_map(|guard| &guard.keyed));
    // One test here spares each guard its own.
    let keyed = followed.first().filter(|arg| guards.iter().any(|guard| guard.keyed.contains(arg)));
    let keyed =
        keyed.map(|&arg| names::numbered("k", arg)).map(|key| quote!(if #key.is_var() { break '__lane false; }));
    let ready: Vec<_> = followed.iter().copied().map(names::arg).collect();
    let others = (0..arity).filter(|arg| !followed.contains(arg)).map(names::arg);
    let gate = ready.first().map(|arg| quote!(&& !#arg.is_var()));
    Some(quote! {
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
    })
}

fn before_call(ops: &[Op]) -> usize {
    ops.iter().position(|op| matches!(op, Op::Call { .. })).unwrap_or(ops.len())
}

/// Writes one turn. A method gives `None` if the rule is beyond it.
struct Turn<'a> {
    statics: Statics,
    id: ProcId,
    rule: usize,
    frames: &'a [Frame],
    out: TokenStream,
    known: BTreeMap<VarId, TokenStream>,
    /// For a variable that is an argument, or came in a frame, its position there.
    arrivals: BTreeMap<VarId, usize>,
    has_read: bool,
    /// The arguments that a compound is written to.
    results: BTreeSet<usize>,
    /// The cells to push.
    cells: Vec<TokenStream>,
    /// The older words in the term being built.
    embedded: Vec<TokenStream>,
    /// The variables that live in those cells, and cannot be followed yet.
    holes: BTreeSet<VarId>,
    locals: usize,
}

impl<'a> Turn<'a> {
    fn new(statics: Statics, id: ProcId, rule: usize, frames: &'a [Frame]) -> Self {
        let (out, known, arrivals, results, holes, cells, embedded) = Default::default();
        Self {
            statics,
            id,
            rule,
            frames,
            out,
            known,
            arrivals,
            has_read: false,
            results,
            cells,
            embedded,
            holes,
            locals: 0,
        }
    }

    fn local(&mut self, value: TokenStream) -> TokenStream {
        self.locals += 1;
        let name = names::numbered("x", self.locals);
        self.out.extend(quote!(let #name = #value;));
        quote!(#name)
    }

    fn require(&mut self, condition: TokenStream) {
        self.forbid(quote!(!(#condition)));
    }

    fn forbid(&mut self, condition: TokenStream) {
        self.out.extend(quote!(if #condition { break '__turn; }));
    }

    fn enter(&mut self, rule: &Rule) {
        let register = |(index, &id)| (id, quote::ToTokens::into_token_stream(names::arg(index)));
        self.known = rule.parameters.iter().enumerate().map(register).collect();
        self.arrivals = rule.parameters.iter().copied().zip(0..).collect();
    }

    fn results(mut self, rule: &Rule) -> BTreeSet<usize> {
        self.enter(rule);
        let ops = &rule.ops[..before_call(&rule.ops)];
        (0..ops.len()).try_for_each(|at| self.op(&ops[at], &ops[at + 1..], &mut Vec::new()));
        self.results
    }

    fn after_call(mut self, rule: &Rule, rivals: &[&Guard]) -> Option<TokenStream> {
        self.enter(rule);
        self.stretch(&rule.ops, rivals, quote!(break '__return;))
    }

    fn after_return(mut self, frame: &Frame, ops: &[Op]) -> Option<TokenStream> {
        for (at, &id) in (2usize..).zip(&frame.live) {
            let value = self.local(quote!(__m.follow(__frame[#at])));
            self.known.insert(id, value);
        }
        (self.arrivals, self.has_read) = (frame.live.iter().copied().zip(0..).collect(), true);
        let (code, size, turn) =
            (&frame.code, frame.live.len() + 2, self.stretch(ops, &[], quote!(continue '__returns;))?);
        Some(quote! {
            if let __rt::Some((__frame, __before)) = __m.pop::<#size>(#code.known_frame()) {
                '__turn: { #turn }
                __m.unpop(__before);
                break '__lane true;
            }
        })
    }

    /// Runs `ops` up to their first call, or else to `succeed`, unless one of the `rivals` could apply too.
    fn stretch(mut self, ops: &[Op], rivals: &[&Guard], succeed: TokenStream) -> Option<TokenStream> {
        let end = before_call(ops);
        let mut writes = Vec::new();
        for at in 0..end {
            self.op(&ops[at], &ops[at + 1..end], &mut writes)?;
        }
        // After the rule's own tests, the optimiser can often see that these pass.
        rivals.iter().for_each(|rival| self.forbid(rival.test()));
        let (mut targets, mut effects) = (Vec::new(), TokenStream::new());
        for (target, pattern) in writes {
            let (built, parts) = (self.build(pattern, None)?, std::mem::take(&mut self.embedded));
            let claim = quote!(#(#target != #targets &&)* __m.claim(#target, [#(#parts),*]));
            if pattern.depth() > 0 {
                self.require(claim);
                effects.extend(quote!(__m.bind(#target, #built);));
            } else {
                self.require(quote!(#target == #built || #claim));
                effects.extend(quote!(if #target != #built { __m.bind(#target, #built); }));
            }
            targets.push(target);
        }
        let next = match ops.get(end) {
            Some(call) => self.call(call, ops.len() - end - 1)?,
            None => succeed,
        };
        if !self.cells.is_empty() {
            let cells = std::mem::take(&mut self.cells);
            self.require(quote!(__m.push([#(#cells),*])));
        }
        let out = self.out;
        Some(quote!(#out #effects #next))
    }

    /// Plans a call that `remaining` operations follow, and returns the statements that make it.
    fn call(&mut self, call: &Op, remaining: usize) -> Option<TokenStream> {
        let Op::Call { target: Target::Proc(callee), args, waits } = call else { return None };
        (*callee == self.id).then_some(())?;
        for id in waits.iter().flat_map(|(vars, _)| vars) {
            let value = self.known.get(id)?.clone();
            self.require(quote!(!#value.is_var()));
        }
        self.require(quote!(__m.has_fuel()));
        let values: Vec<TokenStream> = args.iter().map(|arg| self.argument(arg)).collect::<Option<_>>()?;
        let mut enter = None;
        if remaining > 0 {
            let Frame { code, live, .. } = self.frames.iter().find(|frame| frame.place == (self.rule, remaining))?;
            let (header, offset) = (self.local(quote!(#code.known_frame())), self.cells.len());
            self.require(quote!(!#header.is_var()));
            let live: Vec<TokenStream> = live.iter().map(|id| self.known.get(id).cloned()).collect::<Option<_>>()?;
            let (frame, cont) = (self.local(quote!(__m.frame(#offset))), self.local(quote!(__m.cont())));
            self.cells.extend([header, cont].into_iter().chain(live));
            enter = Some(quote!(__m.enter(#frame);));
        }
        let registers = (0..args.len()).map(names::arg);
        Some(quote!(#enter __m.step(); (#(#registers,)*) = (#(#values,)*); continue '__lane;))
    }

    /// A known variable or a small constant. It is not followed: a bound variable fails every test.
    fn operand(&mut self, pattern: &Pattern) -> Option<TokenStream> {
        match pattern {
            Pattern::Var(id) => self.known.get(id).cloned(),
            Pattern::Scalar(Scalar::Key(key)) => {
                // Until its first use a constructor has no key, and looks like a variable.
                let key = self.local(known_header(self.statics, key));
                self.require(quote!(!#key.is_var()));
                Some(key)
            }
            Pattern::Scalar(scalar) => word(self.statics, scalar),
            _ => None,
        }
    }

    fn op<'r>(&mut self, op: &'r Op, later: &[Op], writes: &mut Vec<(TokenStream, &'r Pattern)>) -> Option<()> {
        match op {
            Op::Commit => {}
            Op::Unify(a, b) => {
                let is_known = |pattern: &Pattern| matches!(pattern, Pattern::Var(id) if self.known.contains_key(id));
                // Of two known variables, the one that came later is the likelier result.
                let arrival = |pattern: &Pattern| {
                    pattern.vars().first().filter(|_| is_known(pattern)).and_then(|id| self.arrivals.get(id))
                };
                let (source, pattern) = if is_known(a) && arrival(a) >= arrival(b) { (a, b) } else { (b, a) };
                let argument = arrival(source).copied().filter(|_| pattern.depth() > 0);
                let (is_new, value) = (!is_known(pattern), self.operand(source)?);
                if is_new && let (Pattern::Var(source), Pattern::Var(new)) = (source, pattern) {
                    self.arrivals.extend(self.arrivals.get(source).map(|&at| (*new, at)));
                }
                if argument.is_some_and(|at| self.results.contains(&at)) || self.is_written(pattern, later) {
                    self.results.extend(argument);
                    writes.push((value, pattern))
                } else {
                    self.read(&value, pattern)?
                }
            }
            Op::Differ(a, b) => {
                let (a, b) = (self.operand(a)?, self.operand(b)?);
                self.require(quote!(!#a.may_equal(#b)));
            }
            Op::Compare(comparison, [a, b], _) => {
                let (comparison, a, b) = (names::variant(comparison), self.operand(a)?, self.operand(b)?);
                self.require(quote!(__rt::Comparison::#comparison.must_hold(#a, #b)));
            }
            Op::Calculate { operator, slot, operands: [a, b], result, .. } => {
                let (operator, slot, a, b) =
                    (names::variant(operator), names::slot(*slot), self.operand(a)?, self.operand(b)?);
                let value = self.local(quote!(match __rt::Operator::#operator.quick(#slot.numeric(), #a, #b) {
                    __rt::Some(__value) => __value,
                    __rt::None => break '__turn,
                }));
                self.known.insert(*result, value);
            }
            _ => return None,
        }
        Some(())
    }

    /// The guess. A compound is read if a test needs its parts, or if it is the first that names
    /// nothing known.
    fn is_written(&self, pattern: &Pattern, later: &[Op]) -> bool {
        let (old, new): (Vec<VarId>, Vec<VarId>) =
            pattern.vars().into_iter().partition(|id| self.known.contains_key(id));
        let tests = later.iter().filter(|op| matches!(op, Op::Differ(..) | Op::Compare(..) | Op::Calculate { .. }));
        if pattern.depth() == 0 {
            // An atomic value is compared or written, as the turn finds it.
            return new.is_empty();
        }
        !tests.flat_map(Op::vars).any(|id| new.contains(&id)) && (self.has_read || !old.is_empty())
    }

    fn read(&mut self, term: &TokenStream, pattern: &Pattern) -> Option<()> {
        if let Pattern::Var(id) = pattern
            && !self.known.contains_key(id)
        {
            self.known.insert(*id, term.clone());
            return Some(());
        }
        (pattern.depth() <= MAX_DEPTH).then_some(())?;
        let (test, children) = match pattern {
            Pattern::List(elements, tail) => {
                (quote!(#term.is_list()), vec![Some(elements[0].clone()), Some(Pattern::rest_of(elements, tail))])
            }
            Pattern::Structure(key, fields) => {
                let key = known_header(self.statics, key);
                (quote!(__m.key(#term) == #key), [None].into_iter().chain(fields.iter().cloned().map(Some)).collect())
            }
            _ => {
                let other = self.operand(pattern)?;
                self.require(quote!(#term == #other && !#term.is_var()));
                return Some(());
            }
        };
        self.has_read = true;
        self.require(test);
        let size = children.len();
        let parts = self.local(
            quote!(match __m.parts::<#size>(#term) { __rt::Some(__parts) => __parts, __rt::None => break '__turn }),
        );
        children
            .iter()
            .enumerate()
            .try_for_each(|(at, child)| child.iter().try_for_each(|child| self.read(&quote!(#parts[#at]), child)))
    }

    fn argument(&mut self, pattern: &Pattern) -> Option<TokenStream> {
        match pattern {
            Pattern::Var(id) if !self.known.contains_key(id) => {
                let offset = self.cells.len();
                let var = self.local(quote!(__m.fresh(#offset)));
                self.cells.push(var.clone());
                self.holes.insert(*id);
                self.known.insert(*id, var.clone());
                Some(var)
            }
            Pattern::Var(id) => self.known.get(id).cloned(),
            _ => self.build(pattern, None),
        }
    }

    /// Plans the cells of a term, which is to be stored at the offset `home`.
    fn build(&mut self, pattern: &Pattern, home: Option<usize>) -> Option<TokenStream> {
        (pattern.depth() <= MAX_DEPTH).then_some(())?;
        let (header, children) = match pattern {
            Pattern::Var(id) if self.holes.contains(id) => return None,
            Pattern::Var(id) if !self.known.contains_key(id) => {
                let offset = home?;
                let hole = self.local(quote!(__m.hole(#offset)));
                self.holes.insert(*id);
                self.known.insert(*id, hole.clone());
                return Some(hole);
            }
            Pattern::List(elements, tail) => (None, vec![elements[0].clone(), Pattern::rest_of(elements, tail)]),
            Pattern::Structure(key, fields) => {
                (Some(self.operand(&Pattern::Scalar(Scalar::Key(key.clone())))?), fields.clone())
            }
            _ => {
                let part = self.operand(pattern)?;
                self.require(quote!(!#part.is_var()));
                self.embedded.push(part.clone());
                return Some(part);
            }
        };
        let start = self.cells.len();
        self.cells.extend(header.clone());
        let first = self.cells.len();
        self.cells.resize(first + children.len(), TokenStream::new());
        for (at, child) in (first..).zip(&children) {
            self.cells[at] = self.build(child, Some(at))?;
        }
        let (parts, kind) = (
            &self.cells[first..first + children.len()],
            if header.is_some() { quote!(structure) } else { quote!(list) },
        );
        let term = quote!(__m.#kind(#start, [#(#parts),*]));
        Some(self.local(term))
    }
}
