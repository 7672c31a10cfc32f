//! Inference rules. Each is a relation between a sequent and its derivation, which takes the strategy for its premises.

use logic_runtime::lists::{append, map};
use logic_runtime::meta::{identical, is_var};
use logic_runtime::prelude::*;

use crate::definition::{definiens, is_atom, is_circular, unfolds};

/// The assumptions, and the conclusion.
#[derive(Logic)]
pub struct Sequent(pub Vec<Term>, pub Term);

/// The name of a rule, what it concludes, and the derivations of its premises.
#[derive(Logic)]
pub struct Derivation(pub String, pub Sequent, pub Vec<Derivation>);

/// A rule that has been given its own arguments is a strategy too.
pub type Strategy = Rel<(Sequent, Derivation)>;

logic! {
    /// `rule` concludes `sequent` from `premises`, which `next` derives.
    rel infer(rule: String, premises: Vec<Sequent>, next: Strategy, sequent: Sequent, derivation: Derivation);
    infer(rule, premises, next, sequent, Derivation(rule, sequent, derivations)) :-
        map(next, premises, derivations);

    /// `term` matches `condition`, and is no variable that could become anything.
    rel has_form(term: Term, condition: Term);
    has_form(term, condition) :- if is_var(term) { false } else { term == condition };

    /// `assumption` is any one of `all`, with those `before` and `after` it.
    rel assumed(all: Vec<Term>, before: Vec<Term>, assumption: Term, after: Vec<Term>);
    assumed(all, before, assumption, after) :- append(before, [term, ..after], all), has_form(term, assumption);

    fun around(before: Vec<Term>, middle: Vec<Term>, after: Vec<Term>) -> Vec<Term>;
    around(before, middle, after) = all :- append(middle, after, rest), append(before, rest, all);
}

logic! {
    // Rules that relate atoms to the definition.

    pub rel d_right(next: Strategy, sequent: Sequent, derivation: Derivation);
    d_right(next, s, d) :-
        s == Sequent(all, atom), is_atom(atom), unfolds(atom, body), if is_circular(atom, body) { false },
        infer("D-right", [Sequent(all, body)], next, s, d);

    pub rel d_left(next: Strategy, sequent: Sequent, derivation: Derivation);
    d_left(next, s, d) :-
        s == Sequent(all, c), assumed(all, before, atom, after), is_atom(atom),
        definiens(atom, bodies), if is_circular(atom, bodies) { false },
        infer("D-left", [Sequent(around(before, [bodies], after), c)], next, s, d);

    /// A variable stands for a canonical object that is not known yet.
    pub rel d_axiom(sequent: Sequent, derivation: Derivation);
    d_axiom(s, Derivation("D-axiom", s, [])) :-
        s == Sequent([atom], c),
        if is_var(atom) { true } else { is_atom(atom), definiens(atom, bodies), is_circular(atom, bodies) },
        atom == c;

    // Rules for constructed conditions.

    pub rel constructed_right(next: Strategy, sequent: Sequent, derivation: Derivation);
    constructed_right(next, s, d) :-
        s == Sequent(all, term), has_form(term, c), right_premises(c, all, rule, premises), infer(rule, premises, next, s, d);

    rel right_premises(conclusion: Term, all: Vec<Term>, rule: String, premises: Vec<Sequent>);
    right_premises('true, _, "truth", []);
    right_premises('and(a, b), all, "and-right", [Sequent(all, a), Sequent(all, b)]);
    right_premises('or(a, b), all, "or-right", [Sequent(all, c)]) :- c == a | c == b;
    right_premises('arrow(a, b), all, "arrow-right", [Sequent([a, ..all], b)]);
    right_premises('not(a), all, "not-right", [Sequent([a, ..all], 'false)]);

    /// All but those for `'false` and `'and`, in which calculi differ.
    pub rel constructed_left(next: Strategy, sequent: Sequent, derivation: Derivation);
    constructed_left(next, s, d) :-
        s == Sequent(all, c), assumed(all, before, assumption, after),
        left_premises(assumption, before, after, c, rule, premises), infer(rule, premises, next, s, d);

    rel left_premises(assumption: Term, before: Vec<Term>, after: Vec<Term>, c: Term, rule: String, premises: Vec<Sequent>);
    left_premises('or(a, b), before, after, c, "or-left", premises) :-
        premises == [Sequent(around(before, [a], after), c), Sequent(around(before, [b], after), c)];
    left_premises('arrow(a, b), before, after, c, "arrow-left", premises) :-
        premises == [Sequent(around(before, [], after), a), Sequent(around(before, [b], after), c)];
    left_premises('not(a), before, after, c, "not-left", premises) :-
        identical(c, 'false), premises == [Sequent(around(before, [], after), a)];

    /// Anything follows from `'false`.
    pub rel false_left(sequent: Sequent, derivation: Derivation);
    false_left(s, Derivation("false-left", s, [])) :- s == Sequent(all, _), once assumed(all, _, 'false, _);

    /// Both halves become assumptions.
    pub rel and_left(next: Strategy, sequent: Sequent, derivation: Derivation);
    and_left(next, s, d) :-
        s == Sequent(all, c), assumed(all, before, 'and(a, b), after),
        infer("and-left", [Sequent(around(before, [a, b], after), c)], next, s, d);

    /// Either half becomes the one assumption, so the value is that of either.
    pub rel and_left_choice(next: Strategy, sequent: Sequent, derivation: Derivation);
    and_left_choice(next, s, d) :-
        s == Sequent([term], c), has_form(term, 'and(a, b)), (half == a | half == b), infer("and-left", [Sequent([half], c)], next, s, d);
}
