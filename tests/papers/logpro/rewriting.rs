//! A rewriting engine that knows nothing of the terms it works on. Sums group to the right.

use logic_runtime::lists::last;
use logic_runtime::prelude::*;
use logic_runtime::terms::{functor, is_number, is_string, is_symbol};

use crate::case;

logic! {
    rel nth(index, list, element);
    nth(0, [x, .._], x);
    nth('succ(n), [_, ..xs], x) :- nth(n, xs, x);

    rel replace_nth(index, list, element, changed);
    replace_nth(0, [_, ..xs], new, [new, ..xs]);
    replace_nth('succ(n), [x, ..xs], new, [x, ..changed]) :- replace_nth(n, xs, new, changed);

    rel structure(term);
    structure(term) :- not is_symbol(term), not is_number(term), not is_string(term);

    rel select(path, term, part);
    select([], term, term);
    select([n, ..path], term, part) :-
        structure(term), functor(term, _, children), nth(n, children, child), select(path, child, part);

    rel assign(new, path, term, changed);
    assign(new, [], _, new);
    assign(new, [n, ..path], term, changed) :-
        structure(term),
        functor(term, operator, children),
        nth(n, children, child),
        assign(new, path, child, new_child),
        replace_nth(n, children, new_child, new_children),
        functor(changed, operator, new_children);

    rel rule(pattern, replacement);
    rule('add('add(a, b), c), 'add(a, 'add(b, c)));
    rule('add(0, x), x);
    rule('mul(0, _), 0);
    rule('mul(1, x), x);
    rule('add(x, 0), x);
    rule('mul(_, 0), 0);
    rule('mul(x, 1), x);

    rel rewrite(term, next);
    rewrite(term, next) :-
        rule(pattern, replacement), select(path, term, pattern), !, assign(replacement, path, term, next);

    // Where the course prints each term, this lists it.
    rel derivation(term, terms);
    derivation(term, [term, ..later]) :- rewrite(term, next), !, derivation(next, later);
    derivation(term, [term]) :- not rewrite(term, _);

    fun a_to_d() -> Term;
    a_to_d() = 'add('a, 'add('b, 'add('c, 'd)));
}

#[test]
fn functor_takes_apart_and_builds() {
    case!(|op: Term, args: Term| functor('add('add('a, 'b), 'c), op, args)).gives(["('add, ['add('a, 'b), 'c])"]);
    case!(|term: Term| functor(term, 'int, [_])).gives(["'int(_0)"]);
    case!(|| functor('nice('one, 'cyril), 'nice, ['one, 'cyril])).holds();
}

#[test]
fn numbered_elements() {
    case!(|n: Term| nth(n, ['a, 'b, 'c, 'add('d, 'e), ..'f], 'add('d, 'e))).gives(["'succ('succ('succ(0)))"]);
    case!(|list: Term| replace_nth('succ('succ('succ(0))), ['a, 'b, 'c, 'd, ..'f], 'add('d, 'e), list))
        .gives(["['a, 'b, 'c, 'add('d, 'e), ..'f]"]);
}

#[test]
fn select_follows_a_path_or_finds_one() {
    case!(|part: Term| select(['succ(0), 'succ(0)], 'add('x, 'add('y, 'z)), part)).gives(["'z"]);
    case!(|path: Term| select(path, a_to_d(), 'c)).gives(["['succ(0), 'succ(0), 0]"]);
    case!(|path: Term, x: Term, y: Term| select(path, a_to_d(), 'add(x, y))).gives([
        "([], 'a, 'add('b, 'add('c, 'd)))",
        "(['succ(0)], 'b, 'add('c, 'd))",
        "(['succ(0), 'succ(0)], 'c, 'd)",
    ]);
}

#[test]
fn assign_replaces_a_part_and_can_stand_in_for_select() {
    case!(|term: Term| assign(7, ['succ(0), 0], a_to_d(), term)).gives(["'add('a, 'add(7, 'add('c, 'd)))"]);
    case!(|path: Term| assign('c, path, a_to_d(), a_to_d())).gives(["['succ(0), 'succ(0), 0]"]);
}

#[test]
fn zeros_vanish() {
    case!(|term: Term| derivation('add('add('c, 'add(0, 'b)), 'add(0, 0)), _terms), last(_terms, term))
        .gives(["'add('c, 'b)"]);
}

#[test]
fn the_short_derivation() {
    case!(|term: Term| derivation('add('add('add('a, 'b), 0), 'd), _terms), term in _terms).gives([
        "'add('add('add('a, 'b), 0), 'd)",
        "'add('add('a, 'b), 'add(0, 'd))",
        "'add('a, 'add('b, 'add(0, 'd)))",
        "'add('a, 'add('b, 'd))",
    ]);
}

#[test]
fn the_long_derivation() {
    case!(|term: Term|
        derivation('add('add('add(0, 'b), 'c), 'mul('d, 'mul(1, 'add('add('f, 'g), 'h)))), _terms), term in _terms
    )
    .gives([
        "'add('add('add(0, 'b), 'c), 'mul('d, 'mul(1, 'add('add('f, 'g), 'h))))",
        "'add('add(0, 'b), 'add('c, 'mul('d, 'mul(1, 'add('add('f, 'g), 'h)))))",
        "'add(0, 'add('b, 'add('c, 'mul('d, 'mul(1, 'add('add('f, 'g), 'h))))))",
        "'add(0, 'add('b, 'add('c, 'mul('d, 'mul(1, 'add('f, 'add('g, 'h)))))))",
        "'add('b, 'add('c, 'mul('d, 'mul(1, 'add('f, 'add('g, 'h))))))",
        "'add('b, 'add('c, 'mul('d, 'add('f, 'add('g, 'h)))))",
    ]);
}
