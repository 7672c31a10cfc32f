//! Tabled programs in every order of each body's goals. Order 0 is the one that ascent is given.

use harness::{clock, graphs, inputs};
use logic_runtime::prelude::*;

use crate::Outcome;

logic! {
    facts edge(from: u32, to: u32);
    facts new(variable: u32, object: u32);
    facts assign(to: u32, from: u32);
    facts load(to: u32, base: u32, field: u32);
    facts store(base: u32, field: u32, from: u32);
    facts parent(child: u32, parent: u32);
    facts road(from: u32, to: u32, km: u32);
}

type Question = fn(&Facts) -> Dfs<()>;

/// Takes a goal, some rules, and each way to end them.
macro_rules! variants {
    ($goal:tt $common:tt $($own:tt)*) => { &[$(variant!($goal $common $own)),*] };
}

macro_rules! variant {
    (($($goal:tt)*) { $($common:tt)* } { $($own:tt)* }) => {
        |facts| {
            logic! { $($common)* $($own)* }
            query!(facts, || $($goal)*)
        }
    };
}

const CLOSURE: &[Question] = variants! {
    (path(_, _)) { #[table] rel path(from: u32, to: u32); path(x, y) :- edge(x, y); }
    { path(x, z) :- path(x, y), edge(y, z); }
    { path(x, z) :- edge(y, z), path(x, y); }
};

const POINTS_TO: &[Question] = variants! {
    (points(_, _)) {
        #[table] rel points(variable: u32, object: u32);
        #[table] rel holds(object: u32, field: u32, value: u32);
        points(v, h) :- new(v, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- load(v, b, f), points(b, o), holds(o, f, h);
        holds(o, f, h) :- store(b, f, w), points(b, o), points(w, h);
    }
    {
        points(v, h) :- points(w, h), assign(v, w);
        points(v, h) :- load(v, b, f), points(b, o), holds(o, f, h);
        holds(o, f, h) :- store(b, f, w), points(b, o), points(w, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- load(v, b, f), holds(o, f, h), points(b, o);
        holds(o, f, h) :- store(b, f, w), points(b, o), points(w, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- points(b, o), load(v, b, f), holds(o, f, h);
        holds(o, f, h) :- store(b, f, w), points(b, o), points(w, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- points(b, o), holds(o, f, h), load(v, b, f);
        holds(o, f, h) :- store(b, f, w), points(b, o), points(w, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- holds(o, f, h), load(v, b, f), points(b, o);
        holds(o, f, h) :- store(b, f, w), points(b, o), points(w, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- holds(o, f, h), points(b, o), load(v, b, f);
        holds(o, f, h) :- store(b, f, w), points(b, o), points(w, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- load(v, b, f), points(b, o), holds(o, f, h);
        holds(o, f, h) :- store(b, f, w), points(w, h), points(b, o);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- load(v, b, f), points(b, o), holds(o, f, h);
        holds(o, f, h) :- points(b, o), store(b, f, w), points(w, h);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- load(v, b, f), points(b, o), holds(o, f, h);
        holds(o, f, h) :- points(b, o), points(w, h), store(b, f, w);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- load(v, b, f), points(b, o), holds(o, f, h);
        holds(o, f, h) :- points(w, h), store(b, f, w), points(b, o);
    }
    {
        points(v, h) :- assign(v, w), points(w, h);
        points(v, h) :- load(v, b, f), points(b, o), holds(o, f, h);
        holds(o, f, h) :- points(w, h), points(b, o), store(b, f, w);
    }
};

const GENERATIONS: &[Question] = variants! {
    (peers(_, _)) { #[table] rel peers(a: u32, b: u32); peers(x, y) :- parent(x, p), parent(y, p); }
    { peers(x, y) :- parent(x, p), peers(p, q), parent(y, q); }
    { peers(x, y) :- parent(x, p), parent(y, q), peers(p, q); }
    { peers(x, y) :- peers(p, q), parent(x, p), parent(y, q); }
    { peers(x, y) :- peers(p, q), parent(y, q), parent(x, p); }
    { peers(x, y) :- parent(y, q), parent(x, p), peers(p, q); }
    { peers(x, y) :- parent(y, q), peers(p, q), parent(x, p); }
};

const SHORTEST: &[Question] = variants! {
    (trip(0, _, _)) { #[table(min(km))] rel trip(from: u32, to: u32, km: u32); trip(a, b, km) :- road(a, b, km); }
    { trip(a, c, x + y) :- trip(a, b, x), road(b, c, y); }
    { trip(a, c, x + y) :- road(b, c, y), trip(a, b, x); }
};

const DEAD: &[Question] = variants! {
    (dead(_)) { #[table] rel live(node: u32); live(0); rel dead(node: u32); }
    { live(b) :- live(a), edge(a, b); dead(n) :- edge(n, _), not live(n); }
    { live(b) :- live(a), edge(a, b); dead(n) :- not live(n), edge(n, _); }
    { live(b) :- edge(a, b), live(a); dead(n) :- edge(n, _), not live(n); }
    { live(b) :- edge(a, b), live(a); dead(n) :- not live(n), edge(n, _); }
};

fn edges(pairs: Vec<(u32, u32)>) -> Facts {
    pairs.into_iter().map(|(from, to)| edge(from, to)).collect()
}

fn statements(count: u32) -> Facts {
    let (all, mut facts) = (inputs::statements(count), Facts::new());
    facts.extend(all.new.into_iter().map(|(variable, object)| new(variable, object)));
    facts.extend(all.assign.into_iter().map(|(to, from)| assign(to, from)));
    facts.extend(all.load.into_iter().map(|(to, base, field)| load(to, base, field)));
    facts.extend(all.store.into_iter().map(|(base, field, from)| store(base, field, from)));
    facts
}

/// Counts the answers on a store that has no index yet.
pub fn run(program: &str, input: &str, order: usize) -> Outcome {
    let (orders, facts): (&[Question], Facts) = match program {
        "closure" => (CLOSURE, edges(graphs::named(input).ok_or("expected cycle or random")?)),
        "points-to" => (POINTS_TO, statements(input.parse()?)),
        "generations" => {
            (GENERATIONS, inputs::families(input.parse()?).into_iter().map(|(a, b)| parent(a, b)).collect())
        }
        "shortest" => (SHORTEST, inputs::roads(input.parse()?).into_iter().map(|(a, b, km)| road(a, b, km)).collect()),
        "dead" => (DEAD, edges(inputs::half_live(input.parse()?))),
        _ => return Err(crate::USAGE.into()),
    };
    let question = orders.get(order).ok_or("there is no such order")?;
    let (answers, cpu) = clock::timed(|| question(&facts).try_count());
    println!("answers={} cpu={cpu} orders={}", answers?, orders.len());
    Ok(())
}
