//! `why_not!`. A failure is compared as its display, with each place as the text of its line.

use logic_runtime::fd::label;
use logic_runtime::lists::{all, member};
use logic_runtime::parse::{integer, symbol, token};
use logic_runtime::prelude::*;
use logic_runtime::{ErrorKind, Failure, FailureKind};

use crate::common::scaled;

#[derive(Logic, Debug)]
enum Role {
    Guest,
    Editor,
}

logic! {
    facts owns(user: String, document: i64);
    facts role(user: String, role: Role);
    facts link(from: i64, to: i64);

    rel may_edit(user: String, document: i64);
    may_edit(user, document) :- owns(user, document), not locked(document);
    may_edit(user, _) :- role(user, r), r == Role::Editor;
    may_edit("root", _);

    rel locked(document: i64);
    locked(document) :- archived(document);

    rel archived(document: i64);
    archived(7);

    rel grade(score: i64, grade: char);
    grade(score, 'a') :- score >= 90, !;
    grade(score, 'b') :- score + 10 >= 90, score != 85;

    rel large_square(n: i64);
    large_square(n) :- n in 1..=100, square == n * n, square > 50, { square % 101 == 0 };

    rel either(n: i64);
    either(n) :- (archived(n) | member(n, [1, 2]), n > 1);

    rel after_if(n: i64);
    after_if(n) :- if archived(m), m < n { true } else { true }, archived(n);

    fun half(n: i64) -> i64;
    half(n) = n / 2 :- n % 2 == 0;

    #[table]
    rel reaches(from: i64, to: i64);
    reaches(from, to) :- link(from, to);
    reaches(from, to) :- link(from, next), reaches(next, to);

    #[table]
    rel leads(from: i64, to: i64);
    leads(from, from);
    leads(from, to) :- leads(from, between), link(between, to);

    rel down(n: usize);
    down(n) :- n > 0, down(n - 1);

    rel branching(n: i64);
    branching(n) :- n > 0, branching(n - 1);
    branching(n) :- n > 0, branching(n - 2);

    grammar sum(value: i64) over char;
    sum(value) --> operand(first), more(first, value);

    grammar more(so_far: i64, value: i64) over char;
    more(so_far, value) --> symbol("+"), operand(next), more(so_far + next, value);
    more(value, value) --> [];

    grammar operand(value: i64) over char;
    operand(value) --> token(integer(..), value);
    operand(value) --> "(", sum(value), ")";
}

fn store() -> Facts {
    let links = [(1, 2), (2, 3), (3, 1)].map(|(from, to)| link(from, to));
    [owns("ann".into(), 7), role("ann".into(), Role::Guest)].into_iter().chain(links).collect()
}

fn failure(search: Dfs<Failure>) -> Failure {
    let [failure] = search.max_steps(5_000_000).to_vec().unwrap().try_into().unwrap();
    failure
}

#[track_caller]
fn says(search: Dfs<Failure>, expected: &str) {
    let text = failure(search).to_string();
    let without_places = Vec::from_iter(text.lines().map(|line| line.rsplit_once("  [").unwrap().0));
    assert_eq!(without_places.join("\n"), expected.trim(), "\n{text}");
}

#[test]
fn goals_that_hold_have_no_failure() {
    assert!(why_not!(&store(), || may_edit("root", 7)).to_vec().unwrap().is_empty());
    assert!(why_not!(|n: u64| n in 0.., n > 5).to_vec().unwrap().is_empty());
}

#[test]
fn each_clause_whose_head_matched_has_its_furthest_goal() {
    let expected = r#"
may_edit("ann", 7)
  not locked(document), with document = 7: what it denies holds
    locked(7)
      archived(7)
  r == Role::Editor, with r = Role::Guest"#;
    says(why_not!(&store(), || may_edit("ann", 7)), expected);
    says(
        why_not!(&store(), || may_edit("bo", 7)),
        "may_edit(\"bo\", 7)\n  owns(\"bo\", 7): no such fact\n  role(\"bo\", _0): no such fact",
    );
    says(why_not!(|| archived(8)), "archived(8): no clause matches");
}

#[test]
fn a_cause_has_the_place_of_its_clause() {
    let failure = failure(why_not!(&store(), || may_edit("ann", 7)));
    let line = |cause: &Failure| include_str!("why_not.rs").lines().nth(cause.line() as usize - 1).unwrap().trim();
    let [negation, test] = failure.causes() else { panic!("{failure}") };
    assert_eq!((negation.kind(), negation.proofs()[0].goal()), (FailureKind::Negation, "locked(7)".to_owned()));
    assert_eq!(line(negation), "may_edit(user, document) :- owns(user, document), not locked(document);");
    assert_eq!((line(test), test.file()), ("may_edit(user, _) :- role(user, r), r == Role::Editor;", file!()));
    assert_eq!((failure.relation(), failure.arguments().len()), (Some("may_edit"), 2));
}

#[test]
fn tests_that_choose_a_clause_are_shown_too() {
    says(
        why_not!(|g| grade(70, g)),
        "grade(70, _0)\n  score >= 90, with score = 70\n  score + 10 >= 90, with score + 10 = 80",
    );
    says(why_not!(|| grade(85, 'b')), "grade(85, 'b')\n  score != 85, with score = 85");
}

#[test]
fn repeats_are_counted() {
    says(why_not!(|n| large_square(n)), "large_square(_0)\n  { square % 101 == 0 }, with square = 64 (and 92 more)");
    says(why_not!(|| 5 in [1, 2]), "5 in [1, 2]");
}

#[test]
fn each_branch_counts_as_a_clause() {
    says(why_not!(|| either(1)), "either(1)\n  archived(1): no clause matches\n  n > 1, with n = 1");
    says(why_not!(|| either(3)), "either(3)\n  archived(3): no clause matches\n  member(3, [1, 2]): no answer");
    says(why_not!(|| after_if(3)), "after_if(3)\n  archived(3): no clause matches");
    says(why_not!(|| archived(1) | false), "query\n  archived(1): no clause matches\n  false");
}

#[test]
fn functions_and_relations_as_values() {
    says(why_not!(|n| n == half(3)), "half(3) = _0\n  n % 2 == 0, with n % 2 = 1");
    says(why_not!(|| half(4) == 3), "half(4) = 3\n  n / 2, with n / 2 = 2, what is wanted = 3");
    says(why_not!(|| all(archived(..), [7, 8])), "all(archived(..), [7, 8])\n  archived(8): no clause matches");
}

#[test]
fn a_cycle_in_a_table_ends_the_tree() {
    let expected = "
reaches(1, 9)
  link(1, 9): no such fact
  reaches(2, 9)
    link(2, 9): no such fact
    reaches(3, 9)
      link(3, 9): no such fact
      reaches(1, 9): a cycle";
    says(why_not!(&store(), || reaches(1, 9)), expected);
    says(why_not!(&store(), || leads(1, 9)), "leads(1, 9)\n  link(1, 9): no such fact (and 2 more)");
    says(why_not!(&store(), || not reaches(1, 9), reaches(1, 9)), "reaches(1, 9): no answer in its table");
    assert_eq!(failure(why_not!(&store(), || not reaches(1, 3))).proofs()[0].walk().count(), 4);
}

#[test]
fn a_goal_that_waited_refuses_a_value() {
    says(why_not!(|n| n > 9, archived(n)), "archived(_0)\n  n > 9, with n = 7");
    says(why_not!(|n| n != 7, archived(n)), "archived(_0)\n  an earlier `a != b`, with a = 7, b = 7");
    says(why_not!(|n: i64| n within 0..3, n > 5, label([n])), "the constraints leave a domain empty");
}

#[test]
fn a_grammar_says_how_far_it_got() {
    let stop = |text: &str| failure(why_not!(|| sum(_, text, []))).expectation().unwrap().to_string();
    assert_eq!(stop("1 + (2 + *"), r#"at position 9, expected integer or "(", but found '*'"#);
    assert_eq!(stop("(1 + 2"), r#"at position 6, expected "+" or ")", but the input ends"#);
    assert_eq!(stop("(1)x"), r#"at position 3, expected "+" or the end, but found 'x'"#);
    let long = "1 + ".repeat(scaled(3000));
    assert!(stop(&long).starts_with(&format!("at position {}, expected integer", long.len())));
}

#[test]
fn the_tree_is_small_whatever_the_search() {
    let depth = 10 + scaled(20_000);
    let deep = failure(why_not!(|| down(depth)));
    assert_eq!(deep.walk().map(|(_, goal)| 1 + goal.omitted()).sum::<u64>(), depth as u64 + 2);
    assert_eq!((deep.walk().count(), deep.walk().last().unwrap().1.goal()), (6, "n > 0, with n = 0".to_owned()));

    let wide = failure(why_not!(|| branching(12) | branching(11) | branching(10)));
    let lines = |text: String| text.lines().count();
    assert_eq!((lines(format!("{wide}")), lines(format!("{wide:#}"))), (60, wide.walk().count()));
    assert_eq!(wide.to_dot().matches(" -> n").count() + 1, wide.walk().count());
}

#[test]
fn answers_from_deep_in_a_recursion_cost_no_more_than_others() {
    let (list, text) = (vec![0; scaled(2000)], "1+".repeat(scaled(1000)));
    let steps = 40 * list.len() as u64 + 100;
    for search in [
        why_not!(|| member(_n, list), _n > 0),
        why_not!(|| not(member(_n, list), _n > 0), false),
        why_not!(|| sum(_, text, [])),
    ] {
        assert_eq!(search.max_steps(steps).try_count(), Ok(1));
    }
}

#[test]
fn errors_and_limits_apply() {
    assert_eq!(why_not!(|| _n in 0u64.., false).max_steps(100).first().unwrap_err().kind(), ErrorKind::StepLimit);
    assert_eq!(why_not!(|| half(1 / 0) == 1).first().unwrap_err().kind(), ErrorKind::Arithmetic);
    let twice = why_not!(|| archived(1)).alt(why_not!(|| archived(7))).alt(why_not!(|| archived(2)));
    assert_eq!(twice.bind(|failure| Answers::unit(failure.goal())).to_vec().unwrap(), ["archived(1)", "archived(2)"]);
}
