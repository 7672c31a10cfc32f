//! Nothing recurses on the native stack in proportion to the data.

use std::hash::{BuildHasher, RandomState};

use logic_runtime::ErrorKind;
use logic_runtime::lists::{append, length};
use logic_runtime::prelude::*;

use crate::common::{on_small_stack, scaled};
use crate::programs::{Nat, countdown, delayed, depth, nested, peano};
use crate::under;

const MILLION: usize = scaled(1_000_000);

#[test]
fn a_long_append_and_a_deep_recursion() {
    fn test<S: Search>() {
        let (xs, n): (Vec<usize>, _) = ((0..MILLION).collect(), MILLION);
        let joined: Answers<S, _> = query!(|zs| append(xs, [n], zs));
        assert!(joined.to_vec().unwrap() == [(0..=n).collect::<Vec<_>>()]);
        let deep: Answers<S, _> = query!(|d| depth(n, d));
        assert_eq!(deep.to_vec(), Ok(vec![n]));
    }
    on_small_stack(|| {
        under!(test);
    });
}

fn exercise(term: &Term, twin: &Term, start: &str) {
    let state = RandomState::new();
    assert!(*term == twin.clone() && state.hash_one(term) == state.hash_one(twin));
    assert!(term.to_string().starts_with(start));
    assert_eq!(query!(|| term == twin).dfs().holds(), Ok(true));
}

#[test]
fn a_deep_term() {
    on_small_stack(|| {
        let n = MILLION;
        let mut answers: Dfs<Term> = query!(|a| nested(n, a), nested(n, _b), a == _b, a <= _b, a != 's(_b), _ in 1..=2);
        let found = answers.next().unwrap().unwrap();
        drop(answers);
        exercise(&found, &(0..n).fold(Term::symbol("z"), |term, _| Term::compound("s", [term])), "'s('s(");
    });
}

#[test]
fn a_long_list_of_variables() {
    on_small_stack(|| {
        let n = MILLION;
        let mut answers: Bfs<Open<Vec<u8>>> = query!(|a| length(a, n), length(_b, n), a == _b, _ in 1..=3);
        let [first, second] = [(); 2].map(|()| answers.next().unwrap().unwrap());
        drop(answers);
        exercise(first.term(), second.term(), "[_0, _1, _2, ");
    });
}

#[test]
fn a_users_recursive_type_converts_or_is_refused() {
    on_small_stack(|| {
        let shallow = query!(|nat| peano(1999, nat)).dfs().first().unwrap().unwrap();
        assert_eq!(query!(|| peano(1999, shallow)).dfs().holds(), Ok(true));
        let error = query!(|nat| peano(100_000, nat)).dfs().first().map(drop).unwrap_err();
        assert!(error.kind() == ErrorKind::DepthLimit && error.to_string().contains("max_depth"), "{error}");
        let error = query!(|| peano(100_000, _nat), { matches!(_nat, Nat::Z) }).fair().holds().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DepthLimit);

        let n = MILLION;
        let mut deep = query!(|nat| peano(n, nat)).dfs().max_depth(n + 1).first().unwrap().unwrap();
        assert_eq!(query!(|| peano(n, deep)).dfs().holds(), Ok(true));
        while let Nat::S(inner) = deep {
            deep = *inner;
        }
    });
}

#[test]
fn chains_of_tables_lazy_calls_and_waiting_goals() {
    fn test<S: Search>() {
        let n = MILLION / 10;
        let chains: Answers<S, _> = query!(|x| countdown(n), delayed(n, _start, x), _start == 0);
        assert_eq!(chains.to_vec(), Ok(vec![n]));
    }
    on_small_stack(|| {
        under!(test: DepthFirst BreadthFirst);
    });
}

#[test]
fn long_chains_in_joins_optima_and_shared_tables() {
    logic! {
        facts next(from: usize, to: usize);

        #[table(min(length))]
        rel away(from: usize, length: usize);
        away(from, 0) :- next(_, from), not next(from, _);
        away(from, length + 1) :- next(from, to), away(to, length);

        #[table(shared)]
        fun triangle(n: usize) -> usize;
        triangle(n) = if n == 0 { 0 } else { n + triangle(n - 1) };
    }
    fn test<S: Search>() {
        let n = MILLION / 20;
        let facts: Facts = (0..n).map(|from| next(from, from + 1)).collect();
        let chains: Answers<S, _> = query!(&facts, |length, sum| away(0, length), sum == triangle(n));
        assert_eq!(chains.to_vec(), Ok(vec![(n, n * (n + 1) / 2)]));
    }
    on_small_stack(|| {
        under!(test: DepthFirst BreadthFirst);
    });
}

#[test]
fn long_chains_of_plain_searches() {
    fn test<S: Search>() {
        let bound = (0..20_000).fold(Answers::<S, _>::unit(0), |search, _| search.bind(|n| Answers::unit(n + 1)));
        assert_eq!(bound.to_vec(), Ok(vec![20_000]));
        let wide = || (0..20_000).fold(Answers::<S, _>::zero(), |search, n| Answers::unit(n).alt(search));
        assert_eq!(wide().count(), 20_000);
        assert_eq!(wide().first(), Ok(Some(19_999)));
    }
    on_small_stack(|| {
        under!(test);
    });
}

#[test]
fn a_deep_proof() {
    on_small_stack(|| {
        let n = MILLION / 10;
        let (_, proof) = explain!(|t: Term| nested(n, t)).dfs().first().unwrap().unwrap();
        assert_eq!(proof.walk().last().map(|(depth, _)| depth), Some(n));
        let (_, proof) = explain!(|d| depth(n, d)).dfs().first().unwrap().unwrap();
        assert_eq!((proof.to_string().lines().count(), proof.to_dot().matches("->").count()), (n + 1, n));
    });
}
