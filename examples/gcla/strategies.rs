//! Strategies choose among rules. To add a rule or replace one, write another such relation, as `eager` does.

use logic_runtime::meta::{copy, identical};
use logic_runtime::prelude::*;
use logic_runtime::terms::{functor, is_compound};

use crate::definition::{definiens, is_atom, is_circular};
use crate::rules::{
    Derivation, Sequent, Strategy, and_left, and_left_choice, constructed_left, constructed_right, d_axiom, d_left,
    d_right, false_left,
};

logic! {
    pub rel right(next: Strategy, sequent: Sequent, derivation: Derivation);
    right(next, s, d) :- constructed_right(next, s, d) | d_right(next, s, d);

    pub rel left(next: Strategy, sequent: Sequent, derivation: Derivation);
    left(next, s, d) :- constructed_left(next, s, d) | and_left(next, s, d) | d_left(next, s, d);

    /// For default reasoning: the left rules only serve to derive `'false`, and none is tried once that is assumed.
    pub rel by_default(sequent: Sequent, derivation: Derivation);
    by_default(s, d) :- right(by_default(..), s, d);
    by_default(s, d) :-
        s == Sequent(_, c), identical(c, 'false), if false_left(s, d) { true } else { left(by_default(..), s, d) };

    /// The calculus FL. With no assumption it proves a predicate, and with one it evaluates that.
    pub rel fl(sequent: Sequent, derivation: Derivation);
    fl(s, d) :- fl_step(fl(..), s, d);

    pub rel fl_step(next: Strategy, sequent: Sequent, derivation: Derivation);
    fl_step(next, s, d) :- s == Sequent([], _), right(next, s, d);
    fl_step(next, s, d) :-
        s == Sequent([_], c),
        (constructed_left(next, s, d) | and_left_choice(next, s, d) | d_axiom(s, d) | d_left(next, s, d)
            | identical(c, 'false), false_left(s, d));
}

logic! {
    /// FL with one more rule, which evaluates the arguments of a call first. Definitions then need no clauses for that.
    pub rel eager(sequent: Sequent, derivation: Derivation);
    eager(s, d) :- if call_in(s, call, evaluated, rest) { evaluate_arguments(call, evaluated, rest, s, d) } else { fl_step(eager(..), s, d) };

    /// `call` is the atom to work on, and `rest` is the sequent with `evaluated` in its place.
    rel call_in(sequent: Sequent, call: Term, evaluated: Term, rest: Sequent);
    call_in(Sequent([], call), call, evaluated, Sequent([], evaluated)) :- is_call(call);
    call_in(Sequent([call], c), call, evaluated, Sequent([evaluated], c)) :- is_call(call);

    rel is_call(term: Term);
    is_call(term) :-
        is_atom(term), is_compound(term),
        if copy(term, atom), definiens(atom, bodies), is_circular(atom, bodies) { false };

    rel evaluate_arguments(call: Term, evaluated: Term, rest: Sequent, sequent: Sequent, derivation: Derivation);
    evaluate_arguments(call, evaluated, rest, s, Derivation("arguments", s, premises)) :-
        functor(call, name, arguments), evaluate_each(arguments, values, premises, [last]),
        functor(evaluated, name, values), fl_step(eager(..), rest, last);

    rel evaluate_each(terms: Vec<Term>, values: Vec<Term>, derivations: Vec<Derivation>, later: Vec<Derivation>);
    evaluate_each([], [], later, later);
    evaluate_each([term, ..terms], [value, ..values], [d, ..derivations], later) :-
        eager(Sequent([term], value), d), evaluate_each(terms, values, derivations, later);
}
