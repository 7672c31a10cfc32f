//! What an error at run time says about the user's program.

use logic_runtime::ErrorKind;
use logic_runtime::lists::sum;
use logic_runtime::prelude::*;
use logic_runtime::terms::is_symbol;

use crate::case;

logic! {
    rel named(term);
    named(term) :- is_symbol(term);

    rel total(numbers: Vec<i64>, n: i64);
    total(numbers, n) :- sum(numbers, n), n > 0;

    rel road(from: char, to: char);
    road('a', 'b');
    road('b', 'a');

    rel route(from: char, to: char);
    route(from, to) :- road(from, to);
    route(from, to) :- road(from, next), route(next, to);
}

#[test]
fn an_error_in_the_library_names_the_users_call() {
    case!(|| named(_)).ends_with(ErrorKind::Floundered, "is_symbol(term)");
    case!(|| named(_)).ends_with(ErrorKind::Floundered, file!());
    case!(|n| total([{ i64::MAX }, 1], n)).ends_with(ErrorKind::Arithmetic, file!());
    let overflow = query!(|n| total([{ i64::MAX }, 1], n)).dfs().first().unwrap_err().to_string();
    assert!(overflow.contains("sum(numbers, n)"), "{overflow}");
}

#[test]
fn a_limit_names_the_relation_that_recurs() {
    let advice = "`route` calls itself, and if that has no end it needs `#[table]`";
    let depth_first = query!(|| route('a', 'z')).dfs().max_steps(1000).holds().unwrap_err().to_string();
    assert!(depth_first.ends_with(&format!("{advice}, or a complete strategy such as `Bfs`")), "{depth_first}");
    case!(|| route('a', 'z')).max_steps(1000).ends_with(ErrorKind::StepLimit, advice);
    let complete = query!(|| route('a', 'z')).bfs().max_steps(1000).holds().unwrap_err().to_string();
    assert!(complete.ends_with(advice), "{complete}");
}

#[test]
fn a_limit_without_recursion_suggests_no_table() {
    let error = query!(|| _n in 0u64.., road('z', _)).dfs().max_steps(1000).holds().unwrap_err();
    assert!(!error.to_string().contains("#[table]"), "{error}");
}
