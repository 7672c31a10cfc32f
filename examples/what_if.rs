//! Asks what would follow from a fact, without changing anything: `assume` adds it for one block.

use logic_runtime::lists::all;
use logic_runtime::prelude::*;

logic! {
    facts passed(course: String);

    rel requires(course: String, earlier: Vec<String>);
    requires("programming", []);
    requires("logic", []);
    requires("calculus", []);
    requires("algorithms", ["programming"]);
    requires("databases", ["programming", "logic"]);
    requires("semantics", ["programming", "logic"]);
    requires("compilers", ["algorithms", "semantics"]);
    requires("graphics", ["algorithms", "calculus"]);

    rel open(course: String);
    open(course) :- requires(course, earlier), not passed(course), all(passed(..), earlier);

    /// Passing `course` would open `next`, which is closed today.
    rel unlocks(course: String, next: String);
    unlocks(course, next) :- assume passed(course) { open(next) }, not open(next);

    /// Passing `courses` in this order would open `goal`.
    rel leads_to(courses: Vec<String>, goal: String);
    leads_to([], goal) :- open(goal);
    leads_to([course, ..later], goal) :- open(course), assume passed(course) { leads_to(later, goal) };
}

fn main() -> Result<(), logic_runtime::Error> {
    let record = Facts::from_iter([passed("programming".to_owned())]);

    let choices: Dfs<_> = query!(&record, |course, opened| open(course), opened == [_next for unlocks(course, _next)]);
    for (course, opened) in choices.to_vec()? {
        println!("Passing {course} would open {opened:?}");
    }

    for goal in ["graphics", "compilers"] {
        if let Some(courses) = query!(&record, |courses| leads_to(courses, goal)).bfs().first()? {
            println!("A way to {goal}: {}", courses.join(", then "));
        }
    }

    println!("Really passed: {:?}", query!(&record, |course| passed(course)).dfs().to_vec()?);
    Ok(())
}
