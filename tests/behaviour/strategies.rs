//! The order of answers under each strategy, and what costs a step.

use logic_runtime::ErrorKind;
use logic_runtime::lists::{append, member};
use logic_runtime::prelude::*;

use crate::case;
use crate::common::{ALL, COMPLETE, Strategy};

logic! {
    rel good(s: Vec<i64>);
    good([0]);
    good([1, ..t]) :- append(q, r, t), good(q), good(r);

    #[allow(left_recursion)]
    rel forever();
    forever() :- forever();

    #[allow(left_recursion)]
    rel widening();
    widening() :- widening() | widening(), false;
}

fn good_words<S: Search>() -> Answers<S, Vec<i64>> {
    query!(|s| good(s))
}

fn digits(words: &[Vec<i64>]) -> String {
    words.iter().map(|word| word.iter().map(i64::to_string).collect::<String>()).collect::<Vec<_>>().join(" ")
}

fn factor<S: Search>(n: i64) -> Answers<S, (i64, i64)> {
    choose(1i64..).bind(move |r| choose(1i64..).bind(move |s| guard(r * s == n).bind(move |()| Answers::unit((r, s)))))
}

fn pairs<S: Search>(from: i64) -> Answers<S, (i64, i64)> {
    choose(1i64..).bind(move |a| choose(from..).bind(move |b| Answers::unit((a, b))))
}

/// The levels up to `last` that are not empty.
fn levels<T: 'static>(search: Bfs<T>, last: usize) -> Vec<(usize, Vec<T>)> {
    search.levels().take(last + 1).map(Result::unwrap).enumerate().filter(|(_, level)| !level.is_empty()).collect()
}

#[test]
fn good_under_dfs() {
    assert_eq!(digits(&good_words().dfs().first_n(6).unwrap()), "0 100 10100 1010100 101010100 10101010100");
}

#[test]
fn good_under_diag() {
    assert_eq!(
        digits(&good_words().diag().first_n(12).unwrap()),
        "0 100 10100 1010100 11000 101010100 1100100 1011000 110010100 1101000 10101010100 11001010100"
    );
}

#[test]
fn good_by_levels() {
    let found: Vec<String> =
        levels(good_words(), 17).iter().map(|(cost, words)| format!("{cost}: {}", digits(words))).collect();
    assert_eq!(
        found,
        ["1: 0", "5: 100", "9: 10100", "11: 11000", "13: 1010100", "15: 1011000 1100100", "17: 101010100 1101000"]
    );
    assert_eq!(good_words().iddfs().first_n(40), good_words().bfs().first_n(40));
}

#[test]
fn diag_reads_diagonals() {
    assert_eq!(pairs(10).diag().first_n(7).unwrap(), [(1, 10), (1, 11), (2, 10), (1, 12), (2, 11), (3, 10), (1, 13)]);
}

#[test]
fn factors_are_stuck_under_dfs_and_diag() {
    let stuck = |mut answers: Box<dyn Iterator<Item = Result<(i64, i64), logic_runtime::Error>>>| {
        assert_eq!(answers.next(), Some(Ok((1, 24))));
        assert_eq!(answers.next().unwrap().unwrap_err().kind(), ErrorKind::StepLimit);
        assert_eq!(answers.next(), None);
    };
    stuck(Box::new(factor(24).dfs().max_steps(20_000)));
    stuck(Box::new(factor(24).diag().max_steps(20_000)));
}

#[test]
fn regrouping_frees_diag() {
    let found = pairs(1).bind(|(r, s)| guard(r * s == 24).bind(move |()| Answers::unit((r, s)))).diag().first_n(8);
    assert_eq!(found.unwrap(), [(4, 6), (6, 4), (3, 8), (8, 3), (2, 12), (12, 2), (1, 24), (24, 1)]);
}

#[test]
fn factors_by_levels() {
    let expected = [
        (10, vec![(4, 6), (6, 4)]),
        (11, vec![(3, 8), (8, 3)]),
        (14, vec![(2, 12), (12, 2)]),
        (25, vec![(1, 24), (24, 1)]),
    ];
    assert_eq!(levels(factor(24), 30), expected);
    assert_eq!(levels(query!(|r, s| r in 1i64.., s in 1.., r * s == 24), 30), expected);
    assert_eq!(factor(24).iddfs().first_n(8), factor(24).bfs().first_n(8));
}

#[test]
fn levels_end_with_a_finite_search() {
    let all = |search: Bfs<i32>| search.levels().collect::<Result<Vec<_>, _>>().unwrap();
    assert_eq!(all(query!(|x| x in [7, 8])), [vec![], vec![7], vec![8]]);
    assert_eq!(all(choose([7, 8])), [vec![], vec![7], vec![8]]);
    assert_eq!(all(Answers::unit(1)), [[1]]);
    assert!(all(Answers::zero()).is_empty());
}

#[test]
fn an_endless_branch_starves_no_other() {
    case!(|x| forever() | x == 1).under(COMPLETE).first(1).gives([1]);
    case!(|x| x == 1 | forever()).first(1).gives([1]);
    case!(|x| widening() | x in 1..=3).under(COMPLETE).first(3).gives([1, 2, 3]);
    case!(|x| x in 1..=3 | widening()).under(COMPLETE).first(3).gives([1, 2, 3]);
}

#[test]
fn nor_does_an_endless_committed_choice() {
    case!(|x| once forever() | x in 1..=50, x > 48).under(COMPLETE).first(2).gives([49, 50]);
    case!(|x| not widening() | x in 1..=50, x > 48).under(COMPLETE).first(2).gives([49, 50]);
    case!(|x| [_n for _n in 1..] == [x] | x in 1..=50, x > 48).under(COMPLETE).first(2).gives([49, 50]);
}

#[test]
fn kanren_gives_a_straight_branch_half_the_steps_beside_a_bush() {
    logic! {
        #[allow(left_recursion)]
        rel bush();
        bush() :- bush() | bush();

        rel count(n: i64);
        count(0);
        count(n) :- n > 0, count(n - 1);
    }
    let mut search = query!(|| bush() | count(1000)).kanren();
    assert_eq!((search.next(), search.steps()), (Some(Ok(())), 2003));
    assert_eq!(
        query!(|| bush() | count(1000)).fair().max_steps(20_000).holds().unwrap_err().kind(),
        ErrorKind::StepLimit
    );
}

#[test]
fn iddfs_repeats_little() {
    logic! {
        rel dead_end(n: i64);
        dead_end(n) :- n > 0, dead_end(n - 1);

        /// Each link has a dead end of this length beside it, so that many branches are open at once.
        rel chain(n: i64, width: i64);
        chain(0, _);
        chain(n, width) :- n > 0, (dead_end(width) | chain(n - 1, width));
    }
    fn steps<S: Search>(mut search: Answers<S, ()>) -> u64 {
        assert!(search.by_ref().all(|answer| answer.is_ok()));
        search.steps()
    }
    let size = 1 + crate::common::scaled(2000) as i64;
    assert_eq!(steps(query!(|| chain(size, 3)).iddfs()), steps(query!(|| chain(size, 3)).bfs()));
    let wide = steps(query!(|| _ in 0..30, _ in 0..30, chain(size / 200, 20)).iddfs());
    assert!(wide < 6 * steps(query!(|| _ in 0..30, _ in 0..30, chain(size / 200, 20)).bfs()), "{wide}");
    // A bound that suits the chain is far too high for the tree after it.
    assert_eq!(
        query!(|| chain(size, 3), (widening() | _ in 0..14, 1 < 0 | 14 in { 0..15 }))
            .iddfs()
            .max_steps(1 << 21)
            .holds(),
        Ok(true)
    );
}

#[test]
fn max_steps_ends_an_endless_search() {
    case!(|x| forever() | x == 1).max_steps(5000).ends_with(ErrorKind::StepLimit, "`forever`");
    case!(|| widening()).max_steps(5000).ends_with(ErrorKind::StepLimit, "max_steps");
    case!(|| not forever()).max_steps(5000).ends_with(ErrorKind::StepLimit, "`forever`");
}

#[test]
fn steps_are_calls_and_elements() {
    let once_through: &[Strategy] = &[
        Strategy::Dfs,
        Strategy::Diag,
        Strategy::Bfs,
        Strategy::Fair,
        Strategy::Kanren,
        Strategy::Cheapest,
        Strategy::Par,
    ];
    let splits = || case!(|x| append(x, _, [1, 2, 3]), _y in 1..=2).under(once_through);
    splits().outcomes().for_each(|(strategy, outcome)| assert_eq!(outcome.steps, 4 + 4 * 2, "{strategy:?}"));
    splits().max_steps(12).outcomes().for_each(|(strategy, outcome)| assert_eq!(outcome.error, None, "{strategy:?}"));
    splits().max_steps(11).ends_with(ErrorKind::StepLimit, "11 steps");
    case!(|| 1_000_000 in 1..).under(ALL).max_steps(2).holds();
}

#[test]
fn a_query_is_lazy_and_an_error_comes_in_its_turn() {
    let mut answers: Dfs<_> = query!(|y| member(_x, [2, 1, 0, 5]), y == 2 / _x);
    assert_eq!(answers.steps(), 0);
    assert_eq!((answers.next(), answers.next()), (Some(Ok(1)), Some(Ok(2))));
    assert_eq!(answers.next().unwrap().unwrap_err().kind(), ErrorKind::Arithmetic);
    assert_eq!(answers.next(), None);
    case!(|y| member(_x, [2, 1, 0]), y == 2 / _x).first(2).gives([1, 2]);
}

#[test]
fn queries_and_plain_searches_compose() {
    fn mixed<S: Search>() -> Vec<(i32, i32)> {
        let search: Answers<S, _> =
            choose([2, 3]).bind(|n: i32| query!(|x| x in 1..n).bind(move |x| Answers::unit((n, x))));
        crate::common::sorted(search.alt(query!(|a, b| a == 0, b == 0)).to_vec().unwrap())
    }
    use logic_runtime::search::{
        BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
    };
    for found in [
        mixed::<DepthFirst>(),
        mixed::<Diagonal>(),
        mixed::<BreadthFirst>(),
        mixed::<IterativeDeepening>(),
        mixed::<Interleaved>(),
        mixed::<MiniKanren>(),
        mixed::<CheapestFirst>(),
    ] {
        assert_eq!(found, [(0, 0), (2, 1), (3, 1), (3, 2)]);
    }
}

#[test]
fn an_operand_keeps_its_limits_and_obeys_the_wholes() {
    let endless = || query!(|| forever()).dfs();
    let error = endless().max_steps(100).alt(Answers::unit(())).to_vec().unwrap_err();
    assert!(error.to_string().contains("100 steps"), "{error}");
    let error = endless().max_steps(1 << 40).bind(Answers::unit).max_steps(200).to_vec().unwrap_err();
    assert!(error.to_string().contains("200 steps"), "{error}");
    let repeats = query!(|x| member(x, [1, 1, 2, 1])).iddfs().distinct();
    assert_eq!(repeats.bind(|x| choose([x, -x])).to_vec().unwrap(), [1, -1, 2, -2]);
}

#[test]
fn the_consumers() {
    let numbers = || query!(|x| member(x, [3, 1, 3])).dfs();
    assert_eq!(numbers().first(), Ok(Some(3)));
    assert_eq!(numbers().first_n(0), Ok(vec![]));
    assert_eq!(numbers().first_n(9), Ok(vec![3, 1, 3]));
    assert_eq!(numbers().distinct().to_vec(), Ok(vec![3, 1]));
    assert_eq!((numbers().holds(), query!(|| false).fair().holds()), (Ok(true), Ok(false)));
}
