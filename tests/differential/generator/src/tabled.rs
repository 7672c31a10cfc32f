//! Tabled programs over a small cyclic graph, in one or two strata.
//!
//! Prolog gets each test after the calls that bind its variables. `logic!` often gets it earlier,
//! so that it waits across calls of incomplete tables.

use std::collections::BTreeSet;

use crate::random::Random;
use crate::syntax::{Clause, Goal, Program, Query, Relation, Scope, Sort, Table, Term, features};
use crate::{prolog, rust};

const NODES: usize = 5;
const QUERIES: usize = 16;
/// A clause has the variables 0 and 1 in its head, and may join two calls on 2.
const VARIABLES: usize = 3;

pub fn program(name: String, random: &mut Random) -> Program {
    let (typed, open) = (random.percent(50), random.percent(15));
    let [edge, first, second] = ["edge", "a", "b"].map(|suffix| format!("{name}_{suffix}"));
    let mut builder = Builder { random, open, features: BTreeSet::new() };
    let mut relations = vec![relation(&edge, false, builder.graph())];
    if builder.random.percent(40) {
        builder.features.insert("mutual");
        // A cycle of calls needs only one table.
        let both = builder.random.percent(70);
        relations.push(relation(&first, true, builder.recursive(&first, &second, &[&edge])));
        let clauses =
            if both { builder.recursive(&second, &first, &[&edge]) } else { vec![builder.join(&first, &edge)] };
        relations.push(relation(&second, both, clauses));
    } else {
        relations.push(relation(&first, true, builder.recursive(&first, &first, &[&edge])));
        relations.push(relation(&second, true, builder.recursive(&second, &second, &[&edge, &first, &first])));
    }
    let tables: Vec<&Relation> = relations.iter().filter(|relation| relation.table.is_some()).collect();
    let queries = (0..QUERIES).map(|_| builder.query(&tables)).collect();
    let entries = tables.iter().map(|relation| relation.entry()).collect();
    let prolog = prolog::relations(&relations);
    for Clause { body, .. } in relations.iter_mut().flat_map(|relation| &mut relation.clauses) {
        let waits = matches!(body.last(), Some(Goal::Not(_) | Goal::Differ(..) | Goal::Compare(..)));
        if waits && builder.random.percent(50) {
            builder.features.insert("waiting");
            body.rotate_right(1);
        }
    }
    let features = &features(&relations) | &builder.features;
    Program {
        name,
        typed,
        is_mixed: false,
        rust: rust::relations(&relations, typed),
        prolog,
        entries,
        queries,
        features,
    }
}

fn relation(name: &str, tabled: bool, clauses: Vec<Clause>) -> Relation {
    Relation { name: name.to_owned(), sorts: vec![Sort::Int; 2], table: tabled.then_some(Table::Plain), clauses }
}

struct Builder<'a> {
    random: &'a mut Random,
    /// Answers may hold variables, so no goal reads a value.
    open: bool,
    features: BTreeSet<&'static str>,
}

impl Builder<'_> {
    fn node(&mut self) -> Term {
        Term::Int(self.random.below(NODES) as i64)
    }

    /// A cycle, and some more edges.
    fn graph(&mut self) -> Vec<Clause> {
        let (start, length) = (self.random.below(NODES), 2 + self.random.below(2));
        let on_cycle = |at: usize| Term::Int(((start + at % length) % NODES) as i64);
        let mut rows: Vec<Vec<Term>> = (0..length).map(|at| vec![on_cycle(at), on_cycle(at + 1)]).collect();
        for _ in 0..2 + self.random.below(2) {
            rows.push(vec![self.node(), self.node()]);
            self.random.hoist(&mut rows);
        }
        if self.open {
            self.features.insert("open");
            let node = self.node();
            rows.push(self.random.pick(&[vec![Term::Var(0); 2], vec![Term::Any, node.clone()], vec![node, Term::Any]]));
        }
        rows.into_iter().map(|head| Clause { head, body: Vec::new() }).collect()
    }

    fn call(&mut self, name: &str, from: usize, to: usize) -> Goal {
        let ends = if self.random.percent(15) { [to, from] } else { [from, to] };
        Goal::Call(name.to_owned(), ends.map(Term::Var).to_vec())
    }

    fn join(&mut self, left: &str, right: &str) -> Clause {
        Clause { head: vec![Term::Var(0), Term::Var(1)], body: vec![self.call(left, 0, 2), self.call(right, 2, 1)] }
    }

    /// The clauses of `own`, which recurses through `peer` and may negate anything `lower`.
    fn recursive(&mut self, own: &str, peer: &str, lower: &[&str]) -> Vec<Clause> {
        let (head, step, start) = (vec![Term::Var(0), Term::Var(1)], self.random.pick(lower), self.random.pick(lower));
        let mut base = Clause { head: head.clone(), body: vec![self.call(start, 0, 1)] };
        let shape = self.random.pick(&["left", "right", "double", "computed"][..if self.open { 3 } else { 4 }]);
        self.features.insert(shape);
        let mut recursion = match shape {
            "left" => self.join(peer, step),
            "right" => self.join(step, peer),
            "double" => {
                let other = self.random.pick(&[own, peer]);
                self.join(peer, other)
            }
            _ => {
                let sum =
                    Term::Arithmetic('+', Box::new([Term::Var(2), self.random.pick(&[Term::Var(0), Term::Int(2)])]));
                let next = Term::Arithmetic('%', Box::new([sum, Term::Int(NODES as i64)]));
                Clause { head: head.clone(), body: vec![self.call(peer, 0, 2), Goal::Unify(Term::Var(1), next)] }
            }
        };
        if !self.open && self.random.percent(65) {
            let (clause, variables) =
                if self.random.percent(30) { (&mut base, 2) } else { (&mut recursion, VARIABLES) };
            clause.body.push(self.test(variables, lower));
        }
        let mut clauses = vec![base, recursion];
        if self.random.percent(50) {
            clauses.reverse();
        }
        if self.random.percent(20) {
            return vec![Clause { head, body: vec![Goal::Or(clauses.remove(0).body, clauses.remove(0).body)] }];
        }
        clauses
    }

    fn test(&mut self, variables: usize, lower: &[&str]) -> Goal {
        let (first, name) = (self.random.below(variables), self.random.pick(lower).to_owned());
        let (a, b) = (Term::Var(first), Term::Var((first + 1 + self.random.below(variables - 1)) % variables));
        let node = self.node();
        let other = self.random.pick(&[b.clone(), b.clone(), node.clone(), Term::Any]);
        let lookup = vec![Goal::Call(name, vec![a.clone(), other])];
        match self.random.below(10) {
            0 => Goal::Differ(a, self.random.pick(&[b, node])),
            1 => Goal::Compare(self.random.pick(&["<", "<=", ">="]), Sort::Int, a, b),
            2 => Goal::If(lookup, vec![Goal::Differ(b, node)], Vec::new()),
            3 => Goal::Once(lookup),
            _ => Goal::Not(Scope { first_local: VARIABLES, goals: lookup }),
        }
    }

    fn query(&mut self, tables: &[&Relation]) -> Query {
        let mut variables = 0;
        let calls = (0..self.random.pick(&[1, 1, 2])).map(|_| {
            let args = [(); 2].map(|()| match self.random.below(10) {
                0..3 => self.node(),
                3 | 4 if variables > 0 => Term::Var(self.random.below(variables)),
                _ => {
                    variables += 1;
                    Term::Var(variables - 1)
                }
            });
            (self.random.pick(tables).name.clone(), args.to_vec())
        });
        Query { calls: calls.collect(), variables }
    }
}
