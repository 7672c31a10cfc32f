//! The table of laws beside the `Search` trait.

use std::rc::Rc;

use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
};
use logic_runtime::{Answers, Search};
use proptest::prelude::*;

use self::Holds::{AsBags, Equal};
use crate::check;
use crate::common::{Parallel, sorted};
use crate::trees::{Tree, tree};

#[derive(Clone, Copy, Debug)]
enum Law {
    LeftUnit,
    RightUnit,
    LeftZero,
    BindAssociates,
    ZeroBeforeAlt,
    ZeroAfterAlt,
    AltAssociates,
    BindDistributes,
    WrapCommutesWithBind,
    AltCommutes,
}

#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Equal,
    AsBags,
}

/// For `Dfs` and `Par`; `Bfs`, `Iddfs` and `Cheapest`; `Fair`; and `Diag` and `Kanren`.
const TABLE: [(Law, [Holds; 4]); 10] = [
    (Law::LeftUnit, [Equal, Equal, Equal, Equal]),
    (Law::RightUnit, [Equal, Equal, Equal, Equal]),
    (Law::LeftZero, [Equal, Equal, Equal, Equal]),
    (Law::BindAssociates, [Equal, Equal, Equal, AsBags]),
    (Law::ZeroBeforeAlt, [Equal, Equal, Equal, Equal]),
    (Law::ZeroAfterAlt, [Equal, Equal, Equal, Equal]),
    (Law::AltAssociates, [Equal, Equal, AsBags, AsBags]),
    (Law::BindDistributes, [Equal, Equal, Equal, AsBags]),
    (Law::WrapCommutesWithBind, [Equal, Equal, Equal, Equal]),
    (Law::AltCommutes, [AsBags, AsBags, AsBags, AsBags]),
];

fn sides<S: Search>(law: Law, [first, second, third]: &[Rc<Tree>; 3]) -> [Answers<S, u32>; 2] {
    let (a, b, c) = (|| first.search::<S>(1), || second.search(2), || third.search(3));
    let (f, g) = (second.function::<S>(), third.function::<S>());
    match law {
        Law::LeftUnit => [Answers::unit(2).bind(f), b()],
        Law::RightUnit => [a().bind(Answers::unit), a()],
        Law::LeftZero => [Answers::zero().bind(f), Answers::zero()],
        Law::BindAssociates => [a().bind(f.clone()).bind(g.clone()), a().bind(move |x| f(x).bind(g.clone()))],
        Law::ZeroBeforeAlt => [Answers::zero().alt(a()), a()],
        Law::ZeroAfterAlt => [a().alt(Answers::zero()), a()],
        Law::AltAssociates => [a().alt(b()).alt(c()), a().alt(b().alt(c()))],
        Law::BindDistributes => [a().alt(b()).bind(g.clone()), a().bind(g.clone()).alt(b().bind(g))],
        Law::WrapCommutesWithBind => {
            let (inner, again) = (f.clone(), g.clone());
            [Answers::wrap(move || inner(2)).bind(g), Answers::wrap(move || f(2).bind(again.clone()))]
        }
        Law::AltCommutes => [a().alt(b()), b().alt(a())],
    }
}

/// Each law holds as its column says and no better: one that holds as bags must have a witness.
fn obeys<S: Search>(column: usize) {
    for (law, row) in TABLE {
        let witnesses = check(200, [tree(), tree(), tree()], |trees| {
            let [left, right] = sides::<S>(law, &trees).map(|side| side.to_vec().expect("a plain search has no error"));
            let reordered = left != right;
            prop_assert!(!reordered || row[column] == AsBags, "{law:?}: {left:?} and {right:?}");
            prop_assert_eq!(sorted(left), sorted(right), "{:?}", law);
            Ok(reordered)
        });
        assert_eq!(witnesses > 0, row[column] == AsBags, "{law:?} kept the order every time");
    }
}

#[test]
fn dfs() {
    obeys::<DepthFirst>(0);
}

#[test]
fn bfs() {
    obeys::<BreadthFirst>(1);
}

#[test]
fn iddfs() {
    obeys::<IterativeDeepening>(1);
}

#[test]
fn fair() {
    obeys::<Interleaved>(2);
}

#[test]
fn diag() {
    obeys::<Diagonal>(3);
}

#[test]
fn kanren() {
    obeys::<MiniKanren>(3);
}

#[test]
fn cheapest() {
    obeys::<CheapestFirst>(1);
}

#[test]
fn par() {
    obeys::<Parallel>(0);
}
