//! `cost`, `estimate` and `Cheapest`.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;
use logic_runtime::weights::{cost, estimate, weigh};

use crate::case;
use crate::common::Strategy;

logic! {
    rel fare(way: char);
    fare('a') :- cost(9);
    fare('b') :- cost(2), cost(3);
    fare('c') :- cost(1);

    #[table]
    rel offered(way: char);
    offered(way) :- fare(way);

    /// Steps of one on a line, towards 0 or away from it.
    rel walk(at: i64, is_guided: bool, steps: Vec<i64>);
    walk(0, _, []);
    walk(at, is_guided, [step, ..steps]) :-
        step in [1, -1], cost(1), if is_guided == true { estimate({ (at + step).unsigned_abs() }) }, walk(at + step, is_guided, steps);

    lazy fun priced(n: u64) -> u64;
    priced(n) = n :- cost(n);

    #[det(n)]
    rel charge(n: u64);
    charge(n) :- estimate(n), cost(n);

    #[allow(left_recursion)]
    rel ever_dearer();
    ever_dearer() :- cost(1), ever_dearer();
}

#[track_caller]
fn priced_answers<T: 'static>(search: Cheapest<T>) -> Vec<(T, u64)> {
    search.max_steps(100_000).with_costs().to_vec().expect("no error")
}

#[test]
fn other_strategies_only_succeed() {
    case!(|way| fare(way), charge(3)).gives(["'a'", "'b'", "'c'"]);
    case!(|| cost(u64_max()), cost(1)).under(&[Strategy::Dfs, Strategy::Bfs, Strategy::Kanren]).holds();
    logic! {
        fun u64_max() -> u64;
        u64_max() = { u64::MAX };
    }
}

#[test]
fn answers_ascend_by_cost_and_then_by_steps() {
    assert_eq!(priced_answers(query!(|way| fare(way))), [('c', 1), ('b', 5), ('a', 9)]);
    assert_eq!(
        priced_answers(query!(|n| n == 1, cost(1), cost(1) | n == 2, cost(2) | n == 3, cost(2))),
        [(2, 2), (3, 2), (1, 2)]
    );
    assert_eq!(query!(|n| ever_dearer(), n == 0 | n == 1, cost(500)).cheapest().first(), Ok(Some(1)));
}

#[test]
fn both_wait_for_their_amount() {
    assert_eq!(priced_answers(query!(|n| estimate(n), cost(n), n in [3, 1])), [(1, 1), (3, 3)]);
    assert_eq!(priced_answers(query!(|| cost(priced(4)))), [((), 8)]);
    case!(|| cost(_)).ends_with(ErrorKind::Floundered, "");
}

#[test]
fn a_commit_keeps_its_cost_and_the_others_keep_none() {
    assert_eq!(priced_answers(query!(|way| once fare(way) | way == 'z', cost(3))), [('z', 3), ('a', 9)]);
    assert_eq!(priced_answers(query!(|way| if fare(way), way != 'a' { cost(1) })), [('b', 6)]);
    assert_eq!(priced_answers(query!(|n| n == 1, cost(1) | n == 2, not(fare(_), false))), [(2, 0), (1, 1)]);
    assert_eq!(priced_answers(query!(|n| n == [() for fare(_)].count(), refute (fare('a'), false))), [(3, 0)]);
    assert_eq!(priced_answers(query!(|way| cost(2), offered(way))), [('a', 2), ('b', 2), ('c', 2)]);
    // The branch pauses inside `not`, where it has a cost that it will not keep.
    assert_eq!(
        priced_answers(query!(|n| n == 1, not (cost(9), _k in 0..5000, false) | n == 2 | n == 3, cost(1))),
        [(2, 0), (1, 0), (3, 1)]
    );
}

#[test]
fn an_estimate_spares_steps_and_is_no_part_of_the_cost() {
    let steps_for = |is_guided: bool| {
        let mut search = query!(|steps| walk(12, is_guided, steps)).cheapest().with_costs();
        assert_eq!(search.next(), Some(Ok((vec![-1; 12], 12))));
        assert_eq!(search.next().map(|answer| answer.map(|(_, cost)| cost)), Some(Ok(14)));
        search.steps()
    };
    assert!(50 * steps_for(true) < steps_for(false));
    assert_eq!(
        priced_answers(query!(|n| n == 1, estimate(5), cost(5) | n == 2, estimate(7), cost(3), cost(4))),
        [(1, 5), (2, 7)]
    );
}

#[test]
fn a_total_that_overflows_is_an_error() {
    let most = u64::MAX;
    assert_eq!(priced_answers(query!(|| cost(most), estimate(most))), [((), most)]);
    let searches: [Cheapest<()>; 3] =
        [query!(|| cost(most), cost(1)), weigh(most).bind(|()| weigh(1)), weigh(most).bind(|()| query!(|| cost(1)))];
    searches.into_iter().for_each(|search| assert_eq!(search.first().unwrap_err().kind(), ErrorKind::Arithmetic));
}

#[test]
fn costs_add_up_across_queries_and_plain_searches() {
    let fares = || query!(|way| fare(way)).cheapest();
    let pairs = fares().bind(move |a| weigh(10).bind(move |()| fares().bind(move |b| Answers::unit([a, b]))));
    let costs: Vec<u64> = priced_answers(pairs).into_iter().map(|(_, cost)| cost).collect();
    assert_eq!(costs, [12, 16, 16, 20, 20, 20, 24, 24, 28]);

    // An operand with limits of its own keeps its costs, also if it never ends.
    let endless = query!(|n| n in 1u64.., cost(n), n < 4).cheapest();
    assert_eq!(endless.max_steps(500).first().unwrap_err().kind(), ErrorKind::StepLimit);
    let walks = query!(|n| walk(1, true, _steps), n == [() for _ in _steps].count()).cheapest().distinct();
    let merged = walks.alt(weigh(2).bind(|()| Answers::unit(0))).with_costs().first_n(3);
    assert_eq!(merged, Ok(vec![(1, 1), (0, 2), (3, 3)]));
}

#[test]
fn distinct_answers_have_their_least_cost() {
    let ways = query!(|way| fare(way) | way == 'a', cost(2)).cheapest();
    assert_eq!(priced_answers(ways.distinct()), [('c', 1), ('a', 2), ('b', 5)]);
}
