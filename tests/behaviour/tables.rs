//! Tabling, and its known traps.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::case;
use crate::common::{COMPLETE, Strategy};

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

#[test]
fn a_commit_over_a_filling_table_is_refused_if_the_first_answer_matters() {
    logic! {
        #[table]
        rel r(i: i64, n: i64);
        r(0, n) :- r(1, n);
        r(1, 10);
        r(1, n) :- once r(3, n);
        r(2, 20);
        r(2, n) :- r(0, n);
        r(3, n) :- r(2, n);
        r(3, n) :- once r(1, n);

        #[table]
        rel after_cut(n: i64);
        after_cut(2);
        after_cut(1);
        after_cut(n) :- after_cut(m), !, n == m + 10;

        #[table]
        rel excluding(n: i64);
        excluding(1);
        excluding(2);
        excluding(n) :- once (excluding(m), n != m), n in 1..=3;
    }
    case!(|n| (r(1, n), false) | r(0, n)).ends_with(ErrorKind::Unstratified, "which answer comes first");
    case!(|n| r(0, n)).ends_with(ErrorKind::Unstratified, "of `r`");
    case!(|n| after_cut(n)).ends_with(ErrorKind::Unstratified, "`after_cut`");
    case!(|n| excluding(n)).ends_with(ErrorKind::Unstratified, "`excluding`");
}

#[test]
fn a_commit_over_a_filling_table_stands_if_every_answer_agrees() {
    logic! {
        #[table]
        rel grows(n: i64);
        grows(1);
        grows(2);
        grows(n) :- once (grows(m), m > 1, n in 3..);
        grows(n) :- true, !, grows(m), m > 2, !, n in 4..=5;

        #[table]
        rel parity(n: i64);
        parity(2);
        parity(4);
        parity(n) :- parity(m), rest == m % 2, !, n == rest;
    }
    case!(|n| grows(n)).gives([1, 2, 3, 4, 5]);
    case!(|n| parity(n)).gives([0, 2, 4]);
}

#[test]
fn a_commit_over_a_filling_table_minds_waiting_goals() {
    logic! {
        #[table]
        rel hasty(n: i64);
        hasty(1);
        hasty(n) :- once (m > k, hasty(m)), k == 0, n == m + 10;

        #[table]
        rel patient(n: i64);
        patient(2);
        patient(n) :- n in 3..=m + 3, once (patient(m), m == 2);

        #[table]
        rel woken(from: i64, n: i64);
        woken(1, 1);
        woken(1, 2);
        woken(1, n + 10) :- woken(k + 1, n), once k in 0..2, n < 10;
    }
    case!(|n| hasty(n)).ends_with(ErrorKind::Floundered, "`k`");
    case!(|n| patient(n)).gives([2, 3, 4, 5]);
    case!(|n| woken(1, n)).ends_with(ErrorKind::Unstratified, "a waiting goal that wakes");
}

#[test]
fn a_ground_call_is_complete_once_it_is_proved() {
    logic! {
        #[table]
        rel ok(n: i64);
        ok(0);
        ok(n) :- ok(n + 1);

        /// `round(1)` is still filling when `round(0)` is proved.
        #[table]
        rel round(n: i64);
        round(0) :- round(1) | true;
        round(1) :- round(0), round(2);
        round(2) :- round(0) | ok(1);
    }
    case!(|| ok(0), ok(-5)).max_steps(100).holds();
    case!(|| round(0), round(1)).max_steps(100).holds();
}

#[test]
fn a_function_is_memoised() {
    logic! {
        #[det(n)]
        #[table]
        fun ways(n: u32) -> u64;
        ways(n) = if n < 2 { 1 } else { ways(n - 1) + ways(n - 2) };

        lazy fun later(n: u32) -> u64;
        later(n) = ways(n);
    }
    case!(|n| n == ways(80) - later(79)).max_steps(2000).gives([14_472_334_024_676_221_u64]);
}

#[test]
fn a_table_may_recur_through_not_if_no_call_depends_on_itself() {
    logic! {
        #[allow(unstratified)]
        #[table]
        rel wins(n: i64);
        wins(n) :- k in 1..=2, n >= k, not wins(n - k);

        #[allow(unstratified)]
        #[table]
        rel escapes(n: i64);
        escapes(a) :- edge(a, b), not escapes(b);
    }
    case!(|n| n in 0..10, not wins(n)).gives([0, 3, 6, 9]);
    case!(|| not wins(300)).max_steps(3000).holds();
    case!(|| not escapes(4)).holds();
    case!(|| escapes(1)).ends_with(ErrorKind::Unstratified, "`escapes`");
}

#[test]
fn a_more_general_table_answers_unless_its_clauses_commit() {
    logic! {
        #[table]
        rel small(n: i64);
        small(0);
        small(m) :- small(n), m == { n + 1 }, m < 300;

        #[table]
        rel first_edge(from: i64, to: i64);
        first_edge(a, b) :- once edge(a, b);
    }
    logic! {
        #[table]
        rel through(from: i64, to: i64);
        through(a, b) :- first_edge(a, b);
    }
    // A forking branch fills each table that it asks for, since that is part of its cost.
    case!(|n| n == [() for _n in 0..600, not small(_n)].count()).under(&[Strategy::Dfs]).max_steps(6000).gives([300]);
    case!(|a, b| through(a, _), through(2, b), first_edge(2, b)).gives(["(1, 3)"]);
}
