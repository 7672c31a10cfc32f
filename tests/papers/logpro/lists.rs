//! Appending, rotating and reversing lists, and lists with an open end.

use logic_runtime::prelude::*;

use crate::case;
use crate::expect::DFS;

logic! {
    rel append<T>(front: Vec<T>, back: Vec<T>, both: Vec<T>);
    append([], back, back);
    append([x, ..front], back, [x, ..both]) :- append(front, back, both);

    rel isrot<T>(list: Vec<T>, rotated: Vec<T>);
    isrot(list, rotated) :- append(front, back, list), append(back, front, rotated);

    rel member<T>(x: T, list: Vec<T>);
    member(x, list) :- append(_, [x, .._], list);

    rel rev<T>(list: Vec<T>, reversed: Vec<T>);
    rev([], []);
    rev([x, ..xs], reversed) :- rev(xs, front), append(front, [x], reversed);

    // Wrong on purpose: nothing carries the accumulator out.
    rel rev2<T>(list: Vec<T>, seen: Vec<T>);
    rev2([], []);
    rev2([x, ..xs], seen) :- rev2(xs, [x, ..seen]);

    rel rev3<T>(list: Vec<T>, seen: Vec<T>, reversed: Vec<T>);
    rev3([], reversed, reversed);
    rev3([x, ..xs], seen, reversed) :- rev3(xs, [x, ..seen], reversed);

    rel join_open<T>(front: OpenList<T>, back: OpenList<T>, both: OpenList<T>);
    join_open((start, middle), (middle, end), (start, end));

    rel join_open_stepwise<T>(front: OpenList<T>, back: OpenList<T>, both: OpenList<T>);
    join_open_stepwise((a, a_end), (b, b_end), (c, c_end)) :- c == a, a_end == b, c_end == b_end;

    rel close<T>(open: OpenList<T>, list: Vec<T>);
    close((list, []), list);

    rel difference<T>(pair: OpenList<T>, list: Vec<T>);
    difference((whole, suffix), list) :- append(list, suffix, whole);

    rel closing_difference<T>(pair: OpenList<T>, list: Vec<T>);
    closing_difference((list, []), list) :- !;
    closing_difference((whole, suffix), list) :- append(list, suffix, whole);
}

/// A list and a suffix of it, which is usually a variable.
type OpenList<T> = (Vec<T>, Vec<T>);

#[test]
fn append_runs_in_every_direction() {
    case!(|| append([1, 2], [3], [1, 2, 3])).holds();
    case!(|both| append([1, 2], [3], both)).gives(["[1, 2, 3]"]);
    case!(|front| append(front, [3], [1, 2, 3])).gives(["[1, 2]"]);
    case!(|back| append([1, 2], back, [1, 2, 3, 4])).gives(["[3, 4]"]);
    case!(|back| append([1, 2], back, [1, 3])).fails();
    case!(|front, back| append(front, back, [1, 2, 3, 4])).gives([
        "([], [1, 2, 3, 4])",
        "([1], [2, 3, 4])",
        "([1, 2], [3, 4])",
        "([1, 2, 3], [4])",
        "([1, 2, 3, 4], [])",
    ]);
}

#[test]
fn rotations() {
    case!(|r| isrot([1, 2, 3], r)).gives(["[1, 2, 3]", "[2, 3, 1]", "[3, 1, 2]", "[1, 2, 3]"]);
    case!(|| isrot([1, 2, 3], [2, 1, 3])).fails();
}

#[test]
fn membership_answers_once_for_each_proof() {
    case!(|| member('jim, ['jim, 'jam])).holds();
    case!(|x| member(x, ['jim, 'jam])).gives(["'jim", "'jam"]);
    case!(|| member('jim, ['jim, 'jam, 'jim])).gives(["()"; 2]);
    case!(|| member(1, [1, 1]), member(2, [2, 2]), member(3, [3, 3])).gives(["()"; 8]);
}

#[test]
fn naive_reversal_is_quadratic() {
    case!(|r| rev([1, 2, 3, 4], r)).gives(["[4, 3, 2, 1]"]);
    case!(|r| rev([1, 2, 3, 4], r)).takes_steps(15);
    case!(|r| rev([1, 2, 3, 4, 5], r)).takes_steps(21);
}

#[test]
fn an_accumulator_needs_an_answer_parameter() {
    case!(|| rev2([1, 2], [])).fails();
    case!(|r| rev2([1, 2], r)).fails();
    case!(|r| rev3([1, 2, 3, 4], [], r)).gives(["[4, 3, 2, 1]"]);
    case!(|r| rev3([1, 2, 3, 4], [], r)).takes_steps(5);
    case!(|r| rev3([1, 2, 3, 4, 5], [], r)).takes_steps(6);
}

#[test]
fn open_lists_join_in_one_step() {
    case!(|r: Open<OpenList<i64>>| join_open(([1, 2, 3, .._x], _x), ([4, 5, .._y], _y), r))
        .gives(["([1, 2, 3, 4, 5, .._0], _0)"]);
    case!(|| join_open(([1, 2, 3, .._x], _x), ([4, 5, .._y], _y), _)).takes_steps(1);
    case!(|r: Open<OpenList<i64>>| join_open_stepwise(([1, .._x], _x), ([2, .._y], _y), r))
        .gives(["([1, 2, .._0], _0)"]);
    case!(|list| join_open(([1, .._x], _x), ([2, .._y], _y), _both), close(_both, list)).gives(["[1, 2]"]);
}

#[test]
fn difference_lists() {
    case!(|list| difference(([1, 2, 3], [3]), list)).gives(["[1, 2]"]);
    case!(|list| difference(([1, 2, .._end], _end), list)).under(DFS).first(1).gives(["[1, 2]"]);
    case!(|list| closing_difference(([1, 2, .._end], _end), list)).gives(["[1, 2]"]);
    case!(|list| closing_difference(([1, 2, 3], [3]), list)).gives(["[1, 2]"]);
}
