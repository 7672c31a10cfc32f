//! Rows from the running program, and large sets of ground clauses.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;
use proptest::prelude::*;

use crate::case;

#[derive(Logic, Debug, Clone)]
enum Role {
    Owner,
    Guest { until: u32 },
}

logic! {
    facts edge(from: i64, to: i64);
    facts role(user: String, role: Role);
    facts anything(term: Term);

    rel element(number: u8, symbol: String, group: Option<(char, Role)>);
    element(0, "first", None) :- true, 1 < 2;
    element(1, "H", Some(('a', Role::Owner)));
    element(2, "He", None);
    element(3, "Li", Some(('a', Role::Owner)));
    element(4, "Be", Some(('b', Role::Guest { until: 4 })));
    element(5, "B", None);
    element(6, "C", None);
    element(7, "a rather long name", None);
    element(8, "O", None);
    element(9, "F", None);
    element(10, "Ne", None);
    element(11, "Na", Some(('a', Role::Owner)));
    element(11, "Na", Some(('a', Role::Owner)));
    element(n, "unknown", None) :- n > 10;
}

fn graph() -> Facts {
    [(1, 2), (2, 3), (1, 3), (1, 2)].into_iter().map(|(from, to)| edge(from, to)).collect()
}

#[test]
fn rows_are_sets_in_insertion_order() {
    case!(let facts = graph(); &facts, |a, b| edge(a, b)).gives(["(1, 2)", "(2, 3)", "(1, 3)"]);
    case!(let facts = graph(); &facts, |b| edge(1, b)).gives([2, 3]);
    case!(let facts = graph(); &facts, |a| edge(a, 3)).gives([2, 1]);
    case!(let facts = graph(); &facts, || edge(1, 3), not edge(3, 1), not edge(_x, _x)).holds();
}

#[test]
fn columns_hold_any_term() {
    fn roles() -> Facts {
        Facts::from_iter([
            role("alexandria".into(), Role::Guest { until: 3 }),
            role("bo".into(), Role::Owner),
            role("cy".into(), Role::Guest { until: 9 }),
        ])
    }
    case!(let facts = roles(); &facts, |r| role("alexandria", r)).gives(["Guest { until: 3 }"]);
    case!(let facts = roles(); &facts, |u| role(u, Role::Guest { until: 9 })).gives([r#""cy""#]);
    case!(let facts = roles(); &facts, |until| role(_, Role::Guest { until })).gives([3, 9]);
    case!(let facts = roles(); &facts, || role("somebody else", _)).fails();
}

#[test]
fn a_row_with_a_variable_matches_anything_there() {
    let open = query!(|x: Term| x == 'f(_)).dfs().first().unwrap().unwrap();
    let facts = Facts::from_iter([anything(open)]);
    assert_eq!(query!(&facts, || anything('f(1)), anything('f(2)), not anything('g)).dfs().holds(), Ok(true));
}

#[test]
fn a_missing_store_is_an_error_and_a_missing_relation_is_empty() {
    case!(|| edge(1, _)).ends_with(ErrorKind::NoFacts, "`edge`");
    case!(let facts = graph(); &facts, || role(_, _)).fails();
}

#[test]
fn facts_can_be_assumed() {
    case!(let facts = graph(); &facts, |b| assume edge(1, 9) { assume edge(1, 2) { edge(1, b) } }).gives([2, 3, 9]);
    case!(let facts = Facts::new(); &facts, |a| assume edge(1, 9) { edge(a, 9) }, not edge(_, _)).gives([1]);
}

#[test]
fn threads_share_a_store() {
    let facts: Facts = (0..1000).map(|n| edge(n, n % 7)).collect();
    let count = |to: i64| query!(&facts, |from| edge(from, to)).dfs().count();
    let total: usize = std::thread::scope(|scope| {
        (0..7)
            .map(|to| scope.spawn(move || count(to)))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .sum()
    });
    assert_eq!(total, 1000);
}

#[test]
fn ground_clauses_keep_their_order_among_rules() {
    case!(|n| element(n, _, Some(('a', Role::Owner)))).gives([1, 3, 11, 11]);
    case!(|s| element(11, s, _)).gives([r#""Na""#, r#""Na""#, r#""unknown""#]);
    case!(|s| element(0, s, _) | element(99, s, _)).gives([r#""first""#, r#""unknown""#]);
    case!(|n| element(n, "a rather long name", _) | element(n, _, Some((_, Role::Guest { until: 4 })))).gives([7, 4]);
}

proptest! {
    #![proptest_config(crate::common::seeded(64))]

    /// Changes, snapshots and indexed queries in any order agree with a plain list.
    #[test]
    fn a_store_is_an_ordered_set(actions in prop::collection::vec((0..5, 0..6i64, 0..6i64), 0..150)) {
        let (mut facts, mut model, mut snapshots) = (Facts::new(), Vec::new(), Vec::new());
        for (action, from, to) in actions {
            let position = model.iter().position(|&row| row == (from, to));
            match action {
                0 | 1 => {
                    prop_assert_eq!(facts.insert(edge(from, to)), position.is_none());
                    model.extend(position.is_none().then_some((from, to)));
                }
                2 => prop_assert_eq!(facts.remove(edge(from, to)), position.map(|at| model.remove(at)).is_some()),
                3 => snapshots.push((facts.clone(), model.clone())),
                _ => {
                    let expected: Vec<i64> = model.iter().filter(|row| row.0 == from).map(|row| row.1).collect();
                    prop_assert_eq!(query!(&facts, |to| edge(from, to)).dfs().to_vec()?, expected);
                    prop_assert_eq!(query!(&facts, || edge(from, to)).dfs().holds()?, position.is_some());
                }
            }
        }
        for (facts, model) in snapshots.into_iter().chain([(facts, model)]) {
            prop_assert_eq!(query!(&facts, |a, b| edge(a, b)).dfs().to_vec()?, model);
        }
    }
}
