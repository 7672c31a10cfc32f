//! Every solution of four hard Sudokus: two by Arto Inkala, and two with 17 clues.

use logic_runtime::Error;
use logic_runtime::fd::{all_different, label};
use logic_runtime::prelude::*;

use super::rep;

logic! {
    pub rel work();
    work() :- puzzle(rows), solve(rows);

    rel solve(rows: Vec<Vec<i64>>);
    solve(rows) :- cells(rows, all), digits(all), each_distinct(rows), columns(rows), bands(rows), label(all);

    rel cells(rows: Vec<Vec<i64>>, all: Vec<i64>);
    cells([], []);
    cells([[], ..rows], all) :- cells(rows, all);
    cells([[x, ..row], ..rows], [x, ..all]) :- cells([row, ..rows], all);

    rel digits(xs: Vec<i64>);
    digits([]);
    digits([x, ..xs]) :- x within 1..=9, digits(xs);

    rel each_distinct(rows: Vec<Vec<i64>>);
    each_distinct([]);
    each_distinct([row, ..rows]) :- all_different(row), each_distinct(rows);

    rel columns(rows: Vec<Vec<i64>>);
    columns([[], .._]);
    columns(rows) :- heads(rows, column, rest), all_different(column), columns(rest);

    rel heads(rows: Vec<Vec<i64>>, column: Vec<i64>, rest: Vec<Vec<i64>>);
    heads([], [], []);
    heads([[x, ..row], ..rows], [x, ..column], [row, ..rest]) :- heads(rows, column, rest);

    rel bands(rows: Vec<Vec<i64>>);
    bands([]);
    bands([a, b, c, ..rows]) :- boxes(a, b, c), bands(rows);

    rel boxes(top: Vec<i64>, middle: Vec<i64>, bottom: Vec<i64>);
    boxes([], [], []);
    boxes([a, b, c, ..top], [d, e, f, ..middle], [g, h, i, ..bottom]) :-
        all_different([a, b, c, d, e, f, g, h, i]), boxes(top, middle, bottom);

    rel puzzle(rows: Vec<Vec<i64>>);
    puzzle([
        [8, _, _, _, _, _, _, _, _], [_, _, 3, 6, _, _, _, _, _], [_, 7, _, _, 9, _, 2, _, _],
        [_, 5, _, _, _, 7, _, _, _], [_, _, _, _, 4, 5, 7, _, _], [_, _, _, 1, _, _, _, 3, _],
        [_, _, 1, _, _, _, _, 6, 8], [_, _, 8, 5, _, _, _, 1, _], [_, 9, _, _, _, _, 4, _, _]]);
    puzzle([
        [1, _, _, _, _, 7, _, 9, _], [_, 3, _, _, 2, _, _, _, 8], [_, _, 9, 6, _, _, 5, _, _],
        [_, _, 5, 3, _, _, 9, _, _], [_, 1, _, _, 8, _, _, _, 2], [6, _, _, _, _, 4, _, _, _],
        [3, _, _, _, _, _, _, 1, _], [_, 4, _, _, _, _, _, _, 7], [_, _, 7, _, _, _, 3, _, _]]);
    puzzle([
        [_, _, _, _, _, _, _, 1, _], [4, _, _, _, _, _, _, _, _], [_, 2, _, _, _, _, _, _, _],
        [_, _, _, _, 5, _, 4, _, 7], [_, _, 8, _, _, _, 3, _, _], [_, _, 1, _, 9, _, _, _, _],
        [3, _, _, 4, _, _, 2, _, _], [_, 5, _, 1, _, _, _, _, _], [_, _, _, 8, _, 6, _, _, _]]);
    puzzle([
        [4, _, _, _, _, _, 8, _, 5], [_, 3, _, _, _, _, _, _, _], [_, _, _, 7, _, _, _, _, _],
        [_, 2, _, _, _, _, _, 6, _], [_, _, _, _, 8, _, 4, _, _], [_, _, _, _, 1, _, _, _, _],
        [_, _, _, 6, _, 3, _, 7, _], [5, _, _, 2, _, _, _, _, _], [1, _, 4, _, _, _, _, _, _]]);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let solved: Answers<S, _> = query!(|rows| puzzle(rows), solve(rows));
    Ok(format!("{:?}", Vec::from_iter(solved.to_vec()?.iter().map(|rows| &rows[0]))))
}
