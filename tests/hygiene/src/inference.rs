//! Programs whose types need no more annotation than Rust's would.

use std::borrow::Cow;
use std::collections::BTreeSet;

use renamed::lists::{append, fold, length, map, member, reverse};
use renamed::parse::{integer, many, sep_by};
use renamed::prelude::*;

use crate::forms::{Shape, Tree};

type Point = (i64, i64);
type Figure = Shape;

#[derive(Logic, Debug, PartialEq)]
#[logic(crate = renamed)]
struct Wide<A, B, C, D, E>(A, B, C, D, Option<E>);

logic! {
    rel unconstrained();
    unconstrained() :- append([], [], _), x == y, x == y, _ == None, _ == Tree::Leaf, _ == Ok(_), length([], 0);

    rel aliased(point: Point, figure: Figure);
    aliased((x, y), Figure::Rect { width: x, height: y });

    rel late_type(n: u8);
    late_type(n) :- m > 1, k == m + 1, m == 200, n == k;

    rel late_block(n: usize);
    late_block(n) :- n == { text.len() }, word(text);

    rel block_chain(n: u32);
    block_chain(n) :- text == { 12.to_string() }, c in { text.chars().collect::<Vec<_>>() }, n == { c.to_digit(10).unwrap() };

    rel block_then_arithmetic(n: usize);
    block_then_arithmetic(n) :- word(text), size == { text.len() }, n == size * 2;

    rel block_then_pattern(n: i64);
    block_then_pattern(n) :- shape == { Shape::Square(2) }, shape == Shape::Square(n);

    rel block_then_field(n: i64);
    block_then_field(n) :- pair == { (1_i64, 2_i64) }, n == { pair.1 };

    rel word(text: String);
    word("abc");

    rel mixed(term: Term);
    mixed([1, "two", 'three, Shape::Empty, (4.0, None)]);

    rel term_sum(term: Term, sum: Term);
    term_sum(term, term + 1);

    rel halved(x: f64, half: f64);
    halved(x, -(x / 2.0));

    rel twice<T>(f: Rel<(T, T)>, a: T, c: T);
    twice(f, a, c) :- f(a, b), f(b, c);

    rel local_lambda(n: i64);
    local_lambda(n) :- f == |a, b| b == a + 1, f(1, n);

    rel listed_lambdas(n: i64);
    listed_lambdas(n) :- f(1, n), f in [|a, b| b == a + 1, plus(5, ..)];

    rel plus(a: i64, b: i64, sum: i64);
    plus(a, b, a + b);

    rel six<A, B, C, D, E, F>(a: A, b: B, c: C, d: D, e: Option<E>, f: Vec<F>);
    six(_, _, _, _, None, []);

    rel wide();
    wide() :- six(_, _, _, _, (_: Option<u8>), (_: Vec<u8>)), _ == Wide(_, _, _, _, Some(5));

    fun pick<T>(first: bool, a: T, b: T) -> T;
    pick(first, a, b) = if first == true { a } else { b };

    rel untyped(x, y);
    untyped(x, y) :- member(x, [1, 'a]), y == { (x.to_string(), 0) };

    rel annotated(x, y);
    annotated(x, y) :- (x: u8) > 1, y == { x.count_ones() };

    grammar numbers(values: Vec<i64>) over char;
    numbers(values) --> sep_by(integer(..), comma(..), values);

    grammar comma(nothing: ()) over char;
    comma(()) --> ",";

    grammar anything<T>(token: T) over T;
    anything(token) --> [token];
}

#[test]
fn in_clauses() {
    answers!([()], || unconstrained(), wide());
    answers!([(1, 2)], |point| aliased(point, Shape::Rect { width: 1, height: 2 }));
    answers!([(201, 3, 6)], |a, b, c| late_type(a), late_block(b), block_then_arithmetic(c));
    answers!([1, 2], |n| block_chain(n));
    answers!([(2, 2)], |a, b| block_then_pattern(a), block_then_field(b));
    answers!([-1.5], |half| halved(3.0, half));
    answers!([()], || mixed([1, ..]), term_sum(2, 3));
    answers!([3], |n: u32| annotated(7, n));
    answers!([("1".to_owned(), 0)], |y: (String, i64)| untyped(1, y));
}

#[test]
fn with_relations_as_values() {
    answers!([5], |n| twice(plus(2, ..), 1, n));
    answers!([2], |n| local_lambda(n));
    answers!([2, 6], |n| listed_lambdas(n));
    answers!([6], |n| fold(plus(..), 0, [1, 2, 3], n));
    answers!([vec![1, 2]], |sizes| map(length(..), [['a'], ['b', 'c']], sizes));
    answers!([vec![1, 2]], |sizes| map(|text: String, size| size == { text.len() }, ["a", "bc"], sizes));
    answers!([vec![1, 2]], |values| numbers(values, "1,2", []));
    answers!([vec![true]], |tokens| many(anything(..), tokens, [true], []));
}

#[test]
fn of_literals() {
    answers!([u64::MAX], |n| n == 18_446_744_073_709_551_615);
    answers!([3_000_000_000_u32], |n| n == 1_000_000_000 * 3);
    answers!([3_u8], |n| n == 1_u8 + 2);
    answers!(['a', 'b'], |c| c in 'a'..'c');
    answers!(['a', 'b'], |c| c in "ab");
    answers!(['a', 'b'], |c| member(c, "ab"));
    answers!([vec!['b', 'a']], |text| reverse("ab", text));
    answers!(["b"], |text| text == pick(false, "a", "b"));
    answers!([()], || "ab" == ['a', _], ['a', _] == "ab", 1.5 < 2.0, (1, "a") < (1, "b"));
    answers!([vec![2, 4]], |list| list == [_n * 2 for _n in [1, 2]]);
}

#[test]
fn of_captured_variables() {
    let (text, owned, cow) = ("ab", "ab".to_owned(), Cow::Borrowed("ab"));
    let (array, boxed, nested) = ([1, 2], Box::new(1), vec![("a", Some(&1))]);
    let (slice, borrowed, names) = (&array[..], &owned, ["ab", "c"]);
    answers!([()], || text == owned, cow == borrowed, member(text, names), member(owned, names), not word(cow));
    answers!([2], |n| length(text, n), length(owned, n), length(borrowed, n), length(cow, n));
    answers!([vec![1, 2, 1, 2]], |both| append(array, slice, both), once member(boxed, both));
    answers!([("a".to_owned(), Some(1))], |pair| member(pair, nested));
    for name in &names[..1] {
        answers!([2], |n| length(name, n), member(name, names));
    }
    let (twice, exclusive, borrows) = (&&1, &mut vec![1], vec![&1]);
    answers!([2], |n| member(twice, exclusive), member(_x, borrows), plus(twice, _x, n));
    let set = BTreeSet::from([2, 1]);
    answers!([1, 2], |n| n in { set.clone() });
}

#[test]
fn of_answers() {
    let open: Dfs<_> = query!(|list: Open<_>| append([1], _, list));
    assert_eq!(open.first().unwrap().unwrap().to_string(), "[1, .._0]");
    let open: Dfs<Open<Vec<Box<u8>>>> = query!(|list| append([1], _, list));
    assert_eq!(open.first().unwrap().unwrap().to_string(), "[1, .._0]");
    let terms: Dfs<(Term, Term)> = query!(|a, b| plus(1, 2, a), b == [a, 'x]);
    assert_eq!(terms.first().unwrap().unwrap().1.to_string(), "[3, 'x]");
    answers!([Box::new(3)], |n: Box<i64>| plus(1, 2, n));
    answers!([vec![1_u8]], |list: Vec<_>| list == [1]);
    let sum: i64 = query!(|n| n in 1..4).dfs().flatten().sum::<i64>();
    assert_eq!(sum, 6);
}
