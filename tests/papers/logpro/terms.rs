//! Unification, and arithmetic over terms.

use logic_runtime::prelude::*;
use logic_runtime::terms::is_number;

use crate::case;

logic! {
    rel equal(a, b);
    equal(x, x);

    rel is(value, expression);
    is(n, n) :- is_number(n);
    is(x + y, 'plus(a, b)) :- is(x, a), is(y, b);
    is(x * y, 'times(a, b)) :- is(x, a), is(y, b);
}

#[test]
fn equality_is_one_clause() {
    case!(|| equal(3, 3)).holds();
    case!(|| equal(['all, 'my, ..'cats], ['all, 'my, ..'cats])).holds();
    case!(|x: Term, xs: Term| equal([x, ..xs], ['all, 'my, ..'cats])).gives(["('all, ['my, ..'cats])"]);
}

#[test]
fn most_general_unifiers() {
    case!(|p: Term, y: Term| 'parent('fred, y) == 'parent(p, 'jim)).gives(["('fred, 'jim)"]);
    case!(|x: Term, y: Term| 'equal(x, x) == 'equal('succ(y), 'succ('zero))).gives(["('succ('zero), 'zero)"]);
    case!(|ws: Term, zs: Term| 'append([_x, .._xs], _, [_x, ..zs]) == 'append(ws, [3], [1, 2, 3]))
        .gives(["([1, .._0], [2, 3])"]);
}

#[test]
fn terms_without_a_unifier() {
    case!(|| equal(3, 5)).fails();
    case!(|| equal('asia, 'africa)).fails();
    case!(|| equal('foo(3), 'baz(3))).fails();
    case!(|| equal('foo(3), 'foo(5))).fails();
    case!(|| equal('foo(_x, _x), 'foo(5, 6))).fails();
    case!(|| equal(_xs, [_, .._xs])).fails();
}

#[test]
fn the_evaluator() {
    case!(|x: i64| is(x, 'plus(3, 'plus('times(4, 5), 6)))).gives([29]);
    case!(|| is(7, 'times(2, 3))).fails();
    case!(|| is(_, 'plus(1, 'a))).fails();
}
