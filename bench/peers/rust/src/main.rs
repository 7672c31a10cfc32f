//! The same algorithms in plain Rust, with no unification and no choice points: the limit for any engine.

use std::hint::black_box;

use harness::Workload;

fn tak(x: i64, y: i64, z: i64) -> i64 {
    if x <= y { z } else { tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) }
}

/// An index into `Cells`; `None` is the empty list.
type List = Option<u32>;

/// Linked lists in an arena, so that naive reverse builds as many cells as it does in Prolog.
#[derive(Default)]
struct Cells(Vec<(i64, List)>);

impl Cells {
    fn cons(&mut self, head: i64, tail: List) -> List {
        self.0.push((head, tail));
        Some(self.0.len() as u32 - 1)
    }

    fn split(&self, list: List) -> Option<(i64, List)> {
        list.map(|at| self.0[at as usize])
    }

    /// Copies `front` in a loop: each new cell points at the next to be made, and the last at `back`.
    fn append(&mut self, mut front: List, back: List) -> List {
        let first = front.map(|_| self.0.len() as u32).or(back);
        while let Some((head, tail)) = self.split(front) {
            self.cons(head, tail.map(|_| self.0.len() as u32 + 1).or(back));
            front = tail;
        }
        first
    }

    fn reverse(&mut self, list: List) -> List {
        let (head, tail) = self.split(list)?;
        let (front, back) = (self.reverse(tail), self.cons(head, None));
        self.append(front, back)
    }

    fn nrev(&mut self) -> List {
        self.0.clear();
        let list = (1..=black_box(30)).rev().fold(None, |tail, head| self.cons(head, tail));
        self.reverse(list)
    }
}

/// The ways to complete `rows[..placed]` with the rest of `rows`.
fn queens(rows: &mut [i64], placed: usize) -> u64 {
    if placed == rows.len() {
        return 1;
    }
    let mut solutions = 0;
    for next in placed..rows.len() {
        let q = rows[next];
        if rows[..placed].iter().rev().zip(1..).all(|(y, d)| q != y + d && q != y - d) {
            rows.swap(placed, next);
            solutions += queens(rows, placed + 1);
            rows.swap(placed, next);
        }
    }
    solutions
}

fn ten_queens() -> u64 {
    queens(black_box(&mut [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]), 0)
}

fn repeat<T>(count: u64, mut work: impl FnMut() -> T) {
    for _ in 0..count {
        black_box(work());
    }
}

fn main() -> std::process::ExitCode {
    harness::serve(&[
        Workload {
            name: "tak",
            bench: |count| repeat(count, || tak(black_box(18), black_box(12), black_box(6))),
            check: || tak(18, 12, 6).to_string(),
        },
        Workload {
            name: "nrev",
            bench: |count| {
                let mut cells = Cells::default();
                repeat(count, || black_box(&mut cells).nrev());
            },
            check: || {
                let mut cells = Cells::default();
                let list = cells.nrev();
                let items = std::iter::successors(cells.split(list), |&(_, tail)| cells.split(tail));
                format!("{:?}", items.map(|(head, _)| head).collect::<Vec<_>>())
            },
        },
        Workload { name: "queens", bench: |count| repeat(count, ten_queens), check: || ten_queens().to_string() },
    ])
}
