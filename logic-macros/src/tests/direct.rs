//! Which direct code a block gets.

use super::{trimmed, with_hir};
use crate::plan;
use crate::report::Report;

fn direct(source: &str, relation: usize) -> String {
    with_hir(source, |block| plan::direct::print::relation(&plan::block(block, &mut Report::default())[relation]))
}

/// The direct code of the block's first relation.
#[track_caller]
fn assert_direct(source: &str, expected: &str) {
    let found = direct(source, 0);
    assert_eq!(trimmed(&found), trimmed(expected), "\n{found}");
}

/// The first line of each version of the block's first relation.
fn modes(source: &str) -> Vec<String> {
    direct(source, 0).lines().filter(|line| !line.starts_with(' ')).map(str::to_owned).collect()
}

#[test]
fn a_list_is_built_by_a_loop_around_a_hole() {
    assert_direct(
        "rel app(a, b, c); app([], ys, ys); app([x, ..xs], ys, [x, ..zs]) :- app(xs, ys, zs);",
        "function p0(Ground, Ground, Hole)
           v0 is []; only: fill v2 with v1; return ()
           v0 has v8, v9; only: [v8, ..hole v6] = new v10; fill v2 with v10; loop(v9, v1, v6)",
    );
}

#[test]
fn a_tree_is_built_from_results() {
    assert_direct("rel flip(a, b); flip('tip, 'tip); flip('node(l, r), 'node(s, m)) :- flip(l, m), flip(r, s);", "function p0(Ground, Result)
           v0 is 'tip; only: 'tip = new v3; return (v3)
           v0 has v7, v8, v9; v7 is 'node; only: call(v8) -> v12; call(v9) -> v13; compound('node, v13, v12) = new v11; return");
}

#[test]
fn what_follows_a_search_is_a_function_of_its_own() {
    assert_direct(
        "rel p(xs, y); p(xs, y) :- q(x, xs), y == x + 1; rel q(x, xs); q(x, [x, .._]); q(x, [_, ..xs]) :- q(x, xs); rel r(); r() :- p([1], _);",
        "search p0(Ground, Hole)
           only: fresh v4; call(v4, v0) with rest 0
           rest 0: 1 = new v6; v7 := Add(v4, v6); fill v1 with v7; return ()",
    );
}

#[test]
fn modes_come_from_the_calls_in_the_block() {
    let append = "rel app(a, b, c); app([], ys, ys); app([x, ..xs], ys, [x, ..zs]) :- app(xs, ys, zs);";
    assert_eq!(modes(&format!("{append} rel p(); p() :- app(_, _, [1]);")), ["search p0(Hole, Hole, Ground)"]);
    assert_eq!(modes(&format!("{append} rel p(); p() :- app([1], [_], [_, _]);")), ["function p0(Ground, Open, Open)"]);
}

#[test]
fn tests_tell_rules_apart_only_if_they_exclude_each_other() {
    let with = |first: &str, second: &str| {
        modes(&format!("rel p(n); p(n) :- {first}, p(n - 1); p(n) :- {second}; rel q(); q() :- p(9);"))
    };
    for (first, second) in [("n > 0", "n <= 0"), ("n > 1", "n == 0"), ("n % 2 == 0", "n % 2 != 0"), ("0 < n", "n < 0")]
    {
        assert_eq!(with(first, second), ["function p0(Ground)"], "{first} and {second}");
    }
    for (first, second) in [("n > 0", "n > 1"), ("n >= 0", "n <= 0"), ("n % 2 == 0", "n % 3 != 0")] {
        assert_eq!(with(first, second), ["search p0(Ground)"], "{first} and {second}");
    }
}

#[test]
fn what_would_always_hand_over_gets_no_code() {
    assert_eq!(direct("rel p(n); p(n) :- x > n, q(x), q(n); rel q(n); q(1);", 0), "");
    assert_eq!(direct("rel p(n); p(n) :- q(n); #[table] rel q(n); q(1);", 0), "");
}

#[test]
fn a_large_block_keeps_direct_code_for_its_innermost_relations() {
    let link = |n: usize| format!("rel r{n}(xs); r{n}([]); r{n}([_, ..xs]) :- r{}(xs);", n - 1);
    let source = format!("rel r0(xs); r0([]); r0([_, ..xs]) :- r0(xs); {}", (1..800).map(link).collect::<String>());
    let counts = with_hir(&source, |block| {
        let relations = plan::block(block, &mut Report::default());
        [&relations[..30], &relations[30..]]
            .map(|some| some.iter().filter(|it| !plan::direct::print::relation(it).is_empty()).count())
    });
    assert_eq!(counts, [30, 0]);
}
