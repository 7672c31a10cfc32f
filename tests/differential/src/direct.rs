//! Direct code changes nothing that can be seen: answers, their order, errors and steps.

use generator::{Program, Query, Suite};
use logic_runtime::__private::{Trial, forced_hand_overs, with_trial};
use logic_runtime::search::{BreadthFirst, DepthFirst, Interleaved, IterativeDeepening};
use logic_runtime::{Error, Search, Term};

use crate::subject::Task;

/// Many calls never end, and must come to this limit at the same place.
const STEPS: u64 = 600;
const ANSWERS: usize = 12;

type Outcome = (Vec<Result<Term, Error>>, u64);

/// The queries take turns. `Diag` has no direct code.
const STRATEGIES: [fn(&Task) -> Outcome; 6] = [
    run::<DepthFirst>,
    run::<BreadthFirst>,
    run::<DepthFirst>,
    run::<Interleaved>,
    run::<DepthFirst>,
    run::<IterativeDeepening>,
];

fn run<S: Search>(task: &Task) -> Outcome {
    let mut search = task.search::<S>().max_steps(STEPS);
    (search.by_ref().take(ANSWERS).collect(), search.steps())
}

/// Calls in each mode that is inferred for a program.
fn moded_queries(program: &Program, seed: u64) -> Vec<Query> {
    program
        .trials(seed)
        .into_iter()
        .flat_map(|(_, trials)| trials.into_iter().take(2))
        .map(|trial| trial.query)
        .collect()
}

#[test]
fn direct_code_does_what_the_general_code_does() {
    let suite = Suite::from_environment();
    let (mut failures, mut count, mut met) = (Vec::new(), 0, 0);
    for (program, seed) in suite.programs().zip(0..) {
        for query in program.queries.iter().chain(&moded_queries(program, seed)) {
            let (task, run) = (Task::new(program, query), STRATEGIES[count % STRATEGIES.len()]);
            let (expected, forced) = (with_trial(Trial::Off, || run(&task)), forced_hand_overs());
            let periods = [1, 2, 3, 4 + count as u32 % 13, 17 + count as u32 % 47];
            let mut trials = periods.map(Trial::HandOverEvery).into_iter().chain([Trial::Usual]);
            let differs = |trial| Some((trial, with_trial(trial, || run(&task)))).filter(|(_, it)| *it != expected);
            if let Some((trial, found)) = trials.find_map(differs) {
                failures.push(format!(
                    "{}?- {}\n{trial:?}: {found:?}\nOff: {expected:?}\n",
                    program.rust,
                    query.prolog()
                ));
                break;
            }
            count += 1;
            met += usize::from(forced_hand_overs() > forced);
        }
    }
    println!("direct: {count} queries, {met} with direct code, {} hand-overs", forced_hand_overs());
    assert!(failures.is_empty(), "{} programs differ:\n\n{}", failures.len(), failures.join("\n"));
    assert!(cfg!(feature = "collect-always") || 4 * met >= count, "only {met} of {count} queries met direct code");
}
