//! Cut, conditions, negation, collections and Rust blocks.

use std::error::Error;

use logic_runtime::ErrorKind;
use logic_runtime::lists::member;
use logic_runtime::prelude::*;

use crate::case;

const BASE: i64 = 100;

#[derive(Logic, Debug)]
struct Point {
    x: i64,
}

logic! {
    rel digit(x: i64);
    digit(1);
    digit(2);
    digit(3);

    rel first(x: i64);
    first(x) :- digit(x), !;

    rel early_clauses(x: i64);
    early_clauses(0);
    early_clauses(x) :- digit(x), x > 1, !;
    early_clauses(9);

    rel two_cuts(x: i64, y: i64, z: i64);
    two_cuts(x, y, z) :- digit(x), !, digit(y), !, digit(z);

    rel sign(x: i64, sign: String);
    sign(x, "negative") :- x < 0, !;
    sign(0, "zero") :- !;
    sign(_, "positive");

    rel wide(a: i64, b: i64, c: i64, d: i64, e: i64, f: i64);
    wide(1, b, c, d, e, f) :- (b, c, d, e, f) == (2, 3, 4, 5, 6), !;
    wide(a, a, a, a, a, a) :- digit(a);

    rel scopes(p: Point, x: i64, out: Vec<i64>);
    scopes(p, x, out) :- out == { vec![p.x, (|x: i64| x + 1)(0), { let x = x * 2; x }] };

    rel greeting(name: String, width: usize, text: String);
    greeting(name, width, { format!("hello {name:>width$}") });

    rel number(text: String, n: i64);
    number(text, { text.parse()? });

    rel describe(term, text);
    describe(term, { term.to_string() });

    rel halve(n, half);
    halve((n: i64), { n / 2 });
}

#[test]
fn a_cut_prunes_its_own_clause_and_later_ones() {
    case!(|x| early_clauses(x)).gives([0, 2]);
    case!(|x, y, z| two_cuts(x, y, z)).gives(["(1, 1, 1)", "(1, 1, 2)", "(1, 1, 3)"]);
    case!(|s| _x in -1..=1, sign(_x, s)).gives([r#""negative""#, r#""zero""#, r#""positive""#]);
    case!(|x| digit(x), x > 1, !).gives([2]);
}

#[test]
fn a_cut_never_prunes_the_callers_alternatives() {
    case!(|x, y| digit(x), first(y)).gives(["(1, 1)", "(2, 1)", "(3, 1)"]);
    case!(|x| first(x) | x == 7).gives([1, 7]);
}

#[test]
fn goals_woken_by_a_head_run_before_its_cut() {
    case!(|s| s != "zero", sign(0, s)).gives([r#""positive""#]);
    case!(|a, f| f < 3, wide(a, _, _, _, _, f)).gives(["(1, 1)", "(2, 2)"]);
    case!(|a, f| f > 3, wide(a, _, _, _, _, f)).gives(["(1, 6)"]);
}

#[test]
fn conditions_commit_to_their_first_answer() {
    case!(|x, y| if digit(x), x > 1 { digit(y), y < 3 } else { x == 0, y == 0 }).gives(["(2, 1)", "(2, 2)"]);
    case!(
        |x, y| digit(x),
        if x == 1 {
            y == 10
        } else if x == 2 {
            y == 20
        } else {
            y == 30
        }
    )
    .gives(["(1, 10)", "(2, 20)", "(3, 30)"]);
    case!(
        |x| digit(x),
        if x == 2 {
            false
        }
    )
    .gives([1, 3]);
    case!(|y| digit(_x), y == 1 + if _x < 3 { _x } else { 10 }).gives([2, 3, 11]);
    case!(|x| once (digit(x), x > 1) | once digit(x)).gives([2, 1]);
}

#[test]
fn negation() {
    case!(|x| x in 0..5, not digit(x)).gives([0, 4]);
    case!(|x| digit(x), not(digit(_y), _y > x)).gives([3]);
    case!(|x| digit(x), not not member(x, [2, 2])).gives([2]);
    case!(|| not member(_y, [1]), not member(_y, [])).fails();
}

#[test]
fn collections_are_in_depth_first_order() {
    case!(|xs| xs == [(_a, _b) for _a in 1..=2, _b in [_a, 9]]).gives(["[(1, 1), (1, 9), (2, 2), (2, 9)]"]);
    case!(|n, xs| digit(n), xs == [_x * n for digit(_x), _x < n]).gives(["(1, [])", "(2, [2])", "(3, [3, 6])"]);
    case!(|xs| xs == [[_y for _y in 0.._x] for digit(_x)]).gives(["[[0], [0, 1], [0, 1, 2]]"]);
    case!(|xs: Open<Vec<(i64, i64)>>| xs == [(_a, _a) for _a != 1 | true])
        .gives(["[(_0, _0), (_1, _1)] where _0 != 1"]);
}

#[test]
fn rust_blocks() {
    case!(|x| x in { (1..).map(|n: i64| n * n) }, { x % 2 == 0 }).first(2).gives([4, 16]);
    case!(let factor = 3; |y| digit(_x), y == { _x * factor + BASE }).gives([103, 106, 109]);
    case!(|out| scopes(Point { x: 7 }, 4, out)).gives(["[7, 1, 8]"]);
    case!(|text| greeting("bo", 4, text)).gives([r#""hello   bo""#]);
    case!(|text: String, half: i64| describe('f([1]), text), halve(9, half)).gives([r#"("'f([1])", 4)"#]);
    case!(|half: i64| halve('a, half)).ends_with(ErrorKind::Type, "expected `i64`, found `'a`");
}

#[test]
fn an_iterable_may_borrow_from_the_variables_that_it_reads() {
    logic! {
        rel letter<T>(text: String, tag: T, pair: (T, char));
        letter(text, tag, (tag, c)) :- c in { text.chars().cycle() };

        rel byte(text: String, n: u8);
        byte(text, n) :- n in { text.bytes().take(text[..1].parse::<usize>()? + 1) };
    }
    case!(|pair| letter("ab", 1, pair)).first(3).gives(["(1, 'a')", "(1, 'b')", "(1, 'a')"]);
    case!(|pair| letter("", 1, pair)).fails();
    case!(|n| byte("12", n)).gives([b'1', b'2']);
    case!(|n| byte("x", n)).ends_with(ErrorKind::Host, "invalid digit");
    case!(|word| _text == "to be", word in { _text.split(' ').map(String::from) }).gives(["\"to\"", "\"be\""]);
}

#[test]
fn a_question_mark_ends_the_query_and_keeps_the_error() {
    case!(|n| number("12", n)).gives([12]);
    case!(|| not number("twelve", _)).ends_with(ErrorKind::Host, "invalid digit");
    let error = query!(|n| number("", n)).dfs().first().unwrap_err();
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
}

#[test]
fn a_head_is_matched_before_the_comparisons_ahead_of_a_cut() {
    logic! {
        rel tagged(tag, value);
        tagged('int(_), value) :- value > 0, !;

        rel kind(tag, value, kind);
        kind('text(_), _, 'text);
        kind('int(_), value, 'positive) :- value > 0, !;

        rel single(list, a, b);
        single([_], a, b) :- a > 0, b > 0, !;
        single([], _, _);
    }
    case!(|| tagged('text(1), "abc")).fails();
    case!(|| kind('real(1), "abc", _)).fails();
    case!(|| single([], "abc", 1)).holds();
    case!(|| single([1, 2], 1, "abc")).fails();
    case!(|| tagged('int(1), "abc")).ends_with(ErrorKind::Type, "no order");
    case!(|list: Term| single(list, 1.5, 1)).ends_with(ErrorKind::Type, "no order");
    case!(|list: Term| single(list, 1, _b)).ends_with(ErrorKind::Floundered, "`b`");
    case!(|list: Term| single(list, 1, 0) | single(list, 1, 1)).gives(["[]", "[_0]"]);
}

#[test]
fn a_string_reads_a_variable_only_where_it_is_formatted() {
    macro_rules! verbatim {
        ($($text:expr),*) => { [$($text),*].concat() };
    }
    macro_rules! message {
        ($text:expr, then $plain:expr) => { format!($text) + $plain };
        ($($arguments:tt)*) => { format!($($arguments)*) };
    }
    logic! {
        rel url(path: String);
        url(path) :- path == { vec!["users", "{path}"].join("/") };
        url(path) :- path == { format!("{}", "{path}") };
        url(path) :- unread == 1, path == { vec!["{unread}"].concat() }, false;
        url(path) :- path == { verbatim!("a/", "{path}") };
        url(path) :- path == { message!("{n:>3}/{n:x}", then "{path}") }, (n: u8) == 10;
        url(path) :- path in { [message!("{text:?}"), verbatim!("{path}")] }, text == "b";
    }
    case!(|path| url(path))
        .gives(["users/{path}", "{path}", "a/{path}", " 10/a{path}", "\"b\"", "{path}"].map(|s| format!("{s:?}")));
    case!(let host = 'h'; |text: String| text == { message!("{host}{_n}", then "{text}") }, (_n: i64) == 1)
        .gives([r#""h1{text}""#]);
    case!(|text: String| text == { message!("{text}") }).ends_with(ErrorKind::Floundered, "`text`");
}
