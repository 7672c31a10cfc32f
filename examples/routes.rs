//! Finds walks on a map with a loop in it: by a complete strategy, by remembering the way, and by a table.

use logic_runtime::lists::member;
use logic_runtime::prelude::*;

#[derive(Logic, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Balliol,
    Computing,
    Laboratory,
    Engineering,
    Museum,
}

logic! {
    rel street(from: Place, to: Place, name: String);
    street(Place::Balliol, Place::Computing, "St Giles");
    street(Place::Computing, Place::Laboratory, "Keble Road");
    street(Place::Laboratory, Place::Engineering, "Parks Road north");
    street(Place::Engineering, Place::Computing, "Banbury Road");
    street(Place::Laboratory, Place::Museum, "Parks Road south");

    rel link(from: Place, to: Place, name: String);
    link(from, to, name) :- street(from, to, name) | street(to, from, name);

    /// Any walk at all, so there are infinitely many.
    rel walk(from: Place, to: Place, streets: Vec<String>);
    walk(here, here, []);
    walk(from, to, [name, ..streets]) :- link(from, next, name), walk(next, to, streets);

    /// A walk that passes no place twice.
    rel route(from: Place, to: Place, passed: Vec<Place>, streets: Vec<String>);
    route(here, here, _, []);
    route(from, to, passed, [name, ..streets]) :-
        link(from, next, name), not member(next, passed), route(next, to, [from, ..passed], streets);

    #[table]
    rel reachable(from: Place, to: Place);
    reachable(here, here);
    reachable(from, to) :- reachable(from, between), link(between, to, _);
}

fn main() -> Result<(), logic_runtime::Error> {
    let circling: Dfs<_> = query!(|streets| walk(Place::Balliol, Place::Museum, streets));
    if let Err(error) = circling.max_steps(10_000).first() {
        println!("Depth-first search goes round the loop: {:?}", error.kind());
    }

    let shortest: Bfs<_> = query!(|streets| walk(Place::Balliol, Place::Museum, streets));
    if let Some(streets) = shortest.first()? {
        println!("Breadth-first search arrives: {}", streets.join(", "));
    }

    println!("Every route that passes no place twice:");
    for streets in query!(|streets| route(Place::Balliol, Place::Museum, [], streets)).dfs() {
        println!("  {}", streets?.join(", "));
    }

    let mut places = query!(|to| reachable(Place::Museum, to)).dfs().to_vec()?;
    places.sort();
    println!("Reachable from the museum: {places:?}");
    Ok(())
}
