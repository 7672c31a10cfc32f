//! Finds a pipeline of list operations from examples of its input and output.
//!
//! Nothing here enumerates programs. `run` is an interpreter, and a call through an unbound stage
//! tries each `#[candidate]`, inferring its leading arguments as well.

use logic_runtime::lists::{self, append, length, map};
use logic_runtime::prelude::*;

logic! {
    #[candidate]
    rel reverse(input: Vec<i64>, output: Vec<i64>);
    reverse(input, output) :- lists::reverse(input, output);

    #[candidate]
    rel sort(input: Vec<i64>, output: Vec<i64>);
    sort(input, output) :- lists::sort(input, output);

    #[candidate]
    rel dedup(input: Vec<i64>, output: Vec<i64>);
    dedup(input, output) :- lists::dedup(input, output);

    #[candidate]
    rel take(n: usize, input: Vec<i64>, output: Vec<i64>);
    take(n, input, output) :- append(output, _, input), length(output, n);

    #[candidate]
    rel scale(factor: i64, input: Vec<i64>, output: Vec<i64>);
    scale(factor, input, output) :- factor in [-1, 2, 10], map(|x, y| y == factor * x, input, output);

    rel run(stages, input, output);
    run([], value, value);
    run([stage, ..stages], input, output) :- stage(input, next), run(stages, next, output);

    rel fits(stages, examples);
    fits(_, []);
    fits(stages, [(input, output), ..examples]) :- run(stages, input, output), fits(stages, examples);
}

fn synthesise(examples: &[(Vec<i64>, Vec<i64>)], unseen: &[i64]) -> Result<(), logic_runtime::Error> {
    for (input, output) in examples {
        println!("{input:?} -> {output:?}");
    }
    // Fixing the number of stages first makes the first answer a shortest one.
    let pipelines: Dfs<(Vec<Term>, Vec<i64>)> = query!(|stages, guess|
        _n in 0..=3, length(stages, _n), fits(stages, examples), run(stages, unseen, guess)
    );
    match pipelines.first()? {
        Some((stages, guess)) => println!("  {stages:?}\n  so {unseen:?} -> {guess:?}"),
        None => println!("  no pipeline of up to three stages"),
    }
    Ok(())
}

fn main() -> Result<(), logic_runtime::Error> {
    synthesise(&[(vec![1, 2, 3], vec![30, 20, 10]), (vec![5, 4], vec![40, 50])], &[7, 9, 8])?;
    synthesise(&[(vec![3, 9, 1, 7], vec![9, 7]), (vec![5, 2, 8], vec![8, 5])], &[4, 6, 1, 5])?;
    synthesise(&[(vec![2, 1, 2, 1], vec![1, 2]), (vec![6, 4, 5, 4], vec![4, 5, 6])], &[3, 1, 3, 2])?;
    synthesise(&[(vec![1], vec![1, 1])], &[2])
}
