//! The order of `sort`, `min` and `max`, and of a table's answers.

use logic_runtime::lists::{max, member, min, sort};
use logic_runtime::prelude::*;
use proptest::prelude::*;

use crate::case;

#[derive(Logic, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Text(String),
    Nothing,
    Many(Vec<Value>),
    Maybe(Option<Box<Value>>),
    Either(Result<i64, (bool, char)>),
}

logic! {
    #[table]
    rel distinct<T>(list: Vec<T>, element: T);
    distinct(list, x) :- member(x, list);
}

const NAN: f64 = f64::NAN;

#[test]
fn nan_sorts_after_every_number_and_fails_every_comparison() {
    case!(let xs = [2.0, NAN, f64::INFINITY, 1.0, -NAN, -4.0]; |s| sort(xs, s))
        .gives(["[-4.0, 1.0, 2.0, inf, NaN, NaN]"]);
    case!(let xs = [3.0, NAN, 1.0]; |a, b| min(xs, a), max(xs, b)).gives(["(1.0, NaN)"]);
    case!(let xs = [NAN, 3.0]; |a, b| min(xs, a), max(xs, b)).gives(["(3.0, NaN)"]);
    case!(let xs = [(NAN, 2), (NAN, 1), (0.0, 3)]; |s| sort(xs, s)).gives(["[(0.0, 3), (NaN, 1), (NaN, 2)]"]);
    case!(let x = NAN; || x < 1.0 | x > 1.0 | x <= x | [x] >= [x]).fails();
}

#[test]
fn a_table_answers_in_the_order_of_sort() {
    case!(let nan = NAN; |x| distinct([1.5, nan, -1.0, -2.0, 0.0], x)).gives(["-2.0", "-1.0", "0.0", "1.5", "NaN"]);
    case!(|x| distinct([Some(2), None, Some(-1)], x)).gives(["None", "Some(-1)", "Some(2)"]);
    case!(|x| distinct([[2], [1, 5], [], [1]], x)).gives(["[]", "[1]", "[1, 5]", "[2]"]);
}

#[test]
fn a_table_orders_terms_that_sort_refuses() {
    case!(|x: Term| distinct(['f(1), [], 2.5, 'b, "text", _, None, 'f, 7, (1, 2), true], x))
        .gives(["7", "\"text\"", "'b", "'f", "'f(1)", "None", "2.5", "true", "(1, 2)", "[]", "_0"]);
}

#[test]
fn a_table_orders_opaque_values_by_what_they_hash() {
    case!(let xs = [(3, "a"), (-1, "b"), (3, ""), (256, "a"), (3, "ab")].map(Opaque::new); |x| distinct(xs, x))
        .gives([(-1, "b"), (3, ""), (3, "a"), (3, "ab"), (256, "a")].map(|pair| format!("Opaque({pair:?})")));
}

fn value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Nothing),
        "(aaaaaa)?[\0aé]{0,4}".prop_map(Value::Text),
        any::<Result<i64, (bool, char)>>().prop_map(Value::Either)
    ];
    leaf.prop_recursive(3, 8, 3, |inner| {
        let many = prop::collection::vec(inner.clone(), 0..3).prop_map(Value::Many);
        prop_oneof![many, prop::option::of(inner.prop_map(Box::new)).prop_map(Value::Maybe)]
    })
}

proptest! {
    #![proptest_config(crate::common::seeded(200))]

    #[test]
    fn tables_and_sort_agree_with_derived_ord(values in prop::collection::vec(value(), 0..12)) {
        let mut expected = values.clone();
        expected.sort();
        prop_assert_eq!(query!(|sorted| sort(values, sorted)).dfs().to_vec()?, [expected.clone()]);
        expected.dedup();
        prop_assert_eq!(query!(|value| distinct(values, value)).dfs().to_vec()?, expected);
    }

    #[test]
    fn floats_sort_with_nan_last(floats in prop::collection::vec(prop_oneof![Just(NAN), -1e9..1e9], 1..12)) {
        let mut expected = floats.clone();
        expected.sort_by(|a, b| a.partial_cmp(b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan())));
        let found = query!(|sorted, least, greatest| sort(floats, sorted), min(floats, least), max(floats, greatest));
        let expected = (&expected, expected[0], expected[expected.len() - 1]);
        prop_assert_eq!(format!("{:?}", found.dfs().to_vec()?), format!("{:?}", [expected]));
    }
}
