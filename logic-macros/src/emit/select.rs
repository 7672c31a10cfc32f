//! Clause selection: a cheap test, which binds nothing, of whether a rule could apply.
//!
//! It looks at the patterns of all arguments and at the leading comparisons. A choice point is
//! pushed only if a later rule passes its test.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use super::patterns::{header, position, rest_of, text, word};
use crate::ast::VarId;
use crate::ir::{Op, Pattern, Rule, Target};

/// How far below an argument a test looks, and how many such tests a rule has.
const DEPTH: usize = 2;
const DEEP_TESTS: usize = 3;

#[derive(Default)]
pub struct Guard {
    /// All must hold. With none, the rule always applies.
    pub tests: Vec<TokenStream>,
    /// The arguments that the rule has a pattern for.
    pub matched: BTreeSet<usize>,
    /// The arguments that the tests expect to be followed, and to have their keys taken.
    pub followed: BTreeSet<usize>,
    pub keyed: BTreeSet<usize>,
}

/// A followed word, or a stand-in that passes every test.
#[derive(Clone)]
struct Known {
    word: TokenStream,
    argument: Option<usize>,
    calculated: bool,
}

struct Selector {
    statics: Statics,
    known: HashMap<VarId, Known>,
    guard: Guard,
    deep_tests: usize,
    compared_variables: bool,
}

pub fn guard(statics: Statics, rule: &Rule) -> Guard {
    let argument = |(index, &id)| {
        (
            id,
            Known {
                word: quote::ToTokens::into_token_stream(names::arg(index)),
                argument: Some(index),
                calculated: false,
            },
        )
    };
    let known = rule.parameters.iter().enumerate().map(argument).collect();
    let mut selector = Selector { statics, known, guard: Guard::default(), deep_tests: 0, compared_variables: false };
    // Arithmetic may be an error, which skipping the rule would hide. So the one test that may
    // follow it is the test of its result, which passes if there is none.
    let mut calculating = false;
    for op in &rule.ops {
        let uses_result = op.vars().iter().any(|id| selector.known.get(id).is_some_and(|known| known.calculated));
        let is_calculation = matches!(op, Op::Calculate { .. });
        if calculating && !is_calculation {
            if uses_result {
                selector.op(op);
            }
            break;
        }
        if !selector.op(op) {
            break;
        }
        calculating |= is_calculation;
    }
    selector.guard
}

impl Selector {
    /// False if nothing after this can be used.
    fn op(&mut self, op: &Op) -> bool {
        match op {
            Op::Unify(a, b) => match (self.variable(a), self.variable(b)) {
                (Some(known), _) => self.pattern(&known, b, 0),
                (_, Some(known)) => self.pattern(&known, a, 0),
                _ => {}
            },
            Op::Differ(a, b) => self.binary(a, b, |a, b| quote!(#a.may_differ(#b))),
            Op::Compare(comparison, [a, b], _) => {
                let comparison = names::variant(comparison);
                self.binary(a, b, |a, b| quote!(__rt::Comparison::#comparison.may_hold(#a, #b)));
            }
            Op::Calculate { operator, slot, operands: [a, b], result, .. } => {
                let Some((a, b)) = self.operand(a).zip(self.operand(b)) else { return false };
                let (operator, slot) = (names::variant(operator), names::slot(*slot));
                let word = quote!(__rt::Operator::#operator.guess(#slot.numeric(), #a, #b));
                self.known.insert(*result, Known { word, argument: None, calculated: true });
            }
            Op::Call { target: Target::Assumed, .. } => {
                self.guard.tests.push(quote!(__m.has_assumptions()));
                return false;
            }
            _ => return false,
        }
        true
    }

    fn variable(&self, pattern: &Pattern) -> Option<Known> {
        if let Pattern::Var(id) = pattern { self.known.get(id).cloned() } else { None }
    }

    fn word(&mut self, known: &Known) -> TokenStream {
        self.guard.followed.extend(known.argument);
        known.word.clone()
    }

    fn operand(&mut self, pattern: &Pattern) -> Option<TokenStream> {
        match pattern {
            Pattern::Scalar(scalar) => word(self.statics, scalar),
            _ => self.variable(pattern).map(|known| self.word(&known)),
        }
    }

    fn binary(&mut self, a: &Pattern, b: &Pattern, test: impl FnOnce(TokenStream, TokenStream) -> TokenStream) {
        let operands = self.operand(a).zip(self.operand(b));
        self.guard.tests.extend(operands.map(|(a, b)| test(a, b)));
    }

    fn test(&mut self, depth: usize, test: TokenStream) {
        self.deep_tests += usize::from(depth > 0);
        if depth == 0 || self.deep_tests <= DEEP_TESTS {
            self.guard.tests.push(test);
        }
    }

    fn pattern(&mut self, known: &Known, pattern: &Pattern, depth: usize) {
        if let Pattern::Var(id) = pattern {
            return self.alias(known, *id, depth);
        }
        let value = self.word(known);
        self.guard.matched.extend(known.argument);
        let (present, children): (TokenStream, Vec<(TokenStream, Pattern)>) = match pattern {
            Pattern::Scalar(scalar) => {
                let by_word = word(self.statics, scalar).map(|scalar| quote!(#value.admits(#scalar)));
                return by_word
                    .or_else(|| text(scalar).map(|text| quote!(__m.admits_text(#value, #text))))
                    .into_iter()
                    .for_each(|test| self.test(depth, test));
            }
            Pattern::List(elements, tail) => {
                self.test(depth, quote!(#value.admits_list()));
                (quote!(#value.is_list()), vec![(quote!(0), elements[0].clone()), (quote!(1), rest_of(elements, tail))])
            }
            Pattern::Structure(key, fields) => {
                let named = usize::from(matches!(key, crate::ir::Header::Compound(..)));
                (
                    self.keyed(known, key, depth),
                    (1usize..)
                        .zip(fields)
                        .skip(named)
                        .map(|(offset, field)| (quote!(#offset), field.clone()))
                        .collect(),
                )
            }
            Pattern::Record { header, fields, .. } => {
                let offset = |member| Some(position(header, member)).map(|position| quote!(1 + #position));
                (
                    self.keyed(known, header, depth),
                    fields.iter().filter_map(|(member, field)| Some((offset(member)?, field.clone()))).collect(),
                )
            }
            Pattern::Var(_) | Pattern::Universal => return,
        };
        for (offset, child) in children.iter().filter(|_| depth < DEPTH) {
            self.pattern(
                &Known { word: quote!(__m.peek(#value, #present, #offset)), argument: None, calculated: false },
                child,
                depth + 1,
            );
        }
    }

    fn alias(&mut self, known: &Known, id: VarId, depth: usize) {
        match self.known.get(&id).cloned() {
            None => drop(self.known.insert(id, known.clone())),
            // A repeated variable is as often an output as a test, so only the first is tried.
            Some(other) if known.calculated || depth <= 1 && !std::mem::replace(&mut self.compared_variables, true) => {
                let lazily = |known: &Known| {
                    if known.argument.is_some() {
                        Some(&known.word).map(|word| quote!(__m.follow(#word)))
                    } else {
                        None
                    }
                };
                let (a, b) =
                    (lazily(known).unwrap_or_else(|| known.word.clone()), lazily(&other).unwrap_or(other.word));
                self.guard.tests.push(quote!(#a.may_equal(#b)));
            }
            Some(_) => {}
        }
    }

    /// Tests a structure's header, and returns the test that it is certainly that one.
    fn keyed(&mut self, known: &Known, key: &crate::ir::Header, depth: usize) -> TokenStream {
        self.guard.keyed.extend(known.argument);
        let (word, expected) = (&known.word, header(self.statics, key));
        let found = known.argument.map_or_else(
            || quote!(__m.key(#word)),
            |index| quote::ToTokens::into_token_stream(names::numbered("k", index)),
        );
        self.test(depth, quote!(#found.admits(#expected)));
        quote!(#found == #expected)
    }
}
