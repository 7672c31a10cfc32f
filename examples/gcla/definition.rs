//! A definition as data, and the definiens of an atom.
//!
//! A condition is an atom, `'true`, `'false`, or one of `'and(a, b)`, `'or(a, b)`, `'arrow(a, b)` and `'not(a)`.

use logic_runtime::Error;
use logic_runtime::lists::{length, member};
use logic_runtime::meta::{copy, copy_except, identical, is_var};
use logic_runtime::prelude::*;
use logic_runtime::terms::{arity, functor, is_compound};

/// `head # {guards} <= body`. A guard is a term and a pattern that it must never match.
#[derive(Logic)]
pub struct Clause(pub Term, pub Vec<(Term, Term)>, pub Term);

logic! {
    pub facts defines(head: Term, guards: Vec<(Term, Term)>, body: Term);
}

/// A store with the `clauses`, wherever they came from.
pub fn store(clauses: Dfs<Clause>) -> Result<Facts, Error> {
    clauses.map(|clause| clause.map(|Clause(head, guards, body)| defines(head, guards, body))).collect()
}

logic! {
    pub rel is_atom(condition: Term);
    is_atom(condition) :-
        if is_var(condition) | member(condition, ['true, 'false, 'and(_, _), 'or(_, _), 'arrow(_, _), 'not(_)]) { false };

    /// `body` is that of a clause whose head unifies with `atom`.
    pub rel unfolds(atom: Term, body: Term);
    unfolds(atom, body) :- defines(atom, guards, body), hold(guards, atom);

    /// A variable of a pattern that is not in the head stands for any term.
    rel hold(guards: Vec<(Term, Term)>, head: Term);
    hold([], _);
    hold([(term, pattern), ..guards], head) :-
        refute (copy_except(pattern, head, instance), term == instance), hold(guards, head);

    /// `bodies` is the disjunction of all that defines `atom`, or `'false`.
    ///
    /// Each answer binds `atom` by a *sufficient* substitution: one after which no further binding changes which clauses apply.
    pub rel definiens(atom: Term, bodies: Term);
    definiens(atom, disjunction(bodies)) :-
        kind(atom, name), clauses == [Clause(head, guards, body) for most_general(name, head), defines(head, guards, body)],
        choose(clauses, atom, bodies, left_out), none_applies(left_out, atom);

    /// A canonical object is one that is defined as itself.
    pub rel is_circular(atom: Term, bodies: Term);
    is_circular(atom, bodies) :- identical(atom, bodies);

    rel kind(atom, name);
    kind([_, .._], 'cell) :- !;
    kind(atom, 'structure(name, n)) :- is_compound(atom), !, functor(atom, name, _), arity(atom, n);
    kind(atom, 'constant(atom));

    rel most_general(name, atom);
    most_general('cell, [_, .._]);
    most_general('structure(name, n), atom) :- length(arguments, n), functor(atom, name, arguments);
    most_general('constant(atom), atom);

    /// Unifies `atom` with some of the `clauses`. One is left out only if some instance of `atom` escapes it.
    rel choose(clauses: Vec<Clause>, atom: Term, bodies: Vec<Term>, left_out: Vec<Clause>);
    choose([], _, [], []);
    choose([clause, ..clauses], atom, [body, ..bodies], left_out) :-
        applies(clause, atom, body), choose(clauses, atom, bodies, left_out);
    choose([clause, ..clauses], atom, bodies, [clause, ..left_out]) :-
        copy(atom, instance), once refute (copy(clause, fresh), applies(fresh, instance, _)),
        choose(clauses, atom, bodies, left_out);

    rel applies(clause: Clause, atom: Term, body: Term);
    applies(Clause(atom, guards, body), atom, body) :- hold(guards, atom);

    rel none_applies(clauses: Vec<Clause>, atom: Term);
    none_applies([], _);
    none_applies([clause, ..clauses], atom) :-
        if copy(atom, instance), applies(clause, instance, _) { false }, none_applies(clauses, atom);

    fun disjunction(bodies: Vec<Term>) -> Term;
    disjunction([]) = 'false;
    disjunction([body]) = body;
    disjunction([body, next, ..rest]) = 'or(body, disjunction([next, ..rest]));
}
