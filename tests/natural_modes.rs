//! The natural modes of the benchmarks and the examples can all be proved.
//!
//! Most of those declare none, since their speed must not need it. So the attributes are put into a copy.

#[path = "common/rustc.rs"]
mod rustc;

use std::fs;
use std::path::Path;

/// A relation, and its attributes.
type Modes = (&'static str, &'static str);

const COMMON: &[Modes] = &[("rep", "#[nondet(n)]"), ("len", "#[det(list, so_far -> length)]")];
const SEL: Modes = ("sel", "#[nondet(list -> element, rest)]");
const RANGE: Modes = ("range", "#[det(from, to -> list)]");
const DATA: Modes = ("data", "#[det(-> list)]");

const WORKLOADS: &[(&str, &[Modes])] = &[
    ("nrev", &[DATA, ("work", "#[det]"), ("nrev", "#[det(list -> reversed)]"), ("app", "#[det(front, back -> both)]")]),
    ("tak", &[("work", "#[det]"), ("tak", "#[det(x, y, z -> a)]")]),
    (
        "queens",
        &[
            SEL,
            ("queens", "#[nondet(-> qs)]"),
            ("place", "#[nondet(unplaced, placed -> qs)]"),
            ("no_attack", "#[semidet(placed, q, distance)]"),
        ],
    ),
    ("queens8", &[("queens", "#[nondet(-> qs)]")]),
    (
        "zebra",
        &[("zebra", "#[nondet()]"), ("mem", "#[nondet(list -> element)]"), ("beside", "#[nondet(list -> a, b)]")],
    ),
    (
        "qsort",
        &[
            DATA,
            ("work", "#[det]"),
            ("qs", "#[det(list, rest -> sorted)]"),
            ("part", "#[det(list, pivot -> lo, hi)]"),
            ("weigh", "#[det(list, position, so_far -> weight)]"),
        ],
    ),
    ("deriv", &[("expr", "#[nondet(-> e)]"), ("d", "#[det(e, variable -> derivative)]")]),
    (
        "primes",
        &[
            RANGE,
            ("primes", "#[det(limit -> ps)]"),
            ("sieve", "#[det(list -> ps)]"),
            ("strike", "#[det(list, p -> rest)]"),
        ],
    ),
    ("sendmore", &[SEL, ("money", "#[nondet(-> digits)]"), ("column", "#[det(a, b, carry_in -> digit, carry_out)]")]),
    ("splits", &[RANGE, ("app", "#[nondet(both -> front, back)]")]),
    (
        "typecheck",
        &[("type_of", "#[semidet(e)]"), ("lookup", "#[semidet(env, name -> t)]"), ("program", "#[nondet(-> e)]")],
    ),
    (
        "interpreter",
        &[
            ("run", "#[semidet(-> total)]"),
            ("block", "#[semidet(commands, before -> after)]"),
            ("exec", "#[semidet(command, before -> after)]"),
            ("holds", "#[semidet(test, store)]"),
            ("eval", "#[semidet(e, store -> value)]"),
            ("get", "#[semidet(store, name -> value)]"),
            ("put", "#[det(before, name, value -> after)]"),
            ("program", "#[det(-> commands)]"),
        ],
    ),
    (
        "planner",
        &[
            SEL,
            ("solve", "#[semidet(-> moves)]"),
            ("plan", "#[nondet(depth, state, goals -> moves)]"),
            ("step", "#[nondet(before -> action, after)]"),
            ("clear", "#[semidet(block, state)]"),
            ("satisfied", "#[nondet(goals, state)]"),
        ],
    ),
    (
        "strings",
        &[
            ("audit", "#[nondet(-> line)]"),
            ("may", "#[nondet(email, team, verb, path)]"),
            ("starts_with", "#[semidet(text, prefix)]"),
            ("user", "#[semidet(email -> team)]"),
            ("part_of", "#[semidet(team -> parent)]"),
            ("within", "#[nondet(team -> group)]"),
            ("file", "#[semidet(path)]"),
        ],
    ),
    (
        "prover",
        &[
            ("theorem", "#[semidet(formula -> axioms)]"),
            ("prove", "#[semidet(left, right, given, wanted, before -> after)]"),
            ("conjecture", "#[nondet(-> formula)]"),
            ("parity", "#[det(first, last -> formula)]"),
            ("chain", "#[det(first, last -> formula)]"),
        ],
    ),
    (
        "polynomial",
        &[
            ("summary", "#[semidet(-> figures)]"),
            ("add", "#[det(p, q -> sum)]"),
            ("scale", "#[det(p, factor -> scaled)]"),
            ("multiply", "#[det(p, q -> product)]"),
            ("power", "#[det(p, n -> result)]"),
            ("divide", "#[semidet(p, divisor, found -> quotient, rest)]"),
            ("evaluate", "#[det(p, x -> value)]"),
        ],
    ),
];

const EXAMPLES: &[(&str, &[Modes])] = &[
    (
        "quickstart",
        &[
            ("append", "#[det(xs, ys -> zs)] #[nondet(zs -> xs, ys)] #[semidet(xs, ys, zs)]"),
            ("good", "#[nondet(-> s)]"),
        ],
    ),
    ("calculator", &[("additive", "#[nondet(-> join)]"), ("binary", "#[det(op, left, right)]")]),
    (
        "lazy_streams",
        &[
            ("from", "#[det(n)]"),
            ("take", "#[semidet(n, stream)]"),
            ("fibonacci", "#[det(a, b)]"),
            ("sieve", "#[semidet(numbers)]"),
            ("strike", "#[semidet(prime, numbers)]"),
            ("neighbours", "#[nondet(stream -> a, b)]"),
            ("tosses", "#[nondet]"),
        ],
    ),
    (
        "planner",
        &[
            ("effect", "#[det(action, before -> after)] #[nondet(before -> action, after)]"),
            ("plan", "#[nondet(now, seen -> goal, steps)]"),
        ],
    ),
    (
        "rewriter",
        &[
            ("rule", "#[nondet(pattern -> replacement)]"),
            ("step", "#[nondet(term -> next)]"),
            ("derivation", "#[det(term -> later)]"),
        ],
    ),
    (
        "routes",
        &[
            ("street", "#[semidet(from, to -> name)]"),
            ("walk", "#[nondet(from -> to, streets)]"),
            ("route", "#[nondet(from, passed -> to, streets)]"),
            ("reachable", "#[nondet(from -> to)] #[semidet(from, to)]"),
        ],
    ),
    (
        "synthesiser",
        &[
            ("reverse", "#[det(input -> output)]"),
            ("sort", "#[det(input -> output)]"),
            ("dedup", "#[det(input -> output)]"),
            ("take", "#[nondet(input -> n, output)]"),
        ],
    ),
    ("what_if", &[("requires", "#[semidet(course -> earlier)]")]),
];

fn with_modes(path: &str, modes: &[Modes]) -> String {
    let source = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let mut lines: Vec<String> = source.lines().map(str::to_owned).collect();
    for (name, attributes) in modes {
        let declares = |line: &&mut String| {
            let words = line.split([' ', '(', '<']).filter(|word| !["", "pub", "lazy"].contains(word));
            matches!(words.take(2).collect::<Vec<_>>()[..], ["rel" | "fun" | "grammar", declared] if declared == *name)
        };
        lines.iter_mut().find(declares).unwrap_or_else(|| panic!("{path} has no `{name}`")).insert_str(0, attributes);
    }
    lines.join("\n")
}

#[test]
fn of_the_workloads() {
    let folder = "bench/ours/src/workloads";
    let source = with_modes(&format!("{folder}/mod.rs"), COMMON);
    // The table of all workloads comes last, and is left out with those that are given no modes.
    let (shared, _) = source.split_once("macro_rules! workloads").unwrap();
    let mut program: String =
        shared.lines().filter(|line| !line.starts_with("mod ")).flat_map(|line| [line, "\n"]).collect();
    for (name, modes) in WORKLOADS {
        program += &format!("mod {name} {{\n{}\n}}\n", with_modes(&format!("{folder}/{name}.rs"), modes));
    }
    assert_eq!(rustc::errors(&(program + "fn main() {}")), [""; 0]);
}

#[test]
fn of_the_examples() {
    for (name, modes) in EXAMPLES {
        assert_eq!(rustc::errors(&with_modes(&format!("examples/{name}.rs"), modes)), [""; 0], "{name}");
    }
}
