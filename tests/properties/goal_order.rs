//! Without committed choice, neither the order of goals nor the strategy changes the answers.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;
use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
};
use proptest::prelude::*;

use crate::check;
use crate::common::{Limits, Outcome, sorted};
use crate::interpreter::{CONSTRAINTS, Env, Goal, Join, Scope, TESTS, domain, goal, solve_all};

const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
const JOINS: &[Join] = &[Join::And, Join::Or, Join::Or];

/// Where the variables are given every value of the domain.
#[derive(Clone, Copy)]
enum Domain {
    Nowhere,
    First,
    Last,
}

logic! {
    rel ground(wanted: bool, env: Env);
    ground(false, _);
    ground(true, (x, y, z)) :- domain(x), domain(y), domain(z);
}

fn run<S: Search>(goals: &[Goal], domain: Domain) -> Outcome {
    let (first, last) = (matches!(domain, Domain::First), matches!(domain, Domain::Last));
    let search: Answers<S, Open<Env>> =
        query!(|env| env == (_, _, _), ground(first, env), solve_all(goals, env), ground(last, env));
    Limits::DEFAULT.run(search)
}

/// Each order runs under another strategy. True if two end without error, with an answer.
fn orders_agree(goals: &[Goal; 3], domains: [Domain; 6]) -> Result<bool, TestCaseError> {
    let strategies = [
        run::<DepthFirst>,
        run::<Diagonal>,
        run::<BreadthFirst>,
        run::<IterativeDeepening>,
        run::<Interleaved>,
        [run::<MiniKanren>, run::<CheapestFirst>][usize::from(matches!(goals[0], Goal::Test(..)))],
    ];
    let mut bags = Vec::new();
    for ((order, run), domain) in ORDERS.into_iter().zip(strategies).zip(domains) {
        let Outcome { answers, error, .. } = run(&order.map(|at| goals[at].clone()), domain);
        if let Some(error) = error {
            prop_assert_eq!(error.kind(), ErrorKind::Floundered, "{}", error);
            continue;
        }
        // Equivalent constraints may be written differently. The runs over the domain compare their meaning.
        let terms = answers.iter().filter_map(|answer| answer.split(" where ").next().map(str::to_owned));
        bags.push(sorted(terms.collect()));
        prop_assert_eq!(bags.first(), bags.last(), "in the order {:?}", order);
    }
    Ok(bags.len() > 1 && !bags[0].is_empty())
}

#[test]
fn with_open_answers() {
    // With no domain to end the waiting, only one of the goals may wait.
    let (any, eager) =
        (goal(TESTS, JOINS, &[Scope::Not, Scope::Count, Scope::Aggregate]), goal(CONSTRAINTS, JOINS, &[Scope::Exists]));
    let answered = check(400, [any, eager.clone(), eager], |goals| orders_agree(&goals, [Domain::Nowhere; 6]));
    assert!(answered > 15, "only {answered}% had answers in two orders");
}

#[test]
fn over_a_finite_domain() {
    use Domain::{First, Last};
    let goal = || goal(TESTS, JOINS, &[Scope::Not, Scope::Count, Scope::Refute]);
    let answered =
        check(100, [goal(), goal(), goal()], |goals| orders_agree(&goals, [Last, Last, Last, Last, Last, First]));
    assert!(answered > 15, "only {answered}% had answers in two orders");
}
