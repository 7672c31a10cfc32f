//! Finding facts by parts of their columns. A scan shows in the steps, since every 256 rows are one.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::case;
use crate::common::scaled;

#[derive(Logic, Debug)]
struct Doc {
    id: i64,
    owner: Option<(String, u8)>,
}

logic! {
    facts doc(doc: Doc);
    facts rule(head: Term, number: i64);
}

fn docs(count: i64) -> Facts {
    (0..count)
        .map(|id| doc(Doc { id, owner: (id % 2 == 0).then(|| (format!("owner number {}", id / 4), 1)) }))
        .collect()
}

/// `'p(n, _)` for each number, but `'p(_, 0)` for every thousandth and for 7, and a bare variable for 9.
fn rules(count: i64) -> Facts {
    logic! {
        rel head(n, head);
        head(n, head) :- if n == 9 { true } else if n % 1000 == 0 | n == 7 { head == 'p(_, 0) } else { head == 'p(n, _) };
    }
    let heads = query!(|term: Term, n: i64| n in 0..count, head(n, term));
    heads.dfs().map(|row| row.map(|(head, n)| rule(head, n)).expect("no error")).collect()
}

#[test]
fn a_field_is_looked_up() {
    let size = 40 + scaled(8000) as i64;
    let facts = docs(size);
    let by_id = query!(&facts, || _id in 0..size, doc(Doc { id: _id, .. }), false).dfs();
    assert_eq!(by_id.max_steps(3 * size as u64).try_count(), Ok(0));
    let by_name = query!(&facts, |id| doc(Doc { id, owner: Some(("owner number 5", _)) })).dfs();
    assert_eq!(by_name.max_steps(3).to_vec(), Ok(vec![20, 22]));
}

#[test]
fn rows_with_variables_are_looked_up_and_keep_their_order() {
    let facts = rules(40 + scaled(3000) as i64);
    let found = query!(&facts, |n| rule('p(8, _), n), n < 1000).dfs().max_steps(3).to_vec();
    assert_eq!(found, Ok(vec![0, 7, 8, 9]));
    case!(let f = rules(40); &f, |n| rule('p(30, 1), n)).gives([9, 30]);
    case!(let f = rules(40); &f, |n| rule('q(30), n) | rule(5, n)).gives([9, 9]);
}

#[test]
fn an_index_follows_changes_and_assumptions() {
    fn changed() -> Facts {
        let mut facts = docs(40);
        assert_eq!(query!(&facts, || doc(Doc { id: 3, .. })).dfs().try_count(), Ok(1));
        facts.insert(doc(Doc { id: 3, owner: Some(("a".into(), 2)) }));
        let _snapshot = facts.clone();
        facts.insert(doc(Doc { id: 3, owner: Some(("b".into(), 3)) }));
        assert!(facts.remove(doc(Doc { id: 3, owner: None })));
        facts
    }
    case!(let f = changed(); &f, |owner| assume doc(Doc { id: 3, owner: Some(("c", 4)) }) { doc(Doc { id: 3, owner }) })
        .gives([r#"Some(("a", 2))"#, r#"Some(("b", 3))"#, r#"Some(("c", 4))"#]);
}

#[test]
fn a_long_scan_meets_the_step_limit() {
    case!(let f = docs(3000); &f, || doc(_), false).max_steps(5).ends_with(ErrorKind::StepLimit, "5 steps");
}
