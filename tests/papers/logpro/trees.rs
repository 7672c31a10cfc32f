//! The exercises on binary trees.

use logic_runtime::prelude::*;

use crate::case;

#[derive(Logic, Debug, Clone)]
enum Tree<T> {
    Leaf(T),
    Fork(Box<Tree<T>>, Box<Tree<T>>),
}

#[derive(Logic, Debug, Clone)]
enum Side {
    Left,
    Right,
}

logic! {
    rel smaller(a: i64, b: i64, least: i64);
    smaller(a, b, a) :- a < b;
    smaller(a, b, b) :- a >= b;

    rel mintip(tree: Tree<i64>, so_far: i64, least: i64);
    mintip(Tree::Leaf(n), so_far, least) :- smaller(so_far, n, least);
    mintip(Tree::Fork(left, right), so_far, least) :- mintip(left, so_far, between), mintip(right, between, least);

    // One pass: every new leaf holds the same variable, which the last comparison binds.
    rel repmin(tree: Tree<i64>, flat: Tree<i64>);
    repmin(tree, flat) :- relabel(tree, least, least, flat);

    rel relabel(tree: Tree<i64>, least: i64, label: i64, copy: Tree<i64>);
    relabel(Tree::Leaf(n), n, label, Tree::Leaf(label));
    relabel(Tree::Fork(left, right), least, label, Tree::Fork(new_left, new_right)) :-
        relabel(left, a, label, new_left), relabel(right, b, label, new_right), smaller(a, b, least);

    rel select<T>(path: Vec<Side>, tree: Tree<T>, part: Tree<T>);
    select([], tree, tree);
    select([Side::Left, ..path], Tree::Fork(left, _), part) :- select(path, left, part);
    select([Side::Right, ..path], Tree::Fork(_, right), part) :- select(path, right, part);

    rel assign<T>(new: Tree<T>, path: Vec<Side>, tree: Tree<T>, changed: Tree<T>);
    assign(new, [], _, new);
    assign(new, [Side::Left, ..path], Tree::Fork(old, right), Tree::Fork(left, right)) :- assign(new, path, old, left);
    assign(new, [Side::Right, ..path], Tree::Fork(left, old), Tree::Fork(left, right)) :- assign(new, path, old, right);

    rel select_by_assign<T>(path: Vec<Side>, tree: Tree<T>, part: Tree<T>);
    select_by_assign(path, tree, part) :- assign(part, path, tree, tree);

    fun numbers() -> Tree<i64>;
    numbers() = Tree::Fork(Tree::Fork(Tree::Leaf(3), Tree::Leaf(2)), Tree::Fork(Tree::Leaf(1), Tree::Leaf(4)));

    fun letters() -> Tree<char>;
    letters() = Tree::Fork(Tree::Fork(Tree::Fork(Tree::Leaf('a'), Tree::Leaf('b')), Tree::Leaf('c')), Tree::Leaf('d'));
}

#[test]
fn the_smallest_leaf() {
    case!(|least| mintip(numbers(), { i64::MAX }, least)).gives([1]);
}

#[test]
fn every_leaf_becomes_the_smallest() {
    case!(|flat| repmin(numbers(), flat)).gives(["Fork(Fork(Leaf(1), Leaf(1)), Fork(Leaf(1), Leaf(1)))"]);
}

#[test]
fn select_finds_the_part_the_path_or_the_tree() {
    case!(|part| select([Side::Left, Side::Left, Side::Right], letters(), part)).gives(["Leaf('b')"]);
    case!(|path| select(path, letters(), Tree::Leaf('b'))).gives(["[Left, Left, Right]"]);
    case!(|tree: Open<Tree<i64>>| select(
        [Side::Left, Side::Right, Side::Left, Side::Right, Side::Left, Side::Right],
        tree,
        Tree::Leaf(3)
    ))
    .gives([
        "Tree::Fork(Tree::Fork(_0, Tree::Fork(Tree::Fork(_1, Tree::Fork(Tree::Fork(_2, Tree::Leaf(3)), _3)), _4)), _5)",
    ]);
}

#[test]
fn assign_changes_one_part() {
    case!(|tree| assign(Tree::Leaf('z'), [Side::Left, Side::Left], letters(), tree))
        .gives(["Fork(Fork(Leaf('z'), Leaf('c')), Leaf('d'))"]);
}

#[test]
fn selecting_is_assigning_what_is_already_there() {
    case!(|part| select_by_assign([Side::Left, Side::Right], letters(), part)).gives(["Leaf('c')"]);
    case!(|path| select_by_assign(path, letters(), Tree::Leaf('b'))).gives(["[Left, Left, Right]"]);
}
