//! Valid programs with random damage: the macro must answer each with Rust.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use quote::{ToTokens, quote};

use super::{as_in_rustc, errors, tokens};

const BLOCKS: &[&str] = &[
    "/// Joins.
     pub(crate) rel append<T>(xs: Vec<T>, ys: Vec<Box<T>>, zs: Vec<T>);
     append([], ys, ys); append([x, ..xs], ys, [x, ..zs]) :- append(xs, ys, zs);",
    "facts edge(a: u8, b: (u8, String)); #[table] #[allow(left_recursion)] rel path(a: u8, b: u8);
     path(a, b) :- edge(a, (b, _)) | path(a, c), path(c, b), assume edge(a, (b, \"s\")) { not edge(b, _) };",
    "lazy fun from(n: i64) -> Vec<i64>; from(n) = [n, ..from(-n + 1 * 2)] :- n in 1..=9, !;
     fun f(s: S) -> f64; f(S::A { x, y: Some(_), .. }) = if x < 1.5 { x } else if x > 2.0 { { x.abs() } } else { -0.5 };",
    "grammar g(v: Rel<(i64,)>) over char; g(v) --> \"ab\", [c], { c > 'a' }, !, (g(v) | []), where v(1), c != 'b';",
    "#[candidate] rel u(a, b); u('s(x, T(1, ..)), (y: i64)) :- x(y), refute once u(y, [z for z in { 0..y }]);
     #[assumable] rel v(f); v(u(1, ..)); v(|a, b: i64| (a == b)) :- if true { false };",
    "#[assumable] rel a<T>(x: T); a(1); rel w<T>(x: E<T>); w(E::<Vec<T>>::V(x)) :- a(x), x != None::<u8>, { m!(\"{x}\") };",
    "#[det(xs, ys -> zs)] #[nondet(zs -> xs, ys)] rel app(xs: Vec<u8>, ys: Vec<u8>, zs: Vec<u8>);
     app([], ys, ys); app([x, ..xs], ys, [x, ..zs]) :- app(xs, ys, zs);
     #[det(e)] fun v(e: E) -> i64; v(E::N { n, .. }) = n :- n > 0, !; v(E::N { .. }) = 0; v(E::A(a, b)) = v(a) + v(b);",
    "#[semidet(-> c)] grammar g(c: char) over char; g(c) --> [c], where c > 'a' | \"a\", where c == 'z';
     #[nondet(n -> ys)] #[table] rel t(n: u8, ys: Vec<u8>); t(n, ys) :- ys == [y for y in 0..n, not m(n, y)], w(|a| a == n);
     #[det] lazy fun z() -> u8; z() = if once o(x) { x } else { { 1 } }; rel w(f: Rel<(u8,)>); w(f) :- f(z());",
    "#[table(min(k), shared)] rel d(a: u8, k: u8); d(0, 0); d(b, x + 1) :- d(a, x), e(a, b), not e(b, _), a != b, x < 9;
     #[table(join(s, f))] #[allow(unstratified)] rel j(s: u8); j([n for not j(1), e(n, _)].sum()); facts e(a: u8, b: u8);
     #[table] fun f(a: u8, b: u8) -> u8; f(a, b) = c :- Some(c) == [x for x in [a, b]].max(), [() for d(a, _)].count() > 0;",
    "rel n(a: u8); n(1); n(2); n(3); n(4); n(5); n(6); n(7); n(8); n(9); n(10); n(11); n(12); n(13);",
];

const QUERIES: &[&str] = &[
    "|xs, ys: Open<Vec<i64>>| lists::append(xs, ys, [1, limit, .._rest]), not xs == []",
    "&facts, |x| assume edge(1, x) { x in 1.., { x % 2 == 0 } | x == f(P { a: 'a, .. }) }, !",
    "|| map(|a, b| b == [c for c in 0..a], input, _), if once p(_x) { _x != Err(\"e\") } else { q(r(..)) }",
];

const WORDS: &str = "rel facts fun lazy grammar over not once refute assume where if else in for is let pub self crate \
    Self super true x X _ r#fn __m None Some Box Rel T 0 1. 1u128 99999999999999999999 1e999 b\"b\" c\"c\" 'c' \"\" 'a \
    , ; : :- --> -> . .. ..= = == != < > <= | || & ! + - * # ? @ $ :: () [] {} #[table] #[table(max(x))] shared .min() \
    #[det] #[det(x->y)] #[nondet()] #[allow()] #[cfg(a)]";

#[derive(Clone, Debug)]
enum Edit {
    Delete,
    Repeat,
    SwapWithNext,
    Truncate,
    Insert(Index),
    Replace(Index),
    Unwrap,
    Wrap(Delimiter),
}

fn edit() -> impl Strategy<Value = Edit> {
    use Delimiter::{Brace, Bracket, Parenthesis};
    prop_oneof![
        prop::sample::select(vec![Edit::Delete, Edit::Repeat, Edit::SwapWithNext, Edit::Truncate, Edit::Unwrap]),
        any::<Index>().prop_map(Edit::Insert),
        any::<Index>().prop_map(Edit::Replace),
        prop::sample::select(vec![Parenthesis, Bracket, Brace, Delimiter::None]).prop_map(Edit::Wrap),
    ]
}

fn inner(token: &TokenTree) -> TokenStream {
    if let TokenTree::Group(group) = token { group.stream() } else { TokenStream::new() }
}

fn size(stream: TokenStream) -> usize {
    stream.into_iter().map(|token| 1 + size(inner(&token))).sum()
}

/// Edits the token that has `before` others before it, counting those in groups.
fn apply(stream: TokenStream, mut before: usize, edit: &Edit) -> TokenStream {
    let (mut list, mut at): (Vec<TokenTree>, usize) = (stream.into_iter().collect(), 0);
    while at < list.len() && before > size(inner(&list[at])) {
        before -= 1 + size(inner(&list[at]));
        at += 1;
    }
    let Some(token) = list.get(at).cloned() else { return list.into_iter().collect() };
    let word = |index: &Index| tokens(index.get::<&str>(&WORDS.split_whitespace().collect::<Vec<_>>()));
    let replacement = match (&token, edit) {
        (TokenTree::Group(group), _) if before > 0 => {
            Group::new(group.delimiter(), apply(group.stream(), before - 1, edit)).into_token_stream()
        }
        (_, Edit::Delete) => TokenStream::new(),
        (_, Edit::Repeat) => quote!(#token #token),
        (_, Edit::SwapWithNext) => list.drain(at + 1..list.len().min(at + 2)).chain([token]).collect(),
        (_, Edit::Truncate) => {
            list.truncate(at + 1);
            token.into()
        }
        (_, Edit::Insert(index)) => word(index).into_iter().chain([token]).collect(),
        (_, Edit::Replace(index)) => word(index),
        (_, Edit::Unwrap) => inner(&token),
        (_, Edit::Wrap(delimiter)) => Group::new(*delimiter, token.into()).into_token_stream(),
    };
    list.splice(at..=at, replacement);
    list.into_iter().collect()
}

fn braces(stream: TokenStream, found: &mut HashSet<String>) {
    for token in stream {
        if matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace) {
            found.insert(token.to_string());
        }
        braces(inner(&token), found);
    }
}

/// Empties the user's blocks, which are passed on as they are for rustc to judge.
fn without_blocks(stream: TokenStream, blocks: &HashSet<String>) -> TokenStream {
    let visit = |token: TokenTree| match &token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && blocks.contains(&token.to_string()) => {
            quote!({})
        }
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), without_blocks(group.stream(), blocks)).into_token_stream()
        }
        _ => token.into(),
    };
    stream.into_iter().map(visit).collect()
}

fn survives_damage<Output: syn::parse::Parse>(
    sources: &'static [&'static str],
    expand: fn(TokenStream) -> TokenStream,
) {
    for source in sources {
        let source = tokens(source);
        assert_eq!(errors(expand(quote!(runtime #source))), [""; 0], "{source}");
    }
    let cases = std::env::var("PROPTEST_CASES").map_or(600, |cases| cases.parse().unwrap());
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let damage = (prop::sample::select(sources), prop::collection::vec((any::<Index>(), edit()), 1..4));
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&damage, |(source, edits)| {
        let input = edits.iter().fold(tokens(source), |stream, (at, edit)| {
            let at = at.index(size(stream.clone()).max(1));
            apply(stream, at, edit)
        });
        let output = expand(quote!(runtime #input));
        let parsed = syn::parse2::<Output>(output.clone()).or_else(|_| {
            let mut blocks = HashSet::new();
            braces(input.clone(), &mut blocks);
            syn::parse2(without_blocks(output, &blocks))
        });
        parsed.map(drop).map_err(|error| TestCaseError::fail(format!("{error} in the expansion of: {input}")))
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn damaged_blocks_expand_to_items() {
    as_in_rustc(|| survives_damage::<syn::File>(BLOCKS, crate::expand_block));
}

#[test]
fn damaged_queries_expand_to_expressions() {
    as_in_rustc(|| survives_damage::<syn::Expr>(QUERIES, |input| crate::expand_query(input, crate::Purpose::WhyNot)));
}
