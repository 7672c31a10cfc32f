//! `refute g` leaves just the values for which `not g` holds, each once. A goal that waits outside
//! meets no other.

use logic_runtime::prelude::*;
use logic_runtime::search::{BreadthFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening};
use proptest::prelude::*;

use crate::check;
use crate::common::sorted;
use crate::interpreter::{CONSTRAINTS, Env, Goal, Join, Scope, domain, goal, solve, solve_all};

/// The size of the domain, for three variables.
const ENVIRONMENTS: usize = 125;

logic! {
    rel each(env: Env);
    each((x, y, z)) :- domain(x), domain(y), domain(z);

    /// It waits for `env` and `gate`, and is an error if the goal then holds.
    rel forbidden(goal: Goal, env: Env, gate: bool);
    forbidden(goal, env, gate) :-
        proofs == [() for gate == true, solve(goal, env)], { proofs.is_empty() || Err("the goal holds")? };
}

fn complements<S: Search>() {
    let goal = || goal(CONSTRAINTS, &[Join::And, Join::Or], &[Scope::Exists, Scope::Refute]);
    // The first goal leaves bindings and constraints for `refute` to work under.
    let partial = check(80, (prop::collection::vec(goal(), 0..2), goal()), |(before, goal)| {
        let refuted: Answers<S, Env> =
            query!(|env| env == (_, _, _), solve_all(before, env), refute solve(goal, env), each(env));
        let negated: Dfs<Env> = query!(|env| env == (_, _, _), solve_all(before, env), each(env), not solve(goal, env));
        let negated = sorted(negated.to_vec()?);
        prop_assert_eq!(&sorted(refuted.to_vec()?), &negated);
        let watched: Answers<S, Env> = query!(
            |env| env == (_, _, _),
            forbidden(goal, env, _gate),
            solve_all(before, env),
            refute(_gate == true, solve(goal, env)),
            _gate == true,
            each(env)
        );
        prop_assert_eq!(&sorted(watched.to_vec()?), &negated);
        Ok(!negated.is_empty() && negated.len() != ENVIRONMENTS)
    });
    assert!(partial > 30, "only {partial}% left a part of the domain");
}

#[test]
fn dfs() {
    complements::<DepthFirst>();
}

#[test]
fn diag() {
    complements::<Diagonal>();
}

#[test]
fn bfs() {
    complements::<BreadthFirst>();
}

#[test]
fn iddfs() {
    complements::<IterativeDeepening>();
}

#[test]
fn fair() {
    complements::<Interleaved>();
}
