//! Tabling, and its known traps.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::case;
use crate::common::COMPLETE;

logic! {
    #[assumable]
    rel edge(from: i64, to: i64);
    edge(1, 2);
    edge(2, 3);
    edge(3, 1);
    edge(3, 4);

    #[table]
    rel left(from: i64, to: i64);
    left(a, c) :- left(a, b), edge(b, c);
    left(a, b) :- edge(a, b);

    #[table]
    rel right(from: i64, to: i64);
    right(a, c) :- edge(a, b), (c == b | right(b, c));

    #[table]
    rel both(from: i64, to: i64);
    both(a, c) :- edge(a, c) | both(a, b), both(b, c);

    #[table]
    rel even(n: i64);
    even(0);
    even(n + 1) :- odd(n), n < 6;

    #[table]
    rel odd(n: i64);
    odd(n + 1) :- even(n), n < 6;

    #[table]
    rel renamed(term);
    renamed('f(_, _));
    renamed('f(x, x));
    renamed('f(y, x)) :- renamed('f(x, y));

    #[table]
    rel reached(from: i64, all: Vec<i64>);
    reached(a, [b for right(a, b)]);

    #[table]
    rel sink(node: i64);
    sink(n) :- left(_, n), not left(n, _);

    #[table]
    rel connected(from: i64, to: i64);
    connected(a, b) :- edge(a, b);
    connected(a, c) :- edge(a, b), once connected(b, c);

    #[table]
    grammar sum() over char;
    sum() --> sum(), "+", sum() | "1";

    #[table]
    rel fibonacci(n: i64, f: i64);
    fibonacci(n, n) :- n < 2;
    fibonacci(n, a + b) :- n >= 2, fibonacci(n - 1, a), fibonacci(n - 2, b);

    #[table]
    rel naturals(n: i64);
    naturals(0);
    naturals(n + 1) :- naturals(n);

    #[table]
    rel constrained(x: i64);
    constrained(x) :- x != 1;

    #[table]
    rel liar(opposite: Rel<()>);
    liar(opposite) :- not opposite();

    rel calls_liar();
    calls_liar() :- liar(calls_liar(..));
}

#[test]
fn every_kind_of_recursion_ends_on_a_cycle() {
    case!(|x| left(1, x)).gives([1, 2, 3, 4]);
    case!(|x| right(1, x)).gives([1, 2, 3, 4]);
    case!(|x| both(x, 4)).gives([1, 2, 3]);
    case!(|x| left(x, x), right(x, x), both(x, x)).gives([1, 2, 3]);
    case!(|n| even(n) | odd(n)).gives([0, 2, 4, 6, 1, 3, 5]);
    case!(|| left(4, _)).fails();
}

#[test]
fn answers_equal_up_to_renaming_are_stored_once() {
    case!(|t: Term| renamed(t)).gives(["'f(_0, _0)", "'f(_0, _1)"]);
    case!(|| renamed('f(1, 2)), renamed('f(3, 3))).holds();
}

#[test]
fn a_collected_table_is_complete_whatever_was_asked_before() {
    case!(|all| reached(2, all)).gives(["[1, 2, 3, 4]"]);
    case!(|all| once right(3, _), right(1, 2), reached(2, all)).gives(["[1, 2, 3, 4]"]);
    case!(|n| sink(n)).gives([4]);
}

#[test]
fn one_table_read_twice_gives_all_pairs() {
    case!(|a, b| left(1, a), left(1, b)).gives((1..=4).flat_map(|a| (1..=4).map(move |b| format!("({a}, {b})"))));
}

#[test]
fn a_cut_loses_no_answer_of_a_later_call() {
    case!(|x| once left(1, _), left(1, x)).gives([1, 2, 3, 4]);
    case!(|a, b| a in 1..=4, b in [1, 4], connected(a, b))
        .gives(["(1, 1)", "(1, 4)", "(2, 1)", "(2, 4)", "(3, 1)", "(3, 4)"]);
}

#[test]
fn an_ambiguous_left_recursive_grammar() {
    case!(|| sum("1+1+1+1", [])).holds();
    case!(|| sum("1+1++1", [])).fails();
}

#[test]
fn a_table_shares_work() {
    case!(|f| fibonacci(80, f)).max_steps(2000).gives([23_416_728_348_467_685_i64]);
}

#[test]
fn assumptions_have_tables_of_their_own() {
    case!(|x| not left(4, _), assume edge(4, 5) { left(4, x) }, not left(4, _)).gives([5]);
    case!(|x| assume edge(4, 5) { right(1, 5) }, right(1, x)).gives([1, 2, 3, 4]);
}

#[test]
fn the_callers_constraints_do_not_reach_the_table() {
    case!(|x, y| x != 1, x > 2, left(1, x), left(1, y), y < 2).gives(["(3, 1)", "(4, 1)"]);
    case!(|| constrained(2), not constrained(1)).holds();
    case!(|x: Open<i64>| constrained(x)).ends_with(ErrorKind::Floundered, "pending `!=`");
}

#[test]
fn a_table_that_never_completes_meets_a_limit_and_starves_nothing() {
    case!(|n| naturals(n)).max_steps(3000).ends_with(ErrorKind::StepLimit, "the table of `naturals`");
    case!(|n| naturals(n) | n in 1..=30, n == 30).under(COMPLETE).first(1).gives([30]);
}

#[test]
fn negation_through_a_value_is_found_at_run_time() {
    case!(|| calls_liar()).ends_with(ErrorKind::Unstratified, "`liar`");
}
