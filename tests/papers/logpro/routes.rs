//! Walks round Oxford, where depth-first search circles the Keble Road triangle.

use logic_runtime::lists::{member, reverse};
use logic_runtime::prelude::*;

use crate::case;
use crate::common::COMPLETE;
use crate::expect::{BY_COST, DFS};

type Map = Rel<(Term, Term)>;

logic! {
    rel walk(heading, road, from, to);
    walk('n, 'stgiles, 'balliol, 'oucs);
    walk('e, 'keble, 'oucs, 'oucl);
    walk('n, 'parks, 'oucl, 'eng);
    walk('s, 'banbury, 'eng, 'oucs);
    walk('s, 'parks, 'oucl, 'museum);

    rel one_way(from: Term, to: Term);
    one_way(from, to) :- walk(_, _, from, to);

    rel museum_first(from: Term, to: Term);
    museum_first(from, to) :- (to == 'museum | to != 'museum), one_way(from, to);

    rel two_way(from: Term, to: Term);
    two_way(from, to) :- one_way(from, to) | one_way(to, from);

    rel access(go: Map, from: Term, to: Term);
    access(_, here, here);
    access(go, from, to) :- go(from, next), access(go, next, to);

    #[allow(left_recursion)]
    rel access_backwards(from: Term, to: Term);
    access_backwards(here, here);
    access_backwards(from, to) :- access_backwards(next, to), one_way(from, next);

    #[table]
    rel tabled_access(from: Term, to: Term);
    tabled_access(here, here);
    tabled_access(from, to) :- two_way(from, next), tabled_access(next, to);

    rel route(go: Map, from: Term, to: Term, places: Vec<Term>);
    route(go, from, to, places) :- extend(go, from, to, [from], places);

    rel extend(go: Map, from: Term, to: Term, passed: Vec<Term>, places: Vec<Term>);
    extend(_, here, here, passed, places) :- reverse(passed, places);
    extend(go, from, to, passed, places) :-
        go(from, next), not member(next, passed), extend(go, next, to, [next, ..passed], places);

    rel extend_then_check(from: Term, to: Term, passed: Vec<Term>, places: Vec<Term>);
    extend_then_check(here, here, passed, places) :- reverse(passed, places);
    extend_then_check(from, to, passed, places) :-
        one_way(from, next), extend_then_check(next, to, [next, ..passed], places), not member(next, passed);
}

const PLACES: [&str; 5] = ["'balliol", "'oucs", "'oucl", "'eng", "'museum"];

#[test]
fn depth_first_search_misses_the_museum() {
    case!(|to| access(one_way(..), 'balliol, to))
        .under(DFS)
        .first(8)
        .gives(["'balliol", "'oucs", "'oucl", "'eng", "'oucs", "'oucl", "'eng", "'oucs"]);
    case!(|| access(one_way(..), 'balliol, 'museum)).under(DFS).diverges();
}

#[test]
fn a_complete_strategy_reaches_it() {
    case!(|to| access(one_way(..), 'balliol, to)).under(BY_COST).first(5).gives(PLACES);
    case!(|| access(one_way(..), 'balliol, 'museum)).under(COMPLETE).first(1).holds();
    case!(|| access(two_way(..), 'museum, 'balliol)).under(COMPLETE).first(1).holds();
}

#[test]
fn reordering_the_map_helps_only_by_luck() {
    case!(|to| access(museum_first(..), 'balliol, to))
        .under(DFS)
        .first(7)
        .gives(["'balliol", "'oucs", "'oucl", "'museum", "'eng", "'oucs", "'oucl"]);
    case!(|| access(two_way(..), 'balliol, 'museum)).under(DFS).diverges();
}

#[test]
fn recursing_first_reaches_every_place() {
    case!(|to| access_backwards('balliol, to)).first(8).reaches(PLACES);
}

#[test]
fn a_table_ends_on_the_two_way_map() {
    case!(|to| tabled_access('balliol, to)).gives_in_any_order(PLACES);
    case!(|from| tabled_access(from, 'balliol)).gives_in_any_order(PLACES);
    case!(|| tabled_access('balliol, 'cambridge)).fails();
}

#[test]
fn remembering_the_way_gives_every_route_and_ends() {
    case!(|to| route(one_way(..), 'balliol, to, _)).gives(PLACES);
    case!(|way| route(two_way(..), 'balliol, 'museum, way))
        .gives(["['balliol, 'oucs, 'oucl, 'museum]", "['balliol, 'oucs, 'eng, 'oucl, 'museum]"]);
}

#[test]
fn checking_after_the_recursion_never_ends() {
    case!(|way| extend_then_check('balliol, 'eng, ['balliol], way))
        .under(DFS)
        .diverges_after(["['balliol, 'oucs, 'oucl, 'eng]"]);
}
