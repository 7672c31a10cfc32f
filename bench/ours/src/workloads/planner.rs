//! A shortest plan in a world of five blocks, by iterative deepening, with negation as failure.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{rep, show};

#[derive(Logic, Debug)]
enum Place {
    Table,
    A,
    B,
    C,
    D,
    E,
}

#[derive(Logic)]
struct On(Place, Place);

#[derive(Logic, Debug)]
struct Move(Place, Place);

logic! {
    pub rel work();
    work() :- solve(_);

    rel solve(moves: Vec<Move>);
    solve(moves) :- once deepen(
        0,
        [
            On(Place::A, Place::Table), On(Place::B, Place::Table),
            On(Place::C, Place::A), On(Place::D, Place::B), On(Place::E, Place::D),
        ],
        [On(Place::A, Place::B), On(Place::B, Place::C), On(Place::C, Place::D), On(Place::D, Place::E)],
        moves,
    );

    rel deepen(depth: i64, state: Vec<On>, goals: Vec<On>, moves: Vec<Move>);
    deepen(depth, state, goals, moves) :- plan(depth, state, goals, moves);
    deepen(depth, state, goals, moves) :- next == depth + 1, deepen(next, state, goals, moves);

    rel plan(depth: i64, state: Vec<On>, goals: Vec<On>, moves: Vec<Move>);
    plan(0, state, goals, []) :- satisfied(goals, state);
    plan(depth, state, goals, [first, ..moves]) :-
        depth > 0, step(state, first, next), left == depth - 1, plan(left, next, goals, moves);

    rel step(before: Vec<On>, action: Move, after: Vec<On>);
    step(state, Move(block, to), [On(block, to), ..rest]) :-
        sel(On(block, from), state, rest), clear(block, state),
        destination(rest, to), to != from;

    rel destination(state: Vec<On>, place: Place);
    destination(_, Place::Table);
    destination(state, block) :- mem(On(block, _), state), clear(block, state);

    rel clear(block: Place, state: Vec<On>);
    clear(block, state) :- not mem(On(_, block), state);

    rel satisfied(goals: Vec<On>, state: Vec<On>);
    satisfied([], _);
    satisfied([goal, ..goals], state) :- mem(goal, state), satisfied(goals, state);

    rel mem<T>(element: T, list: Vec<T>);
    mem(x, [x, .._]);
    mem(x, [_, ..t]) :- mem(x, t);

    rel sel<T>(element: T, list: Vec<T>, rest: Vec<T>);
    sel(x, [x, ..t], t);
    sel(x, [h, ..t], [h, ..r]) :- sel(x, t, r);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    Ok(show::<S, _>(query!(|moves| solve(moves)))?.to_lowercase())
}
