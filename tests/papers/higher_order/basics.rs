//! Booleans, unary arithmetic, orders and lists.

use logic_runtime::prelude::*;

use crate::case;
use crate::common::Strategy;
use crate::expect::DFS;
use crate::peano::{Nat, nat, nats};

#[derive(Logic, Debug, Clone)]
pub enum Order {
    Less,
    Equal,
    Greater,
}

logic! {
    rel negate(a: bool, opposite: bool);
    negate(true, false);
    negate(false, true);

    pub rel and(a: bool, b: bool, both: bool);
    and(true, b, b);
    and(false, _, false);

    pub rel or(a: bool, b: bool, either: bool);
    or(false, b, b);
    or(true, _, true);

    pub rel add(a: Nat, b: Nat, sum: Nat);
    add(Nat::Z, b, b);
    add(Nat::S(a), b, Nat::S(sum)) :- add(a, b, sum);

    rel mul(a: Nat, b: Nat, product: Nat);
    mul(Nat::Z, _, Nat::Z);
    mul(Nat::S(a), b, product) :- mul(a, b, partial), add(b, partial, product);

    rel exp(exponent: Nat, base: Nat, power: Nat);
    exp(Nat::Z, _, Nat::S(Nat::Z));
    exp(Nat::S(n), base, power) :- exp(n, base, partial), mul(base, partial, power);

    rel compare(a: Nat, b: Nat, order: Order);
    compare(Nat::Z, Nat::Z, Order::Equal);
    compare(Nat::Z, Nat::S(_), Order::Less);
    compare(Nat::S(_), Nat::Z, Order::Greater);
    compare(Nat::S(a), Nat::S(b), order) :- compare(a, b, order);

    rel less(a: Nat, b: Nat);
    less(a, b) :- compare(a, b, Order::Less);

    pub rel greater(a: Nat, b: Nat);
    greater(a, b) :- compare(a, b, Order::Greater);

    rel equal(a: Nat, b: Nat);
    equal(a, b) :- compare(a, b, Order::Equal);

    pub rel at_most(a: Nat, b: Nat);
    at_most(a, b) :- less(a, b) | equal(a, b);

    rel at_least(a: Nat, b: Nat);
    at_least(a, b) :- greater(a, b) | equal(a, b);

    rel mem<T>(x: T, list: Vec<T>);
    mem(x, [x, .._]);
    mem(x, [_, ..rest]) :- mem(x, rest);

    rel rev<T>(list: Vec<T>, reversed: Vec<T>);
    rev(list, reversed) :- rev_onto(list, [], reversed);

    rel rev_onto<T>(list: Vec<T>, seen: Vec<T>, reversed: Vec<T>);
    rev_onto([], reversed, reversed);
    rev_onto([x, ..rest], seen, reversed) :- rev_onto(rest, [x, ..seen], reversed);

    pub rel at<T>(list: Vec<T>, index: Nat, x: T);
    at([x, .._], Nat::Z, x);
    at([_, ..rest], Nat::S(index), x) :- at(rest, index, x);

    pub rel len<T>(list: Vec<T>, n: Nat);
    len([], Nat::Z);
    len([_, ..rest], Nat::S(n)) :- len(rest, n);
}

#[test]
fn booleans() {
    case!(|a, b| negate(a, b)).gives(["(true, false)", "(false, true)"]);
    case!(|a, b| and(a, b, true)).gives(["(true, true)"]);
    case!(|a, b| or(a, b, false)).gives(["(false, false)"]);
    case!(|a, b: Open<bool>| and(a, b, false)).gives(["(true, false)", "(false, _0)"]);
}

#[test]
fn arithmetic() {
    case!(|a, b| add(a, b, nat(5))).gives((0..=5).map(|a| format!("({a}, {})", 5 - a)));
    case!(|product| mul(nat(3), nat(5), product)).gives([15]);
    case!(|power| exp(nat(3), nat(2), power)).gives([8]);
}

#[test]
fn division_answers_and_searches_on() {
    case!(|a| mul(a, nat(3), nat(15))).under(DFS).diverges_after([5]);
    case!(|a| mul(a, nat(3), nat(15))).first(1).gives([5]);
}

#[test]
fn factoring_needs_a_complete_strategy() {
    case!(|a, b| mul(a, b, nat(15))).under(DFS).diverges_after(["(1, 15)"]);
    // `Kanren` halves a branch's share at each choice, and the last answer lies behind many.
    let evenly = &[Strategy::Bfs, Strategy::Iddfs, Strategy::Fair, Strategy::Cheapest];
    case!(|a, b| mul(a, b, nat(15))).under(&[Strategy::Kanren]).first(3).gives(["(1, 15)", "(3, 5)", "(5, 3)"]);
    case!(|a, b| mul(a, b, nat(15))).under(evenly).first(4).gives(["(1, 15)", "(3, 5)", "(5, 3)", "(15, 1)"]);
}

#[test]
fn orders() {
    case!(|order| _n in 1..=3, compare(nat(_n), nat(2), order)).gives(["Less", "Equal", "Greater"]);
    case!(|n| less(n, nat(3))).gives([0, 1, 2]);
    case!(|n| greater(nat(2), n)).gives([0, 1]);
    case!(|n| equal(nat(2), n)).gives([2]);
    case!(|n| at_most(n, nat(2))).gives([0, 1, 2]);
    case!(|n| at_least(nat(2), n)).gives([0, 1, 2]);
    case!(|n: Open<Nat>| greater(n, nat(1))).gives(["Nat::S(Nat::S(_0))"]);
}

#[test]
fn lists() {
    case!(|x| mem(x, nats(3, 5))).gives([3, 4, 5]);
    case!(|list| rev(nats(3, 5), list)).gives(["[5, 4, 3]"]);
    case!(|index, x| at(nats(3, 5), index, x)).gives(["(0, 3)", "(1, 4)", "(2, 5)"]);
    case!(|n| len(nats(3, 7), n)).gives([5]);
    case!(|list: Open<Vec<char>>| len(list, nat(2))).gives(["[_0, _1]"]);
}
