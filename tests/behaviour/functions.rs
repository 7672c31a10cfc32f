//! Strict and lazy functions, `assume` and `refute`.

use std::cell::Cell;

use logic_runtime::ErrorKind;
use logic_runtime::lists::member;
use logic_runtime::prelude::*;

use crate::case;

thread_local! {
    static EVALUATIONS: Cell<i64> = const { Cell::new(0) };
}

logic! {
    lazy fun coin() -> i64;
    coin() = 0;
    coin() = 1;

    fun strict_coin() -> i64;
    strict_coin() = 0;
    strict_coin() = 1;

    lazy fun double(x: i64) -> i64;
    double(x) = x + x;

    lazy fun left(a: i64, b: i64) -> i64;
    left(a, _) = a;

    lazy fun nothing() -> i64;
    nothing() = 0 :- false;

    lazy fun endless() -> i64;
    endless() = endless();

    lazy fun from(n: i64) -> Vec<i64>;
    from(n) = [n, ..from(n + 1)];

    lazy fun take<T>(n: i64, xs: Vec<T>) -> Vec<T>;
    take(0, _) = [];
    take(n, [x, ..xs]) = [x, ..take(n - 1, xs)] :- n > 0;

    lazy fun cons_one(xs: Vec<i64>) -> Vec<i64>;
    cons_one(xs) = [1, ..xs];

    lazy fun flip(x: i64) -> i64;
    flip(0) = 1;
    flip(1) = 0;

    lazy fun counted() -> i64;
    counted() = 2 :- { EVALUATIONS.replace(EVALUATIONS.get() + 1) >= 0 };

    lazy fun name(x: i64) -> char;
    name(0) = 'a';
    name(1) = 'b';
    name(2) = 'c';

    fun cat<T>(xs: Vec<T>, ys: Vec<T>) -> Vec<T>;
    cat([], ys) = ys;
    cat([x, ..xs], ys) = [x, ..cat(xs, ys)];

    rel is_zero(x: i64, verdict: bool);
    is_zero(0, true) :- !;
    is_zero(_, false);

    #[assumable]
    rel wet(place: char);
    wet('s');

    #[assumable]
    rel raining();

    lazy fun weather() -> bool;
    weather() = if raining() { true } else { false };

    rel odd_pair(x: i64, y: i64);
    odd_pair(x, y) :- x != y, y != 0;

    rel twin(a, b);
    twin('f(x), x);
}

#[test]
fn functions_run_backwards() {
    case!(|xs| cat(xs, [3]) == [1, 2, 3]).gives(["[1, 2]"]);
    case!(|x| [1, 2, 3] == cat(_, [x])).gives([3]);
    case!(|x| member(x, cat([1], cat([2], [])))).gives([1, 2]);
    case!(|x| flip(x) == 0).gives([1]);
    case!(|xs| cat(xs, _) == cat([1], [2])).gives(["[]", "[1]", "[1, 2]"]);
}

#[test]
fn every_use_of_a_lazy_call_sees_one_choice() {
    case!(|x| x == double(coin())).gives([0, 2]);
    case!(|x| x == coin() + coin()).gives([0, 1, 1, 2]);
    case!(|x, y| x == coin(), y == [x, flip(x)]).gives(["(0, [0, 1])", "(1, [1, 0])"]);
    case!(|| coin() == coin()).gives(["()", "()"]);
}

#[test]
fn only_what_is_needed_is_evaluated() {
    case!(|x| x == left(1, nothing()) + left(2, endless())).gives([3]);
    case!(|xs| xs == take(3, from(1))).gives(["[1, 2, 3]"]);
    case!(|xs: Vec<i64>| xs == take(0, [endless()])).gives(["[]"]);
    case!(|| _unused == endless()).holds();
    case!(|xs| xs == from(1)).max_steps(3000).ends_with(ErrorKind::StepLimit, "");
}

#[test]
fn an_argument_is_evaluated_once_for_all_equations() {
    assert_eq!(
        query!(
            |c| _x == counted(),
            c == name(_x),
            _x > 1,
            if _x == 0 {
                false
            }
        )
        .dfs()
        .to_vec(),
        Ok(vec!['c'])
    );
    assert_eq!(EVALUATIONS.get(), 1);
}

#[test]
fn a_value_that_needs_itself_is_an_error() {
    case!(|x| x == double(x)).ends_with(ErrorKind::Floundered, "`double`");
    case!(|x| x == flip(x)).ends_with(ErrorKind::Floundered, "its own value");
    case!(|xs| xs == cons_one(xs)).ends_with(ErrorKind::Floundered, "its own value");
}

#[test]
fn a_committed_choice_does_not_prune_an_outer_lazy_call() {
    case!(|x, y| x == coin(), if x == 1 { y == 'y' } else { y == 'n' }).gives(["(0, 'n')", "(1, 'y')"]);
    case!(|x, y| x == strict_coin(), if x == 1 { y == 'y' } else { y == 'n' }).gives(["(0, 'n')", "(1, 'y')"]);
    case!(|v| is_zero(coin(), v)).gives([true, false]);
    case!(|x| x == coin(), not x == 0).gives([1]);
    case!(|x| x == coin(), not not once x > 0).gives([1]);
    case!(|xs| _x == coin(), xs == [_y for _y in [_x, 5]]).gives(["[0, 5]", "[1, 5]"]);
    case!(|| _xs == from(1), not _xs == [], once member(4, _xs)).holds();
}

#[test]
fn a_lazy_call_inside_a_committed_choice_is_committed() {
    case!(|x| once x == coin()).gives([0]);
    case!(|| once _x == coin(), _x == 1).fails();
    case!(|xs| xs == [_x for _x == coin()]).gives(["[0, 1]"]);
}

#[test]
fn constraints_and_blocks_force_what_they_need() {
    case!(|x| x == coin(), x != 0).gives([1]);
    case!(|| _x != 0, _x == coin()).holds();
    case!(|y| _x == coin(), y == { _x + 5 }).gives([5, 6]);
    case!(|| from(1) != [1, 3, .._]).holds();
    case!(|x: Open<Vec<i64>>| x != [coin()]).gives(["_0 where _0 != [0]", "_0 where _0 != [1]"]);
}

#[test]
fn an_assumption_lasts_for_its_block() {
    case!(|x| assume wet('a') { assume wet('b') { wet(x) } }).gives(["'s'", "'a'", "'b'"]);
    case!(|x| assume wet('a') { true }, wet(x)).gives(["'s'"]);
    case!(|| (assume raining() { false } | true), not raining()).holds();
    case!(|x| assume wet(x) { wet('q') }, x in ['p', 'q']).gives(["'q'"]);
}

#[test]
fn a_goal_wakes_under_the_assumptions_of_its_beginning() {
    case!(|x| assume wet('a') { not wet(x) }, x in ['a', 'b']).gives(["'b'"]);
    case!(|x| not wet(x), assume wet('a') { x == 'a' }).gives(["'a'"]);
    case!(|a, b| assume raining() { a == weather() }, b == weather(), assume raining() { b < a })
        .gives(["(true, false)"]);
}

#[test]
fn refutation_constrains_and_binds() {
    case!(|x: Open<i64>| refute member(x, [1, 2])).gives(["_0 where _0 != 1, _0 != 2"]);
    case!(|x| refute x != 1).gives([1]);
    case!(|p: Open<(i64, i64)>| p == (_x, _y), refute odd_pair(_x, _y)).gives(["(_0, _0)", "(_0, 0) where _0 != 0"]);
    case!(|p: Term| p == (_a, _b), refute twin(_a, _b)).gives(["(_0, _1) where _0 != 'f(_1)"]);
    case!(|a: Term| refute twin(a, _)).gives(["_0 where _0 != 'f(_)"]);
    case!(|| refute member(3, [1, 2]), refute refute true).holds();
    case!(|x: i64| refute x < 3).ends_with(ErrorKind::Floundered, "`x < 3`");
}
