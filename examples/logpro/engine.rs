//! Solving goals against clauses that are rows of a `Facts` store.

use std::sync::atomic::{AtomicU64, Ordering};

use logic_runtime::meta::{copy, is_var, when_bound};
use logic_runtime::prelude::*;
use logic_runtime::terms::{arity, functor, is_compound, is_number, is_string, is_symbol};

use crate::operators::Operators;
use crate::printer;

#[derive(Logic, Clone)]
pub enum Goal {
    Call(Term),
    /// What stands between two cuts, or before a cut in a question.
    Once(Vec<Goal>),
}

logic! {
    /// A relation's clauses are in blocks, of which each says whether its clauses have a cut.
    pub facts relation(name: Term, arity: usize, blocks: Vec<bool>);
    /// `guard` stands before the first cut. The serial number keeps apart two clauses that are alike.
    pub facts clause(block: usize, head: Term, guard: Vec<Goal>, body: Vec<Goal>, serial: usize);
    pub facts operator(name: String, priority: u8);

    pub rel solve_all(goals: Vec<Goal>);
    solve_all([]);
    solve_all([Goal::Call(goal), ..goals]) :- solve(goal), solve_all(goals);
    solve_all([Goal::Once(first), ..goals]) :- once solve_all(first), solve_all(goals);

    /// A definition takes the place of a built-in relation.
    rel solve(goal: Term);
    solve(goal) :- is_var(goal), !, when_bound(goal, || solve(goal));
    solve(goal) :-
        functor(goal, name, _), arity(goal, n),
        if relation(name, n, blocks) { resolve(blocks, 0, goal) } else { built_in(goal), { count_inference() } };

    /// A cut is the condition of an `if`, whose `else` has the later blocks.
    rel resolve(blocks: Vec<bool>, block: usize, goal: Term);
    resolve([false], block, goal) :- !, plainly(block, goal);
    resolve([false, ..later], block, goal) :- plainly(block, goal) | resolve(later, block + 1, goal);
    resolve([true, ..later], block, goal) :-
        if clause(block, goal, guard, body, _), { count_inference() }, solve_all(guard) {
            solve_all(body)
        } else {
            resolve(later, block + 1, goal)
        };

    rel plainly(block: usize, goal: Term);
    plainly(block, goal) :- clause(block, goal, _, body, _), { count_inference() }, solve_all(body);
}

/// The names and arities of what `built_in` solves. `fail` has no clause there, and `show` takes any number of arguments.
const BUILT_IN: [(&str, usize); 14] = [
    ("true", 0),
    ("fail", 0),
    ("call", 1),
    ("not", 1),
    ("num", 1),
    ("atom", 1),
    ("str", 1),
    ("sum", 3),
    ("prod", 3),
    ("functor", 3),
    ("<", 2),
    ("<=", 2),
    (">", 2),
    (">=", 2),
];

pub fn is_built_in(name: &str, arity: usize) -> bool {
    name == "show" || BUILT_IN.contains(&(name, arity))
}

logic! {
    rel built_in(goal);
    built_in(goal) :- functor(goal, name, arguments), if name == 'show { show(arguments) } else { primitive(name, arguments) };

    /// Each waits for the values that it needs. `not` waits until its formula is ground.
    rel primitive(name, arguments);
    primitive('true, []);
    primitive('call, [goal]) :- solve(goal);
    primitive('not, [goal]) :- not solve(goal);
    primitive('num, [term]) :- is_number(term);
    primitive('atom, [term]) :- is_symbol(term);
    primitive('str, [term]) :- is_string(term);
    primitive('sum, [a, b, c]) :- if is_var(c) { c == a + b } else if is_var(a) { a == c - b } else { b == c - a };
    primitive('prod, [a, b, a * b]);
    primitive('functor, [term, name, list]) :- as_list(arguments, list), functor(term, name, arguments);
    primitive(name, [a, b]) :- name == { Term::symbol("<") }, a < b;
    primitive(name, [a, b]) :- name == { Term::symbol("<=") }, a <= b;
    primitive(name, [a, b]) :- name == { Term::symbol(">") }, a > b;
    primitive(name, [a, b]) :- name == { Term::symbol(">=") }, a >= b;

    /// `list` has the `elements`, written with `:` and `nil`. Whichever is known first gives the other.
    rel as_list(elements, list);
    as_list(elements, list) :- if is_var(list) { when_bound(elements, || same_cell(elements, list)) } else { same_cell(elements, list) };

    rel same_cell(elements, list);
    same_cell([], 'nil);
    same_cell([head, ..elements], list) :- functor(list, { Term::symbol(":") }, [head, tail]), as_list(elements, tail);

    /// A Rust block would wait for variables, so it is given a copy in which they have names.
    rel show(terms: Vec<Term>);
    show(terms) :-
        copy(terms, named), name_variables(named, 1, _),
        operators == [(name, priority) for operator(name, priority)],
        { print_line(&named, operators) };

    rel name_variables(terms: Vec<Term>, first: i64, next: i64);
    name_variables([], n, n);
    name_variables([term, ..terms], first, next) :-
        if is_var(term) {
            term == { Term::symbol(&format!("_{first}")) }, n == first + 1
        } else if is_compound(term) {
            functor(term, _, arguments), name_variables(arguments, first, n)
        } else {
            n == first
        },
        name_variables(terms, n, next);
}

fn print_line(terms: &[Term], operators: Vec<(String, u8)>) -> bool {
    crate::console::say(&printer::message(terms, &Operators::from_iter(operators)));
    true
}

static INFERENCES: AtomicU64 = AtomicU64::new(0);

fn count_inference() -> bool {
    INFERENCES.fetch_add(1, Ordering::Relaxed);
    true
}

/// How many goals have matched a clause or a built-in relation so far, on branches that failed too.
pub fn inferences() -> u64 {
    INFERENCES.load(Ordering::Relaxed)
}
