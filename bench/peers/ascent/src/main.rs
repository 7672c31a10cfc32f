//! The tabled programs of `probes` in ascent, on one thread.

use std::process::ExitCode;

use ascent::{Dual, ascent};
use harness::{clock, graphs, inputs};

ascent! {
    struct Closure;
    relation edge(u32, u32);
    relation path(u32, u32);
    path(x, y) <-- edge(x, y);
    path(x, z) <-- path(x, y), edge(y, z);
}

ascent! {
    struct PointsTo;
    relation new(u32, u32);
    relation assign(u32, u32);
    relation load(u32, u32, u32);
    relation store(u32, u32, u32);
    relation points(u32, u32);
    relation holds(u32, u32, u32);
    points(v, h) <-- new(v, h);
    points(v, h) <-- assign(v, w), points(w, h);
    points(v, h) <-- load(v, b, f), points(b, o), holds(o, f, h);
    holds(o, f, h) <-- store(b, f, w), points(b, o), points(w, h);
}

ascent! {
    struct Generations;
    relation parent(u32, u32);
    relation peers(u32, u32);
    peers(x, y) <-- parent(x, p), parent(y, p);
    peers(x, y) <-- parent(x, p), peers(p, q), parent(y, q);
}

ascent! {
    struct Shortest;
    relation road(u32, u32, u32);
    lattice trip(u32, Dual<u32>);
    trip(b, Dual(*km)) <-- road(0, b, km);
    trip(c, Dual(x + y)) <-- trip(b, ?Dual(x)), road(b, c, y);
}

/// Runs a program on these relations, and gives the size of one more and the time.
macro_rules! run {
    ($program:ident { $($input:ident),* } -> $output:ident) => {{
        let mut program = $program { $($input,)* ..Default::default() };
        let ((), cpu) = clock::timed(|| program.run());
        (program.$output.len(), cpu)
    }};
}

fn main() -> ExitCode {
    harness::main(|arguments| {
        let (answers, cpu) = match *arguments {
            ["closure", graph] => {
                let edge = graphs::named(graph).ok_or("expected cycle or random")?;
                run!(Closure { edge } -> path)
            }
            ["points-to", size] => {
                let inputs::Statements { new, assign, load, store } = inputs::statements(size.parse()?);
                run!(PointsTo { new, assign, load, store } -> points)
            }
            ["generations", size] => {
                let parent = inputs::families(size.parse()?);
                run!(Generations { parent } -> peers)
            }
            ["shortest", size] => {
                let road = inputs::roads(size.parse()?);
                run!(Shortest { road } -> trip)
            }
            _ => return Err("arguments: closure cycle|random, or points-to|generations|shortest <size>".into()),
        };
        println!("answers={answers} cpu={cpu}");
        Ok(())
    })
}
