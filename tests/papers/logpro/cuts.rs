//! Cuts, green and red. They mean the same under every strategy.

use logic_runtime::lists::{member, reverse};
use logic_runtime::prelude::*;

use crate::case;

logic! {
    rel pick(x: i64);
    pick(1);
    pick(2);
    pick(3);

    rel below(x: i64);
    below(x) :- pick(x);
    below(4);

    #[allow(unreachable_clauses)]
    rel cbelow(x: i64);
    cbelow(x) :- !, pick(x);
    cbelow(4);

    rel det(x: i64);
    det(x) :- pick(x), !;

    rel conj(x: i64, y: i64);
    conj(x, y) :- pick(x), pick(y);

    rel dconj(x: i64, y: i64);
    dconj(x, y) :- pick(x), !, pick(y);

    rel ddconj(x: i64, y: i64);
    ddconj(x, y) :- pick(x), pick(y), !;

    rel nodups_by_not<T>(list: Vec<T>, seen: Vec<T>, unique: Vec<T>);
    nodups_by_not([], seen, unique) :- reverse(seen, unique);
    nodups_by_not([x, ..xs], seen, unique) :- member(x, seen), nodups_by_not(xs, seen, unique);
    nodups_by_not([x, ..xs], seen, unique) :- not member(x, seen), nodups_by_not(xs, [x, ..seen], unique);

    rel nodups_by_cut<T>(list: Vec<T>, seen: Vec<T>, unique: Vec<T>);
    nodups_by_cut([], seen, unique) :- reverse(seen, unique);
    nodups_by_cut([x, ..xs], seen, unique) :- member(x, seen), !, nodups_by_cut(xs, seen, unique);
    nodups_by_cut([x, ..xs], seen, unique) :- nodups_by_cut(xs, [x, ..seen], unique);

    rel green_minimum(a: i64, b: i64, least: i64);
    green_minimum(a, b, a) :- a <= b, !;
    green_minimum(a, b, b) :- a > b, !;

    rel red_minimum(a: i64, b: i64, least: i64);
    red_minimum(a, b, a) :- a <= b, !;
    red_minimum(_, b, b);

    rel merge(left: Vec<i64>, right: Vec<i64>, merged: Vec<i64>);
    merge([x, ..xs], [y, ..ys], [x, ..rest]) :- x < y, !, merge(xs, [y, ..ys], rest);
    merge([x, ..xs], [y, ..ys], [y, ..rest]) :- x > y, !, merge([x, ..xs], ys, rest);
    merge([x, ..xs], [y, ..ys], [x, y, ..rest]) :- x == y, !, merge(xs, ys, rest);
    merge(xs, [], xs) :- !;
    merge([], ys, ys) :- !;

    rel unless(goal: Rel<()>);
    unless(goal) :- goal(), !, false;
    unless(_);

    rel branch(test: Rel<()>, then: Rel<()>, otherwise: Rel<()>);
    branch(test, then, _) :- test(), !, then();
    branch(_, _, otherwise) :- otherwise();
}

#[test]
fn a_cut_prunes_the_clauses_below_it() {
    case!(|x| below(x)).gives([1, 2, 3, 4]);
    case!(|| below(4)).holds();
    case!(|x| cbelow(x)).gives([1, 2, 3]);
    case!(|| cbelow(4)).fails();
}

#[test]
fn a_cut_prunes_the_goals_on_its_left_only() {
    case!(|x| det(x)).gives([1]);
    case!(|x, y| conj(x, y)).gives((1..=3).flat_map(|x| (1..=3).map(move |y| format!("({x}, {y})"))));
    case!(|x, y| dconj(x, y)).gives(["(1, 1)", "(1, 2)", "(1, 3)"]);
    case!(|x, y| ddconj(x, y)).gives(["(1, 1)"]);
}

#[test]
fn a_cut_saves_the_second_membership_test() {
    case!(|unique| nodups_by_not([3, 1, 3, 2, 1], [], unique)).gives(["[3, 1, 2]"]);
    case!(|unique| nodups_by_cut([3, 1, 3, 2, 1], [], unique)).gives(["[3, 1, 2]"]);
}

#[test]
fn green_cuts_keep_the_meaning() {
    case!(|a, b| green_minimum(2, 5, a), green_minimum(5, 3, b)).gives(["(2, 3)"]);
    case!(|| green_minimum(2, 5, 5)).fails();
    case!(|merged| merge([1, 3, 5], [2, 3, 6, 7], merged)).gives(["[1, 2, 3, 3, 5, 6, 7]"]);
    case!(|merged| merge([], [], merged)).gives(["[]"]);
}

#[test]
fn a_red_cut_admits_a_wrong_minimum() {
    case!(|least| red_minimum(2, 5, least)).gives([2]);
    case!(|| red_minimum(2, 5, 5)).holds();
}

#[test]
fn negation_and_the_conditional_from_a_cut() {
    case!(|x| x in 2..=5, unless(|| pick(x))).gives([4, 5]);
    case!(|x, y| branch(|| pick(x), || below(y), || false)).gives(["(1, 1)", "(1, 2)", "(1, 3)", "(1, 4)"]);
    case!(|y| branch(|| pick(9), || y == 'y', || y == 'n')).gives(["'n'"]);
}
