//! `min`, `max` and `join` tables.

use std::collections::BTreeSet;

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::case;
use crate::common::{COMPLETE, scaled};

logic! {
    #[assumable]
    rel road(from: i64, to: i64, km: i64);
    road(1, 3, 20);
    road(1, 2, 5);
    road(2, 3, 3);
    road(3, 1, 1);
    road(3, 4, 2);

    #[semidet(from, to -> km)]
    #[table(min(km))]
    rel left(from: i64, to: i64, km: i64);
    left(a, b, km) :- road(a, b, km);
    left(a, c, x + y) :- left(a, b, x), road(b, c, y);

    #[table(min(km))]
    rel right(km: i64, from: i64, to: i64);
    right(x + y, a, c) :- road(a, b, x), right(y, b, c);
    right(km, a, b) :- road(a, b, km);

    #[table(min(best))]
    rel route(from: i64, to: i64, best: (i64, Vec<i64>));
    route(a, a, (0, [a]));
    route(a, c, (x + y, [c, ..stops])) :- route(a, b, (x, stops)), road(b, c, y);

    #[table(max(width))]
    rel widest(from: i64, to: i64, width: i64);
    widest(a, b, w) :- road(a, b, w);
    widest(a, c, if x < y { x } else { y }) :- widest(a, b, x), road(b, c, y);

    fun union(a: BTreeSet<i64>, b: BTreeSet<i64>) -> BTreeSet<i64>;
    union(a, b) = { &a | &b };

    #[table(join(seen, union))]
    rel upstream(node: i64, seen: BTreeSet<i64>);
    upstream(b, { BTreeSet::from([a]) }) :- road(a, b, _), a != 3 | (a, b) == (3, 4);
    upstream(b, seen) :- road(a, b, _), b != 1, upstream(a, seen);
}

#[test]
fn the_least_value_is_found_through_cycles() {
    case!(|to, km| left(1, to, km)).gives(["(1, 9)", "(2, 5)", "(3, 8)", "(4, 10)"]);
    case!(|km, from| right(km, from, 4)).gives(["(2, 3)", "(5, 2)", "(10, 1)"]);
    case!(|a, km| left(a, a, km), right(km, a, a)).gives(["(1, 9)", "(2, 9)", "(3, 9)"]);
    case!(|n| n == [() for left(_a, _b, _km), right(_km, _a, _b)].count()).gives([12]);
    case!(|w| widest(2, 4, w) | widest(1, 3, w)).gives([2, 20]);
    case!(|km| assume road(1, 4, 3) { left(3, 4, km) | left(1, 4, km) }).gives([2, 3]);
}

#[test]
fn a_bound_value_is_compared_with_the_final_one() {
    case!(|| left(1, 3, 8), not left(1, 3, 20), right(8, 1, 3), not right(20, 1, 3)).holds();
    case!(|to| left(1, to, 20)).fails();
    case!(|n| left(3, n, n)).gives([1]);
    case!(|stops| route(1, 3, (20, stops))).fails();
}

#[test]
fn a_tuple_carries_a_witness() {
    case!(|km, stops| route(1, 4, (km, stops))).gives(["(10, [4, 3, 2, 1])"]);
}

#[test]
fn a_join_merges_all_values() {
    case!(|node, seen| upstream(node, seen)).gives(["(2, {1})", "(3, {1, 2})", "(4, {1, 2, 3})"]);
    case!(let part = BTreeSet::from([3]); || upstream(4, part)).fails();
}

#[test]
fn a_call_that_does_not_come_back_gives_only_its_final_value() {
    logic! {
        rel step(from: i64, to: i64);
        step(0, 1);
        step(1, 2);
        step(1, 3);
        step(3, 4);
        step(4, 5);

        /// A worse value for the opponent would be a better one here.
        #[table(max(score))]
        rel negamax(position: i64, score: i64);
        negamax(2, 7);
        negamax(5, -9);
        negamax(p, 0 - score) :- step(p, q), negamax(q, score);

        #[table]
        rel long(to: i64);
        long(to) :- left(1, to, km), km > 9;
    }
    case!(|score| negamax(0, score)).gives([-9]);
    case!(|to| long(to)).gives([4]);
}

#[test]
fn values_of_any_type_are_ordered_as_by_sort() {
    logic! {
        #[table(min(cost))]
        rel fare(to: char, cost: f64);
        fare('a', 0.5);
        fare('b', { f64::NAN });
        fare('b', cost + 0.25) :- fare('a', cost);

        #[table(max(name))]
        rel last(name: String);
        last(name) :- name in ["a long name, the first", "b long name, the last", "ab"];
    }
    case!(|to, cost| fare(to, cost)).gives(["('a', 0.5)", "('b', 0.75)"]);
    case!(|name| last(name)).gives([r#""b long name, the last""#]);
}

#[test]
fn what_has_no_optimum_is_an_error() {
    logic! {
        #[table(min(n))]
        rel falling(n: i64);
        falling(0);
        falling(n - 1) :- falling(n);

        #[table(max(n))]
        rel overflowing(n: u8);
        overflowing(0);
        overflowing(n + 100) :- overflowing(n);

        #[table(min(n))]
        rel vague(n: i64);
        vague(_);

        fun partial(a: i64, b: i64) -> i64;
        partial(a, a) = a;

        #[table(join(n, partial))]
        rel clashing(n: i64);
        clashing(n) :- n in 1..=2;
    }
    case!(|n| falling(n)).max_steps(3000).ends_with(ErrorKind::StepLimit, "the table of `falling`");
    case!(|n| falling(n) | n in 1..=30, n == 30).under(COMPLETE).first(1).gives([30]);
    case!(|n| overflowing(n)).ends_with(ErrorKind::Arithmetic, "`200 + 100` overflows `u8`");
    case!(|| vague(1)).ends_with(ErrorKind::Floundered, "unbound variable");
    case!(|n| clashing(n)).ends_with(ErrorKind::Type, "no result for two of its values");
}

#[test]
fn a_longest_path_without_cycles_takes_linear_time() {
    logic! {
        facts after(task: u32, earlier: u32);

        #[table(max(days))]
        rel finish(task: u32, days: u32);
        finish(0, 0);
        finish(task, days + 1) :- after(task, earlier), finish(earlier, days);
    }
    let last = 10 + scaled(3000) as u32;
    let facts: Facts = (1..=last).flat_map(|task| [after(task, 0), after(task, task - 1)]).collect();
    let steps = 30 * u64::from(last);
    assert_eq!(query!(&facts, |days| finish(last, days)).dfs().max_steps(steps).to_vec(), Ok(vec![last]));
    let longest = query!(&facts, |most| most == [_days for finish(_, _days)].max());
    assert_eq!(longest.dfs().max_steps(steps).to_vec(), Ok(vec![Some(last)]));
}

#[test]
fn shortest_paths_on_a_deep_graph_take_linear_time() {
    logic! {
        facts leg(from: u32, to: u32, km: u32);

        #[table(min(km))]
        rel outward(from: u32, to: u32, km: u32);
        outward(a, c, km) :- leg(a, c, km) | outward(a, b, x), leg(b, c, y), km == x + y;

        #[table(max(saving))]
        rel inward(from: u32, to: u32, saving: u32);
        inward(a, a, 1_000_000) :- leg(_, a, _);
        inward(a, c, rest - km) :- leg(a, b, km), inward(b, c, rest);
    }
    // The fewer legs a way has, the longer it is.
    let last = 10 + scaled(3000) as u32;
    let facts: Facts =
        (0..last).flat_map(|town| [leg(town, town + 1, 1), leg(town, town + 2, 3), leg(town + 1, town, 1)]).collect();
    let steps = 10 * u64::from(last);
    let from_first = query!(&facts, |to, km| outward(0, to, km), to > 0, to <= last).dfs().max_steps(steps);
    assert_eq!(from_first.to_vec(), Ok((1..=last).map(|town| (town, town)).collect()));
    let to_last = query!(&facts, |from, saving| inward(from, last, saving)).dfs().max_steps(steps);
    assert_eq!(to_last.to_vec(), Ok((0..=last).map(|town| (town, 1_000_000 + town - last)).collect()));
}

#[test]
fn a_proof_is_that_of_the_final_value() -> Result<(), logic_runtime::Error> {
    let (km, proof) = explain!(|km| left(1, 3, km)).bfs().first()?.expect("an answer");
    let text = proof.to_string();
    assert!(
        km == 8 && text.contains("left(1, 2, 5)") && text.contains("road(2, 3, 3)") && !text.contains("20"),
        "{text}"
    );

    let (_, proof) = explain!(|seen| upstream(3, seen)).dfs().first()?.expect("an answer");
    let text = proof.to_string();
    assert!(text.contains("road(1, 3, 20)") && text.contains("road(2, 3, 3)") && !text.contains("__"), "{text}");
    Ok(())
}
