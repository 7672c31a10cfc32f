//! Solves a Sudoku of 17 clues. The clauses say only what a finished grid is, and they check one as well.

use logic_runtime::fd::{all_different, label};
use logic_runtime::lists::{all, concat};
use logic_runtime::prelude::*;

const PUZZLE: [&str; 9] = [
    ".......1.",
    "4........",
    ".2.......",
    "....5.4.7",
    "..8...3..",
    "..1.9....",
    "3..4..2..",
    ".5.1.....",
    "...8.6...",
];

logic! {
    rel solved(clues: Vec<Vec<Option<u32>>>, rows: Vec<Vec<u32>>);
    solved(clues, rows) :- fits(clues, rows), sudoku(rows), concat(rows, cells), label(cells);

    rel fits(clues: Vec<Vec<Option<u32>>>, rows: Vec<Vec<u32>>);
    fits([], []);
    fits([[], ..clues], [[], ..rows]) :- fits(clues, rows);
    fits([[clue, ..line], ..clues], [[cell, ..row], ..rows]) :-
        (clue == Some(cell) | clue == None), fits([line, ..clues], [row, ..rows]);

    rel sudoku(rows: Vec<Vec<u32>>);
    sudoku(rows) :- all(group(..), rows), columns(rows), bands(rows);

    rel group(cells: Vec<u32>);
    group(cells) :- all(|cell| cell within 1..=9, cells), all_different(cells);

    rel columns(rows: Vec<Vec<u32>>);
    columns([[], .._]);
    columns(rows) :- first_column(rows, column, rest), group(column), columns(rest);

    rel first_column(rows: Vec<Vec<u32>>, column: Vec<u32>, rest: Vec<Vec<u32>>);
    first_column([], [], []);
    first_column([[cell, ..row], ..rows], [cell, ..column], [row, ..rest]) :- first_column(rows, column, rest);

    rel bands(rows: Vec<Vec<u32>>);
    bands([]);
    bands([top, middle, bottom, ..rows]) :- boxes(top, middle, bottom), bands(rows);

    rel boxes(top: Vec<u32>, middle: Vec<u32>, bottom: Vec<u32>);
    boxes([], [], []);
    boxes([a, b, c, ..top], [d, e, f, ..middle], [g, h, i, ..bottom]) :-
        group([a, b, c, d, e, f, g, h, i]), boxes(top, middle, bottom);
}

fn main() -> Result<(), logic_runtime::Error> {
    let clues = Vec::from_iter(PUZZLE.map(|line| Vec::from_iter(line.chars().map(|cell| cell.to_digit(10)))));
    let solutions = query!(|rows| solved(clues, rows)).dfs().to_vec()?;
    println!("Solutions: {}", solutions.len());
    for mut rows in solutions {
        for row in &rows {
            println!("{}", String::from_iter(row.iter().map(u32::to_string)));
        }
        println!("It passes the test: {}", query!(|| sudoku(rows)).dfs().first()?.is_some());
        rows[0].swap(0, 1);
        println!("With two cells swapped: {}", query!(|| sudoku(rows)).dfs().first()?.is_some());
    }
    Ok(())
}
