//! Joins and the reuse of more general tables change no answer, and no order.

use generator::Suite;
use logic_runtime::__private::{Trial, with_trial};
use logic_runtime::search::{BreadthFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening};
use logic_runtime::{Error, Search, Term};

use crate::subject::Task;

/// The answers, and the steps that they took.
type Outcome = (Vec<Result<Term, Error>>, u64);

const STRATEGIES: [fn(&Task) -> Outcome; 5] =
    [run::<DepthFirst>, run::<BreadthFirst>, run::<IterativeDeepening>, run::<Diagonal>, run::<Interleaved>];

fn run<S: Search>(task: &Task) -> Outcome {
    let mut search = task.search::<S>().max_steps(2_000_000);
    (search.by_ref().collect(), search.steps())
}

#[test]
fn tables_are_the_same_however_they_are_filled() {
    let Suite { tabled, joined, .. } = Suite::from_environment();
    let (mut failures, mut count, mut shortened) = (Vec::new(), 0, 0);
    for program in tabled.iter().chain(&joined) {
        let mut runs = program.queries.iter().flat_map(|query| STRATEGIES.map(|run| (query, run)));
        failures.extend(runs.find_map(|(query, run)| {
            let task = Task::new(program, query);
            let ((found, steps), (expected, slow_steps)) =
                (run(&task), with_trial(Trial::NoTableShortcuts, || run(&task)));
            count += 1;
            shortened += usize::from(steps != slow_steps);
            let (text, query) = (&program.rust, query.prolog());
            (found != expected).then(|| format!("{text}?- {query}\nWith shortcuts: {found:?}\nWithout: {expected:?}\n"))
        }));
    }
    println!("shortcuts: {shortened} of {count} runs took one");
    assert!(failures.is_empty(), "{} programs differ:\n\n{}", failures.len(), failures.join("\n"));
    assert!(3 * shortened >= count, "only {shortened} of {count} runs took a shortcut");
}
