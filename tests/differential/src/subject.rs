//! Asking the compiled programs. Queries are data, so that many cost no more to build than one.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use generator::{Program, Query, Term as Syntax};
use logic_runtime::lists::nth;
use logic_runtime::prelude::*;
use logic_runtime::terms::functor;
use logic_runtime::{Error, Failure};

#[derive(Logic)]
enum Tree {
    Tip,
    Leaf(i64),
    Node(Box<Tree>, Box<Tree>),
}

#[allow(deprecated, reason = "the macro rightly warns of random clauses that are never tried")]
#[allow(unused_imports, reason = "a few programs may not use all")]
mod programs {
    use logic_runtime::{Rel, logic};

    use super::{Tree, bit_or, set_of};

    include!(concat!(env!("OUT_DIR"), "/programs.rs"));
}

logic! {
    #[det(members)]
    fun set_of(members: Vec<i64>) -> HashSet<i64>;
    set_of(members) = { members.into_iter().collect() };

    #[det(a, b)]
    fun bit_or(a: i64, b: i64) -> i64;
    bit_or(a, b) = { a | b };

    /// `term` is what `quote` described, with `variables` for its variables.
    rel unquote(quoted, variables, term);
    unquote('variable(n), variables, term) :- nth(n, variables, term);
    unquote('constant(term), _, term);
    unquote('apply(name, quoted), variables, term) :- unquote_all(quoted, variables, parts), build(name, parts, term);

    rel unquote_all(quoted, variables, terms);
    unquote_all([], _, []);
    unquote_all([q, ..qs], variables, [t, ..ts]) :- unquote(q, variables, t), unquote_all(qs, variables, ts);

    rel build(name, parts, term);
    build('cons, [head, tail], [head, ..tail]);
    build('pair, [a, b], (a, b));
    build('typed('Tip), [], Tree::Tip);
    build('typed('Leaf), [n], Tree::Leaf(n));
    build('typed('Node), [a, b], Tree::Node(a, b));
    build('untyped(name), [], name);
    build('untyped(name), [part, ..parts], term) :- functor(term, name, [part, ..parts]);

    rel prepare(quoted, count, task);
    prepare(quoted, count, (variables, goals)) :-
        logic_runtime::lists::length(variables, count), unquote_all(quoted, variables, goals);

    rel solve(module, task, answer);
    solve(module, (answer, [goal]), answer) :- programs::call(module, goal);
    solve(module, (answer, [a, b]), answer) :- programs::call(module, a), programs::call(module, b);

    /// The constraints of `answer` allow `value` at this position.
    rel admits(answer, at, value);
    admits(answer, at, value) :- nth(at, answer, value), value in [0, 1, 2, [], [1], (1, 1)];
}

fn apply(name: Term, parts: &[Syntax], typed: bool) -> Term {
    Term::compound("apply", [name, Term::list(parts.iter().map(|part| quote(part, typed)))])
}

fn quote(term: &Syntax, typed: bool) -> Term {
    match term {
        Syntax::Var(var) => Term::compound("variable", [Term::from(*var as i64)]),
        Syntax::Int(value) => Term::compound("constant", [Term::from(*value)]),
        Syntax::Nil => Term::compound("constant", [Term::list([])]),
        Syntax::Cons(parts) => apply(Term::symbol("cons"), &parts[..], typed),
        Syntax::Pair(parts) => apply(Term::symbol("pair"), &parts[..], typed),
        Syntax::Tree(name, parts) => {
            apply(Term::compound(if typed { "typed" } else { "untyped" }, [Term::symbol(name)]), parts, typed)
        }
        Syntax::Any | Syntax::Arithmetic(..) | Syntax::Collect(..) | Syntax::Present(_) => {
            panic!("a query holds only plain terms")
        }
    }
}

/// A query that is ready to run.
pub struct Task {
    module: Term,
    task: Term,
    /// Every strategy gives the same answers, and showing one takes a query.
    shown: RefCell<HashMap<Term, Result<String, Error>>>,
}

#[derive(Debug)]
pub struct Outcome {
    pub answers: Vec<String>,
    pub error: Option<Error>,
}

impl Task {
    pub fn new(program: &Program, query: &Query) -> Self {
        let quoted = Term::list(
            query
                .calls
                .iter()
                .map(|(name, args)| apply(Term::compound("untyped", [Term::symbol(name)]), args, program.typed)),
        );
        let count = query.variables;
        let task = query!(|task: Term| prepare(quoted, count, task)).dfs().first();
        Self {
            module: Term::symbol(program.module()),
            task: task.expect("no error").expect("a query can be unquoted"),
            shown: RefCell::default(),
        }
    }

    /// Each answer is the list of the query's variables.
    pub fn search<S: Search>(&self) -> Answers<S, Term> {
        query!(|answer| solve(self.module, self.task, answer))
    }

    pub fn why_not(&self) -> Dfs<Failure> {
        why_not!(|| solve(self.module, self.task, _))
    }

    pub fn run<S: Search>(&self) -> Outcome {
        let (search, shown) = (self.search::<S>(), &self.shown);
        let mut outcome = Outcome { answers: Vec::new(), error: None };
        for answer in search.max_steps(2_000_000) {
            match answer.and_then(|answer| shown.borrow_mut().entry(answer).or_insert_with_key(show).clone()) {
                Ok(answer) => outcome.answers.push(answer),
                Err(error) => outcome.error = Some(error),
            }
        }
        outcome
    }
}

/// As the oracle prints an answer. Constraints have no common form, so they are shown by what they admit.
fn show(answer: &Term) -> Result<String, Error> {
    let text = answer.to_string().replace("Tree::", "'");
    let term = text.split_once(" where ").map_or(&text[..], |(term, _)| term);
    let admitted = if term.contains('_') {
        query!(|at: i64, value: Term| admits(answer, at, value)).dfs().to_vec()?
    } else {
        Vec::new()
    };
    Ok(format!("{term} admits {admitted:?}"))
}
