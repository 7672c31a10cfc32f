//! The zebra puzzle: the whole search space, with the clues in their traditional order.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

#[derive(Logic)]
enum Colour {
    Red,
    Green,
    Ivory,
    Yellow,
    Blue,
}

#[derive(Logic, Debug)]
enum Nation {
    English,
    Spanish,
    Ukrainian,
    Norwegian,
    Japanese,
}

#[derive(Logic)]
enum Pet {
    Dog,
    Snails,
    Fox,
    Horse,
    Zebra,
}

#[derive(Logic)]
enum Drink {
    Coffee,
    Tea,
    Milk,
    Juice,
    Water,
}

#[derive(Logic)]
enum Smoke {
    OldGold,
    Kools,
    Chesterfield,
    Lucky,
    Parliament,
}

#[derive(Logic)]
struct House(Colour, Nation, Pet, Drink, Smoke);

logic! {
    pub rel work();
    work() :- zebra(_);

    rel zebra(houses: Vec<House>);
    zebra(hs) :-
        hs == [_, _, _, _, _],
        mem(House(Colour::Red, Nation::English, _, _, _), hs),
        mem(House(_, Nation::Spanish, Pet::Dog, _, _), hs),
        mem(House(Colour::Green, _, _, Drink::Coffee, _), hs),
        mem(House(_, Nation::Ukrainian, _, Drink::Tea, _), hs),
        left_of(House(Colour::Ivory, _, _, _, _), House(Colour::Green, _, _, _, _), hs),
        mem(House(_, _, Pet::Snails, _, Smoke::OldGold), hs),
        mem(House(Colour::Yellow, _, _, _, Smoke::Kools), hs),
        hs == [_, _, House(_, _, _, Drink::Milk, _), _, _],
        hs == [House(_, Nation::Norwegian, _, _, _), .._],
        beside(House(_, _, _, _, Smoke::Chesterfield), House(_, _, Pet::Fox, _, _), hs),
        beside(House(_, _, _, _, Smoke::Kools), House(_, _, Pet::Horse, _, _), hs),
        mem(House(_, _, _, Drink::Juice, Smoke::Lucky), hs),
        mem(House(_, Nation::Japanese, _, _, Smoke::Parliament), hs),
        beside(House(_, Nation::Norwegian, _, _, _), House(Colour::Blue, _, _, _, _), hs),
        mem(House(_, _, Pet::Zebra, _, _), hs),
        mem(House(_, _, _, Drink::Water, _), hs);

    rel mem<T>(element: T, list: Vec<T>);
    mem(x, [x, .._]);
    mem(x, [_, ..t]) :- mem(x, t);

    rel left_of<T>(a: T, b: T, list: Vec<T>);
    left_of(a, b, [a, b, .._]);
    left_of(a, b, [_, ..t]) :- left_of(a, b, t);

    rel beside<T>(a: T, b: T, list: Vec<T>);
    beside(a, b, l) :- left_of(a, b, l);
    beside(a, b, l) :- left_of(b, a, l);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let owners: Answers<S, _> =
        query!(|z, w| zebra(_hs), mem(House(_, z, Pet::Zebra, _, _), _hs), mem(House(_, w, _, Drink::Water, _), _hs));
    let owners: Vec<_> = owners.to_vec()?.iter().map(|(z, w)| format!("{z:?}-{w:?}").to_lowercase()).collect();
    Ok(format!("[{}]", owners.join(",")))
}
