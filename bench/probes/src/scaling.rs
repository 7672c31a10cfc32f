//! Programs that are linear in `n` unless the occurs check, a fork or a wake-up walks too much.

use harness::clock;
use logic_runtime::lists::member;
use logic_runtime::parse::{integer, sep_by, symbol, token};
use logic_runtime::prelude::*;

use crate::{Outcome, count, expect};

logic! {
    rel count_down(n: i64, so_far: Vec<i64>, list: Vec<i64>);
    count_down(0, list, list);
    count_down(n, so_far, list) :- n > 0, count_down(n - 1, [n, ..so_far], list);

    rel reverse_onto<T>(list: Vec<T>, so_far: Vec<T>, reversed: Vec<T>);
    reverse_onto([], reversed, reversed);
    reverse_onto([x, ..xs], so_far, reversed) :- reverse_onto(xs, [x, ..so_far], reversed);

    rel total(list: Vec<i64>, so_far: i64, sum: i64);
    total([], sum, sum);
    total([x, ..xs], so_far, sum) :- total(xs, so_far + x, sum);

    /// `n` unbound variables before `rest`, joined from halves as when flattening a tree.
    rel unknowns(n: i64, list: Vec<i64>, rest: Vec<i64>);
    unknowns(1, [_, ..rest], rest);
    unknowns(n, list, rest) :- n > 1, half == n / 2, unknowns(half, list, middle), unknowns(n - half, middle, rest);

    /// Binds the elements to `from`, `from + 1` and so on.
    rel number(list: Vec<i64>, from: i64);
    number([], _);
    number([n, ..xs], n) :- number(xs, n + 1);

    /// `n` additions, each waiting for the one before it.
    rel chain(n: i64, first: i64, last: i64);
    chain(0, x, x);
    chain(n, x, last) :- n > 0, y == x + 1, chain(n - 1, y, last);

    rel nonzero(list: Vec<i64>);
    nonzero([]);
    nonzero([x, ..xs]) :- x != 0, nonzero(xs);

    grammar comma(nothing: ()) over char;
    comma(()) --> symbol(",");

    grammar numbers(values: Vec<i64>) over char;
    numbers(values) --> sep_by(token(integer(..), ..), comma(..), values);
}

pub fn run(case: &str, n: i64) -> Outcome {
    let sum = n * (n + 1) / 2;
    match case {
        "accumulator" => {
            first(sum, || query!(|s| count_down(n, [], _xs), reverse_onto(_xs, [], _ys), total(_ys, 0, s)))
        }
        "difference" => first(sum, || query!(|s| unknowns(n, _xs, []), number(_xs, 1), total(_xs, 0, s))),
        "waiting" => first(n, || query!(|last| chain(n, _first, last), _first == 0)),
        "differ" => first(sum, || query!(|s| unknowns(n, _xs, []), nonzero(_xs), number(_xs, 1), total(_xs, 0, s))),
        "member-bfs" => members::<logic_runtime::search::BreadthFirst>(n),
        "member-fair" => members::<logic_runtime::search::Interleaved>(n),
        "combinators" => {
            // Ten bytes for each number.
            let text = vec!["12345678"; usize::try_from(n / 10)?].join(", ");
            let text = text.as_str();
            first(n / 10 * 12_345_678, || query!(|s| numbers(_xs, text, []), total(_xs, 0, s)))
        }
        _ => Err(format!("no case is called {case}").into()),
    }
}

fn first(expected: i64, ask: impl FnOnce() -> Dfs<i64>) -> Outcome {
    let (answer, cpu) = clock::timed(|| ask().first());
    println!("cpu={cpu}");
    expect(answer?, Some(expected))
}

fn members<S: Search>(n: i64) -> Outcome {
    let list: Vec<i64> = (0..n).collect();
    let (answers, cpu) = clock::timed(|| {
        let answers: Answers<S, i64> = query!(|x| member(x, list));
        count(answers)
    });
    println!("cpu={cpu}");
    expect(answers?, n)
}
