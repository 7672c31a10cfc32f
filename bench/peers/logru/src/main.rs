//! nrev, queens, zebra and splits in logru.

use harness::Workload;
use logru::query_dfs;
use logru::resolve::{ArithmeticResolver, ResolverExt};
use logru::search::Step;
use logru::textual::TextualUniverse;

fn universe() -> (TextualUniverse, ArithmeticResolver) {
    let mut universe = TextualUniverse::new();
    universe.load_str(include_str!("rules.lru")).expect("the rules parse");
    let arithmetic = ArithmeticResolver::new(&mut universe.symbols);
    (universe, arithmetic)
}

/// Exhausts `goal` `count` times without copying its answers, and counts them.
fn exhaust(goal: &str, count: u64) -> u64 {
    let (universe, mut arithmetic) = universe();
    let query = universe.prepare_query(goal).expect("the goal parses");
    let mut answers = 0;
    for _ in 0..count {
        let mut search = query_dfs((&mut arithmetic).or_else(universe.resolver()), query.query());
        loop {
            match search.step() {
                Step::Yield => answers += 1,
                Step::Continue => {}
                Step::Done => break,
            }
        }
    }
    answers
}

/// Each answer of a goal without arithmetic, with `-` between its variables.
fn answers(goal: &str) -> String {
    let (universe, _) = universe();
    let query = universe.prepare_query(goal).expect("the goal parses");
    let answers = query_dfs(universe.resolver(), query.query()).map(|solution| {
        solution.vars().iter().flatten().map(|term| query.pretty().term_to_string(term)).collect::<Vec<_>>().join("-")
    });
    answers.collect::<Vec<_>>().join(",")
}

fn one_to(last: usize) -> String {
    (1..=last).map(|n| format!("cons({n}, ")).collect::<String>() + "nil" + &")".repeat(last)
}

fn nrev() -> String {
    format!("nrev({}, R).", one_to(30))
}

fn queens() -> String {
    format!("place({}, nil, Qs).", one_to(10))
}

fn splits() -> String {
    format!("app(A, B, {}).", one_to(1000))
}

fn main() -> std::process::ExitCode {
    harness::serve(&[
        Workload {
            name: "nrev",
            bench: |count| _ = exhaust(&nrev(), count),
            check: || format!("[{}]", answers(&nrev()).replace("cons(", "").replace(", nil", "").replace(')', "")),
        },
        Workload {
            name: "queens",
            bench: |count| _ = exhaust(&queens(), count),
            check: || exhaust(&queens(), 1).to_string(),
        },
        Workload {
            name: "zebra",
            bench: |count| _ = exhaust("zebra(Hs).", count),
            check: || format!("[{}]", answers("owners(Z, W).")),
        },
        Workload {
            name: "splits",
            bench: |count| _ = exhaust(&splits(), count),
            check: || exhaust(&splits(), 1).to_string(),
        },
    ])
}
