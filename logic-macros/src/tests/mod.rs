//! Tests that need no compiler. Sources are strings, since `quote!` loses the spacing of `:-`.

mod blocks;
mod direct;
mod graph;
mod modes;
mod mutation;
mod size;
mod stages;

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

fn tokens(source: &str) -> TokenStream {
    source.parse().unwrap()
}

fn block(source: &str) -> TokenStream {
    let source = tokens(source);
    crate::expand_block(quote!(runtime #source))
}

fn query(source: &str) -> TokenStream {
    let source = tokens(source);
    crate::expand_query(quote!(runtime #source), crate::Purpose::Query)
}

/// Gives `test` the HIR of a block that has no errors.
#[track_caller]
fn with_hir<T>(source: &str, test: impl FnOnce(&crate::hir::Block<'_>) -> T) -> T {
    let mut report = crate::report::Report::default();
    let block = crate::analysis::checked_block(tokens(source), &mut report);
    assert_eq!(errors(quote!(#report)), [""; 0]);
    test(&crate::hir::block(&block))
}

/// The distinct messages of the `compile_error!`s in an expansion.
fn errors(expansion: TokenStream) -> Vec<String> {
    let (mut messages, mut pending) = (Vec::new(), vec![(expansion, false)]);
    while let Some((stream, is_message)) = pending.pop() {
        let mut after_name = false;
        for token in stream {
            match token {
                TokenTree::Ident(name) => after_name = name == "compile_error",
                TokenTree::Group(group) => pending.push((group.stream(), std::mem::take(&mut after_name))),
                TokenTree::Literal(text) if is_message => messages.push(text.to_string()),
                _ => {}
            }
        }
    }
    messages.sort();
    messages.dedup();
    messages
}

/// Runs `test` on a stack as large as rustc's, and fails if it hangs.
fn as_in_rustc(test: impl FnOnce() + Send + 'static) {
    let (done, finished) = mpsc::channel();
    thread::Builder::new().stack_size(8 << 20).spawn(move || (test(), done.send(()))).unwrap();
    finished.recv_timeout(Duration::from_secs(600)).expect("the expansion panicked or hangs");
}

#[test]
fn a_half_typed_clause_leaves_the_rest_expanded() {
    let clause = "path(a, c) :- edge(a, b), not (b == c | b > 1), if b in 1..=c { path(b, c) } else { { a < c } }";
    let prefixes = clause.match_indices(' ').map(|(at, _)| &clause[..at]).chain([clause]);
    for typed in prefixes.filter(|typed| typed.parse::<TokenStream>().is_ok()) {
        let expansion = block(&format!(
            "rel edge(a: i64, b: i64); edge(1, 1234); rel path(a: i64, b: i64); {typed}
             rel start(a: i64); start(a) :- path(a, 5678);"
        ));
        let text = expansion.to_string();
        for part in ["struct edge", "struct path", "struct start", "1234", "5678"] {
            assert!(text.contains(part), "no `{part}` after `{typed}`");
        }
        assert_eq!(errors(expansion).len(), 1, "after `{typed}`");
    }
}

fn trimmed(text: &str) -> Vec<&str> {
    text.trim().lines().map(str::trim).collect()
}
