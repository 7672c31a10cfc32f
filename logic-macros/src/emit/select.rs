//! Clause selection: a cheap test, which binds nothing, of whether a rule could apply.
//!
//! It looks at the patterns of all arguments and at the leading comparisons. A choice point is
//! pushed only if a later rule passes its test.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use super::words::{known_header, position, text, word};
use crate::ir::{Header, Op, Pattern, Rule, Scalar, Target};
use crate::syntax::VarId;

/// How far below an argument a test looks, and how many such tests a rule has.
const DEPTH: usize = 2;
const DEEP_TESTS: usize = 3;

#[derive(Default)]
pub struct Guard {
    /// All must hold. With none, the rule always applies.
    pub tests: Vec<TokenStream>,
    /// A test that so seldom fails that it is only worth making to avoid a choice point.
    pub unlikely: Option<usize>,
    /// The arguments that the rule has a pattern for, each with the text of its test.
    pub shapes: BTreeMap<usize, String>,
    /// It compares values, or looks for a constant inside an argument.
    is_selective: bool,
    /// The arguments that the tests look at.
    pub tested: BTreeSet<usize>,
    /// The followed arguments whose keys they expect to have been taken.
    pub keyed: BTreeSet<usize>,
}

pub fn all(tests: &[TokenStream]) -> TokenStream {
    if tests.is_empty() { quote!(true) } else { quote!((#(#tests)&&*)) }
}

/// Defines the keys that tests expect.
pub fn take_keys<'a>(keyed: impl IntoIterator<Item = &'a usize>) -> TokenStream {
    let keyed: BTreeSet<usize> = keyed.into_iter().copied().collect();
    let (keys, args) = (keyed.iter().map(|&index| names::numbered("k", index)), keyed.iter().copied().map(names::arg));
    quote!(#(let #keys = __m.key(#args);)*)
}

impl Guard {
    pub fn test(&self) -> TokenStream {
        all(&self.tests)
    }

    /// Whether this is likely to fail for calls that `other` is meant for.
    pub fn may_exclude(&self, other: &Self) -> bool {
        self.is_selective || self.shapes.iter().any(|(arg, shape)| other.shapes.get(arg) != Some(shape))
    }
}

/// A followed word, or a stand-in that passes every test.
#[derive(Clone)]
struct Known {
    word: TokenStream,
    argument: Option<usize>,
    /// It is an argument that was followed beforehand.
    is_ready: bool,
    calculated: bool,
}

struct Selector {
    statics: Statics,
    known: HashMap<VarId, Known>,
    guard: Guard,
    deep_tests: usize,
    compared_variables: bool,
}

/// `followed` are the arguments that were followed beforehand. Any other is followed when a test
/// comes to it, which most calls never do.
pub fn guard(statics: Statics, rule: &Rule, followed: &BTreeSet<usize>) -> Guard {
    let argument = |(index, &id)| {
        let name = names::arg(index);
        let word = if followed.contains(&index) { quote!(#name) } else { quote!(__m.follow(#name)) };
        (id, Known { word, argument: Some(index), is_ready: followed.contains(&index), calculated: false })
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
                self.known.insert(*result, Known { word, argument: None, is_ready: false, calculated: true });
            }
            Op::Derive => {}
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
        self.guard.tested.extend(known.argument);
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
        self.guard.is_selective |= operands.is_some();
        self.guard.tests.extend(operands.map(|(a, b)| test(a, b)));
    }

    fn test(&mut self, depth: usize, test: TokenStream) {
        self.deep_tests += usize::from(depth > 0);
        self.guard.is_selective |= depth > 0;
        if depth == 0 || self.deep_tests <= DEEP_TESTS {
            self.guard.tests.push(test);
        }
    }

    fn pattern(&mut self, known: &Known, pattern: &Pattern, depth: usize) {
        if let Pattern::Var(id) = pattern {
            return self.alias(known, *id, depth);
        }
        let value = self.word(known);
        self.guard.is_selective |= known.calculated;
        let tests_before = self.guard.tests.len();
        self.compound(known, &value, pattern, depth);
        let shape = self.guard.tests.get(tests_before).map(ToString::to_string).unwrap_or_default();
        self.guard.shapes.extend(known.argument.map(|arg| (arg, shape)));
    }

    fn compound(&mut self, known: &Known, value: &TokenStream, pattern: &Pattern, depth: usize) {
        let (present, children): (TokenStream, Vec<(TokenStream, Pattern)>) = match pattern {
            Pattern::Scalar(scalar) => {
                let expected = if let Scalar::Key(key) = scalar {
                    Some(known_header(self.statics, key))
                } else {
                    word(self.statics, scalar)
                };
                let by_word = expected.map(|scalar| quote!(#value.admits(#scalar)));
                return by_word
                    .or_else(|| text(scalar).map(|text| quote!(__m.admits_text(#value, #text))))
                    .into_iter()
                    .for_each(|test| self.test(depth, test));
            }
            Pattern::List(elements, tail) => {
                self.test(depth, quote!(#value.admits_list()));
                (
                    quote!(#value.is_list()),
                    vec![(quote!(0), elements[0].clone()), (quote!(1), Pattern::rest_of(elements, tail))],
                )
            }
            Pattern::Structure(key, fields) => {
                let named = usize::from(matches!(key, Header::Compound(..)));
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
                &Known {
                    word: quote!(__m.peek(#value, #present, #offset)),
                    argument: None,
                    is_ready: false,
                    calculated: false,
                },
                child,
                depth + 1,
            );
        }
    }

    fn alias(&mut self, known: &Known, id: VarId, depth: usize) {
        match self.known.get(&id).cloned() {
            None => drop(self.known.insert(id, known.clone())),
            // A repeated variable is as often an output as a test, so few are tried.
            Some(other)
                if known.calculated
                    || other.calculated
                    || depth <= 1 && (known.argument.is_some() || other.argument.is_some()) =>
            {
                if known.calculated || other.calculated || !std::mem::replace(&mut self.compared_variables, true) {
                    if known.argument.is_some() && other.argument.is_some() {
                        self.guard.unlikely = Some(self.guard.tests.len());
                    }
                    self.guard.is_selective |= known.calculated || other.calculated;
                    let (a, b) = (&known.word, other.word);
                    self.guard.tests.push(quote!(#a.may_equal(#b)));
                }
            }
            Some(_) => {}
        }
    }

    /// Tests a structure's header, and returns the test that it is certainly that one.
    fn keyed(&mut self, known: &Known, key: &Header, depth: usize) -> TokenStream {
        let ready = known.argument.filter(|_| known.is_ready);
        self.guard.keyed.extend(ready);
        let (word, expected) = (&known.word, known_header(self.statics, key));
        let found = ready.map_or_else(
            || quote!(__m.key(#word)),
            |index| quote::ToTokens::into_token_stream(names::numbered("k", index)),
        );
        self.test(depth, quote!(#found.admits(#expected)));
        quote!(#found == #expected)
    }
}
