//! Untyped programs whose comparisons often meet terms that have no order.
//!
//! Whether that is an error depends on what was matched first, so they show any change in the order
//! of a clause's head, tests and cut. A few are wide: they have enough clauses and keys for an index.

use crate::random::Random;
use crate::syntax::{Clause, Goal, Program, Query, Relation, Sort, Term, features};
use crate::{prolog, rust};

const QUERIES: usize = 100;

pub fn program(name: String, random: &mut Random) -> Program {
    let arity = random.pick(&[2, 2, 3]);
    let is_wide = random.percent(6);
    let count = random.pick(if is_wide { &[14, 20, 36] } else { &[1, 2, 3] });
    let clauses = (0..count).map(|number| Builder { random, is_wide, variables: 0 }.clause(arity, number));
    // The first argument tells which clause answered.
    let relations =
        [Relation { name: name.clone(), sorts: vec![Sort::Any; arity + 1], table: None, clauses: clauses.collect() }];
    Program {
        typed: false,
        is_mixed: true,
        rust: rust::relations(&relations, false),
        prolog: prolog::relations(&relations),
        entries: vec![relations[0].entry()],
        queries: (0..QUERIES).map(|_| Builder { random, is_wide, variables: 0 }.query(&name, arity)).collect(),
        features: features(&relations),
        name,
    }
}

struct Builder<'a> {
    random: &'a mut Random,
    is_wide: bool,
    variables: usize,
}

impl Builder<'_> {
    fn fresh(&mut self) -> Term {
        self.variables += 1;
        Term::Var(self.variables - 1)
    }

    fn old(&mut self) -> Term {
        if self.variables == 0 { Term::Int(1) } else { Term::Var(self.random.below(self.variables)) }
    }

    /// A term whose every part is a new variable with this chance in a hundred.
    fn term(&mut self, depth: usize, openness: usize) -> Term {
        if self.random.percent(openness) {
            return self.fresh();
        }
        if self.is_wide && self.random.percent(50) {
            return self.key(depth, openness);
        }
        let inner = if openness > 20 { 70 } else { openness };
        match self.random.below(if depth == 0 { 6 } else { 10 }) {
            0..4 => Term::Int(self.random.pick(&[0, 1, 2])),
            4 => Term::Nil,
            5 => Term::Tree("Tip", Vec::new()),
            6 => Term::cons(self.term(depth - 1, inner), self.term(depth - 1, inner)),
            7 => Term::Pair(Box::new([self.term(depth - 1, inner), self.term(depth - 1, inner)])),
            _ => Term::Tree(self.random.pick(&["Leaf", "Leaf", "Bud"]), vec![self.term(depth - 1, inner)]),
        }
    }

    /// One of many, and some with long names.
    fn key(&mut self, depth: usize, openness: usize) -> Term {
        let name = self.random.pick(&["Twig", "Branchlet", "AdventitiousRoot", "AdventitiousShoot"]);
        match self.random.below(3) {
            0 => Term::Int(self.random.pick(&[3, 4, 5])),
            1 if depth > 0 => Term::Tree(name, vec![self.term(depth - 1, openness)]),
            _ => Term::Tree(name, Vec::new()),
        }
    }

    fn comparisons(&mut self) -> Vec<Goal> {
        let comparison = |_| {
            let (left, right) = (self.old(), if self.random.percent(30) { self.old() } else { self.term(0, 0) });
            Goal::Compare(self.random.pick(&["<", "<=", ">", ">="]), Sort::Any, left, right)
        };
        let mut comparisons: Vec<Goal> = (0..2).map(comparison).collect();
        comparisons.truncate(self.random.pick(&[1, 1, 2]));
        comparisons
    }

    fn clause(mut self, arity: usize, number: i64) -> Clause {
        let is_wide = self.is_wide;
        let openness = |at: usize| if is_wide && at == 0 { 10 } else { 50 };
        let mut head: Vec<Term> = (0..arity).map(|at| self.term(2, openness(at))).collect();
        if is_wide && self.random.percent(70) {
            head.insert(0, Term::Int(number));
            return Clause { head, body: self.random.percent(15).then_some(Goal::Cut).into_iter().collect() };
        }
        if self.random.percent(70) {
            let mut body = self.comparisons();
            body.extend(self.random.percent(70).then_some(Goal::Cut));
            head.insert(0, Term::Int(number));
            return Clause { head, body };
        }
        let mut condition = vec![Goal::Unify(self.old(), self.term(1, 21))];
        condition.extend(self.comparisons());
        let result = self.fresh();
        let gives = |value| vec![Goal::Unify(result.clone(), Term::Int(value))];
        let body = vec![Goal::If(condition, gives(10 + number), gives(20 + number))];
        head.insert(0, result);
        Clause { head, body }
    }

    fn query(mut self, name: &str, arity: usize) -> Query {
        let mut args: Vec<Term> = (0..arity).map(|_| self.term(2, 8)).collect();
        let asks_one_clause = self.is_wide && self.random.percent(20);
        args.insert(0, if asks_one_clause { Term::Int(self.random.below(20) as i64) } else { self.fresh() });
        Query { calls: vec![(name.to_owned(), args)], variables: self.variables }
    }
}
