//! Finds walks on a map with a loop in it: by a complete strategy, by remembering the way, and by tables.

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
    rel street(from: Place, to: Place, name: String, metres: u32);
    street(Place::Balliol, Place::Computing, "St Giles", 550);
    street(Place::Computing, Place::Laboratory, "Keble Road", 400);
    street(Place::Laboratory, Place::Engineering, "Parks Road north", 150);
    street(Place::Engineering, Place::Computing, "Banbury Road", 200);
    street(Place::Laboratory, Place::Museum, "Parks Road south", 250);

    rel link(from: Place, to: Place, name: String, metres: u32);
    link(from, to, name, metres) :- street(from, to, name, metres) | street(to, from, name, metres);

    /// Any walk at all, so there are infinitely many.
    rel walk(from: Place, to: Place, streets: Vec<String>);
    walk(here, here, []);
    walk(from, to, [name, ..streets]) :- link(from, next, name, _), walk(next, to, streets);

    /// A walk that passes no place twice.
    rel route(from: Place, to: Place, passed: Vec<Place>, streets: Vec<String>);
    route(here, here, _, []);
    route(from, to, passed, [name, ..streets]) :-
        link(from, next, name, _), not member(next, passed), route(next, to, [from, ..passed], streets);

    #[table]
    rel reachable(from: Place, to: Place);
    reachable(here, here);
    reachable(from, to) :- reachable(from, between), link(between, to, _, _);

    /// Of all walks between two places, the table keeps the least pair of a length and its streets.
    #[table(min(best))]
    rel shortest(from: Place, to: Place, best: (u32, Vec<String>));
    shortest(here, here, (0, []));
    shortest(from, to, (first + rest, [name, ..streets])) :-
        link(from, next, name, first), shortest(next, to, (rest, streets));
}

fn main() -> Result<(), logic_runtime::Error> {
    let circling: Dfs<_> = query!(|streets| walk(Place::Balliol, Place::Museum, streets));
    if let Err(error) = circling.max_steps(10_000).first() {
        println!("Depth-first search goes round the loop: {:?}", error.kind());
    }

    let fewest_streets: Bfs<_> = query!(|streets| walk(Place::Balliol, Place::Museum, streets));
    if let Some(streets) = fewest_streets.first()? {
        println!("Breadth-first search arrives: {}", streets.join(", "));
    }

    println!("Every route that passes no place twice:");
    for streets in query!(|streets| route(Place::Balliol, Place::Museum, [], streets)).dfs() {
        println!("  {}", streets?.join(", "));
    }

    let places = query!(|to| reachable(Place::Museum, to)).dfs().to_vec()?;
    println!("Reachable from the museum: {places:?}");

    if let Some((metres, streets)) = query!(|best| shortest(Place::Balliol, Place::Museum, best)).dfs().first()? {
        println!("The shortest route is {metres} m: {}", streets.join(", "));
    }
    Ok(())
}
