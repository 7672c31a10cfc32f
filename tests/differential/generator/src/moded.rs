//! Programs that go by cases, as those with modes do, and many that nearly do.
//!
//! They use forms that Prolog lacks, so they are checked only against their own inferred modes.

use std::collections::BTreeSet;

use crate::random::Random;
use crate::rust::type_name;
use crate::syntax::{Entry, Program, Sort, commas};

const SORTS: &[Sort] = &[Sort::Int, Sort::Int, Sort::Int, Sort::List, Sort::List, Sort::Tree, Sort::Pair];

/// Ways to tell two integers `A` and `B` apart. The later ones overlap, or leave a case out.
const INTEGER_CASES: &[&[&str]] = &[
    &["A <= B", "A > B"],
    &["A < B", "A == B", "B < A"],
    &["A == B", "A != B"],
    &["A > 0", "A == 0", "0 > A"],
    &["A >= 2", "A <= 1"],
    &["A % 2 == 0", "A % 2 != 0"],
    &["A + B < 2", "not A + B < 2"],
    &["A in 0..2", "A < 0", "A >= 2"],
    &["A in [0, 2]", "(A != 0, A != 2)"],
    &["N_half(A) == 0", "N_half(A) != 0"],
    &["N_few(A, _)", "not N_few(A, _)"],
    &["N_few(A, B)", "refute N_few(A, B)"],
    &["{ A > B }", "{ !(A > B) }"],
    &["A <= B", "A >= B"],
    &["A < B", "A > B"],
    &["A % 2 == 0", "A % 2 == 1"],
    &["A in 0..=2", "A >= 2", "A < 0"],
    &["A + 1 > B", "A <= B + 1"],
    &["N_few(A, _)", "not N_few(_, A)"],
    &["N_few(A, 1)", "N_few(A, 2)"],
    &["N_toss(A) == 1", "N_toss(A) != 1"],
    &["N_late(A) > 1", "N_late(A) <= 1"],
    &["assume N_flag(A) { N_flag(B) }", "not N_flag(B)"],
    &["{ A > B }", "{ !(B > A) }"],
];

/// Ways to give the integer `R` a value.
const INTEGERS: &[&str] = &[
    "R == A",
    "R == A + B",
    "R == A - 1",
    "R == 2",
    "R == N_half(A)",
    "R == N_toss(A)",
    "R == N_late(A)",
    "R == N_coin(A)",
    "once R == N_late(A)",
    "R == if A < B { A } else { N_half(B) }",
    "R == { A - B }",
    "N_few(A, R)",
    "once N_few(A, R)",
    "if N_few(A, R) { true } else { R == 0 }",
    "if R == N_late(A) { true } else { R == 0 }",
    "if R == 1 { true } else { R == A }",
    "(A > 0, R == 1 | A <= 0, R == B)",
    "(A > 0, R == 1 | A < 2, R == B)",
    "R in [A, B]",
    "R != A, R in 0..2",
    "R > A, once R in [2, 3]",
    "N_less(A, R), R == B",
    "R > A, if R == 1 { true } else { R in [2, 3] }",
    "H == R + 1, H == A, if R == 0 { true } else { N_few(B, R) }",
    "(R > 0 | R <= 0), once R in [0, 1]",
    "R == H + 1, once N_few(A, H)",
    "N_apply(|_x, _y| _y == _x + A, B, R)",
    "N_apply(N_few(..), A, R)",
    "assume N_flag(A) { N_flag(R) }",
];

/// Ways to give the list `R` a value from the list `L`.
const LISTS: &[&str] = &[
    "R == [A, ..L]",
    "R == [_, ..L]",
    "N_join(L, [A], R)",
    "N_join(R, _, L)",
    "N_join(L, H, R), N_join([A], L, H)",
    "N_join(L, H, R), once H == [B]",
    "N_join(L, H, R), H == [_]",
    "R == [H + A for H in L]",
    "R == [H for N_few(A, H)]",
    "R == [_ for _ in L]",
];

const HELPERS: &str = "
rel N_few(a: i64, b: i64); N_few(0, 1); N_few(1, 1); N_few(1, 2); N_few(2, 0);
rel N_less(a: i64, b: i64); N_less(a, b) :- a < b;
rel N_apply(f: Rel<(i64, i64)>, a: i64, b: i64); N_apply(f, a, b) :- f(a, b);
rel N_join(a: Vec<i64>, b: Vec<i64>, c: Vec<i64>); N_join([], l, l); N_join([x, ..xs], l, [x, ..r]) :- N_join(xs, l, r);
fun N_half(a: i64) -> i64; N_half(a) = a / 2;
fun N_toss(a: i64) -> i64; N_toss(a) = a; N_toss(1) = 0;
lazy fun N_late(a: i64) -> i64; N_late(a) = a :- a > 0;
lazy fun N_coin(a: i64) -> i64; N_coin(a) = a; N_coin(_) = 1;
#[assumable] rel N_flag(a: i64); N_flag(2);
";

pub fn program(name: String, random: &mut Random) -> Program {
    loop {
        let mut writer = Writer { random, typed: true, entries: Vec::new(), variables: 0 };
        writer.typed = writer.random.percent(80);
        let relations: String = (0..2).map(|number| writer.relation(format!("{name}_{number}"))).collect();
        let helpers = HELPERS.lines().filter(|line| {
            line.split_once("N_").is_some_and(|(_, rest)| {
                rest.split_once('(').is_some_and(|(helper, _)| relations.contains(&format!("N_{helper}(")))
            })
        });
        let rust = (helpers.collect::<Vec<_>>().join("\n") + "\n" + &relations).replace("N_", &format!("{name}_"));
        // Dropping a goal may have left a variable that nothing can bind.
        let Ok(modes) = analyser::infer(&rust) else { continue };
        let rust = modes.iter().fold(rust, |rust, mode| {
            let declaration = format!("rel {}(", mode.relation);
            let is_entry = writer.entries.iter().any(|entry| entry.name == mode.relation);
            if is_entry { rust.replace(&declaration, &format!("{} {declaration}", mode.attribute)) } else { rust }
        });
        let (prolog, queries, features) = (String::new(), Vec::new(), BTreeSet::new());
        return Program {
            typed: writer.typed,
            entries: writer.entries,
            is_mixed: false,
            rust,
            prolog,
            queries,
            features,
            name,
        };
    }
}

/// One clause, as far as it is written.
#[derive(Clone)]
struct Case {
    head: Vec<String>,
    goals: Vec<String>,
    known: Vec<(String, Sort)>,
    /// Parts of the first argument, for a recursive call.
    smaller: Vec<String>,
    cuts: bool,
}

struct Writer<'r> {
    random: &'r mut Random,
    typed: bool,
    entries: Vec<Entry>,
    variables: usize,
}

impl Writer<'_> {
    fn fresh(&mut self) -> String {
        self.variables += 1;
        format!("_v{}x", self.variables)
    }

    fn relation(&mut self, name: String) -> String {
        let entry = Entry { name, sorts: (0..self.random.pick(&[2, 2, 3])).map(|_| self.random.pick(SORTS)).collect() };
        let (&output, inputs) = entry.sorts.split_last().expect("it has arguments");
        let known: Vec<(String, Sort)> = inputs.iter().map(|&sort| (self.fresh(), sort)).collect();
        let head = known.iter().map(|(name, _)| name.clone()).collect();
        let mut cases = self.split(Case { head, goals: Vec::new(), known, smaller: Vec::new(), cuts: false });
        if self.random.percent(50) {
            let at = self.random.below(cases.len());
            let finer = self.split(cases[at].clone());
            cases.splice(at..=at, finer);
        }
        self.damage(&mut cases);
        let parameters = commas(entry.sorts.iter().enumerate(), |(at, &sort)| {
            if self.typed { format!("a{at}: {}", type_name(sort)) } else { format!("a{at}") }
        });
        let table = if self.random.percent(12) { "#[table] " } else { "" };
        let clauses: String = cases.into_iter().map(|case| self.clause(&entry, output, case)).collect();
        let text = format!(
            "{table}#[allow(unreachable_clauses, left_recursion)] rel {}({parameters});\n{clauses}",
            entry.name
        );
        self.entries.push(entry);
        if self.typed { text } else { text.replace("Tree::", "'") }
    }

    fn damage(&mut self, cases: &mut Vec<Case>) {
        let at = self.random.below(cases.len());
        match self.random.below(16) {
            0 if cases.len() > 1 => drop(cases.remove(at)),
            1 => cases.push(cases[at].clone()),
            2 => cases[at].cuts ^= true,
            3 => drop(cases[at].goals.pop()),
            4 => self.random.hoist(cases),
            _ => {}
        }
    }

    fn split(&mut self, case: Case) -> Vec<Case> {
        let (var, sort) = if case.known.is_empty() { return vec![case] } else { self.random.pick(&case.known) };
        let mut cases: Vec<Case> = match sort {
            Sort::List if self.random.percent(25) => self.patterns(&case, &var, &["[]", "[I]", "[I, I, ..L]"]),
            Sort::List => self.patterns(&case, &var, &["[]", "[I, ..L]"]),
            Sort::Tree if self.random.percent(30) => {
                self.patterns(&case, &var, &["Tree::Node(Tree::Tip, T)", "Tree::Leaf(0)", "T"])
            }
            Sort::Tree => self.patterns(&case, &var, &["Tree::Tip", "Tree::Leaf(I)", "Tree::Node(T, T)"]),
            Sort::Pair => self.patterns(&case, &var, &["(I, I)"]),
            Sort::Int | Sort::Any => {
                let (tests, other) = (self.usable(INTEGER_CASES, |tests| tests.concat()), self.value(&case, Sort::Int));
                let tested = |test: &&str| {
                    let goals = [&case.goals[..], &[test.replace('A', &var).replace('B', &other)]].concat();
                    Case { goals, ..case.clone() }
                };
                tests.iter().map(tested).collect()
            }
        };
        // The same by cuts, after which the last case needs no test.
        if self.random.percent(35) {
            cases.iter_mut().for_each(|case| case.cuts = true);
            cases.pop();
            cases.push(case);
        }
        cases
    }

    /// One of `forms`. An untyped clause has no Rust blocks.
    fn usable<T: Clone>(&mut self, forms: &[T], text: impl Fn(&T) -> String) -> T {
        loop {
            let form = self.random.pick(forms);
            if self.typed || !text(&form).contains("{ A") {
                return form;
            }
        }
    }

    /// A case for each pattern of `var`, in which `I`, `L` and `T` are new variables.
    fn patterns(&mut self, case: &Case, var: &str, patterns: &[&str]) -> Vec<Case> {
        let is_in_head = self.random.percent(75) && !case.goals.concat().contains(var);
        let is_first = case.head[0].contains(var);
        let each = patterns.iter().map(|pattern| {
            let mut case = case.clone();
            let pieces = pattern.split_inclusive([' ', '(', '[', '.']).map(|piece| {
                let sort = match piece.trim_end_matches([',', ' ', ')', ']']) {
                    "I" => Sort::Int,
                    "L" => Sort::List,
                    "T" => Sort::Tree,
                    _ => return piece.to_owned(),
                };
                let part = self.fresh();
                case.known.push((part.clone(), sort));
                case.smaller.extend((is_first && sort != Sort::Int && *pattern != "T").then(|| part.clone()));
                part + &piece[1..]
            });
            let pattern: String = pieces.collect();
            if is_in_head {
                case.head.iter_mut().for_each(|arg| *arg = arg.replace(var, &pattern));
                case.known.retain(|(other, _)| other != var);
                case.smaller.retain(|other| other != var);
            } else {
                case.goals.push(format!("{var} == {pattern}"));
            }
            case
        });
        each.collect()
    }

    /// A term of known variables.
    fn value(&mut self, case: &Case, sort: Sort) -> String {
        let known: Vec<&String> = case.known.iter().filter(|(_, own)| *own == sort).map(|(var, _)| var).collect();
        if !known.is_empty() && self.random.percent(85) {
            return self.random.pick(&known).clone();
        }
        match sort {
            Sort::Int | Sort::Any => format!("{}i64", self.random.below(3)),
            Sort::List => format!("[{}]", self.value(case, Sort::Int)),
            Sort::Pair => format!("({}, {})", self.value(case, Sort::Int), self.value(case, Sort::Int)),
            Sort::Tree => format!("Tree::Leaf({})", self.value(case, Sort::Int)),
        }
    }

    /// Adds goals that give a new variable a value, and returns that.
    fn produce(&mut self, case: &mut Case, own: &Entry, sort: Sort) -> String {
        let result = self.fresh();
        let gives = |entry: &&Entry| entry.sorts.last() == Some(&sort);
        let recurs = !case.smaller.is_empty() && gives(&own) || self.random.percent(3) && gives(&own);
        let callee = if recurs { Some(own) } else { self.entries.iter().find(gives) }.cloned();
        let goal = match (callee.filter(|_| self.random.percent(60)), sort) {
            (Some(callee), _) => {
                let mut args: Vec<String> = callee.sorts.iter().map(|&sort| self.value(case, sort)).collect();
                if recurs && !case.smaller.is_empty() {
                    args[0] = self.random.pick(&case.smaller);
                }
                args.pop();
                format!("{}({}, R)", callee.name, args.join(", "))
            }
            (None, Sort::Int) if self.random.percent(70) => self.usable(INTEGERS, ToString::to_string).to_owned(),
            (None, Sort::List) if self.random.percent(70) => self.random.pick(LISTS).to_owned(),
            _ => format!("R == {}", self.value(case, sort)),
        };
        let goal = goal.replace("Leaf", "leaf").replace('L', &self.value(case, Sort::List)).replace("leaf", "Leaf");
        let goal = goal.replace('A', &self.value(case, Sort::Int)).replace('B', &self.value(case, Sort::Int));
        case.goals.push(goal.replace('R', &result).replace('H', &self.fresh()));
        case.known.push((result.clone(), sort));
        result
    }

    fn clause(&mut self, entry: &Entry, output: Sort, mut case: Case) -> String {
        case.goals.extend(case.cuts.then(|| "!".to_owned()));
        if self.random.percent(35) {
            let sort = self.random.pick(&[Sort::Int, Sort::Int, Sort::List]);
            self.produce(&mut case, entry, sort);
        }
        let result =
            if self.random.percent(55) { self.produce(&mut case, entry, output) } else { self.value(&case, output) };
        if self.random.percent(25) {
            self.random.hoist(&mut case.goals);
        }
        let body = if case.goals.is_empty() { String::new() } else { format!(" :- {}", case.goals.join(", ")) };
        format!("{}({}, {result}){body};\n", entry.name, case.head.join(", "))
    }
}
