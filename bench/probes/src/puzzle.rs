//! A* over the tree of an 8-puzzle's moves. Neither side remembers boards, beyond not undoing its last move.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use harness::clock;
use logic_runtime::prelude::*;
use logic_runtime::weights::{cost, estimate};

use crate::{Outcome, expect};

/// One of the two boards that are furthest from the goal, where each tile is on the square before its number.
const START: [u8; 9] = [8, 6, 7, 2, 5, 4, 3, 0, 1];
const GAP: u8 = 7;
const MOVES: usize = 31;
const NOWHERE: u8 = 9;

logic! {
    rel beside(square: u8, other: u8);
    beside(a, b) :- a >= 3, b == a - 3 | a < 6, b == a + 3 | a % 3 > 0, b == a - 1 | a % 3 < 2, b == a + 1;

    /// `tile` is at `square`, and `new` takes its place.
    rel replace(square: u8, board: Vec<u8>, tile: u8, new: u8, after: Vec<u8>);
    replace(0, [tile, ..rest], tile, new, [new, ..rest]);
    replace(square, [other, ..rest], tile, new, [other, ..after]) :- square > 0, replace(square - 1, rest, tile, new, after);

    fun gap(a: u8, b: u8) -> u8;
    gap(a, b) = if a < b { b - a } else { a - b };

    fun distance(board: Vec<u8>, square: u8) -> u8;
    distance([], _) = 0;
    distance([0, ..rest], square) = distance(rest, square + 1);
    distance([tile, ..rest], square) =
        gap((tile - 1) / 3, square / 3) + gap((tile - 1) % 3, square % 3) + distance(rest, square + 1) :- tile > 0;

    rel solve(board: Vec<u8>, gap: u8, last: u8, moves: Vec<u8>);
    solve([1, 2, 3, 4, 5, 6, 7, 8, 0], _, _, []);
    solve(board, gap, last, [next, ..moves]) :-
        beside(gap, next), next != last,
        replace(next, board, tile, 0, lifted), replace(gap, lifted, _, tile, after),
        left == distance(after, 0), cost(1), estimate({ u64::from(left) }),
        solve(after, next, gap, moves);

    /// The same, with a board as one number, and Rust to move a tile and to estimate.
    rel solve_packed(board: u64, gap: u8, last: u8, moves: Vec<u8>);
    solve_packed(0x087654321, _, _, []);
    solve_packed(board, gap, last, [next, ..moves]) :-
        beside(gap, next), next != last, after == { slide(board, gap, next) },
        cost(1), estimate({ u64::from(manhattan(unpack(after))) }),
        solve_packed(after, next, gap, moves);
}

fn unpack(board: u64) -> [u8; 9] {
    std::array::from_fn(|square| (board >> (4 * square) & 15) as u8)
}

fn slide(board: u64, gap: u8, next: u8) -> u64 {
    let tile = board >> (4 * next) & 15;
    board ^ tile << (4 * next) | tile << (4 * gap)
}

pub fn packed() -> Outcome {
    let (board, gap, last) = (START.iter().rfold(0, |board, &tile| board << 4 | u64::from(tile)), GAP, NOWHERE);
    report(|| query!(|moves| solve_packed(board, gap, last, moves)).cheapest().first())
}

fn report(search: impl FnOnce() -> Result<Option<Vec<u8>>, logic_runtime::Error>) -> Outcome {
    let (moves, cpu) = clock::timed(search);
    println!("cpu={cpu}");
    expect(moves?.map(|moves| moves.len()), Some(MOVES))
}

pub fn lists() -> Outcome {
    let (board, gap, last) = (START.to_vec(), GAP, NOWHERE);
    report(|| query!(|moves| solve(board, gap, last, moves)).cheapest().first())
}

struct Node {
    board: [u8; 9],
    gap: u8,
    last: u8,
    parent: usize,
}

fn manhattan(board: [u8; 9]) -> u8 {
    let away = |(square, tile): (u8, u8)| ((tile - 1) / 3).abs_diff(square / 3) + ((tile - 1) % 3).abs_diff(square % 3);
    (0..).zip(board).filter(|&(_, tile)| tile > 0).map(away).sum()
}

/// Ties go to the fewest moves, as they do to the fewest steps under `Cheapest`.
fn search() -> Option<Vec<u8>> {
    let mut nodes = vec![Node { board: std::hint::black_box(START), gap: GAP, last: NOWHERE, parent: 0 }];
    let mut open = BinaryHeap::from([Reverse((0, 0, 0))]);
    while let Some(Reverse((bound, moves, at))) = open.pop() {
        let Node { board, gap, last, .. } = nodes[at];
        if moves > 0 && bound == moves {
            let path = std::iter::successors(Some(at), |&at| Some(nodes[at].parent).filter(|&parent| parent > 0));
            return Some(path.map(|at| nodes[at].gap).collect());
        }
        let sides = [(gap >= 3, -3), (gap < 6, 3), (gap % 3 > 0, -1), (gap % 3 < 2, 1)];
        let squares = sides.into_iter().filter(|side| side.0).map(|side| gap.wrapping_add_signed(side.1));
        for next in squares.filter(|&next| next != last) {
            let mut board = board;
            board.swap(gap.into(), next.into());
            open.push(Reverse((moves + 1 + manhattan(board), moves + 1, nodes.len())));
            nodes.push(Node { board, gap: next, last: gap, parent: at });
        }
    }
    None
}

pub fn rust() -> Outcome {
    report(|| Ok(search()))
}
