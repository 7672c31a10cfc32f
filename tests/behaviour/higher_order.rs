//! Relations as values, inferred relations, and grammars.

use logic_runtime::ErrorKind;
use logic_runtime::lists::{append, map, member};
use logic_runtime::prelude::*;

use crate::case;
use crate::common::COMPLETE;

#[derive(Logic, Debug, Clone, PartialEq)]
enum Token {
    Number(i64),
    Minus,
}

logic! {
    rel add(a: i64, b: i64, sum: i64);
    add(a, b, a + b);

    fun square(x: i64) -> i64;
    square(x) = x * x;

    rel adder(n: i64, f: Rel<(i64, i64)>);
    adder(n, |x, y| y == x + n);

    rel shadowed(x: i64, ys: Vec<i64>);
    shadowed(x, ys) :- map(|x, y| (z == x * 2, y == z), [x, x + 1], ys);

    rel age(name: char, age: i64);
    age('a', 30);

    rel older(name: char);
    older(name) :- self::age(name, age), age > 18;

    #[candidate]
    rel same(a, b);
    same(x, x);

    #[candidate]
    rel wrap(tag, inner, outer);
    wrap(tag, x, 'w(tag, x));

    rel call(f, x, y);
    call(f, x, y) :- f(x, y);

    grammar difference(value: i64) over Token;
    difference(n) --> [Token::Number(n)];
    difference(a - b) --> [Token::Number(a), Token::Minus], difference(b);

    grammar balanced() over char;
    balanced() --> [] | "(", balanced(), ")", balanced();

    grammar word(letters: Vec<char>) over char;
    word([c, ..cs]) --> [c], { c.is_alphabetic() }, !, word(cs);
    word([]) --> [];
}

#[test]
fn partial_applications() {
    case!(|ys| map(add(2, ..), [1, 2], ys)).gives(["[3, 4]"]);
    case!(|ys| map(square(..), [2, 3], ys)).gives(["[4, 9]"]);
    case!(|xs| map(append([0], ..), xs, [[0, 1], [0]])).gives(["[[1], []]"]);
    case!(|f, n| f == add(n, ..), f == add(2, ..)).gives(["(add(2, ..), 2)"]);
    case!(|| add(1, ..) == add(2, ..)).fails();
    case!(|f| f == add(..)).gives(["add(..)"]);
}

#[test]
fn a_relation_goes_from_one_query_to_another() {
    let f = query!(|f| adder(10, f)).dfs().first().unwrap().unwrap();
    assert_eq!(f.to_string(), "|x, y| y == x + n");
    assert_eq!(query!(|ys| map(f, [1], ys)).bfs().to_vec().unwrap(), [[11]]);
    let own: Dfs<Rel<(i64,)>> = query!(|f| f == |x| x > 0);
    let own = own.first().unwrap().unwrap();
    assert_eq!(query!(|| _f == own, _f(1)).dfs().holds().unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn lambdas_share_the_clauses_variables_and_keep_their_own() {
    case!(|ys| shadowed(1, ys)).gives(["[2, 4]"]);
    case!(|k| map(|x, y| (k in 0..5, y == x + k), [1, 2], [4, 5])).gives([3]);
    case!(let n = 5; |ys| map(|x, y| y == { x + n }, [1], ys)).gives(["[6]"]);
    case!(|x| older(x)).gives(["'a'"]);
}

#[test]
fn an_unbound_callee_waits_or_ranges_over_the_candidates() {
    case!(|y| _f(1, y), _f == add(1, ..)).gives([2]);
    case!(|| map(_, [1], [2])).ends_with(ErrorKind::Floundered, "`relation`");
    case!(|f: Term, y: Term| call(f, 1, y)).gives(["(same(..), 1)", "(wrap(_0, ..), 'w(_0, 1))"]);
    case!(|f: Term| call(f, 1, 'w('t, 1))).gives(["wrap('t, ..)"]);
}

#[test]
fn an_untyped_callee_is_checked_when_it_is_called() {
    case!(|| call('f, 1, 2)).ends_with(ErrorKind::Type, "`'f` is not a relation");
    case!(|| call(member(1, ..), 1, 2)).ends_with(ErrorKind::Type, "takes 1 more argument(s), not 2");
}

#[test]
fn grammars_parse_and_generate() {
    case!(let tokens = [Token::Number(5), Token::Minus, Token::Number(2)]; |v| difference(v, tokens, [])).gives([3]);
    case!(|| balanced("(()())", [])).holds();
    case!(|| balanced("(()", [])).fails();
    case!(|text| balanced(text, [])).under(COMPLETE).first(2).gives(["[]", "['(', ')']"]);
    case!(|w, rest| word(w, "ab c", rest)).gives(["(['a', 'b'], [' ', 'c'])"]);
    case!(|w| word(w, "ab", "b")).fails();
}
