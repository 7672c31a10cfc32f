//! Promises that are proved, and so change no answer. Those that are refused are in `tests/ui/modes`.

use std::collections::{BTreeMap, BTreeSet};

use logic_runtime::lists::{append, length, reverse, sort};
use logic_runtime::prelude::*;

use crate::case;

#[derive(Logic, Debug)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i64, Box<Tree>),
}

#[derive(Logic, Debug)]
struct Point {
    x: i64,
    y: i64,
}

logic! {
    #[det(tree, key)]
    fun insert(tree: Tree, key: i64) -> Tree;
    insert(Tree::Leaf, key) = Tree::Node(Tree::Leaf, key, Tree::Leaf);
    insert(Tree::Node(left, own, right), key) = Tree::Node(insert(left, key), own, right) :- key < own;
    insert(Tree::Node(left, key, right), key) = Tree::Node(left, key, right);
    insert(Tree::Node(left, own, right), key) = Tree::Node(left, own, insert(right, key)) :- key > own;

    #[det(tree, rest -> keys)]
    rel keys(tree: Tree, keys: Vec<i64>, rest: Vec<i64>);
    keys(Tree::Leaf, rest, rest);
    keys(Tree::Node(left, key, right), all, rest) :- keys(left, all, [key, ..later]), keys(right, later, rest);

    #[det(point -> size)]
    rel size(point: Point, size: i64);
    size(Point { x, y }, size) :- size == area + 1, area == x * y;

    #[det(n)]
    fun factorial(n: u64) -> u64;
    factorial(0) = 1;
    factorial(n) = n * factorial(n - 1) :- n > 0;

    #[det(n -> fib)]
    #[table]
    rel fib(n: u8, fib: u64);
    fib(n, 1) :- n < 2;
    fib(n, a + b) :- n >= 2, fib(n - 1, a), fib(n - 2, b);

    #[semidet(allowed, prices, item -> price)]
    rel price(allowed: BTreeSet<char>, prices: BTreeMap<char, u8>, item: char, price: u8);
    price(allowed, prices, item, price) :- item in allowed, (item, price) in prices;

    #[det(step, xs -> ys)]
    rel shifted(step: i64, xs: Vec<i64>, ys: Vec<i64>);
    shifted(step, xs, ys) :- each(|x, y| y == x + step, xs, ys);

    rel each<A, B>(relation: Rel<(A, B)>, xs: Vec<A>, ys: Vec<B>);
    each(_, [], []);
    each(relation, [x, ..xs], [y, ..ys]) :- relation(x, y), each(relation, xs, ys);

    #[det(n)]
    lazy fun from(n: i64) -> Vec<i64>;
    from(n) = [n, ..from(n + 1)];

    #[det(-> count)]
    grammar dots(count: u8) over char;
    dots(count + 1) --> ".", !, dots(count);
    dots(0) --> [];

    facts visit(at: Point, tree: Tree);
}

logic! {
    #[det(xs -> mirrored, n)]
    rel mirror(xs: Vec<i64>, mirrored: Vec<i64>, n: usize);
    mirror(xs, both, n) :- sort(xs, up), reverse(up, down), append(up, down, both), length(both, n);

    #[nondet(-> x)]
    #[semidet(x)]
    rel visited(x: i64);
    visited(x) :- visit(Point { x, y: 0 }, Tree::Leaf);

    #[semidet(n -> second)]
    rel second(n: i64, second: i64);
    second(n, second) :- [_, second, .._] == from(n);
}

#[test]
fn variants_and_comparisons_cover_a_tree() {
    case!(|all| keys(insert(insert(insert(insert(Tree::Leaf, 2), 3), 1), 2), all, [])).gives(["[1, 2, 3]"]);
}

#[test]
fn goals_may_wait_for_later_ones() {
    case!(|n| size(Point { x: 2, y: 3 }, n)).gives(["7"]);
}

#[test]
fn an_unsigned_number_has_no_negative_case() {
    case!(|n| n == factorial(5)).gives(["120"]);
    case!(|n| fib(50, n)).gives(["20365011074"]);
}

#[test]
fn a_set_has_an_element_once_and_a_map_a_key() {
    case!(let allowed = BTreeSet::from(['a']); let prices = BTreeMap::from([('a', 1), ('b', 2)]);
        |item, cost| item in ['a', 'b'], price(allowed, prices, item, cost))
    .gives(["('a', 1)"]);
}

#[test]
fn lambdas_lazy_calls_and_grammars_have_modes() {
    case!(|ys| shifted(10, [1, 2], ys)).gives(["[11, 12]"]);
    case!(|n| second(7, n)).gives(["8"]);
    case!(|n, rest| dots(n, "..x", rest)).gives(["(2, ['x'])"]);
}

#[test]
fn other_blocks_lend_their_modes() {
    case!(|both, n| mirror([2, 1], both, n)).gives(["([1, 2, 2, 1], 4)"]);
    case!(let facts = Facts::from_iter([visit(Point { x: 4, y: 0 }, Tree::Leaf)]); &facts, |x| visited(x)).gives(["4"]);
}

#[test]
fn a_mode_restricts_no_call() {
    case!(|key| keys(Tree::Node(Tree::Leaf, key, Tree::Leaf), [5], [])).gives(["5"]);
    case!(|| size(Point { x: 2, y: 3 }, 8)).fails();
}

/// The library states that these succeed, which is more than the compiler can prove of them.
#[test]
fn reversing_and_sorting_always_succeed_once() {
    case!(|count: i64| count in 0..40, _xs == [_n * 7 % 5 for _n in 0..count], reverse(_xs, _), reverse(_, _xs), sort(_xs, _))
        .gives(0..40);
}
