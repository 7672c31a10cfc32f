//! Where a block or a query can stand.

use renamed::lists::member;
use renamed::prelude::*;

mod outer {
    pub(super) mod inner {
        #[derive(renamed::Logic)]
        #[logic(crate = renamed)]
        struct Private(i64);

        renamed::logic! {
            pub(crate) rel visible(n: i64);
            visible(n) :- hidden(Private(n)), super::above(n);

            rel hidden(value: Private);
            hidden(Private(1));
        }
    }

    renamed::logic! {
        rel above(n: i64);
        above(1);
    }
}

logic! {
    #[cfg(any())]
    #[candidate]
    rel absent(value: Missing);
    absent(value) :- missing(value);

    #[cfg(any())]
    facts absent_rows(value: Missing);

    #[cfg(any())]
    rel absent_loop();
    absent_loop() :- absent_loop();

    #[cfg(test)]
    #[cfg_attr(test, doc = "Only in tests.")]
    #[candidate]
    rel present(value);
    present(1);

    rel any_candidate(f);
    any_candidate(f) :- f(1);

    #[deprecated]
    rel old(n: i64);
    old(0);
    old(n) :- n > 0, old(n - 1);

    #[allow(deprecated, reason = "it stands in for the old one")]
    rel new(n: i64);
    new(n) :- old(n);
}

logic! {}

#[test]
fn across_modules() {
    use outer::inner::visible as shown;
    answers!([1], |n| shown(n), crate::places::outer::inner::visible(n));
}

#[test]
fn under_attributes() {
    answers!([()], || any_candidate(_), new(2));
}

#[test]
fn in_a_function_body() {
    #[derive(Logic, Debug, PartialEq)]
    #[logic(crate = renamed)]
    struct Local(i64);

    logic! {
        rel local(value: Local);
        local(Local(n)) :- member(n, [1, 2]);
    }
    answers!([Local(1), Local(2)], |value| local(value));
}

fn twice<S: Search, T: Logic>(items: &[T]) -> Answers<S, (T, T)> {
    logic! {
        rel same<T>(a: T, b: T);
        same(x, x);
    }
    query!(|a, b| member(a, items), same(a, b))
}

fn chosen<T: Logic + Clone>(items: Vec<T>, keep: impl Fn(&T) -> bool + 'static) -> Dfs<T> {
    query!(|item| item in { items.clone() }, { keep(&item) })
}

#[test]
fn in_a_generic_function() {
    let pairs: Bfs<_> = twice(&['a']);
    assert_eq!(pairs.to_vec().unwrap(), [('a', 'a')]);
    assert_eq!(chosen(vec![1, 2], |n| *n > 1).to_vec().unwrap(), [2]);
}

#[derive(Logic, Debug, PartialEq)]
#[logic(crate = renamed)]
enum Coin {
    Heads,
    Tails,
}

impl Coin {
    fn others(&self) -> Dfs<Self> {
        query!(|other| other in [Self::Heads, Self::Tails], other != self)
    }
}

#[test]
fn in_a_method() {
    assert_eq!(Coin::Heads.others().to_vec().unwrap(), [Coin::Tails]);
}

#[test]
fn in_a_rust_block_of_another_query() {
    answers!([1, 3], |n| n in 1..3, n == 1 | n == { query!(|m: i64| m in 1..=3).dfs().count() });
}

#[test]
fn as_a_statement_and_a_condition() {
    let mut seen = Vec::new();
    for n in query!(|n| n in 1..3).dfs().flatten() {
        if query!(|| n > 1).dfs().holds().unwrap() {
            seen.push(n);
        }
    }
    assert_eq!(seen, [2]);
}
