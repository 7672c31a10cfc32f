//! A prover for propositional logic in the sequent calculus, on eight formulas of which two are not theorems.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{list, rep};

#[derive(Logic)]
enum Formula {
    Letter(i64),
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
}

logic! {
    pub rel work();
    work() :- conjecture(f), theorem(f, _);

    rel theorem(formula: Formula, axioms: i64);
    theorem(f, axioms) :- prove([], [f], [], [], 0, axioms);

    // The letters already taken from each side of the sequent are kept apart from its other formulas.
    rel prove(left: Vec<Formula>, right: Vec<Formula>, given: Vec<i64>, wanted: Vec<i64>, before: i64, after: i64);
    prove([Formula::Letter(p), .._], _, _, ws, n0, n) :- mem(p, ws), !, n == n0 + 1;
    prove([Formula::Letter(p), ..l], r, gs, ws, n0, n) :- !, prove(l, r, [p, ..gs], ws, n0, n);
    prove([Formula::Not(a), ..l], r, gs, ws, n0, n) :- !, prove(l, [a, ..r], gs, ws, n0, n);
    prove([Formula::And(a, b), ..l], r, gs, ws, n0, n) :- !, prove([a, b, ..l], r, gs, ws, n0, n);
    prove([Formula::Or(a, b), ..l], r, gs, ws, n0, n) :-
        !, prove([a, ..l], r, gs, ws, n0, n1), prove([b, ..l], r, gs, ws, n1, n);
    prove([Formula::Implies(a, b), ..l], r, gs, ws, n0, n) :-
        !, prove(l, [a, ..r], gs, ws, n0, n1), prove([b, ..l], r, gs, ws, n1, n);
    prove([Formula::Iff(a, b), ..l], r, gs, ws, n0, n) :-
        !, prove([a, b, ..l], r, gs, ws, n0, n1), prove(l, [a, b, ..r], gs, ws, n1, n);
    prove([], [Formula::Letter(p), .._], gs, _, n0, n) :- mem(p, gs), !, n == n0 + 1;
    prove([], [Formula::Letter(p), ..r], gs, ws, n0, n) :- !, prove([], r, gs, [p, ..ws], n0, n);
    prove([], [Formula::Not(a), ..r], gs, ws, n0, n) :- !, prove([a], r, gs, ws, n0, n);
    prove([], [Formula::And(a, b), ..r], gs, ws, n0, n) :-
        !, prove([], [a, ..r], gs, ws, n0, n1), prove([], [b, ..r], gs, ws, n1, n);
    prove([], [Formula::Or(a, b), ..r], gs, ws, n0, n) :- !, prove([], [a, b, ..r], gs, ws, n0, n);
    prove([], [Formula::Implies(a, b), ..r], gs, ws, n0, n) :- !, prove([a], [b, ..r], gs, ws, n0, n);
    prove([], [Formula::Iff(a, b), ..r], gs, ws, n0, n) :-
        prove([a], [b, ..r], gs, ws, n0, n1), prove([b], [a, ..r], gs, ws, n1, n);

    rel mem<T>(element: T, list: Vec<T>);
    mem(x, [x, .._]);
    mem(x, [_, ..t]) :- mem(x, t);

    rel conjecture(formula: Formula);
    conjecture(Formula::Implies(Formula::Implies(Formula::Implies(Formula::Letter(1), Formula::Letter(2)),
        Formula::Letter(1)), Formula::Letter(1)));
    conjecture(Formula::Iff(
        Formula::Or(Formula::Letter(1), Formula::And(Formula::Letter(2), Formula::Letter(3))),
        Formula::And(Formula::Or(Formula::Letter(1), Formula::Letter(2)),
            Formula::Or(Formula::Letter(1), Formula::Letter(3)))));
    conjecture(Formula::Iff(Formula::Not(Formula::And(Formula::Letter(1), Formula::Letter(2))),
        Formula::And(Formula::Not(Formula::Letter(1)), Formula::Not(Formula::Letter(2)))));
    conjecture(Formula::Iff(a, b)) :- parity(1, 6, a), reversed_parity(1, 6, b);
    conjecture(Formula::Iff(a, b)) :- parity(1, 5, a), reversed_parity(1, 4, b);
    conjecture(Formula::Implies(f, Formula::Implies(Formula::Letter(1), Formula::Letter(7)))) :- chain(1, 7, f);
    conjecture(Formula::Implies(Formula::And(f, Formula::Not(Formula::Letter(6))),
        Formula::Or(Formula::Letter(4), Formula::Not(Formula::Letter(2))))) :- chain(1, 6, f);
    // Three pigeons in two holes: letter 10p + h puts pigeon p in hole h.
    conjecture(Formula::Implies(
        Formula::And(Formula::Or(Formula::Letter(11), Formula::Letter(12)),
            Formula::And(Formula::Or(Formula::Letter(21), Formula::Letter(22)),
            Formula::Or(Formula::Letter(31), Formula::Letter(32)))),
        Formula::Or(Formula::Or(Formula::And(Formula::Letter(11), Formula::Letter(21)),
            Formula::Or(Formula::And(Formula::Letter(11), Formula::Letter(31)),
            Formula::And(Formula::Letter(21), Formula::Letter(31)))),
            Formula::Or(Formula::And(Formula::Letter(12), Formula::Letter(22)),
            Formula::Or(Formula::And(Formula::Letter(12), Formula::Letter(32)),
            Formula::And(Formula::Letter(22), Formula::Letter(32)))))));

    rel parity(first: i64, last: i64, formula: Formula);
    parity(n, n, Formula::Letter(n)) :- !;
    parity(i, n, Formula::Iff(Formula::Letter(i), f)) :- j == i + 1, parity(j, n, f);

    rel reversed_parity(first: i64, last: i64, formula: Formula);
    reversed_parity(n, n, Formula::Letter(n)) :- !;
    reversed_parity(i, n, Formula::Iff(Formula::Letter(n), f)) :- m == n - 1, reversed_parity(i, m, f);

    rel chain(first: i64, last: i64, formula: Formula);
    chain(i, n, Formula::Implies(Formula::Letter(i), Formula::Letter(n))) :- i + 1 == n, !;
    chain(i, n, Formula::And(Formula::Implies(Formula::Letter(i), Formula::Letter(j)), f)) :-
        j == i + 1, chain(j, n, f);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    list::<S, i64>(query!(|axioms| conjecture(_f), theorem(_f, axioms)))
}
