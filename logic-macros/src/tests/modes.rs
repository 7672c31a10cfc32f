//! The modes that are inferred, and what they leave for rustc to check.

use super::with_hir;
use crate::analysis::modes::survey::survey;
use crate::analysis::modes::{self, TypeFact};
use crate::report::Report;
use crate::syntax::print;

/// `expected` is the strongest mode of the first relation for each set of inputs that has one.
#[track_caller]
fn assert_modes(source: &str, expected: &str) {
    let found: Vec<String> = with_hir(source, |block| {
        let of_first = survey(block, |_| true).into_iter().filter(|&(procedure, _)| procedure == 0);
        of_first.map(|(_, promise)| print::promise(&promise).trim_matches(['#', '[', ']']).to_owned()).collect()
    });
    assert_eq!(found.join("; "), expected, "{source}");
}

/// `expected` is what the likeliest proof of the first promise supposes.
#[track_caller]
fn assert_premises(source: &str, expected: &str) {
    let mut found: Vec<String> = with_hir(source, |block| {
        let obligations = modes::check(block, &mut Report::default());
        let proof = &obligations[0].proofs[0];
        let types =
            proof.types.iter().filter(|check| !matches!(check.fact, TypeFact::OwnName)).map(|check| {
                match &check.fact {
                    TypeFact::Variants(all) => {
                        format!("only {}", all.iter().map(|it| format!("{} ", it.variant())).collect::<String>())
                    }
                    TypeFact::Within(least, greatest) => format!("within {least:?} {greatest:?}"),
                    TypeFact::TotalOrder => "total order".to_owned(),
                    TypeFact::ExactOrder => "exact order".to_owned(),
                    TypeFact::Unique => "set".to_owned(),
                    _ => "something else".to_owned(),
                }
            });
        let calls = proof.outside.iter().map(|(call, claim)| format!("{} {claim:?}", print::tokens(&call.callee.path)));
        types.chain(calls).map(|premise| premise.trim().to_owned()).collect()
    });
    found.dedup();
    assert_eq!(found.join("; "), expected, "{source}");
}

#[test]
fn append_runs_in_every_direction() {
    assert_modes(
        "rel app(a: Vec<u8>, b: Vec<u8>, c: Vec<u8>); app([], b, b); app([x, ..a], b, [x, ..c]) :- app(a, b, c);",
        "nondet(); det(a); nondet(b); det(a, b -> c); nondet(c -> a, b); semidet(a, c -> b); nondet(b, c -> a); semidet(a, b, c)",
    );
}

#[test]
fn arithmetic_needs_its_operands_from_somewhere() {
    assert_modes("rel next(a: i64, b: i64); next(a, b) :- b == a + 1;", "det(a -> b); semidet(a, b)");
    assert_modes("rel late(a: i64); late(a) :- b == a * 2, b > 4, a in 1..9;", "nondet(-> a); semidet(a)");
}

#[test]
fn clauses_are_told_apart_by_a_cut_or_by_opposite_tests() {
    assert_modes("fun max(a: i64, b: i64) -> i64; max(a, b) = a :- a >= b, !; max(_, b) = b;", "det(a, b)");
    assert_modes("fun max(a: i64, b: i64) -> i64; max(a, b) = a :- a >= b; max(a, b) = b :- b > a;", "det(a, b)");
    assert_modes("fun max(a: i64, b: i64) -> i64; max(a, b) = a :- a >= b; max(a, b) = b :- b >= a;", "nondet(a, b)");
    assert_modes("rel p(a: u8); p(a) :- q(a); p(a) :- not q(a); facts q(a: u8);", "det(a)");
}

#[test]
fn a_difference_list_is_ground_once_its_hole_is_filled() {
    assert_modes(
        "rel twice(a: Vec<u8>, b: Vec<u8>); twice(a, b) :- copy(a, b, hole), copy(a, hole, []);
         rel copy(a: Vec<u8>, b: Vec<u8>, end: Vec<u8>); copy([], e, e); copy([x, ..a], [x, ..b], e) :- copy(a, b, e);",
        "nondet(); det(a -> b); nondet(b -> a); semidet(a, b)",
    );
}

#[test]
fn a_pattern_in_place_of_an_output_can_succeed() {
    let halves = "rel halves(n: u8, both: (u8, u8)); halves(n, (a, b)) :- a == n / 2, b == n - a;";
    assert_modes(&format!("fun low(n: u8) -> u8; low(n) = a :- halves(n, (a, _)); {halves}"), "det(n)");
    assert_modes(&format!("fun low(n: u8) -> u8; low(n) = a :- halves(n, (a, a)); {halves}"), "semidet(n)");
}

#[test]
fn a_lambda_keeps_its_modes_within_a_block() {
    assert_modes(
        "rel add(n: u8, m: u8); add(n, m) :- apply(|a, b| b == a + n, 1, m);
         rel apply(f: Rel<(u8, u8)>, a: u8, b: u8); apply(f, a, b) :- f(a, b);",
        "det(n -> m); semidet(n, m)",
    );
}

#[test]
fn a_table_has_one_answer_to_a_ground_call() {
    assert_modes(
        "#[table] rel path(a: u8, b: u8); path(a, b) :- edge(a, b) | path(a, c), edge(c, b); facts edge(a: u8, b: u8);",
        "nondet(-> a, b); nondet(a -> b); nondet(b -> a); semidet(a, b)",
    );
}

#[test]
fn the_same_text_is_one_value_only_where_no_type_can_make_it_another() {
    let opposite = |value: &str| format!("rel p(s: S); p(s) :- {value} > 3; p(s) :- {value} <= 3;");
    assert_modes(&opposite("{ s.name.len() }"), "det(s)");
    assert_modes(&opposite("{ s.parse().unwrap() }"), "nondet(s)");
    assert_modes(&opposite("{ s as _ }"), "nondet(s)");

    assert_modes(r#"rel p(s); p("a"); p(['a']);"#, "nondet(-> s); semidet(s)");
    assert_modes(r#"rel p(s); p(("a": Vec<char>)); p(['a']);"#, "nondet(-> s); nondet(s)");

    let has = "#[assumable] rel has<T>(x: T);";
    assert_modes(&format!("rel p(); p() :- once has(_); p() :- not has(_); {has}"), "det()");
    assert_modes(&format!("rel p(); p() :- once has((_: u8)); p() :- not has((_: char)); {has}"), "nondet()");
}

#[test]
fn only_the_premises_that_are_needed_are_left_to_rustc() {
    assert_premises("#[det(e)] fun f(e: E) -> u8; f(E::A) = 1; f(E::B(_)) = 2;", "only A B");
    assert_premises("#[det(e)] fun f(e: E) -> u8; f(E::A) = 1 :- !; f(_) = 2;", "");
    assert_premises("#[det(n)] fun f(n: N) -> N; f(0) = 1; f(n) = n :- n > 0;", "within Some(0) None");
    assert_premises("#[semidet(x, xs)] rel f(x: u8, xs: S); f(x, xs) :- x in xs;", "set");
    assert_premises(
        "#[det(xs)] fun f(xs: L) -> N; f(xs) = n :- length(xs, n);",
        "length Runs; length Grounds(1); length AtMostOne; length Succeeds",
    );
}

#[test]
fn three_way_comparison_needs_more_of_an_order_than_two_way() {
    assert_premises("#[det(a, b)] rel f(a: T, b: T); f(a, b) :- a < b | a >= b;", "total order");
    assert_premises("#[det(a, b)] rel f(a: T, b: T); f(a, b) :- a < b | a == b | a > b;", "exact order");
}
