//! `count`, `sum`, `min` and `max` of `[… for …]`, and counting a query's answers.

use std::cmp::Ordering;

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::case;

/// The most urgent is the least.
#[derive(Logic, Debug, PartialEq)]
struct Urgency(u8);

impl PartialOrd for Urgency {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        other.0.partial_cmp(&self.0)
    }
}

logic! {
    rel sale(shop: String, amount: u8, weight: f32);
    sale("north", 200, 0.5);
    sale("south", 7, 1.25);
    sale("north", 50, 2.0);
    sale("north", 50, 4.0);

    #[det(shop -> count, least)]
    rel summary(shop: String, count: usize, least: Option<u8>);
    summary(shop, [() for sale(shop, _, _)].count(), [amount for sale(shop, amount, _)].min());

    fun takings(shop: String) -> u8;
    takings(shop) = [amount for sale(shop, amount, _)].sum();

    rel total(numbers, sum);
    total(numbers, [n for n in numbers].sum());

    rel least<T>(all: Vec<T>, least: Option<T>);
    least(all, [x for x in all].min());
}

#[test]
fn each_is_as_rusts_method() {
    case!(|n| n == [_s for sale(_s, _, _)].count()).gives([4]);
    case!(|n, least| summary("north", n, least)).gives(["(3, Some(50))"]);
    case!(|n| n == takings("south")).gives([7]);
    case!(|w: f32| w == [_w for sale(_, _, _w)].sum()).gives([7.75]);
    case!(|best| best == [(_a, _s) for sale(_s, _a, _)].max()).gives([r#"Some((200, "north"))"#]);
    case!(|n: i64| n == 1 + [_n * _n for _n in 1..=3].sum() * 2).gives([29]);
    case!(|sum: Term| total([1, 2], sum) | total([0.5, 0.25], sum) | total([], sum)).gives(["3", "0.75", "0"]);
    case!(|x| least([Urgency(1), Urgency(3)], x)).gives(["Some(Urgency(3))"]);
}

#[test]
fn no_elements_make_zero_or_none() {
    case!(|n, least| summary("west", n, least)).gives(["(0, None)"]);
    case!(|w: f32| w == [_w for sale("west", _, _w)].sum()).gives(["0.0"]);
    case!(|| [_a for sale("west", _a, _)].max() == None, takings("west") == 0).holds();
}

#[test]
fn a_sum_is_checked_in_the_type_of_its_elements() {
    case!(|n| n == takings("north")).ends_with(ErrorKind::Arithmetic, "`250 + 50` overflows `u8`");
    case!(|sum: Term| total([1, 'a], sum)).ends_with(ErrorKind::Type, "arithmetic needs");
}

#[test]
fn an_aggregate_waits_nests_and_may_be_tested() {
    case!(|n, shop: String| n == [() for sale(shop, _, _)].count(), shop in ["north", "south"])
        .gives([r#"(3, "north")"#, r#"(1, "south")"#]);
    case!(|most| most == [[() for sale(_s, _, _)].count() for sale(_s, _, _)].max()).gives(["Some(3)"]);
    case!(|shop| sale(shop, 7, _), [() for sale(shop, _, _)].count() < 2).gives([r#""south""#]);
    case!(|| [() for sale(_, _, _)].count() == 3).fails();
}

#[test]
fn only_a_count_takes_elements_that_are_not_ground() {
    case!(|n| n == [(_x: i64) for _ in 0..3].count()).gives([3]);
    case!(|n: i64| n == [_x for _ in 0..3].sum()).ends_with(ErrorKind::Floundered, "an element of `.sum()`");
    case!(|n: Option<i64>| n == [_x for _ in 0..3].min()).ends_with(ErrorKind::Floundered, "an element of `.min()`");
}

#[test]
fn a_proof_shows_the_goal() -> Result<(), logic_runtime::Error> {
    let (_, proof) = explain!(|n| n == takings("south")).dfs().first()?.expect("an answer");
    assert!(proof.to_string().contains(r#"[amount for sale("south", amount, _)].sum()"#), "{proof}");
    Ok(())
}

#[test]
fn counting_answers_builds_none_and_hides_no_error() {
    assert_eq!(query!(|shop| sale(shop, _, _)).bfs().try_count(), Ok(4));
    assert_eq!(query!(|shop| sale(shop, _, _)).dfs().distinct().try_count(), Ok(2));
    assert_eq!(query!(|unbound: i64| _ in 0..3, unbound != 1).fair().try_count(), Ok(3));
    let mut rest = query!(|shop| sale(shop, _, _)).dfs();
    assert!(rest.next().is_some());
    assert_eq!(rest.try_count(), Ok(3));
    let error = query!(|n: i64| _m in [1, 0], n == 1 / _m).dfs().try_count().map_err(|error| error.kind());
    assert_eq!(error, Err(ErrorKind::Arithmetic));
}
