//! Finite domains.

use logic_runtime::ErrorKind::{Arithmetic, Floundered, StepLimit, Type};
use logic_runtime::fd::{all_different, count, element, label, label_in_order, maximize, minimize, total, weighted};
use logic_runtime::lists::{length, member};
use logic_runtime::prelude::*;

use crate::case;

logic! {
    rel digits(xs: Vec<i64>, last: i64);
    digits([], _);
    digits([x, ..xs], last) :- x within 0..=last, digits(xs, last);

    rel triple(a: i64, b: i64, c: i64);
    triple(a, b, c) :- a < b, a * a + b * b == c * c;

    rel queens(n: usize, rows: Vec<i64>);
    queens(n, rows) :- length(rows, n), digits(rows, { n as i64 - 1 }), safe(rows), label(rows);

    rel safe(rows: Vec<i64>);
    safe([]);
    safe([row, ..rows]) :- spares(row, rows, 1), safe(rows);

    rel spares(row: i64, others: Vec<i64>, distance: i64);
    spares(_, [], _);
    spares(row, [other, ..others], d) :- row != other, row != other + d, row + d != other, spares(row, others, d + 1);

    rel even(x: i64);
    even(x) :- x % 2 == 0;

    rel sign(x: i64, sign: char);
    sign(x, '+') :- x > 0, !;
    sign(_, '-');

    rel price(item: i64, price: i64);
    price(0, 30);
    price(1, 10);
    price(2, 20);

    fun largest_beside(x: i64) -> i64;
    largest_beside(x) = y :- y within 0..=4, x + y <= 5, maximize(y, || label([y]));

    lazy fun twice(x: i64) -> i64;
    twice(x) = 2 * x;

    #[table]
    rel loose(x: i64);
    loose(x) :- x within 1..=3;

    #[table]
    rel labelled(x: i64, y: i64);
    labelled(x, y) :- x within 1..=3, y within 1..=3, x < y, label([x, y]);

    rel avoids_both(y: i64, z: i64);
    avoids_both(y, z) :- x within 0..=1, x != y, x != z;

    rel three_colours(most: i64, colours: Vec<i64>);
    three_colours(most, [a, b, c]) :- digits([most, a, b, c], 5), a <= most, b <= most, c <= most, a != b, b != c, a != c;

    rel within(within: i64);
    within(within) :- within within 1..3;
}

#[test]
fn a_domain_makes_no_choice() {
    case!(|x: Open<i64>| x within 1..=5).gives(["_0 where _0 within 1..=5"]);
    case!(|x: Open<i64>| x within 1..10, x within 4..=20).gives(["_0 where _0 within 4..=9"]);
    case!(|x: i64| x within 3..=3).gives([3]);
    case!(|x: i64| x within 3..3).fails();
    case!(|x: i64| x within 1..=2, x within 3..=4).fails();
    case!(|x: i64| x within 1..=_n, _n == 1).gives([1]);
    case!(|| 3 within 1..=5).holds();
    case!(|| 5 within 1..5).fails();
    case!(|x| x within 1..=5, x in 4..9).gives([4, 5]);
}

#[test]
fn within_is_still_a_name() {
    case!(|x| within(x), label([x])).gives([1, 2]);
}

#[test]
fn arithmetic_narrows_before_or_after_the_domains_are_given() {
    case!(|x: i64, y: i64| x within 0..=9, y within 0..=9, x + y == 10, x == 4 * y, label([x, y])).gives(["(8, 2)"]);
    case!(|x: i64, y: i64| x + y == 10, x == 4 * y, label([x, y]), x within 0..=9, y within 0..=9).gives(["(8, 2)"]);
    case!(|x: i64| x within 0..=1_000_000, 3 * x - 7 == x + 1001).gives([504]);
    case!(|x: Open<i64>| x within 0..=9, x > 2, -x > -6).gives(["_0 where _0 within 3..=5"]);
    case!(|y: i64| _x within 1..=2, y == _x * 10, label([y])).gives([10, 20]);
}

#[test]
fn the_clause_that_tests_also_solves() {
    case!(|| triple(3, 4, 5)).holds();
    case!(|a, b, c| digits([a, b, c], 13), a > 0, triple(a, b, c), label_in_order([a, b, c])).gives([
        "(3, 4, 5)",
        "(5, 12, 13)",
        "(6, 8, 10)",
    ]);
    case!(|rows| queens(4, rows)).gives(["[1, 3, 0, 2]", "[2, 0, 3, 1]"]);
    case!(|n| n == [_rows for queens(7, _rows)].count()).max_steps(3_000).gives([40]);
}

#[test]
fn a_difference_makes_a_hole() {
    case!(|x: Open<i64>| x within 1..=9, x != 1, x != 3).gives(["_0 where _0 within 2..=9, _0 != 3"]);
    case!(|x: Open<i64>| x != 500_000, x within 0..1_000_000).gives(["_0 where _0 within 0..=999999, _0 != 500000"]);
    case!(|x: i64| x within 1..=3, x != 1, x != 3).gives([2]);
    case!(|x: i64, y: i64| digits([x, y], 1), [x, y] != [0, 1], x < y).fails();
    case!(|x: i64, y: i64| digits([x, y], 1), x != y, x == y).fails();
}

#[test]
fn two_variables_that_are_unified_share_their_values() {
    case!(|x: Open<i64>| x within 1..=5, _y within 3..=9, _y != 4, x == _y)
        .gives(["_0 where _0 within 3..=5, _0 != 4"]);
    case!(|x: i64| x within 1..=3, _y within 3..=9, x == _y).gives([3]);
    case!(|x: i64| x within 1..=3, _y within 1..=3, x < _y, x == _y).fails();
}

#[test]
fn labelling_takes_the_smallest_domain_or_the_leftmost() {
    case!(|x, y| x within 0..3, y within 0..2, label([x, y]))
        .gives(["(0, 0)", "(1, 0)", "(2, 0)", "(0, 1)", "(1, 1)", "(2, 1)"]);
    case!(|x, y| x within 0..3, y within 0..2, label_in_order([x, y]))
        .gives(["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)", "(2, 0)", "(2, 1)"]);
    case!(|x, y| digits([x, y], 1), label([x, 7, y, x])).gives(["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)"]);
}

#[test]
fn what_is_undecided_flounders() {
    case!(|x: Open<i64>| digits([x, _y], 5), x + _y == 4).ends_with(Floundered, "`label`");
    case!(|| digits([_x, _y, _z], 1), _x != _y, _y != _z, _x != _z).ends_with(Floundered, "`label`");
    case!(|| digits([_x, _y], 1), (_x, _y) != (0, 0), (_x, _y) != (0, 1)).ends_with(Floundered, "`label`");
    case!(|x: i64| x within 0..3).ends_with(logic_runtime::ErrorKind::Unbound, "`label` it");
    case!(|x: i64| label([x])).ends_with(Floundered, "`within`");
    case!(|y: i64| _x within 0..3, y == { _x + 1 }).ends_with(Floundered, "`label`");
    case!(|| _x within 0..3, _y within 5..9, _x < _y).holds();
}

#[test]
fn division_is_rusts() {
    case!(|x: i64| x within -9..=9, x / 4 == -1, label([x])).gives([-7, -6, -5, -4]);
    case!(|x: i64| x within -9..=9, x / -4 == 0, label([x])).gives(-3..=3);
    case!(|x: i64| x within -9..=9, x % 4 == -1, label([x])).gives([-9, -5, -1]);
    case!(|x: i64| x within -9..=9, x % -4 == 1, label([x])).gives([1, 5, 9]);
    case!(|y: i64| y within -2..=2, 2 / y >= 0, label([y])).gives([1, 2]);
    case!(|x: i64| x within 0..=2, x / 0 == 0, label([x])).ends_with(Arithmetic, "divides by zero");
}

#[test]
fn narrowing_reaches_the_ends_of_every_type() {
    case!(|x: u8| x within 0..=255, x > 253, label([x])).gives([254, 255]);
    case!(|x: i64| x within { i64::MIN }..={ i64::MAX }, x - 1 == { i64::MIN }).gives([i64::MIN + 1]);
    case!(|x: u64| x within 0..={ u64::MAX }, x / 2 == { u64::MAX / 2 }, label([x])).gives([u64::MAX - 1, u64::MAX]);
    case!(|x: i128| x within { i128::MIN }..={ i128::MAX }, x < { i128::MIN + 2 }, label([x]))
        .gives([i128::MIN, i128::MIN + 1]);
    case!(|x: u128| x within 0..={ u128::MAX }, x * x == { 1 << 126 }).gives([1u128 << 63]);
    case!(|x: u128| x within 0..={ u128::MAX }, x > { u128::MAX }).fails();
}

#[test]
fn a_result_that_does_not_fit_is_an_error() {
    case!(|x: u8| x within 250..=255, x + 3 > 0, label([x])).ends_with(Arithmetic, "overflows");
    case!(|x: u8| x within 0..=5, x - 3 < 9, label([x])).ends_with(Arithmetic, "overflows");
    case!(|x: i8| x within -128..=-127, x % -1 == 0, label([x])).ends_with(Arithmetic, "overflows");
    case!(|x: u8| x within 250..=255, x + 3 <= 255, label([x])).gives([250, 251, 252]);
}

#[test]
fn slow_convergence_takes_steps() {
    case!(|| digits([_x, _y], 1_000_000_000), _x < _y, _y < _x).max_steps(2_000).ends_with(StepLimit, "max_steps");
    case!(|| digits([_x, _y], 10_000), _x < _y, _y < _x).fails();
}

#[test]
fn untyped_terms_must_be_integers() {
    case!(|x: Term| x within 1..=2, label([x])).gives([1, 2]);
    case!(|x: Term| x within 1..=2, x == 'one).fails();
    case!(|x: Term| x == 'one, x within 1..=2).ends_with(Type, "a domain needs integers");
    case!(|x: Term| x == 'one, label([x])).ends_with(Type, "expected an integer");
}

#[test]
fn all_different_is_one_constraint() {
    case!(|xs| xs == [_, _, 0], digits(xs, 2), all_different(xs), label(xs)).gives(["[1, 2, 0]", "[2, 1, 0]"]);
    case!(|| digits([_x, _y, _z], 1), all_different([_x, _y, _z])).fails();
    case!(|| _x within 0..9, all_different([_x, _x])).fails();
    case!(|| digits([_x, _y], 5), all_different([_x, _y]), _x == _y).fails();
    case!(|z| digits([_x, _y], 1), z within 0..=2, all_different([_x, _y, z]), z != 2).fails();
}

#[test]
fn element_narrows_the_index_and_the_value() {
    case!(|at, x: i64| element(at, [30, 10, 20], x), x > 15, label([at])).gives(["(0, 30)", "(2, 20)"]);
    case!(|at| element(at, [30, 10, 20], 10)).gives([1]);
    case!(|x: i64| x within 0..9, element(1, [3, x], 5)).gives([5]);
    case!(|| element(3, [30, 10, 20], _)).fails();
    case!(|x: i64| element(_, [], x)).fails();
}

#[test]
fn count_and_the_sums() {
    case!(|xs| xs == [_, _, _], digits(xs, 1), count(1, xs, 3)).gives(["[1, 1, 1]"]);
    case!(|x, n| x within 1..=2, count(x, [1, 1, 2], n), label([x])).gives(["(1, 2)", "(2, 1)"]);
    case!(|xs| xs == [_, _, _], digits(xs, 3), total(xs, 9)).gives(["[3, 3, 3]"]);
    case!(|sum| total([], sum)).gives([0]);
    case!(|xs| xs == [_, _], digits(xs, 9), weighted([10, 1], xs, 42)).gives(["[4, 2]"]);
    case!(|w| w within 0..9, weighted([w, 1], [10, 2], 42)).gives([4]);
    case!(|| weighted([1], [1, 2], _)).ends_with(Type, "as many weights as elements, 2");
    case!(|| total([{ i64::MAX }, 1], _)).ends_with(Arithmetic, "overflows");
}

#[test]
fn an_optimum_is_the_first_of_the_best() {
    case!(|x, y| digits([x, y], 9), x + y == 9, maximize(x * y, || label([x, y]))).gives(["(4, 5)"]);
    case!(|x, y| digits([x, y], 9), x + 2 * y >= 7, minimize(x + y, || label([x, y]))).gives(["(0, 4)"]);
    case!(|item| minimize(_price, || price(item, _price))).gives([1]);
    case!(|x| x within 0..=3, minimize(x, || (label([x]), x > 5))).fails();
    case!(|n, x| n in 1..=2, x within 0..=n, maximize(x, || label([x]))).gives(["(1, 1)", "(2, 2)"]);
    case!(|x: i64| x within 0..=3, minimize(x, || true)).ends_with(Floundered, "objective");
}

#[test]
fn an_optimum_does_not_try_every_answer() {
    case!(|sum| length(_xs, 12), digits(_xs, 9), total(_xs, sum), sum > 50, minimize(sum, || label(_xs)))
        .max_steps(1_000)
        .gives([51]);
}

#[test]
fn optima_nest() {
    case!(|x, y| x within 0..=4, minimize(y, || (label([x]), y == largest_beside(x)))).gives(["(4, 1)"]);
}

#[test]
fn negation_and_collection_wait_for_values_and_may_have_their_own_domains() {
    case!(|x| x within 0..5, not even(x), label([x])).gives([1, 3]);
    case!(|| not (_x within 0..5, _x * _x == 7, label([_x]))).holds();
    case!(|| not(digits([_x, _y], 5), _x + _y == 4)).ends_with(Floundered, "`label`");
    case!(|xs| xs == [_x for _x within 0..5, even(_x), label([_x])]).gives(["[0, 2, 4]"]);
    case!(|x: i64| [x] == [_y for _y within 1..=2], label([x])).gives([1, 2]);
    case!(|x: i64| x within 0..4, refute member(x, [1, 2]), label([x])).gives([0, 3]);
    case!(|x: i64| refute x within 0..4).ends_with(Floundered, "`refute`");
}

#[test]
fn a_committed_choice_drops_no_values() {
    case!(|x, s| x within -1..=1, label([x]), sign(x, s)).gives(["(-1, '-')", "(0, '-')", "(1, '+')"]);
    case!(|x, s| x within -1..=3, sign(x, s), label([x])).ends_with(Floundered, "`label`");
    case!(|x| x within 0..9, even(x), x > 2, once label([x])).gives([4]);
    case!(|x: i64| once x within 1..=2, label([x])).gives([1, 2]);
}

#[test]
fn a_test_that_leaves_one_value_has_not_chosen_it() {
    case!(|x, s| x within 0..=1, sign(x, s), label([x])).ends_with(Floundered, "narrows `x`");
    case!(
        |x, y| digits([x, y], 5),
        if x + y > 9 {
            false
        },
        label([x, y])
    )
    .ends_with(Floundered, "`label` it first");
    case!(|x: i64| x within 0..=1, if x != 0 { true }, label([x])).ends_with(Floundered, "narrows `x`");
    case!(|x: i64| x within 0..=1, once (x > 0, label([x]))).gives([1]);
    case!(|x, z| digits([x, z], 9), _y == { x * x }, _y + z == 10, minimize(z, || label([x]))).gives(["(3, 1)"]);
    case!(|x: i64| x within 0..=3, once (x > 0, x in 0..9)).gives([1]);
    case!(|x, s| x within 1..=2, sign(x, s), label([x])).gives(["(1, '+')", "(2, '+')"]);
}

#[test]
fn a_hidden_variable_may_run_out_of_values() {
    case!(|pair: Open<(i64, i64)>| pair == (_y, _z), avoids_both(_y, _z)).ends_with(Floundered, "`label`");
    case!(|| [(_y, _z) for avoids_both(_y, _z)] == [(0, 1)]).ends_with(Floundered, "`label`");
    case!(|y, z| avoids_both(y, z), y in 0..2, z in 0..2).gives(["(0, 0)", "(1, 1)"]);
    case!(|y: Open<i64>| _x within 0..=1, _x != y).gives(["_0"]);
}

#[test]
fn an_optimum_must_decide_what_it_narrows() {
    case!(|k| three_colours(k, _all), minimize(k, || label([k])), label(_all)).ends_with(Floundered, "`label`");
    case!(|k| three_colours(k, _all), minimize(k, || label([k, .._all]))).gives([2]);
    case!(
        |k, m| three_colours(k, _a),
        three_colours(m, _b),
        minimize(k, || label([k, .._a])),
        maximize(m, || label([m, .._b]))
    )
    .gives(["(2, 5)"]);
}

#[test]
fn a_large_domain_has_many_holes() {
    case!(let values = Vec::from_iter((0..3000).map(|n: i64| n * n)); |at, x| element(at, values, x), x % 1_000_000 == 0, x > 0, label([at]))
        .max_steps(20_000_000)
        .under(&[crate::common::Strategy::Dfs])
        .gives(["(1000, 1000000)", "(2000, 4000000)"]);
    case!(|x: Open<i64>| x within 0..10_000, x != 7, x != 9, x != 8, x != 5, x < 12)
        .gives(["_0 where _0 within 0..=11, _0 != 5, _0 != 7, _0 != 8, _0 != 9"]);
}

#[test]
fn lazy_calls_meet_domains() {
    case!(|x| x within 0..9, twice(x) == 6).gives([3]);
    case!(|| twice(2) within 0..9).holds();
    case!(|x: i64| x == twice(5), x within 0..9).fails();
    case!(|x: i64| x within 0..9, x == twice(4)).gives([8]);
    case!(|x: i64| x within 0..9, x < twice(1), label([x])).gives([0, 1]);
}

#[test]
fn a_table_keeps_only_values() {
    case!(|x| loose(x), label([x])).ends_with(Floundered, "a table cannot keep");
    case!(|x, y| labelled(x, y)).gives(["(1, 2)", "(1, 3)", "(2, 3)"]);
    case!(|x, y| y within 3..9, labelled(x, y)).gives(["(1, 3)", "(2, 3)"]);
    case!(|x| maximize(x, || labelled(x, _))).gives([2]);
}

#[test]
fn an_open_answer_takes_its_domains_into_another_query() {
    fn open() -> Open<i64> {
        let search: Dfs<Open<i64>> =
            query!(|x| element(_at, [1, 3, 20], _y), x within 1..=20, x != 2, once label([_at]));
        search.first().unwrap().unwrap()
    }
    assert_eq!(open().to_string(), "_0 where _0 within 1..=20, _0 != 2");
    assert_eq!(open().term().constraints().count(), 1);
    case!(let open = open(); |x: i64| x == open, x < 5, label([x])).gives([1, 3, 4]);
}

#[test]
fn a_proof_shows_the_values_that_were_found() {
    let proof = explain!(|a, b| a within 1..=4, b within 1..=4, triple(a, b, 5), label([a, b])).dfs().first();
    let text = proof.unwrap().unwrap().1.to_string();
    assert!(text.contains("triple(3, 4, 5)") && text.contains("label([3, 4])"), "{text}");
}
