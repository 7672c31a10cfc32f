//! Tables that joins fill, and those that they must leave to the clauses.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::case;
use crate::common::scaled;

#[derive(Logic, Clone, Copy, Debug, PartialEq)]
enum Link {
    Strong,
    Weak(u8),
}

mod other {
    logic_runtime::logic! {
        pub facts blocked(node: u32);

        #[table]
        pub rel open(from: u32, to: u32);
        open(a, b) :- super::edge(a, b), not blocked(b);
    }
}

logic! {
    facts edge(from: u32, to: u32);
    facts link(from: String, to: String, kind: Link);
    facts pattern(from: Term, to: Term);

    #[table]
    rel left(from: u32, to: u32);
    left(a, b) :- edge(a, b);
    left(a, c) :- left(a, b), edge(b, c);

    #[table]
    rel swapped(from: u32, to: u32);
    swapped(a, a);
    swapped(a, c) :- edge(b, c), swapped(a, b);

    #[table]
    rel live(node: u32);
    live(0);
    live(b) :- edge(a, b), live(a);

    #[table]
    rel open_path(from: u32, to: u32);
    open_path(a, c) :- other::open(a, c) | open_path(a, b), other::open(b, c);

    #[table]
    rel peers(a: u32, b: u32);
    peers(a, b) :- a != b, edge(p, a), edge(p, b);
    peers(a, b) :- edge(p, a), edge(q, b), peers(p, q);
}

fn chain(length: u32) -> Facts {
    (0..length).map(|node| edge(node, node + 1)).collect()
}

/// The number of answers under `Dfs`, which must take at most so many steps.
#[track_caller]
fn count<T: 'static>(search: Dfs<T>, steps: u32) -> u32 {
    search.max_steps(steps.into()).try_count().expect("few enough steps") as u32
}

#[test]
fn the_order_of_goals_does_not_change_the_growth() {
    let size = 20 + scaled(4000) as u32;
    let facts = chain(size);
    assert_eq!(count(query!(&facts, |to| swapped(0, to)), 4 * size), size + 1);
    assert_eq!(count(query!(&facts, |n| edge(_, n), not live(n)), 12 * size), 0);
    let tree: Facts = (1..size).map(|node| edge((node - 1) / 2, node)).collect();
    assert_eq!(count(query!(&tree, |other| peers(7, other)), 200), 7);
}

#[test]
fn a_question_costs_what_it_reaches() {
    let size = 20 + scaled(20_000) as u32;
    let (facts, near_end) = (chain(size), size - 10);
    assert_eq!(count(query!(&facts, |to| left(near_end, to) | swapped(near_end, to)), 60), 21);
    assert_eq!(count(query!(&facts, |from| left(from, 5)), 60), 5);
    assert_eq!(count(query!(&facts, || left(0, 3), live(3)), 60), 1);
    assert_eq!(query!(&facts, |to| left(near_end, to)).bfs().max_steps(60).try_count(), Ok(10));
}

#[test]
fn later_calls_go_on_from_earlier_ones() {
    case!(let f = chain(4); &f, |a, b| left(2, 3), left(a, 2), left(a, b), b > 3, left(_, b), left(3, b))
        .gives(["(0, 4)"; 4].into_iter().chain(["(1, 4)"; 4]));
    case!(let f = chain(3); &f, |a| swapped(1, 1), swapped(a, 2)).gives([0, 1, 2]);
}

#[test]
fn no_row_is_lost_or_doubled_as_a_relation_grows_dense_and_then_sparse() {
    const RING: u32 = 140;
    const LONE: u32 = 4000;
    let ring = (0..RING).flat_map(|node| [edge(node, (node + 1) % RING), edge(node, (node + 7) % RING)]);
    let facts: Facts = ring.chain((RING..RING + LONE).map(|node| edge(node, node + LONE))).collect();
    let counts = query!(&facts, |dense, both, all|
        dense == [() for _a in 0..{ RING }, left(_a, _)].count(),
        both == [() for _b in 0..{ RING + LONE }, left(_b, _)].count(),
        all == [() for left(_, _)].count());
    let (dense, both) = ((RING * RING) as usize, (RING * RING + LONE) as usize);
    assert_eq!(counts.dfs().to_vec(), Ok(vec![(dense, both, both)]));
}

#[test]
fn callees_may_be_in_other_blocks() {
    case!(let f = { let mut f = chain(5); f.insert(other::blocked(3)); f }; &f, |to| open_path(0, to) | open_path(3, to))
        .gives([1, 2, 4, 5]);
}

#[test]
fn constants_and_large_values_join_across_stores() {
    logic! {
        rel alias(name: String, other: String);
        alias("the first long name", "the second long name");

        rel step(from: String, to: String);
        step(a, b) :- alias(a, b) | link(a, b, kind), kind in [Link::Strong, Link::Weak(1)];

        #[table]
        rel related(from: String, to: String);
        related(a, b) :- step(a, b), b != "a name that is left out";
        related(a, c) :- related(a, b), related(b, c), a < c;
    }
    fn links() -> Facts {
        let row = |(from, to, kind): (&str, &str, Link)| link(from.into(), to.into(), kind);
        let mut facts: Facts =
            [("x", "a name that is left out", Link::Strong), ("x", "y", Link::Weak(2))].map(row).into_iter().collect();
        // A snapshot makes later rows start another segment, with numbers of its own for its terms.
        let _snapshot = facts.clone();
        facts.extend(
            [("the second long name", "x", Link::Weak(1)), ("x", "zzzzzzzzzz", Link::Strong), ("x", "a", Link::Strong)]
                .map(row),
        );
        facts
    }
    case!(let f = links(); &f, |to| related("the first long name", to)).gives([
        r#""the second long name""#,
        r#""x""#,
        r#""zzzzzzzzzz""#,
    ]);
    case!(let f = links(); &f, || related("a name that no row has", _)).fails();
}

#[derive(Logic, Clone, Debug, PartialEq)]
enum Statement {
    Start(String),
    Copy { from: String, to: String, link: Link },
    Call(Vec<String>),
    Stop,
}

logic! {
    facts statement(line: u32, statement: Statement);

    #[table]
    rel reached(name: String);
    reached(name) :- statement(_, Statement::Start(name));
    reached(to) :- statement(_, Statement::Copy { to, from, link: Link::Weak(_) }), reached(from);
    reached(first) :- statement(0, Statement::Call([first, other, .._])), reached(other);

    #[table]
    rel sink(name: String);
    sink(name) :- reached(name), not statement(_, Statement::Copy { from: name, .. });

    #[table]
    rel looping(line: u32);
    looping(line) :- statement(line, Statement::Copy { from: name, to: name, .. });
}

fn copy(from: u32, to: u32) -> Statement {
    Statement::Copy { from: format!("variable {from}"), to: format!("variable {to}"), link: Link::Weak(0) }
}

fn copies(count: u32) -> Facts {
    let start = statement(0, Statement::Start("variable 0".into()));
    (0..count).map(|line| statement(line, copy(line, line + 1))).chain([start, statement(0, Statement::Stop)]).collect()
}

#[test]
fn a_call_may_take_stored_rows_apart() {
    fn program() -> Facts {
        let call = |names: &[&str]| Statement::Call(names.iter().map(|&name| name.into()).collect());
        let strong = Statement::Copy { from: "variable 1".into(), to: "not weak".into(), link: Link::Strong };
        let mut facts = copies(2);
        facts
            .extend([call(&["f", "variable 2", "x"]), call(&["alone"]), strong, copy(7, 7)].map(|it| statement(0, it)));
        facts.insert(statement(1, call(&["on another line", "f"])));
        facts
    }
    case!(let f = program(); &f, |name| sink(name)).gives([r#""f""#, r#""variable 2""#]);
    case!(let f = program(); &f, |n, line| n == [() for reached(_)].count(), looping(line)).gives(["(4, 0)"]);

    let size = 20 + scaled(4000) as u32;
    assert_eq!(count(query!(&copies(size), |name| reached(name)), 4 * size), size + 1);
    assert_eq!(count(query!(&copies(size), || reached("variable 5")), 60), 1);
}

#[test]
fn rows_that_were_taken_apart_follow_their_store() {
    let reach = |facts: &Facts| count(query!(facts, |name| reached(name)), 10_000);
    let mut facts = copies(100);
    assert_eq!(reach(&facts), 101);
    facts.extend((100..140).map(|line| statement(line, copy(0, 200))));
    assert_eq!(reach(&facts), 102);
    let before = facts.clone();
    (100..139).for_each(|line| assert!(facts.remove(statement(line, copy(0, 200)))));
    facts.remove(statement(50, copy(50, 51)));
    assert_eq!((reach(&facts), reach(&before)), (52, 102));
    facts.remove(statement(139, copy(0, 200)));
    facts.insert(statement(9, copy(3, 99)));
    assert_eq!((reach(&facts), reach(&before)), (53, 102));
    assert_eq!(count(query!(&facts, |name| sink(name)), 10_000), 2);
}

#[test]
fn rows_and_answers_with_variables_are_left_to_the_clauses() {
    logic! {
        #[table]
        rel rewrites(from: Term, to: Term);
        rewrites(a, c) :- pattern(a, c) | rewrites(a, b), pattern(b, c);
    }
    fn patterns() -> Facts {
        let any = query!(|t: Term| t == 'f(_)).dfs().first().expect("no error").expect("an answer");
        [pattern(Term::from(1), Term::compound("f", [Term::from(2)])), pattern(any, Term::from(3))]
            .into_iter()
            .collect()
    }
    case!(let f = patterns(); &f, |to| rewrites(1, to)).gives(["3", "'f(2)"]);
    case!(let f = chain(1); &f, |a: Open<u32>, b: Open<u32>| swapped(a, b)).gives(["(0, 1)", "(_0, _0)"]);
}

#[test]
fn errors_are_those_of_the_clauses() {
    logic! {
        #[table]
        rel divides(a: u32, b: u32);
        divides(a, b) :- edge(a, b), b % a == 0;

        #[table]
        rel guarded(a: u32, b: u32);
        guarded(a, b) :- edge(a, b), edge(_, a), b % a == 0;

        #[table]
        rel stuck(a: u32);
        stuck(a) :- edge(a, _), a < b, not edge(b, _), b == b;
    }
    case!(let f = chain(3); &f, |a, b| divides(a, b)).ends_with(ErrorKind::Arithmetic, "in `b % a` of `divides`");
    case!(let f = chain(3); &f, |a, b| guarded(a, b)).gives(["(1, 2)"]);
    case!(let f = chain(3); &f, |a| stuck(a)).ends_with(ErrorKind::Floundered, "`b`");
    case!(|to| left(0, to)).ends_with(ErrorKind::NoFacts, "no store");
}

#[test]
fn every_limit_holds_inside_a_join() {
    case!(let f = chain(3000); &f, || left(_, _))
        .max_steps(1000)
        .ends_with(ErrorKind::StepLimit, "the table of `left`");
    case!(let f = chain(3000); &f, || left(_, _))
        .max_memory(1 << 20)
        .ends_with(ErrorKind::MemoryLimit, "the table of `left`");
    let (facts, flag) = (chain(3000), std::sync::Arc::new(std::sync::atomic::AtomicBool::new(true)));
    let cancelled = query!(&facts, || left(_, _)).dfs().cancel_on(flag).holds();
    assert_eq!(cancelled.map_err(|error| error.kind()), Err(ErrorKind::Cancelled));
}

#[test]
fn a_proof_and_an_assumption_go_through_the_clauses() -> Result<(), logic_runtime::Error> {
    let facts = chain(3);
    let ((), proof) = explain!(&facts, || left(0, _), left(0, 2)).fair().first()?.expect("an answer");
    assert!(["left(0, 2)", "left(0, 1)", "edge(1, 2)"].iter().all(|goal| proof.to_string().contains(goal)), "{proof}");
    case!(let f = chain(2); &f, |to| not left(2, _), assume edge(2, 0) { left(2, to) }).gives([0, 1, 2]);
    Ok(())
}
