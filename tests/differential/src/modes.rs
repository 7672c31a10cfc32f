//! Each mode that the analysis infers for a generated program holds when it runs, under every strategy.

use std::collections::BTreeMap;

use generator::Suite;
use generator::trials::{Determinism, Mode, Trial};
use logic_runtime::search::{BreadthFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening};
use logic_runtime::{ErrorKind, Search, Term, View};

use crate::subject::Task;

/// Enough for any of these calls that ends. A mode says nothing of one that does not.
const STEPS: u64 = 500;
const ANSWERS: usize = 4;

type Check = fn(&Task, &Mode, &Trial) -> Result<&'static str, String>;

/// The calls of a mode take turns.
const STRATEGIES: [Check; 5] =
    [check::<DepthFirst>, check::<BreadthFirst>, check::<IterativeDeepening>, check::<Diagonal>, check::<Interleaved>];

#[test]
fn inferred_modes_hold() {
    let suite = Suite::from_environment();
    let (mut census, mut failures) = (BTreeMap::<String, usize>::new(), Vec::new());
    // A proof assumes the modes that it needs of the library, and only rustc would find that `fd` lacks them.
    for (program, seed) in suite.programs().filter(|program| !program.rust.contains("::fd::")).zip(0..) {
        for (mode, trials) in program.trials(seed) {
            *census.entry(format!("{:?}", mode.determinism)).or_default() += 1;
            for (number, trial) in trials.iter().enumerate() {
                match STRATEGIES[number % STRATEGIES.len()](&Task::new(program, &trial.query), &mode, trial) {
                    Ok(outcome) => *census.entry(outcome.to_owned()).or_default() += 1,
                    Err(problem) => {
                        failures.push(format!(
                            "{}{} {}\n?- {}\n{problem}\n",
                            program.rust,
                            mode.attribute,
                            mode.relation,
                            trial.query.prolog()
                        ));
                        break;
                    }
                }
            }
        }
    }
    println!("modes: {census:?}");
    assert!(failures.is_empty(), "{} modes do not hold:\n\n{}", failures.len(), failures.join("\n"));
    // An analysis that inferred nothing would pass.
    for kind in ["Det", "Semidet", "Nondet", "none", "one", "several"] {
        assert!(census.get(kind).copied().unwrap_or(0) >= suite.moded.len(), "too few of `{kind}`: {census:?}");
    }
}

fn element(list: &Term, index: usize) -> &Term {
    let View::Cons(first, rest) = list.view() else { panic!("an answer has a term for each argument") };
    if index == 0 { first } else { element(rest, index - 1) }
}

fn is_ground(term: &Term) -> bool {
    match term.view() {
        View::Variable(_) => false,
        View::Cons(first, rest) => is_ground(first) && is_ground(rest),
        View::Compound(_, parts) | View::Tuple(parts) | View::Constructor(_, parts) => parts.iter().all(is_ground),
        _ => true,
    }
}

/// Says how the call ended.
fn check<S: Search>(task: &Task, mode: &Mode, trial: &Trial) -> Result<&'static str, String> {
    let (mut answers, mut error) = (Vec::new(), None);
    for answer in task.search::<S>().max_steps(STEPS).take(ANSWERS) {
        answer.map_or_else(|ended| error = Some(ended), |answer| answers.push(answer));
    }
    let require = |holds: bool, what: &str| {
        holds
            .then_some(())
            .ok_or_else(|| format!("{} gave {answers:?} and {error:?}: {what}", std::any::type_name::<S>()))
    };
    require(error.as_ref().is_none_or(|error| error.kind() != ErrorKind::Floundered), "it floundered")?;
    require(mode.determinism == Determinism::Nondet || answers.len() <= 1, "a second answer")?;
    require(
        mode.determinism != Determinism::Det || !trial.is_plain || error.is_some() || !answers.is_empty(),
        "no answer",
    )?;
    let (_, args) = &trial.query.calls[0];
    let outputs = || mode.outputs.iter().filter(|&&at| args[at].has_variables());
    for answer in &answers {
        require(outputs().all(|&at| is_ground(element(answer, at))), "an output is not ground")?;
    }
    Ok(if error.is_some() { "error" } else { ["none", "one", "several"][answers.len().min(2)] })
}
