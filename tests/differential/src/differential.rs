//! Generated programs give the answers that SWI-Prolog gives, under every strategy.
//!
//! ```text
//! cargo test --manifest-path tests/differential/Cargo.toml
//! ```
//!
//! `DIFFERENTIAL_SEED` chooses other programs, and `DIFFERENTIAL_PLAIN`, `DIFFERENTIAL_TABLED`,
//! `DIFFERENTIAL_JOINED`, `DIFFERENTIAL_MIXED`, `DIFFERENTIAL_MODED` and `DIFFERENTIAL_FINITE` how many.
//! `--features collect-always` tests the collector, and `-- --nocapture` shows a census.

mod direct;
mod modes;
mod oracle;
mod parallel;
mod shortcuts;
mod subject;
mod why_not;

use std::collections::{BTreeMap, BTreeSet};

use generator::{Program, Suite};
use logic_runtime::ErrorKind;
use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
};

use self::oracle::{Ending, Expected};
use self::subject::{Outcome, Task};

#[test]
fn plain_programs_agree_with_prolog() {
    let programs = Suite::from_environment().plain;
    let census = compare(&programs, "plain.pl", |_| Order::Prolog);
    census.expect_queries(&[
        ("complete", 60),
        ("answered", 35),
        ("several answers", 15),
        ("unbound answer", 5),
        ("answered after waiting", 2),
        ("floundered", 2),
    ]);
    let forms = [
        "cut",
        "if",
        "not",
        "once",
        "|",
        "!=",
        "==",
        "comparison",
        "arithmetic",
        "in",
        "set",
        "for",
        "aggregate",
        "list",
        "structure",
    ];
    census.expect_programs(&forms, 10);
}

#[test]
fn tabled_programs_agree_with_prolog() {
    let programs = Suite::from_environment().tabled;
    let census = compare(&programs, "tabled.pl", |calls| if calls == 1 { Order::Table } else { Order::Any });
    census.expect_queries(&[("complete", 95), ("answered", 60), ("several answers", 45), ("unbound answer", 1)]);
    census.expect_programs(&["left", "right", "double", "mutual", "computed", "not", "waiting", "open"], 5);
}

#[test]
fn joins_optima_and_games_agree_with_prolog() {
    let programs = Suite::from_environment().joined;
    let census = compare(&programs, "joined.pl", |calls| if calls == 1 { Order::Table } else { Order::Any });
    census.expect_queries(&[("complete", 90), ("answered", 35), ("several answers", 20)]);
    census.expect_programs(&["datalog", "min", "max", "join", "game", "not", "comparison"], 5);
}

#[test]
fn untyped_comparisons_agree_with_prolog() {
    let programs = Suite::from_environment().mixed;
    let census = compare(&programs, "mixed.pl", |_| Order::Prolog);
    census.expect_queries(&[("complete", 50), ("answered", 10), ("mistyped", 10)]);
    census.expect_programs(&["cut", "if"], 20);
}

#[test]
fn domains_agree_with_clpfd() {
    let programs = Suite::from_environment().finite;
    let census = compare(&programs, "finite.pl", |_| Order::Any);
    census.expect_queries(&[("complete", 90), ("answered", 30), ("several answers", 20)]);
    let forms = ["*", "/", "%", "|", "not", "all_different", "element", "count", "weighted", "minimize", "maximize"];
    census.expect_programs(&forms, 5);
}

/// What is known of the order of a query's answers, besides that `Iddfs` has that of `Bfs`.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    /// `Dfs` has Prolog's.
    Prolog,
    /// It is the same under every strategy, and no answer is repeated.
    Table,
    Any,
}

/// Checks every query that Prolog decides. `order` is given its number of calls.
fn compare(programs: &[Program], file: &str, order: fn(usize) -> Order) -> Census {
    let mut outcomes = oracle::consult(programs, file).into_iter();
    let (mut census, mut failures) = (Census::default(), Vec::new());
    for program in programs {
        let expected: Vec<Expected> = outcomes.by_ref().take(program.queries.len()).collect();
        census.count(program, &expected);
        let mut decided =
            program.queries.iter().zip(&expected).filter(|(_, expected)| expected.ending != Ending::Undecided);
        failures.extend(decided.find_map(|(query, expected)| {
            let verdict = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                check(&Task::new(program, query), expected, order(query.calls.len()), program.is_mixed)
            }));
            let complaint = verdict.unwrap_or_else(|_| Err("a panic".to_owned())).err()?;
            let Expected { answers, ending, .. } = expected;
            Some(format!("{}?- {}\nProlog: {answers:?}, {ending:?}\n{complaint}\n", program.rust, query.prolog()))
        }));
    }
    println!("{file}: {census:?}");
    assert!(failures.is_empty(), "{} programs differ:\n\n{}", failures.len(), failures.join("\n"));
    census
}

fn sorted(answers: &[String]) -> Vec<&String> {
    let mut answers: Vec<&String> = answers.iter().collect();
    answers.sort();
    answers
}

fn check(task: &Task, expected: &Expected, order: Order, may_have_two_errors: bool) -> Result<(), String> {
    let outcomes = [
        ("Dfs", task.run::<DepthFirst>()),
        ("Bfs", task.run::<BreadthFirst>()),
        ("Iddfs", task.run::<IterativeDeepening>()),
        ("Diag", task.run::<Diagonal>()),
        ("Fair", task.run::<Interleaved>()),
        ("Kanren", task.run::<MiniKanren>()),
        ("Cheapest", task.run::<CheapestFirst>()),
    ];
    let [(_, dfs), (_, bfs), ..] = &outcomes;
    let ending = match expected.ending {
        Ending::Floundered => Some(ErrorKind::Floundered),
        Ending::Mistyped => Some(ErrorKind::Type),
        Ending::Complete | Ending::Undecided => None,
    };
    for (strategy, outcome @ Outcome { answers, error }) in &outcomes {
        let require =
            |holds: bool, what: &str| holds.then_some(()).ok_or_else(|| format!("{strategy}: {outcome:?}\n{what}"));
        // Which answers come before an error depends on the strategy, and so does which of two errors.
        let found = error.as_ref().map(|error| error.kind());
        let is_other_error = may_have_two_errors && *strategy != "Dfs" && ending.is_some();
        let is_other_error = is_other_error && matches!(found, Some(ErrorKind::Floundered | ErrorKind::Type));
        require(found == ending || is_other_error, "another ending")?;
        require(ending.is_some() || sorted(answers) == sorted(&expected.answers), "other answers")?;
        require(order != Order::Prolog || *strategy != "Dfs" || *answers == expected.answers, "not Prolog's order")?;
        require(*strategy != "Iddfs" || *answers == bfs.answers, "not the order of Bfs")?;
        if order == Order::Table {
            require(*answers == dfs.answers, "not the order of Dfs")?;
            require(answers.iter().collect::<BTreeSet<_>>().len() == answers.len(), "a repeated answer")?;
        }
    }
    Ok(())
}

/// How many queries had each kind of outcome, and how many programs with answers use each form.
#[derive(Debug, Default)]
struct Census {
    programs: usize,
    queries: usize,
    outcomes: BTreeMap<&'static str, usize>,
    features: BTreeMap<&'static str, usize>,
}

impl Census {
    fn count(&mut self, program: &Program, outcomes: &[Expected]) {
        let mut has_answers = false;
        for Expected { answers, ending, waited } in outcomes {
            let answered = *ending == Ending::Complete && !answers.is_empty();
            has_answers |= answered;
            for (kind, holds) in [
                ("complete", *ending == Ending::Complete),
                ("floundered", *ending == Ending::Floundered),
                ("mistyped", *ending == Ending::Mistyped),
                ("undecided", *ending == Ending::Undecided),
                ("answered", answered),
                ("several answers", answered && answers.len() > 1),
                ("unbound answer", answered && answers.iter().any(|answer| answer.contains('_'))),
                ("answered after waiting", answered && *waited),
            ] {
                *self.outcomes.entry(kind).or_default() += usize::from(holds);
            }
        }
        for feature in &program.features {
            *self.features.entry(feature).or_default() += usize::from(has_answers);
        }
        self.programs += 1;
        self.queries += outcomes.len();
    }

    /// Shares mean little in a small sample, such as one chosen to reproduce a failure.
    fn expect(&self, counts: &BTreeMap<&str, usize>, total: usize, kind: &str, percent: usize) {
        let count = counts.get(kind).copied().unwrap_or(0);
        assert!(self.programs < 60 || 100 * count >= percent * total, "`{kind}`: only {count} of {total}");
    }

    fn expect_queries(&self, shares: &[(&str, usize)]) {
        shares.iter().for_each(|&(kind, percent)| self.expect(&self.outcomes, self.queries, kind, percent));
    }

    fn expect_programs(&self, features: &[&str], percent: usize) {
        features.iter().for_each(|feature| self.expect(&self.features, self.programs, feature, percent));
    }
}
