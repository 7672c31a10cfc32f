//! Goals that wait for values, and `!=`.

use std::sync::Mutex;

use logic_runtime::ErrorKind;
use logic_runtime::lists::{all_different, append, member};
use logic_runtime::prelude::*;

use crate::case;

logic! {
    rel bit(x: i64);
    bit(0);
    bit(1);

    rel positive(x: i64);
    positive(x) :- x > 0;

    rel hasty(x: i64);
    hasty(x) :- x > 0, !;

    rel zero_or_other(x: i64, name: char);
    zero_or_other(0, 'z') :- !;
    zero_or_other(_, 'o');

    rel factorial(n: i64, f: i64);
    factorial(0, 1);
    factorial(n, n * f) :- n > 0, factorial(n - 1, f);
}

#[test]
fn goals_wait_for_their_values() {
    case!(|x, y| y == x + 1, x > 0, bit(x)).gives(["(1, 2)"]);
    case!(|x| not bit(x), x in 0..3).gives([2]);
    case!(|x| x in 1..=_n, _n == 2).gives([1, 2]);
    case!(|x| x in _xs, append([1], _ys, _xs), _ys == [2]).gives([1, 2]);
    case!(|xs| xs == [_x for _x in 0.._n], _n == 2).gives(["[0, 1]"]);
    case!(|n| n == { _xs.len() }, _xs == [_a, _b], _a == 1, _b == 2).gives([2]);
    case!(|| [_a, 2] < [1, _b], _a == 1, _b == 3).holds();
    case!(|f| factorial(5, f)).gives([120]);
}

#[test]
fn a_call_waits_for_its_computed_arguments() {
    case!(|name| zero_or_other(_x + 1, name), _x == 5).gives(["'o'"]);
    case!(|name| zero_or_other({ _x }, name), _x == 5).gives(["'o'"]);
    case!(|| _x + 1 in 0..100, _x == 5).max_steps(3).holds();
}

#[test]
fn a_goal_that_is_due_runs_before_an_error_is_raised() {
    case!(|y| _x != 0, _x == 0, y == 1 / _x).fails();
    case!(|y| _x > 0, bit(_x), y == { 1 / _x }).gives([1]);
}

#[test]
fn goals_wake_in_the_order_in_which_they_began() {
    static ORDER: Mutex<String> = Mutex::new(String::new());
    fn note(name: char, _: i32) -> bool {
        ORDER.lock().unwrap().push(name);
        true
    }
    assert_eq!(
        query!(|| { note('a', _y) }, { note('b', _x) }, { note('c', _y) }, (_x, _y) == (1, 2)).dfs().holds(),
        Ok(true)
    );
    assert_eq!(*ORDER.lock().unwrap(), "abc");
}

#[test]
fn floundering_names_the_goal_and_the_variable() {
    case!(|| positive(_)).ends_with(
        ErrorKind::Floundered,
        "waits for `x`, which was not given a value in time (in `x > 0` of `positive` at tests/behaviour/waiting.rs:",
    );
    case!(|x| hasty(x), x == 1).ends_with(ErrorKind::Floundered, "`hasty`");
    case!(
        |x| if x > 0 {
            true
        },
        x == 1
    )
    .ends_with(ErrorKind::Floundered, "`x > 0`");
    case!(|x: i64| not bit(x)).ends_with(ErrorKind::Floundered, "`not bit(x)`");
    case!(|| not positive(_)).ends_with(ErrorKind::Floundered, "`positive`");
    case!(|xs| xs == [1 for positive(_)]).ends_with(ErrorKind::Floundered, "`positive`");
}

#[test]
fn a_goal_from_outside_may_wait_past_a_cut() {
    case!(|x| positive(x), once bit(_), bit(x)).gives([1]);
    case!(|| positive(_), false).fails();
}

#[test]
fn disequality_in_all_six_orders() {
    case!(|| _a != 'neg('k), _a == 'neg(_x), _x == 'k).fails();
    case!(|| _a != 'neg('k), _x == 'k, _a == 'neg(_x)).fails();
    case!(|| _a == 'neg(_x), _a != 'neg('k), _x == 'k).fails();
    case!(|| _a == 'neg(_x), _x == 'k, _a != 'neg('k)).fails();
    case!(|| _x == 'k, _a != 'neg('k), _a == 'neg(_x)).fails();
    case!(|| _x == 'k, _a == 'neg(_x), _a != 'neg('k)).fails();
}

#[test]
fn disequality_is_a_constraint() {
    case!(|x, y| (x, y) != (0, 1), bit(x), bit(y)).gives(["(0, 0)", "(1, 0)", "(1, 1)"]);
    case!(|x, y| (x, y) != (0, 1), bit(y), bit(x)).gives(["(0, 0)", "(1, 0)", "(1, 1)"]);
    case!(|| _x != _y, _x == _z, _y == _z).fails();
    case!(|x| x != Some(_), member(x, [Some(1), None])).gives(["None"]);
    case!(|| _x != [_, 2], _x == [_, _y], _y == 2).fails();
    case!(|xs| xs == [_a, _b], all_different(xs), bit(_a), bit(_b)).gives(["[0, 1]", "[1, 0]"]);
}

#[test]
fn a_constraint_stays_in_its_branch() {
    case!(|x| (x != 0 | x != 1 | true), bit(x)).gives([1, 0, 0, 1]);
    case!(|x| if x != 0, false { true }, bit(x)).gives([0, 1]);
}

#[test]
fn pending_constraints_are_shown_simplified() {
    case!(|x: Open<i64>| x != 1, x != 1, 2 != x).gives(["_0 where _0 != 1, _0 != 2"]);
    case!(|p: Open<(i64, i64)>| p == (_x, _y), [_y, 5, _x] != [2, 5, 1]).gives(["(_0, _1) where (_0, _1) != (1, 2)"]);
    case!(|p: Open<(i64, i64)>| p == (_x, _y), p != (1, 2), _x != 1, _y != _x, _x != _y)
        .gives(["(_0, _1) where _0 != 1, _0 != _1"]);
    case!(|p: Open<(i64, i64)>| p == (_x, _y), p != (1, 2), _y == 3).gives(["(_0, 3)"]);
    case!(|x: Open<Vec<i64>>| x != [1], x != [_]).gives(["_0 where _0 != [_]"]);
    case!(|x: Open<i64>| x != _hidden, _hidden == _).gives(["_0"]);
    case!(|b: Open<bool>| b != true, b != false).gives(["_0 where _0 != true, _0 != false"]);
}

#[test]
fn a_commit_keeps_the_choices_of_a_goal_that_was_waiting_before_it() {
    use logic_runtime::lists::member;
    logic! {
        rel three(n: i64);
        three(3) :- !;

        rel less(a: i64, b: i64);
        less(a, b) :- a < b;

        lazy fun either(n: i64) -> i64;
        either(n) = n;
        either(n) = -n;
    }
    case!(|y: i64| y in 1..=_n, three(_n)).gives([1, 2, 3]);
    case!(|y: i64| y in 1..=_n, once (once _n == 2, (true | true))).gives([1, 2]);
    case!(|y: i64| y in 1..=_n, if _n == 3 { y == 2 } else { false }).gives([2]);
    case!(|y: i64| member(y, [_n + 0, _n + 1]), once member(_n, [5, 7])).gives([5, 6]);
    case!(|y: i64| y in { 0..(_n as i64) }, three(_n)).gives([0, 1, 2]);
    case!(|y| y == either(_n + 0), once _n == 1).gives([1, -1]);
    case!(|m| less(_n + 1, m), three(_n), m in 3..=5).gives([5]);
    // It still steers the committed choice, and one begun inside is still pruned.
    case!(|n: i64| _y in 2..=n, once member(n, [1, 3, 4])).gives([3, 3]);
    case!(|n| less(1, n + 0), once member(n, [1, 2, 3])).gives([2]);
    case!(|y: i64| once (y in 1..=_n, three(_n))).gives([1]);
}

#[test]
fn a_disequality_over_functions() {
    logic! {
        fun cat(xs: Vec<i64>, ys: Vec<i64>) -> Vec<i64>;
        cat([], ys) = ys;
        cat([x, ..xs], ys) = [x, ..cat(xs, ys)];

        #[allow(left_recursion)]
        lazy fun endless() -> i64;
        endless() = endless();
    }
    case!(|| [1, 2] != cat([1], _)).fails();
    case!(|| [1, 2] != cat(_, [2])).fails();
    case!(|| [1, 2] != cat(_, [1])).holds();
    case!(|| _y == endless(), (_a, _y) != (1, 3), _a == 2).holds();
}

#[test]
fn a_disequality_follows_lists_as_they_are_bound() {
    case!(|| _xs != [1, 2, 3], append([1, 2, 3], [], _xs)).fails();
    case!(|| _xs != [_, 2, .._], append([1, 2, 3], [], _xs)).fails();
    case!(|| [_a, _b, _c] != [_c, _a, _b], _a == _c, _b == 1, _c == 1).fails();
    case!(|| [_a, _b, _c] != [1, 2, 3], _c == 4, _a == 1, _b == 2).holds();
    case!(|c: Open<i64>| [_a, _b, c] != [1, 2, 3], _a == 1, _b == 2).gives(["_0 where _0 != 3"]);
    case!(|b: Open<i64>| [_a, b, _c] != [1, 2, 3], _c == 4, _a == 1).gives(["_0"]);
}

#[test]
fn a_value_that_refute_only_supposes_is_no_error_for_a_goal_outside() {
    logic! {
        #[table]
        rel shares(parts: i64, share: i64);
        shares(parts, share) :- shares(parts, whole), share == whole / parts | share == 8;
    }
    case!(|z| z == 10 / _x, refute _x == 0, _x in 0..3).gives([10, 5]);
    case!(|z| z == 10 / _x, _x != 0, _x in 0..3).gives([10, 5]);
    case!(|z| z == 10 % _x + 1, refute once (_x in 0..3, _x < 1), _x in 0..3).gives([1, 1]);
    case!(|x: u8| x + 200 > 0, refute (x == 100 | x == 255), x in [1, 100]).gives([1]);
    case!(|n: i64| n == { _text.parse()? }, refute _text == "one", _text in ["one", "2"]).gives([2]);
    case!(|x: i64| not [_y for _y == 1 / x] == [1], refute x == 0, x in 0..3).gives([2]);
    case!(|z| shares(_x + 0, z), refute _x == 0, _x in [0, 4], shares(4, z)).gives([0, 2, 8]);
    case!(|z| _y in 0..=_x, z == 6 / _y, refute _x == 1, _x == -1).fails();
    case!(|z| z == 10 / _x, refute (_x != 0 | _x != 1), _x == 5).fails();
    // The goal outside still guards the one inside, whose own errors stand, as do later ones.
    case!(|x| x > 0, refute (x in 0..2, 1 / x == 1), x in 0..3).gives([2]);
    case!(|x: i64| _z == x + 1, refute(x == 0, 1 / x == 1)).ends_with(ErrorKind::Arithmetic, "`1 / 0`");
    case!(|z| z == 10 / _x, refute(_x == 0, false), _x == 0).ends_with(ErrorKind::Arithmetic, "`10 / 0`");
}
