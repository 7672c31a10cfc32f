//! Deep, long and large programs.

use std::time::{Duration, Instant};

use super::{as_in_rustc, block, errors, query, tokens};
use crate::report::Report;

/// What comes before, is repeated, is in the middle, is repeated again, and comes after.
type Nest = [&'static str; 5];

const GOALS: &[Nest] = &[
    ["x == ", "[", "1", "]", ""],
    ["x == ", "Some(", "1", ")", ""],
    ["", "(", "x == 1", ")", ""],
    ["x == ", "1 + ", "1", "", ""],
    ["x == ", "2 * ", "1", "", ""],
    ["x == ", "- ", "x", "", ""],
    ["", "not ", "x == 1", "", ""],
    ["", "once ", "x == 1", "", ""],
    ["", "if ", "x == 1", " { true }", ""],
    ["", "if x == 1 { true } else ", "{ false }", "", ""],
    ["x == ", "if x == 1 { 1 } else ", "{ 2 }", "", ""],
    ["", "x == || ", "true", "", ""],
    ["(x: ", "Vec<", "i64", ">", ") == []"],
    ["x == |_: ", "Result<u8, ", "i64", ">", "| true"],
    ["(x: Opaque<", "&", "i64", "", ">) == _"],
    ["(x: Opaque<", "fn(u8) -> ", "i64", "", ">) == _"],
];

const LONG: &[Nest] = &[
    ["x == [", "1, ", "1", "", "]"],
    ["", "p(x), ", "true", "", ""],
    ["", "x == 1, ", "true", "", ""],
    ["", "x == 1 | ", "true", "", ""],
];

const BLOCKS: &[Nest] = &[
    ["facts p(x: ", "Vec<", "i64", ">", ");"],
    ["fun f() -> ", "Option<", "i64", ">", "; f() = None;"],
    ["#[doc = ", "- ", "1", "", "] facts p();"],
    ["rel p(); #[doc = ", "- ", "1", "", "] p();"],
];

const QUERIES: &[Nest] = &[["", "& ", "facts", "", ", || true"], ["|x: ", "Vec<", "i64", ">", "| x == []"]];

fn nest([before, open, middle, close, after]: &Nest, depth: usize) -> String {
    format!("{before}{}{middle}{}{after}", open.repeat(depth), close.repeat(depth))
}

fn in_clause(goals: &str) -> proc_macro2::TokenStream {
    block(&format!("rel p(x); p(x) :- {goals};"))
}

#[test]
fn a_promise_about_the_deepest_or_longest_clause_is_settled() {
    as_in_rustc(|| {
        let shapes =
            GOALS.iter().map(|pattern| nest(pattern, 60)).chain(LONG.iter().map(|pattern| nest(pattern, 1000)));
        for goals in shapes {
            for promise in ["det(x)", "det(-> x)"] {
                let errors = errors(block(&format!("#[{promise}] rel p(x); p(x) :- {goals};")));
                assert!(errors.len() <= 1, "{promise} of {}: {errors:?}", &goals[..30]);
            }
        }
    });
}

#[test]
fn nesting_past_the_limit_is_one_clear_error() {
    as_in_rustc(|| {
        let in_query = |goals: &str| query(&format!("|x| {goals}"));
        for (nests, expand) in
            [(GOALS, in_clause as fn(&str) -> _), (GOALS, in_query), (BLOCKS, block), (QUERIES, query)]
        {
            for pattern in nests {
                assert_eq!(errors(expand(&nest(pattern, 20))), [""; 0], "{pattern:?}");
                for depth in [65, 3000] {
                    let errors = errors(expand(&nest(pattern, depth)));
                    assert!(
                        matches!(&errors[..], [error] if error.contains("more than 64 levels")),
                        "{pattern:?}: {errors:?}"
                    );
                }
            }
        }
    });
}

#[test]
fn the_deepest_tree_within_the_limit_expands() {
    as_in_rustc(|| {
        // Each chain hangs from the left end of the one around it.
        let sum = (1..60).fold("x".to_owned(), |inner, length| format!("({inner}{})", " + 1".repeat(length)));
        assert_eq!(errors(in_clause(&format!("x == {sum}"))), [""; 0]);
    });
}

#[test]
fn a_rust_block_has_no_limit_on_chains() {
    as_in_rustc(|| {
        let chains = [
            ["- ", ""],
            ["1 + ", ""],
            ["|a, b| ", ""],
            ["return ", ""],
            ["", ".f()"],
            ["if a { 1 } else ", ""],
            ["a = ", ""],
        ];
        for [open, close] in chains {
            for depth in [45, 95, 195, 5000] {
                assert_eq!(
                    errors(in_clause(&nest(&["{ ", open, "{ x }", close, " }"], depth))),
                    [""; 0],
                    "{open}{close}"
                );
            }
        }
    });
}

#[test]
fn length_is_not_depth() {
    as_in_rustc(|| {
        for pattern in LONG {
            let goals = format!("x != 0, ({})", nest(pattern, 1000));
            assert_eq!(errors(in_clause(&goals)), [""; 0], "{pattern:?}");
        }
        assert_eq!(errors(block(&nest(&["", "/// Text.\n", "facts p();", "", ""], 1000))), [""; 0]);
        assert_eq!(errors(block(&nest(&["grammar g() over char; g() --> \"", "a", "", "", "\";"], 1000))), [""; 0]);
    });
}

fn time_to_check(source: &str) -> Duration {
    let (input, mut report, start) = (tokens(source), Report::default(), Instant::now());
    let block = crate::analysis::checked_block(input, &mut report);
    if !report.has_errors() {
        crate::analysis::modes::check(&crate::hir::block(&block), &mut report);
    }
    start.elapsed()
}

#[test]
fn checking_is_linear_in_the_size_of_a_block() {
    let shapes: [fn(usize, usize) -> String; 7] = [
        |at, _| format!("p({at}, x) :- x > {at};"),
        |at, next| format!("rel r{at}(x); r{at}(x) :- r{next}(x);"),
        |at, _| format!("#[table] rel r{at}(x); r{at}(x) :- not r{}(x);", at + 1),
        |at, _| format!("rel r{at}(x); r{at}(x) :- x = {at}."),
        |at, _| format!("p({at}, x) :- x == {at} + 1;"),
        |at, next| format!("#[det(x -> y)] rel r{at}(x, y); r{at}(0, 0) :- !; r{at}(x, y) :- r{next}(x - 1, y);"),
        |at, _| format!("undeclared{at}(1); facts declared{at}();"),
    ];
    for shape in shapes {
        let time = |count: usize| {
            let items: String = (0..count).map(|at| shape(at, (at + 1) % count) + "\n").collect();
            time_to_check(&format!("#[semidet(a -> b)] rel p(a, b); {items}"))
        };
        // Linear work takes 20 times as long, and quadratic 400. Other work on the machine can spoil a try.
        assert!((0..3).any(|_| time(5_000) < time(250) * 100), "{}", shape(0, 1));
    }
}
