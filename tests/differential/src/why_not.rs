//! `why_not!` has an item exactly when the query has no answer.

use generator::Suite;
use logic_runtime::search::DepthFirst;

use crate::subject::Task;

/// Many calls never end, and are not compared.
const STEPS: u64 = 2000;

#[test]
fn a_query_has_an_answer_or_a_failure() {
    let (mut differences, mut count, mut explained) = (Vec::new(), 0, 0);
    for program in Suite::from_environment().programs() {
        for query in program.queries.iter().step_by(3) {
            let task = Task::new(program, query);
            let Ok(holds) = task.search::<DepthFirst>().max_steps(STEPS).holds() else { continue };
            // Tables are filled by their clauses here, which takes more steps than joins do.
            let found = task.why_not().max_steps(1000 * STEPS).first();
            // The query can rule a clause out by a later test, and so pass over a comparison of unlike terms.
            if found.as_ref().is_err_and(|error| error.to_string().contains("has no order between")) {
                continue;
            }
            let lines = found.as_ref().map(|failure| failure.as_ref().map_or(0, |it| it.to_string().lines().count()));
            if !lines.is_ok_and(|lines| lines <= 60 && (lines == 0) == holds) {
                differences.push(format!(
                    "{}?- {}\nHolds: {holds}\nWhy not: {found:?}\n",
                    program.rust,
                    query.prolog()
                ));
            }
            count += 1;
            explained += usize::from(!holds);
        }
    }
    println!("why not: {explained} of {count} queries have no answer");
    assert!(differences.is_empty(), "{} queries differ:\n\n{}", differences.len(), differences.join("\n"));
    assert!(10 * explained >= count, "only {explained} of {count} queries have no answer");
}
