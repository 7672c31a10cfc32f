//! What the HIR and the plan make of a clause, as their printers show it.

use super::{trimmed, with_hir};
use crate::report::Report;
use crate::{hir, plan};

#[track_caller]
fn assert_hir(source: &str, expected: &str) {
    let found = with_hir(source, hir::print::block);
    assert_eq!(trimmed(&found), trimmed(expected), "\n{found}");
}

/// The plan of the block's first relation.
#[track_caller]
fn assert_plan(source: &str, expected: &str) {
    let found = with_hir(source, |block| plan::print::relation(&plan::block(block, &mut Report::default())[0]));
    assert_eq!(trimmed(&found), trimmed(expected), "\n{found}");
}

#[test]
fn an_expression_stays_whole() {
    assert_hir("rel p(x, y, z); p(x, y, z) :- x + 2 * y <= z;", "p(x, y, z) :- Le(Add(x, Mul(2, y)), z)");
}

#[test]
fn a_function_gives_its_constructors_before_its_calls() {
    assert_hir(
        "fun cat(xs, ys); cat([x, ..xs], ys) = [x, ..cat(xs, ys)] :- x != f(ys, 1 + x);",
        "cat([x, ..xs], ys, %2) :- x != (%3 where outside f(ys, Add(1, x), %3)), %2 == [x, ..%4], cat(xs, ys, %4)",
    );
    assert_hir(
        "lazy fun f(n); f(n) = if n > 0 { f(n - 1) } else { [f(n)] };",
        "f(n, %1) :- %2 == %1, <n, %2> if Gt(n, 0) { now f(Sub(n, 1), %2) } else { %2 == [%3, ..[]], f(n, %3) }",
    );
}

#[test]
fn a_grammar_rule_threads_its_input() {
    assert_hir(
        "grammar g(n) over char; g(n + 1) --> \"(\", g(n), !, \")\";",
        "g(%3, __input1, __input2) :- __input1 == ['(', ..__input3], g(n, __input3, __input4) ! __input4 == [')', ..__input2], Add(n, 1) == %3",
    );
}

#[test]
fn control_stays_nested_and_knows_what_it_shares() {
    assert_hir(
        "rel p(x, r); p(x, r) :- not q(x, _), !, (r(x) | x != Some(_)), !, x == [y for y in 1..x];",
        "p(x, r) :- not <x> { outside q(x, _) } ! once <r, x> { <r, x> (value r(x) | x != Some(any)) }, x == [y for <x> { y in 1..x }]",
    );
}

#[test]
fn the_first_pattern_is_read_and_a_tail_call_loops() {
    assert_plan("rel app(a, b, c); app([], ys, ys); app([x, ..xs], ys, [x, ..zs]) :- app(xs, ys, zs);", "p0/3
           rule (v1, v2, v3) if (a0 is [], a2 == a1): choice after v1 = []; v2 = new v0; v3 = v0
             return
           rule (v4, v5, v6) if (a0 is a cell, a2 is a cell): last
             v4 = read [new v0, ..new v1] or write [hole v0, ..hole v1]; v5 = new v2; v6 = read [v0, ..new v3] or write [v0, ..hole v3]; loop(v1, v2, v3)");
}

#[test]
fn a_nested_pattern_after_the_first_is_only_written() {
    assert_plan(
        "rel p(a, b); p(Some(x), Some(Some(x)));",
        "p0/2
           rule (v1, v2) if (): last
             v1 = read Some(new v0) or write Some(hole v0); v2 = write Some(Some(v0)); return",
    );
}

#[test]
fn a_cut_after_tests_needs_no_choice_point() {
    assert_plan(
        "rel max(a, b, c); max(a, b, a) :- a >= b, !; max(_, b, b);",
        "p0/3
           rule (v2, v3, v4) if (a2 == a0, Ge(a0, a1)): cut after v2 = new v0; v3 = new v1; v4 = v0; Ge(v0, v1)
             return
           rule (v2, v3, v4) if (a2 == a1): last
             v2 = new v1; v3 = new v0; v4 = v0; return",
    );
}

#[test]
fn a_frame_keeps_only_what_is_used_later() {
    assert_plan(
        "rel p(a, b, c); p(a, b, c) :- q(a, x), q(b, y), !, c == x + y;",
        "p0/3
           rule (v5, v6, v7) if (): barrier
             v5 = new v0; v6 = new v1; v7 = new v2; item(v0, fresh v3)
             frame (v1, v2, v3); item(v1, fresh v4)
             frame (v2, v3, v4); commit(v3, v4); v8 := Add(v3, v4); v8 = v2; return",
    );
}

#[test]
fn many_ground_clauses_are_rows() {
    let rows: String = (0..12).map(|n| format!("p({n});")).collect();
    assert_plan(
        &format!("rel p(a); {rows} p(x) :- {{ x > 99 }};"),
        "12 rows
         p0/1
           rule (v1) if (): last
             v1 = new v0; p1(v0)
         p1/1
           { x > 99 }",
    );
}

#[test]
fn eight_keys_at_one_place_are_looked_up() {
    let lookups = |keys: usize| {
        let rules: String = (0..keys).map(|n| format!("p(x, [{n}, ..x]);")).collect();
        let source = format!("rel p(a, b); {rules}");
        let plan = with_hir(&source, |block| plan::print::relation(&plan::block(block, &mut Report::default())[0]));
        plan.lines().filter_map(|line| line.trim().strip_prefix("look up ")).collect::<Vec<_>>().join(", ")
    };
    assert_eq!([lookups(7), lookups(8)], ["", "a1.0"]);
}
