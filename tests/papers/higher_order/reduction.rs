//! Normalising combinators, and contracting proof nets of the non-associative Lambek calculus.

use logic_runtime::prelude::*;

use crate::case;

logic! {
    rel constant(term);
    constant(name) :- name in ['a, 'b, 'c];

    rel normal(term, form);
    normal(term, form) :- unwind(term, [], form);

    rel unwind(head, arguments, form);
    unwind('ap(f, x), arguments, form) :- unwind(f, [x, ..arguments], form);
    unwind('k, [x, _, ..arguments], form) :- unwind(x, arguments, form);
    unwind('s, [f, g, x, ..arguments], form) :- unwind(f, [x, 'ap(g, x), ..arguments], form);
    unwind(head, arguments, form) :- constant(head), rebuild(head, arguments, form);

    rel rebuild(head, arguments, form);
    rebuild(form, [], form);
    rebuild(head, [x, ..arguments], form) :- normal(x, y), rebuild('ap(head, y), arguments, form);

    fun apply(f: Term, arguments: Vec<Term>) -> Term;
    apply(f, []) = f;
    apply(f, [x, ..arguments]) = apply('ap(f, x), arguments);

    fun b() -> Term;
    b() = apply('s, ['ap('k, 's), 'k]);

    fun b_prime() -> Term;
    b_prime() = apply('s, ['ap('k, 'ap('s, b())), 'k]);

    fun c() -> Term;
    c() = apply('s, [apply(b(), [b(), 's]), 'ap('k, 'k)]);
}

#[test]
fn combinators_compose_and_swap() {
    case!(|form: Term| normal(apply(b(), ['a, 'b, 'c]), form)).gives(["'ap('a, 'ap('b, 'c))"]);
    case!(|form: Term| normal(apply(b_prime(), ['a, 'b, 'c]), form)).gives(["'ap('b, 'ap('a, 'c))"]);
    case!(|form: Term| normal(apply(c(), ['a, 'b, 'c]), form)).gives(["'ap('ap('a, 'c), 'b)"]);
}

logic! {
    rel dual(formula, opposite);
    dual('par, 'times);
    dual('times, 'par);
    dual(atom, 'neg(atom)) :- constant(atom);
    dual('neg(atom), atom) :- constant(atom);
    dual('form(a, link, b), 'form(not_b, not_link, not_a)) :- dual(a, not_a), dual(link, not_link), dual(b, not_b);

    rel contract(formula, smaller);
    contract(atom, atom) :- constant(atom);
    contract('neg(atom), 'neg(atom)) :- constant(atom);
    contract('form(a, link, b), 'form(c, link, d)) :- contract(a, c), contract(b, d);
    contract('form(a, 'par, b), kept) :- contract(a, 'form(kept, 'times, c)), contract(b, d), dual(c, d);
    contract('form(a, 'par, b), kept) :- contract(a, c), contract(b, 'form(d, 'times, kept)), dual(d, c);

    rel prove(left, right);
    prove(left, right) :- contract(left, a), contract(right, b), dual(a, b);

    fun lifted(times: i64) -> Term;
    lifted(0) = 'b;
    lifted(n) = 'form('a, 'par, 'form('neg('a), 'times, lifted(n - 1))) :- n > 0;
}

#[test]
fn duals_mirror_a_formula() {
    case!(|d: Term| dual(lifted(1), d)).gives(["'form('form('neg('b), 'par, 'a), 'times, 'neg('a))"]);
}

#[test]
fn nets_contract_on_either_side() {
    case!(|f: Term| contract(lifted(1), f)).gives(["'form('a, 'par, 'form('neg('a), 'times, 'b))", "'b"]);
    case!(|| contract('form('form('b, 'times, 'a), 'par, 'neg('a)), 'b)).holds();
}

#[test]
fn a_lifted_atom_is_proved_against_its_dual_alone() {
    case!(|n| n in 0..=3, prove(lifted(n), 'neg('b))).gives([0, 1, 2, 3]);
    case!(|| prove(lifted(2), 'neg('c)) | prove(lifted(2), 'b)).fails();
}
