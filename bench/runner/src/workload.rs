//! The workloads, their answers, and timing one of them on several engines.

use crate::engine::Engine;
use crate::sample::Sample;
use crate::suite::Suite;

pub const CLASSIC: [&str; 9] = ["nrev", "tak", "queens", "zebra", "qsort", "deriv", "primes", "sendmore", "splits"];
pub const APPLICATIONS: [&str; 4] = ["typecheck", "interpreter", "planner", "strings"];
/// Shapes of program that the classics lack, most of them untyped.
pub const SHAPES: [&str; 8] = ["meta", "english", "join", "rewriter", "algebra", "prover", "polynomial", "grammar"];
/// Never profiled or tuned for, so that they show whether a gain carries over to other programs.
pub const HELD_ASIDE: [&str; 4] = ["cryptarithm", "matcher", "circuit", "timetable"];
pub const DOMAINS: [&str; 7] = ["queens11", "queens80", "sudoku", "golomb", "alpha", "magic", "jobshop"];

const ROUNDS: usize = 7;

/// What `check` must print, apart from white space.
fn answer(workload: &str) -> &'static str {
    match workload {
        "nrev" => "[30,29,28,27,26,25,24,23,22,21,20,19,18,17,16,15,14,13,12,11,10,9,8,7,6,5,4,3,2,1]",
        "tak" => "7",
        "queens" => "724",
        "queens8" => "92",
        "zebra" => "[japanese-norwegian]",
        "qsort" => "83637",
        "deriv" => "[127,163,66,88]",
        "primes" => "168",
        "sendmore" => "[[9,5,6,7,1,0,8,2]]",
        "splits" => "1001",
        "typecheck" => "[fn(int,int),fn(list(int),list(pair(int,bool))),fn(list(int),list(int)),fn(int,list(int))]",
        "interpreter" => "441",
        "planner" => "[move(e,table),move(d,e),move(c,d),move(b,c),move(a,b)]",
        "strings" => "[73,4705]",
        "meta" => {
            "[[4,8,9,15,26,31,32,35,38,43,46,65,92,97],\
             63,24,13,16,14,21,16,30,23,[3,5,6,17],[3,11,17],[5,6,7,13],[7,11,13]]"
        }
        "english" => "[14,9,4,6,7,0]",
        "join" => "[65,317652]",
        "rewriter" => "[[21,1],[20,5],[389,18]]",
        "algebra" => "[41,99,153,122]",
        "prover" => "[2,9,636,64,32,54]",
        "polynomial" => "figures(28,6,19644037,22416868)",
        "grammar" => "[58,105,101,72,34,65,17,41,18]",
        "cryptarithm" => "[[138,138,19044],[2178,4,8712]]",
        "matcher" => "[3,25,9,3,4,5,6,2]",
        "circuit" => {
            "[gate(xor,input(3),gate(and,input(1),gate(xor,input(2),input(3)))),\
             gate(xor,input(1),gate(xor,input(2),input(3))),gate(nand,gate(or,input(1),input(2)),gate(nand,input(3),input(3)))]"
        }
        "timetable" => "16",
        "queens11" => "2680",
        "queens80" => "80",
        "sudoku" => "[[8,1,2,7,5,3,6,4,9],[1,6,2,8,5,7,4,9,3],[6,9,3,7,8,4,5,1,2],[4,1,7,3,6,9,8,2,5]]",
        "golomb" => "[0,1,5,12,25,27,35,41,44]",
        "alpha" => "[5,13,9,16,20,4,24,21,25,17,23,2,8,12,10,19,7,11,15,3,1,26,6,22,14,18]",
        "magic" => "[26,2,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,0,0,0]",
        "jobshop" => "55",
        _ => unreachable!("no workload is called {workload}"),
    }
}

#[derive(Default)]
pub struct Timing {
    /// CPU seconds per iteration, without start-up.
    pub time: Sample,
    /// Bytes resident, with start-up.
    pub peak: Sample,
}

/// How one engine is to be run.
struct Plan {
    /// Not counting the first.
    iterations: u64,
    /// The cost of a run of one iteration, in which an engine also grows its stacks and builds its indexes.
    start_up: f64,
}

/// Checks and times `workload` on each engine.
pub fn time(suite: &mut Suite, workload: &str, engines: &[Engine]) -> Vec<Timing> {
    eprintln!("{workload}");
    let plans: Vec<_> = engines.iter().map(|engine| plan(suite, workload, engine)).collect();
    let jobs =
        engines.iter().zip(&plans).map(|(engine, plan)| Some(engine.bench(workload, 1 + plan.as_ref()?.iterations)));
    let runs = suite.interleave_all(ROUNDS, jobs.collect());
    let timings = plans.iter().zip(&runs).map(|(plan, runs)| {
        plan.as_ref().map_or_else(Timing::default, |plan| Timing {
            time: Sample::of(runs, |run| (run.cpu - plan.start_up) / plan.iterations as f64),
            peak: Sample::of(runs, |run| run.peak),
        })
    });
    timings.collect()
}

/// The CPU seconds that the engine takes to start and give the right answer.
pub fn check(suite: &mut Suite, workload: &str, engine: &Engine) -> Option<f64> {
    let job = engine.check(workload);
    let run = suite.attempt(&job)?;
    let found: String = run.output.split_whitespace().collect();
    if found != answer(workload) {
        suite.fail(&job, format!("wrong answer: {found}, not {}", answer(workload)));
        return None;
    }
    Some(run.cpu)
}

fn plan(suite: &mut Suite, workload: &str, engine: &Engine) -> Option<Plan> {
    if !engine.expresses(workload) {
        return None;
    }
    check(suite, workload, engine)?;

    let [once] = suite.interleave(3, [Some(engine.bench(workload, 1))]);
    let start_up = Sample::of(&once, |run| run.cpu).median()?;
    // Long enough to dwarf the error in `start_up`.
    let slice = if suite.quick { start_up.max(0.1) } else { (4.0 * start_up).clamp(0.2, 0.8) };
    let mut iterations = 1;
    loop {
        let spent = suite.attempt(&engine.bench(workload, 1 + iterations))?.cpu - start_up;
        if spent >= slice / 4.0 {
            return Some(Plan { iterations: (iterations as f64 * slice / spent).ceil() as u64, start_up });
        }
        iterations *= 6;
    }
}
