//! A second, leaner form of the rules that only unify, test and call themselves.
//!
//! It guesses which arguments are read and which are written, and applies only when the guess is
//! right, every number is small and no other rule could apply. All its checks come before its
//! first effect, so the general code can always take over.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use super::select::{Guard, guard, take_keys};
use super::words::{known_header, word};
use crate::ast::VarId;
use crate::ir::{Op, Pattern, ProcId, Rule, Scalar, Target};

/// As in the runtime.
const MAX_BINDINGS: usize = 2;
/// More rules than this are no tight loop.
const MAX_RULES: usize = 5;
const MAX_DEPTH: usize = 3;

/// The loop for a procedure, if any of its rules can have one.
pub fn lane(statics: Statics, id: ProcId, rules: &[Rule]) -> Option<TokenStream> {
    let is_open_ended = |op: &Op| matches!(op, Op::Call { target: Target::Assumed | Target::NextPart, .. });
    if rules.len() > MAX_RULES || rules.iter().flat_map(|rule| &rule.ops).any(is_open_ended) {
        return None;
    }
    let arity = rules.first()?.parameters.len();
    let guards: Vec<Guard> = rules.iter().map(|rule| guard(statics, rule, &(0..arity).collect())).collect();
    let turn = |(index, rule): (usize, &Rule)| {
        let rivals = guards.iter().enumerate().filter(|&(other, _)| other < index || other > index && !rule.barrier);
        let rivals: Vec<&Guard> = rivals.map(|(_, rival)| rival).collect();
        rivals
            .iter()
            .all(|rival| rival.may_exclude(&guards[index]))
            .then(|| Turn::new(statics).rule(id, rule, &rivals))?
    };
    let turns: Vec<TokenStream> = rules.iter().enumerate().filter_map(turn).collect();
    let args: Vec<_> = (0..arity).map(names::arg).collect();
    (!turns.is_empty()).then(|| {
        quote! {
            if __from == 0 {
                #(#args = __m.follow(#args);)*
                let mut __m = __m.lane();
                '__lane: while __m.has_fuel() { #('__turn: { #turns })* break; }
                __m.leave();
            }
        }
    })
}

/// One turn of the loop, by one rule. A method gives `None` if the rule is beyond it.
struct Turn {
    statics: Statics,
    out: TokenStream,
    known: BTreeMap<VarId, TokenStream>,
    has_read: bool,
    /// The cells to push.
    cells: Vec<TokenStream>,
    /// The older words in the term being built.
    embedded: Vec<TokenStream>,
    /// The variables that live in those cells, and cannot be followed yet.
    holes: BTreeSet<VarId>,
    locals: usize,
}

impl Turn {
    fn new(statics: Statics) -> Self {
        let (out, known, holes) = (TokenStream::new(), BTreeMap::new(), BTreeSet::new());
        Self { statics, out, known, has_read: false, cells: Vec::new(), embedded: Vec::new(), holes, locals: 0 }
    }

    fn local(&mut self, value: TokenStream) -> TokenStream {
        self.locals += 1;
        let name = names::numbered("x", self.locals);
        self.out.extend(quote!(let #name = #value;));
        quote!(#name)
    }

    fn require(&mut self, condition: TokenStream) {
        self.out.extend(quote!(if !(#condition) { break '__turn; }));
    }

    fn rule(mut self, id: ProcId, rule: &Rule, rivals: &[&Guard]) -> Option<TokenStream> {
        let (Op::Call { target: Target::Proc(callee), args, .. }, ops) = rule.ops.split_last()? else { return None };
        (*callee == id).then_some(())?;
        let registers: Vec<_> = (0..args.len()).map(names::arg).collect();
        self.known = rule.parameters.iter().zip(&registers).map(|(&id, name)| (id, quote!(#name))).collect();
        let mut writes = Vec::new();
        for (at, op) in ops.iter().enumerate() {
            self.op(op, &ops[at + 1..], &mut writes)?;
        }
        for rival in rivals {
            let (keys, tests) = (take_keys(&rival.keyed), &rival.tests);
            self.require(quote!({ #keys !(#(#tests)&&*) }));
        }
        (writes.len() <= MAX_BINDINGS).then_some(())?;
        let mut bindings: Vec<(TokenStream, TokenStream)> = Vec::new();
        for (target, pattern) in writes {
            let (var, built) = (target, self.build(pattern, None)?);
            let (parts, others) = (std::mem::take(&mut self.embedded), bindings.iter().map(|(other, _)| other));
            self.require(quote!(__m.can_bind(#var, [#(#parts),*]) #(&& #var != #others)*));
            bindings.push((var, built));
        }
        let values: Vec<TokenStream> = args.iter().map(|arg| self.argument(arg)).collect::<Option<_>>()?;
        if !self.cells.is_empty() {
            let cells = std::mem::take(&mut self.cells);
            self.require(quote!(__m.push([#(#cells),*])));
        }
        let (out, (vars, terms)): (_, (Vec<_>, Vec<_>)) = (self.out, bindings.into_iter().unzip());
        Some(
            quote!(#out #(__m.bind(#vars, #terms);)* __m.step(); (#(#registers,)*) = (#(#values,)*); continue '__lane;),
        )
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
                let (source, pattern) = if is_known(a) { (a, b) } else { (b, a) };
                let value =
                    if let Pattern::Var(id) = source { self.known.get(id)?.clone() } else { self.operand(source)? };
                if self.is_written(pattern, later) {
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
        pattern.depth() > 0
            && !tests.flat_map(Op::vars).any(|id| new.contains(&id))
            && (self.has_read || !old.is_empty())
    }

    fn read(&mut self, value: &TokenStream, pattern: &Pattern) -> Option<()> {
        if let Pattern::Var(id) = pattern
            && !self.known.contains_key(id)
        {
            self.known.insert(*id, value.clone());
            return Some(());
        }
        (pattern.depth() <= MAX_DEPTH).then_some(())?;
        let term = value;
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
