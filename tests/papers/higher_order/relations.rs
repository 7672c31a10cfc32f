//! Relations as arguments, and as unknowns.

use logic_runtime::prelude::*;

use super::basics::{and, at_most, or};
use crate::case;
use crate::common::COMPLETE;
use crate::expect::{BY_COST, DFS};
use crate::peano::{Nat, nat, nats};

logic! {
    #[candidate]
    rel add(a: Nat, b: Nat, sum: Nat);
    add(Nat::Z, b, b);
    add(Nat::S(a), b, Nat::S(sum)) :- add(a, b, sum);

    rel map(f, xs, ys);
    map(_, [], []);
    map(f, [x, ..xs], [y, ..ys]) :- f(x, y), map(f, xs, ys);
}

logic! {
    #[candidate]
    pub rel app<T>(front: Vec<T>, back: Vec<T>, both: Vec<T>);
    app([], back, back);
    app([x, ..front], back, [x, ..both]) :- app(front, back, both);

    rel foldr(f, start, list, result);
    foldr(_, start, [], start);
    foldr(f, start, [x, ..xs], result) :- foldr(f, start, xs, partial), f(x, partial, result);

    rel concat<T>(lists: Vec<Vec<T>>, all: Vec<T>);
    concat(lists, all) :- foldr(app(..), [], lists, all);

    rel sum(list: Vec<Nat>, total: Nat);
    sum(list, total) :- foldr(add(..), Nat::Z, list, total);
}

logic! {
    rel refl<T>(r: Rel<(T, T)>, a: T, b: T);
    refl(r, a, b) :- a == b, r(a, b);

    rel symm<T>(r: Rel<(T, T)>, a: T, b: T);
    symm(r, a, b) :- r(a, b), r(b, a);

    rel tran<T>(r: Rel<(T, T)>, a: T, b: T);
    tran(r, a, b) :- r(a, b);
    tran(r, a, b) :- r(a, between), tran(r, between, b);

    rel property<T>(r: Rel<(T, T)>, a: T, b: T, name: Term);
    property(r, a, b, 'refl) :- refl(r, a, b);
    property(r, a, b, 'symm) :- symm(r, a, b);
    property(r, a, b, 'tran) :- tran(r, a, b);

    rel link(from: i64, to: i64);
    link(1, 2);
    link(2, 3);
    link(3, 4);

    // These three take a test that gives its verdict as a value.
    rel filter<T>(test: Rel<(T, bool)>, list: Vec<T>, kept: Vec<T>);
    filter(_, [], []);
    filter(test, [x, ..xs], [x, ..kept]) :- test(x, true), filter(test, xs, kept);
    filter(test, [x, ..xs], kept) :- test(x, false), filter(test, xs, kept);

    rel all<T>(test: Rel<(T, bool)>, list: Vec<T>, verdict: bool);
    all(_, [], true);
    all(test, [x, ..xs], verdict) :- test(x, first), all(test, xs, others), and(first, others, verdict);

    rel any<T>(test: Rel<(T, bool)>, list: Vec<T>, verdict: bool);
    any(_, [], false);
    any(test, [x, ..xs], verdict) :- test(x, first), any(test, xs, others), or(first, others, verdict);

    rel even(n: Nat, verdict: bool);
    even(Nat::Z, true);
    even(Nat::S(Nat::Z), false);
    even(Nat::S(Nat::S(n)), verdict) :- even(n, verdict);

    rel constant<T>(x: T, f: Rel<(T, T)>);
    constant(x, |_y, result| result == x);
}

/// How `add` prints when it is given `n`.
fn adding(n: usize) -> String {
    format!("add({}Nat::Z{}, ..)", "Nat::S(".repeat(n), ")".repeat(n))
}

fn five_from(n: usize) -> Vec<usize> {
    (n..n + 5).collect()
}

#[test]
fn reflexive_symmetric_and_transitive() {
    case!(|b| refl(at_most(..), nat(2), b)).gives([2]);
    case!(|a| symm(at_most(..), a, nat(2))).gives([2]);
    case!(|b| tran(link(..), 1, b)).gives([2, 3, 4]);
    case!(|name| property(link(..), 1, 4, name)).gives(["'tran"]);
    case!(|name| property(at_most(..), nat(1), nat(1), name)).under(DFS).first(3).gives(["'refl", "'symm", "'tran"]);
}

#[test]
fn map_with_its_relation_given() {
    case!(|ys: Vec<Nat>| map(add(nat(2), ..), nats(3, 7), ys)).gives(["[5, 6, 7, 8, 9]"]);
    case!(|xs: Vec<Nat>| map(add(nat(2), ..), xs, nats(5, 9))).gives(["[3, 4, 5, 6, 7]"]);
    case!(|| map(add(nat(2), ..), nats(3, 7), nats(5, 9))).holds();
}

#[test]
fn map_infers_its_relation() {
    case!(|f: Term| map(f, nats(3, 7), nats(5, 9))).gives([adding(2)]);
    case!(|f: Term| map(f, nats(3, 4), [nat(5), nat(7)])).fails();
}

#[test]
fn map_infers_its_relation_and_a_list() {
    case!(|f: Term, ys: Vec<Nat>| map(f, nats(3, 7), ys))
        .first(6)
        .gives((0..6).map(|n| format!("({}, {:?})", adding(n), five_from(3 + n))));
    case!(|f: Term, xs: Vec<Nat>| map(f, xs, nats(3, 7)))
        .gives((0..4).map(|n| format!("({}, {:?})", adding(n), five_from(3 - n))));
}

#[test]
fn foldr_checks_and_infers() {
    case!(|| foldr(app(..), [], [nats(0, 3), nats(4, 7), nats(8, 10)], nats(0, 10))).holds();
    case!(|f: Term| foldr(f, [], [nats(0, 3), nats(4, 7), nats(8, 10)], nats(0, 10))).gives(["app(..)"]);
    case!(|f: Term, all: Vec<Nat>| foldr(f, [], [nats(0, 3), nats(4, 7), nats(8, 10)], all))
        .gives(["(app(..), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])"]);
    case!(|total| sum(nats(1, 4), total)).gives([10]);
}

#[test]
fn concat_joins_and_splits() {
    case!(|all| concat([nats(3, 7), nats(5, 9), nats(1, 4)], all))
        .gives(["[3, 4, 5, 6, 7, 5, 6, 7, 8, 9, 1, 2, 3, 4]"]);
    case!(|lists| concat(lists, [3, 4, 5, 6, 7])).under(DFS).diverges_after([
        "[[3, 4, 5, 6, 7]]",
        "[[3, 4, 5, 6, 7], []]",
        "[[3, 4, 5, 6], [7]]",
        "[[3, 4, 5], [6, 7]]",
        "[[3, 4], [5, 6, 7]]",
        "[[3], [4, 5, 6, 7]]",
        "[[], [3, 4, 5, 6, 7]]",
    ]);
}

#[test]
fn a_complete_strategy_splits_into_more_than_two() {
    case!(|lists| concat(lists, [3, 4, 5])).under(BY_COST).first(30).reaches(["[[3], [4], [5]]"]);
    case!(|lists| concat(lists, [3, 4, 5]), lists == [[_], [_], [_]])
        .under(COMPLETE)
        .first(1)
        .gives(["[[3], [4], [5]]"]);
}

#[test]
fn filter_all_and_any() {
    case!(|kept| filter(even(..), nats(1, 6), kept)).gives(["[2, 4, 6]"]);
    case!(|a, b| all(even(..), [nat(2), nat(4)], a), all(even(..), nats(2, 4), b)).gives(["(true, false)"]);
    case!(|a, b| any(even(..), nats(1, 3), a), any(even(..), [nat(1), nat(3)], b)).gives(["(true, false)"]);
    case!(|n| all(even(..), [nat(2), n], false)).first(3).gives([1, 3, 5]);
}

/// Naive substitution of a free `_y` for `x` in `|_y, result| result == x` would give the identity.
#[test]
fn a_lambda_captures_no_variable() {
    case!(|result| constant(_y, _f), _f(1, result), _y == 2).gives([2]);
    case!(|a, b| constant(7, _f), _f(1, a), _f(2, b)).gives(["(7, 7)"]);
}
