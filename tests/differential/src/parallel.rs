//! `Par` gives the sequence of `Dfs`, errors included, however it is divided and on any number of threads.

use generator::Suite;
use logic_runtime::__private::with_eager_division;
use logic_runtime::search::{DepthFirst, Parallel};
use logic_runtime::{Error, ErrorKind, Search, Term};

use crate::subject::Task;

const ANSWERS: usize = 100;
const STEPS: u64 = 3000;

fn run<S: Search>(task: &Task, steps: u64) -> Vec<Result<Term, Error>> {
    task.search::<S>().max_steps(steps).take(ANSWERS).collect()
}

#[test]
fn par_gives_the_sequence_of_dfs() {
    let Suite { plain, tabled, joined, mixed, moded, finite } = Suite::from_environment();
    let pools = [1, 2, 8].map(|count| rayon_core::ThreadPoolBuilder::new().num_threads(count).build().expect("a pool"));
    let mut trials = [1, 2, 3, 5, 13].into_iter().cycle().zip(pools.iter().cycle());
    let (mut failures, mut count, mut several) = (Vec::new(), 0, 0);
    for program in [plain, tabled, joined, mixed, moded, finite].iter().flatten() {
        failures.extend(program.queries.iter().zip(trials.by_ref()).find_map(|(query, (steps, pool))| {
            let expected = run::<DepthFirst>(&Task::new(program, query), STEPS);
            if expected
                .last()
                .is_some_and(|last| last.as_ref().is_err_and(|error| error.kind() == ErrorKind::StepLimit))
            {
                return None;
            }
            let found = pool.install(|| {
                let task = Task::new(program, query);
                with_eager_division(steps, || run::<Parallel>(&task, 20 * STEPS))
            });
            (count, several) = (count + 1, several + usize::from(expected.len() > 1));
            let (text, query) = (&program.rust, query.prolog());
            (found != expected).then(|| format!("{text}?- {query}\nPar: {found:?}\nDfs: {expected:?}\n"))
        }));
    }
    println!("parallel: {several} of {count} queries had several answers");
    assert!(failures.is_empty(), "{} programs differ:\n\n{}", failures.len(), failures.join("\n"));
    assert!(10 * several >= count, "only {several} of {count} queries had several answers");
}
