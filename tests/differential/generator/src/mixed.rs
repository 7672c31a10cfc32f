//! Untyped programs whose comparisons often meet terms that have no order.
//!
//! Whether that is an error depends on what was matched first, so they show any change in the order
//! of a clause's head, tests and cut.

use crate::random::Random;
use crate::syntax::{Clause, Goal, Program, Query, Relation, Sort, Term, features};
use crate::{prolog, rust};

const QUERIES: usize = 100;

pub fn program(name: String, random: &mut Random) -> Program {
    let arity = random.pick(&[2, 2, 3]);
    let clauses = (0..random.pick(&[1, 2, 3])).map(|number| Builder { random, variables: 0 }.clause(arity, number));
    // The first argument tells which clause answered.
    let relations =
        [Relation { name: name.clone(), sorts: vec![Sort::Any; arity + 1], tabled: false, clauses: clauses.collect() }];
    Program {
        typed: false,
        is_mixed: true,
        rust: rust::relations(&relations, false),
        prolog: prolog::relations(&relations),
        entries: vec![relations[0].entry()],
        queries: (0..QUERIES).map(|_| Builder { random, variables: 0 }.query(&name, arity)).collect(),
        features: features(&relations),
        name,
    }
}

struct Builder<'a> {
    random: &'a mut Random,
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
        let mut head: Vec<Term> = (0..arity).map(|_| self.term(2, 50)).collect();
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
        args.insert(0, self.fresh());
        Query { calls: vec![(name.to_owned(), args)], variables: self.variables }
    }
}
