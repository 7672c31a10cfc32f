//! Programs that evaluate to themselves or to each other, from a relational interpreter.

use harness::clock;
use logic_runtime::prelude::*;

use crate::{Outcome, expect};

#[derive(Logic, Debug, Clone)]
enum S {
    Y(String),
    L(Vec<S>),
}
#[derive(Logic, Debug, Clone)]
enum V {
    D(S),
    C(String, S, Vec<(String, V)>),
}

logic! {
    rel ev(e: S, env: Vec<(String, V)>, v: V);
    ev(S::L([S::Y("quote"), d]), env, V::D(d)) :- absent("quote", env);
    ev(S::L([S::Y("list"), ..es]), env, V::D(S::L(ds))) :- absent("list", env), evs(es, env, ds);
    ev(S::Y(x), env, v) :- lookup(x, env, v);
    ev(S::L([f, a]), env, v) :- ev(f, env, V::C(x, body, env2)), ev(a, env, w), ev(body, [(x, w), ..env2], v);
    ev(S::L([S::Y("lambda"), S::L([S::Y(x)]), body]), env, V::C(x, body, env)) :- absent("lambda", env);

    rel absent(x: String, env: Vec<(String, V)>);
    absent(x, [(y, _), ..rest]) :- y != x, absent(x, rest);
    absent(_, []);

    rel evs(es: Vec<S>, env: Vec<(String, V)>, ds: Vec<S>);
    evs([], _, []);
    evs([e, ..es], env, [d, ..ds]) :- ev(e, env, V::D(d)), evs(es, env, ds);

    rel lookup(x: String, env: Vec<(String, V)>, v: V);
    lookup(x, [(x, v), .._], v);
    lookup(x, [(y, _), ..rest], v) :- y != x, lookup(x, rest, v);

    rel quine(ps: Vec<S>);
    quine([q]) :- ev(q, [], V::D(q));
    rel twine(ps: Vec<S>);
    twine([p, q]) :- p != q, ev(p, [], V::D(q)), ev(q, [], V::D(p));
    rel thrine(ps: Vec<S>);
    thrine([p, q, r]) :- p != q, q != r, r != p, ev(p, [], V::D(q)), ev(q, [], V::D(r)), ev(r, [], V::D(p));
}

pub fn run<X: Search>(kind: &str) -> Outcome {
    let (count, programs): (usize, Answers<X, Open<Vec<S>>>) = match kind {
        "quines" => (100, query!(|programs| quine(programs))),
        "twines" => (15, query!(|programs| twine(programs))),
        "thrines" => (2, query!(|programs| thrine(programs))),
        _ => return Err(crate::USAGE.into()),
    };
    let (found, cpu) = clock::timed(|| programs.first_n(count));
    println!("cpu={cpu}");
    expect(found?.len(), count)
}
