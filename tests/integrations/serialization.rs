//! The feature `serde`.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use logic_runtime::prelude::*;
use serde_json::{json, to_string, to_value};

use crate::common::{on_small_stack, scaled};

#[derive(Logic)]
enum Shape {
    Dot,
    Circle(u8),
    Rect { w: u8, h: u8 },
}

logic! {
    rel countdown(n: usize);
    countdown(0);
    countdown(n) :- n > 0, countdown(n - 1);

    #[table]
    rel doubling(n: u8);
    doubling(0);
    doubling(n) :- n > 0, doubling(n - 1), doubling(n - 1);
}

#[test]
fn each_kind_of_term_has_its_form() {
    let value = (-1, 1.5_f32, 'c', "text".to_owned(), vec![Shape::Dot, Shape::Circle(1), Shape::Rect { w: 2, h: 3 }]);
    let shapes = json!([
        { "constructor": "Shape::Dot", "fields": [] },
        { "constructor": "Shape::Circle", "fields": [1] },
        { "constructor": "Shape::Rect", "fields": { "w": 2, "h": 3 } },
    ]);
    assert_eq!(to_value(Term::new(&value).unwrap()).unwrap(), json!([-1, 1.5, "c", "text", shapes]));

    let value = (BTreeSet::from([2, 1]), BTreeMap::from([(true, ())]), Duration::from_secs(2));
    let expected = json!([{ "set": [1, 2] }, { "map": [[true, []]] }, { "opaque": "2s" }]);
    assert_eq!(to_value(Term::new(&value).unwrap()).unwrap(), expected);
    assert_eq!(to_string(&Term::from(u128::MAX)).unwrap(), u128::MAX.to_string());

    let term = query!(|t: Term| t == 'f('a, countdown(..))).dfs().first().unwrap();
    let arguments = json!([{ "symbol": "a" }, { "relation": "countdown", "arguments": [] }]);
    assert_eq!(to_value(term).unwrap(), json!({ "symbol": "f", "arguments": arguments }));
}

#[test]
fn an_open_answer_keeps_its_variables_and_constraints() {
    let list = query!(|xs: Open<Vec<i64>>| xs == [1, _x, .._], _x != 2).dfs().first().unwrap();
    let term = json!({ "list": [1, { "variable": 0 }], "tail": { "variable": 1 } });
    assert_eq!(to_value(list).unwrap(), json!({ "term": term, "differ": [[{ "variable": 0 }, 2]] }));
}

#[test]
fn a_domain_keeps_its_bounds_and_its_gaps() {
    let sparse = query!(|x: Open<i64>| x within 1..=9, x != 2, x != 4, x != 5, x != 6, x != 7, x != 8).dfs().first();
    let x = json!({ "variable": 0 });
    let expected = json!({ "term": x, "differ": [[x, 2]], "outside": [[x, 4, 8]], "within": [[x, 1, 9]] });
    assert_eq!(to_value(sparse.unwrap()).unwrap(), expected);
}

#[test]
fn an_opaque_is_its_value() {
    assert_eq!(to_value(Opaque::new([1, 2])).unwrap(), json!([1, 2]));
    assert_eq!(serde_json::from_str::<Opaque<Vec<u8>>>("[1, 2]").unwrap(), Opaque::new(vec![1, 2]));
}

#[test]
fn a_deep_term_is_refused_and_a_long_list_is_not() {
    on_small_stack(|| {
        let nested = |depth| (0..depth).fold(Term::from(0), |term, _| Term::compound("s", [term]));
        assert_eq!(to_string(&nested(128)).unwrap().matches("symbol").count(), 128);
        assert!(to_string(&nested(100_000)).unwrap_err().to_string().contains("more than 128 levels"));
        assert_eq!(to_string(&Term::list((0..100_000).map(|_| Term::from(0)))).unwrap().len(), 200_001);
    });
}

#[test]
fn a_proof_is_a_flat_list_of_any_depth_that_shares_what_tables_do() {
    on_small_stack(|| {
        let depth = scaled(50_000);
        let ((), proof) = explain!(|| countdown(depth)).dfs().first().unwrap().unwrap();
        let steps = &to_value(&proof).unwrap()["steps"];
        assert_eq!((&steps[depth]["goal"], &steps[depth]["premises"]), (&json!("countdown(0)"), &json!([])));
        assert_eq!((&steps[0]["kind"], &steps[0]["premises"]), (&json!("Clause"), &json!([1])));

        let ((), proof) = explain!(|| doubling(60)).dfs().first().unwrap().unwrap();
        assert!(to_value(&proof).unwrap()["steps"].as_array().unwrap().len() <= 121);
    });
}

#[test]
fn a_failure_is_a_tree() {
    let failure = why_not!(|| not countdown(0) | countdown(1), false).first().unwrap().unwrap();
    let tree = to_value(&failure).unwrap();
    let [negation, test] = &tree["causes"].as_array().unwrap()[..] else { panic!("{tree}") };
    assert_eq!((&tree["kind"], &tree["file"]), (&json!("Query"), &json!(file!())));
    assert_eq!(negation["proofs"][0]["steps"][0]["goal"], "countdown(0)");
    assert_eq!((&test["goal"], &test["causes"]), (&json!("false"), &json!([])));
}
