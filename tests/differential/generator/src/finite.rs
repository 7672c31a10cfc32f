//! Models over finite domains, for `clpfd`.
//!
//! Prolog gets the domains first and negations last. `logic!` gets all but the search in any order.

use std::collections::BTreeSet;

use crate::random::Random;
use crate::syntax::{Entry, Program, Query, Sort, Term};

const VARIABLES: usize = 4;
const QUERIES: usize = 8;
const FD: &str = "logic_runtime::fd";

const PROLOG_SETUP: &str = ":- set_prolog_flag(occurs_check, false), set_prolog_flag(inference_limit, 5000000).
:- use_module(library(clpfd)).
";

/// A term or a goal in both languages.
#[derive(Clone)]
struct Text {
    rust: String,
    prolog: String,
}

pub fn program(name: String, random: &mut Random) -> Program {
    let mut builder = Builder { random, locals: 0, features: BTreeSet::new() };
    let mut goals = Vec::from_iter((0..VARIABLES).map(|at| builder.domain(at)));
    goals.extend((0..builder.random.pick(&[1, 2, 2, 3])).map(|_| builder.constraint()));
    let has_optimum = builder.random.percent(30);
    let negation = (!has_optimum && builder.random.percent(30)).then(|| builder.negation());
    let search = if has_optimum { builder.optimum() } else { builder.labelling() };
    let Builder { features, .. } = builder;

    let head = list((0..VARIABLES).map(variable));
    let prolog_body = list(goals.iter().chain([&search]).chain(&negation).cloned()).prolog;
    goals.extend(negation);
    (0..random.pick(&[0, 3, 9])).for_each(|_| random.hoist(&mut goals));
    let rust_body = list(goals.into_iter().chain([search])).rust;
    let typed = random.percent(70);
    let parameters = head.rust.replace(',', ": i64,") + ": i64";
    Program {
        typed,
        is_mixed: false,
        rust: format!(
            "rel {name}({});\n{name}({}) :- {rust_body};\n",
            if typed { &parameters } else { &head.rust },
            head.rust
        ),
        prolog: format!("{PROLOG_SETUP}{name}({}) :- {prolog_body}.\n", head.prolog),
        entries: vec![Entry { name: name.clone(), sorts: vec![Sort::Int; VARIABLES] }],
        queries: (0..QUERIES).map(|_| query(&name, random)).collect(),
        features,
        name,
    }
}

/// An argument is a number, a variable that came before, or a new one.
fn query(name: &str, random: &mut Random) -> Query {
    let mut variables = 0;
    let args = Vec::from_iter((0..VARIABLES).map(|_| match random.below(10) {
        0 | 1 => Term::Int(random.below(4) as i64 - 1),
        2 if variables > 0 => Term::Var(random.below(variables)),
        _ => {
            variables += 1;
            Term::Var(variables - 1)
        }
    }));
    Query { calls: vec![(name.to_owned(), args)], variables }
}

fn variable(at: usize) -> Text {
    Text { rust: format!("a{at}"), prolog: format!("A{at}") }
}

fn number(value: i64) -> Text {
    Text { rust: format!("({value})"), prolog: format!("({value})") }
}

fn list(items: impl Iterator<Item = Text>) -> Text {
    let (rust, prolog): (Vec<String>, Vec<String>) = items.map(|item| (item.rust, item.prolog)).unzip();
    Text { rust: rust.join(", "), prolog: prolog.join(", ") }
}

fn infix(left: &Text, (rust, prolog): (&str, &str), right: &Text) -> Text {
    Text {
        rust: format!("{} {rust} {}", left.rust, right.rust),
        prolog: format!("{} {prolog} {}", left.prolog, right.prolog),
    }
}

fn bracketed(Text { rust, prolog }: Text) -> Text {
    Text { rust: format!("({rust})"), prolog: format!("({prolog})") }
}

struct Builder<'a> {
    random: &'a mut Random,
    locals: usize,
    features: BTreeSet<&'static str>,
}

impl Builder<'_> {
    fn choose(&mut self, forms: &[&'static str]) -> &'static str {
        let form = self.random.pick(forms);
        self.features.insert(form);
        form
    }

    fn domain(&mut self, at: usize) -> Text {
        let (low, high) = (self.random.pick(&[-4, -2, -1, 0, 0]), self.random.pick(&[1, 2, 2, 3]));
        Text { rust: format!("a{at} within {low}..={high}"), prolog: format!("A{at} in {low}..{high}") }
    }

    fn operand(&mut self) -> Text {
        if self.random.percent(80) {
            variable(self.random.below(VARIABLES))
        } else {
            number(self.random.below(8) as i64 - 3)
        }
    }

    fn expression(&mut self, depth: usize) -> Text {
        if depth == 0 || self.random.percent(30) {
            return self.operand();
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        // A divisor is odd, since Prolog fails where it is zero.
        let odd = bracketed(infix(&infix(&number(2), ("*", "*"), &right), ("+", "+"), &number(1)));
        bracketed(match self.choose(&["+", "+", "-", "-", "*", "/", "%"]) {
            "/" => infix(&left, ("/", "//"), &odd),
            "%" => infix(&left, ("%", "rem"), &odd),
            operator => infix(&left, (operator, operator), &right),
        })
    }

    fn comparison(&mut self) -> Text {
        let operators = [("==", "#="), ("!=", "#\\="), ("<", "#<"), ("<=", "#=<"), (">", "#>"), (">=", "#>=")];
        infix(&self.expression(2), self.random.pick(&operators), &self.expression(1))
    }

    fn constraint(&mut self) -> Text {
        if self.random.percent(50) {
            return self.comparison();
        }
        self.locals += 1;
        let (n, value) = (self.locals, self.operand());
        let Text { rust: items, prolog: members } = list((0..3).map(|_| self.operand()));
        let (rust, prolog) = match self.choose(&["|", "all_different", "element", "count", "weighted"]) {
            "|" => return bracketed(infix(&self.comparison(), ("|", ";"), &self.comparison())),
            "all_different" => (format!("{FD}::all_different([{items}])"), format!("all_different([{members}])")),
            "element" => (
                format!("{FD}::element(n{n}, [{items}], {}), {FD}::label([n{n}])", value.rust),
                format!("element(N{n}, [{members}], {}), label([N{n}])", value.prolog),
            ),
            "count" => (
                format!("{FD}::count({}, [{items}], n{n}), n{n} % 2 == 1", value.rust),
                format!("foldl(count_equal({}), [{members}], 0, N{n}), N{n} rem 2 #= 1", value.prolog),
            ),
            _ => (
                format!("{FD}::weighted([2, -3, 1], [{items}], {})", value.rust),
                format!("scalar_product([2, -3, 1], [{members}], #=, {})", value.prolog),
            ),
        };
        Text { rust, prolog }
    }

    fn negation(&mut self) -> Text {
        self.features.insert("not");
        let Text { rust, prolog } = self.comparison();
        Text { rust: format!("not ({rust})"), prolog: format!("\\+ ({prolog})") }
    }

    fn labelling(&mut self) -> Text {
        let (label, all) = (self.choose(&["label", "label_in_order"]), list((0..VARIABLES).map(variable)));
        Text { rust: format!("{FD}::{label}([{}])", all.rust), prolog: format!("label([{}])", all.prolog) }
    }

    fn optimum(&mut self) -> Text {
        let (relation, objective) = (self.choose(&["minimize", "maximize"]), self.expression(2));
        let all = list((0..VARIABLES).map(variable));
        Text {
            rust: format!("{FD}::{relation}({}, || {FD}::label_in_order([{}]))", objective.rust, all.rust),
            prolog: format!("once(labeling([{}({})], [{}]))", &relation[..3], objective.prolog, all.prolog),
        }
    }
}
