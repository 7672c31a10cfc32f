//! Among rows with variables, an index finds what trying each row finds, in the same order.

use logic_runtime::meta::copy;
use logic_runtime::prelude::*;
use proptest::prelude::*;
use proptest::sample::select;

use crate::check;

logic! {
    facts row(first: Term, second: Term, number: usize);
}

fn terms(variables: u32) -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        variables => (0..3usize).prop_map(Term::variable),
        6 => (0..2i64).prop_map(Term::from),
        2 => select(&["a", "a name that is too long for a word"][..]).prop_map(Term::symbol),
        1 => Just(Term::from("a string of several words")),
    ];
    leaf.prop_recursive(4, 12, 3, |inner| {
        let parts = prop::collection::vec(inner, 1..3);
        (0..4usize, parts).prop_map(|(form, parts)| {
            if form == 0 { Term::list(parts) } else { Term::compound(["f", "g"][form / 3], parts) }
        })
    })
}

#[test]
fn an_index_loses_no_row() {
    let rows = prop::collection::vec((terms(5), terms(30), 0..12), 0..150);
    let calls = prop::collection::vec((terms(6), prop_oneof![3 => Just(Term::variable(9)), 1 => terms(9)]), 25);
    let answered = check(30, (rows, calls), |(rows, calls)| {
        let (mut facts, mut kept, mut snapshots) = (Facts::new(), Vec::new(), Vec::new());
        for (number, (first, second, action)) in rows.into_iter().enumerate() {
            facts.insert(row(first.clone(), second.clone(), number));
            snapshots.extend((action == 0).then(|| facts.clone()));
            if action == 1 {
                prop_assert!(facts.remove(row(first, second, number)));
            } else {
                kept.push((first, second, number));
            }
            // An index that is built now must follow the later changes.
            let call = &calls[number % calls.len()];
            prop_assert!(query!(&facts, || call == (_a, _b), row(_a, _b, _)).dfs().holds().is_ok());
        }
        let mut found = 0;
        for call in calls {
            let by_index = query!(&facts, |n| call == (_a, _b), row(_a, _b, n)).dfs().to_vec();
            let by_trying = query!(|n| call == (_a, _b), _row in kept, copy(_row, (_a, _b, n))).dfs().to_vec();
            prop_assert_eq!(&by_index, &by_trying, "for {:?}", call);
            found += by_index.map_or(0, |all| all.len());
        }
        Ok(found > 25)
    });
    assert!(answered > 50, "only {answered}% had many answers");
}
