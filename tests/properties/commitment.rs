//! Committed choice has one meaning, whatever the strategy and whenever its inputs are evaluated.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;
use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
};
use proptest::prelude::*;

use crate::check;
use crate::common::{Limits, Outcome, sorted, with_and_without_direct_code};
use crate::interpreter::{Env, Goal, Value, any_goal, domain, solve_all};

logic! {
    lazy fun lazy_or(a: Value, b: Value) -> Value;
    lazy_or(a, _) = a;
    lazy_or(_, b) = b;

    fun strict_or(a: Value, b: Value) -> Value;
    strict_or(a, _) = a;
    strict_or(_, b) = b;

    rel start(is_lazy: bool, env: Env);
    start(true, (x, y, _)) :-
        x == lazy_or(Value::Int(0), Value::Int(1)), y == lazy_or(Value::Int(1), lazy_or(x, Value::Pair(x, x)));
    start(false, (x, y, _)) :-
        x == strict_or(Value::Int(0), Value::Int(1)), y == strict_or(Value::Int(1), strict_or(x, Value::Pair(x, x)));
}

fn search<S: Search>(goals: &[Goal], is_lazy: bool) -> Answers<S, Env> {
    query!(|env| start(is_lazy, env), solve_all(goals, env), env == (_, _, _z), domain(_z))
}

/// The sorted answers, or `None` if the query floundered.
fn bag<S: Search>(goals: &[Goal], is_lazy: bool) -> Option<Vec<String>> {
    let Outcome { answers, error, .. } = Limits::DEFAULT.run(search::<S>(goals, is_lazy));
    error.inspect(|error| assert_eq!(error.kind(), ErrorKind::Floundered, "{error}")).is_none().then(|| sorted(answers))
}

fn goals() -> impl Strategy<Value = Vec<Goal>> {
    prop::collection::vec(any_goal(), 1..3)
}

#[test]
fn every_strategy_gives_the_same_answers() {
    let answered = check(300, (goals(), any::<bool>()), |(goals, is_lazy)| {
        let expected = bag::<DepthFirst>(&goals, is_lazy);
        for run in [
            bag::<Diagonal>,
            bag::<BreadthFirst>,
            bag::<IterativeDeepening>,
            bag::<Interleaved>,
            bag::<MiniKanren>,
            bag::<CheapestFirst>,
        ] {
            prop_assert_eq!(&run(&goals, is_lazy), &expected);
        }
        Ok(expected.is_some_and(|answers| !answers.is_empty()))
    });
    assert!(answered > 40, "only {answered}% had answers");
}

#[test]
fn direct_code_changes_no_answer_error_or_step() {
    fn compare<S: Search>(goals: &[Goal], is_lazy: bool) -> Outcome {
        with_and_without_direct_code(|| Limits::DEFAULT.run::<S, Env>(search(goals, is_lazy)))
    }
    let answered = check(100, (goals(), any::<bool>()), |(goals, is_lazy)| {
        compare::<BreadthFirst>(&goals, is_lazy);
        Ok(!compare::<DepthFirst>(&goals, is_lazy).answers.is_empty())
    });
    assert!(answered > 40, "only {answered}% had answers");
}

#[test]
fn the_choices_of_an_outer_lazy_call_are_never_pruned() {
    let answered = check(600, goals(), |goals| {
        let sets = [false, true].map(|is_lazy| bag::<DepthFirst>(&goals, is_lazy));
        prop_assert_eq!(sets[0].is_some(), sets[1].is_some(), "only one flounders");
        let [Some(mut strict), Some(mut lazy)] = sets else { return Ok(false) };
        strict.dedup();
        lazy.dedup();
        prop_assert_eq!(&strict, &lazy);
        Ok(!strict.is_empty())
    });
    assert!(answered > 40, "only {answered}% had answers");
}
