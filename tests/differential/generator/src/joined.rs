//! Programs over rows of small integers, which joins may run: Datalog, optima, and games that recur through `not`.
//!
//! Prolog gets a clause's calls first and its tests last. `logic!` gets them in any order that means the same.

use std::collections::BTreeSet;

use crate::random::Random;
use crate::syntax::{Clause, Goal, Program, Query, Relation, Scope, Sort, Table, Term, Var, features};
use crate::{prolog, rust};

const NODES: usize = 6;
const QUERIES: usize = 24;
/// The most variables in a Datalog clause.
const VARIABLES: usize = 4;

pub fn program(name: String, random: &mut Random) -> Program {
    let mut builder = Builder { random, prefix: &name, relations: Vec::new(), features: BTreeSet::new() };
    let family = builder.random.pick(&["datalog", "datalog", "datalog", "optimum", "optimum", "game"]);
    match family {
        "datalog" => builder.datalog(),
        "optimum" => builder.optimum(),
        _ => builder.game(),
    }
    if builder.random.percent(40) {
        builder.pack_rows();
    }
    let Builder { mut relations, features: mut found, .. } = builder;
    found.insert(family);
    let tables: Vec<&Relation> = relations.iter().filter(|relation| relation.table.is_some()).collect();
    let typed = random.percent(50) || tables.iter().any(|relation| relation.table == Some(Table::Join));
    let queries = (0..QUERIES).map(|_| query(random, &tables)).collect();
    let (entries, prolog) = (tables.iter().map(|relation| relation.entry()).collect(), prolog::relations(&relations));
    for Clause { body, .. } in relations.iter_mut().flat_map(|relation| &mut relation.clauses) {
        // A game's call before its move would be asked about the position that it is deciding.
        if family != "game" || matches!(body.last(), Some(Goal::Not(_))) {
            (0..random.below(3)).for_each(|_| random.hoist(body));
        }
    }
    let (rust, features) = (rust::relations(&relations, typed), &features(&relations) | &found);
    Program { name, typed, is_mixed: false, rust, prolog, entries, queries, features }
}

fn node(random: &mut Random) -> Term {
    Term::Int(random.below(NODES) as i64)
}

fn variables<const N: usize>(numbers: [Var; N]) -> Vec<Term> {
    numbers.map(Term::Var).to_vec()
}

fn call<const N: usize>(name: &str, args: [Var; N]) -> Goal {
    Goal::Call(name.to_owned(), variables(args))
}

fn not(goal: Goal) -> Goal {
    Goal::Not(Scope { first_local: Var::MAX, goals: vec![goal] })
}

/// Later calls are often less general than earlier ones, so that they can reuse a table.
fn query(random: &mut Random, tables: &[&Relation]) -> Query {
    let mut variables = 0;
    let calls = (0..random.pick(&[1, 1, 2])).map(|_| {
        let relation = random.pick(tables);
        let args = relation.sorts.iter().map(|_| match random.below(10) {
            0..3 => node(random),
            3 | 4 if variables > 0 => Term::Var(random.below(variables)),
            _ => {
                variables += 1;
                Term::Var(variables - 1)
            }
        });
        (relation.name.clone(), args.collect())
    });
    Query { calls: calls.collect(), variables }
}

struct Builder<'a> {
    random: &'a mut Random,
    prefix: &'a str,
    relations: Vec<Relation>,
    features: BTreeSet<&'static str>,
}

/// A relation's name and arity.
type Callee = (String, usize);

impl Builder<'_> {
    fn name(&self, suffix: &str) -> String {
        format!("{}_{suffix}", self.prefix)
    }

    fn define(&mut self, name: &str, table: Option<Table>, clauses: Vec<Clause>) {
        let sorts = vec![Sort::Int; clauses[0].head.len()];
        self.relations.push(Relation { name: name.to_owned(), sorts, table, clauses });
    }

    fn rows(&mut self, suffix: &str, arity: usize, count: usize) -> Callee {
        let mut row = |_| Clause { head: (0..arity).map(|_| node(self.random)).collect(), body: Vec::new() };
        let (rows, name) = ((0..count).map(&mut row).collect(), self.name(suffix));
        self.define(&name, None, rows);
        (name, arity)
    }

    /// Makes a pair of the first two columns of the stored relations, so that calls must take their rows apart.
    fn pack_rows(&mut self) {
        fn pack(args: &mut Vec<Term>) {
            let pair = Term::Pair(Box::new([args.remove(0), args[0].clone()]));
            args[0] = pair;
        }
        let is_stored = |relation: &&mut Relation| relation.clauses.iter().all(|clause| clause.body.is_empty());
        let mut packed = Vec::new();
        for relation in self.relations.iter_mut().filter(is_stored).filter(|relation| relation.sorts.len() > 1) {
            relation.sorts.splice(..2, [Sort::Pair]);
            relation.clauses.iter_mut().for_each(|clause| pack(&mut clause.head));
            packed.push(relation.name.clone());
        }
        for goal in self.relations.iter_mut().flat_map(|it| &mut it.clauses).flat_map(|it| &mut it.body) {
            let goal = if let Goal::Not(scope) = goal { &mut scope.goals[0] } else { goal };
            if let Goal::Call(name, args) = goal
                && packed.contains(name)
            {
                pack(args);
            }
        }
    }

    /// Two tables that may call each other, a helper with no table between them, and a table that may negate all those.
    fn datalog(&mut self) {
        // With many rows, the joins choose another order than the written one.
        let triples = self.random.pick(&[6, 12, 40]);
        let stored = [self.rows("marked", 1, 3), self.rows("edge", 2, 8), self.rows("triple", 3, triples)];
        let [a, b, helper, top] =
            ["a", "b", "helper", "top"].map(|it| (self.name(it), self.random.pick(&[1, 2, 2, 3])));
        let tables = [a, b];
        let below_helper = [&stored[..], &tables].concat();
        let all = [&below_helper[..], std::slice::from_ref(&helper)].concat();
        for (name, arity) in &tables {
            let mut clauses = vec![self.rule(*arity, &stored, &stored), self.rule(*arity, &all, &stored)];
            clauses.extend(self.random.percent(40).then(|| self.rule(*arity, &all[1..], &stored)));
            self.random.hoist(&mut clauses);
            let table = self.random.pick(&[Table::Plain, Table::Plain, Table::Plain, Table::Shared]);
            self.define(name, Some(table), clauses);
        }
        let clause = self.rule(helper.1, &below_helper, &stored);
        self.define(&helper.0, None, vec![clause]);
        let clause = self.rule(top.1, &all, &tables);
        self.define(&top.0, Some(Table::Plain), vec![clause]);
    }

    /// A clause whose calls bind all that its head and its test use.
    fn rule(&mut self, arity: usize, callees: &[Callee], negated: &[Callee]) -> Clause {
        let (mut known, mut body) = (Vec::new(), Vec::new());
        for _ in 0..self.random.pick(&[1, 2, 2, 3]) {
            let (name, arity) = self.random.pick(callees);
            let mut argument = |_| {
                if !known.is_empty() && self.random.percent(10) {
                    return node(self.random);
                }
                known.push(Term::Var(self.random.below(VARIABLES)));
                known[known.len() - 1].clone()
            };
            body.push(Goal::Call(name, (0..arity).map(&mut argument).collect()));
        }
        body.extend(self.random.percent(55).then(|| self.test(&known, negated)));
        Clause { head: (0..arity).map(|_| self.value(&known)).collect(), body }
    }

    fn value(&mut self, known: &[Term]) -> Term {
        if self.random.percent(12) { node(self.random) } else { self.random.pick(known) }
    }

    fn test(&mut self, known: &[Term], negated: &[Callee]) -> Goal {
        let (a, b) = (self.random.pick(known), self.value(known));
        match self.random.below(6) {
            0 => Goal::Differ(a, b),
            1 => Goal::Compare(self.random.pick(&["<", "<=", ">="]), Sort::Int, a, b),
            2 => Goal::Compare("<", Sort::Int, Term::Arithmetic('+', Box::new([a, b])), Term::Int(NODES as i64)),
            _ => {
                let (name, arity) = self.random.pick(negated);
                let args = (0..arity).map(|_| if self.random.percent(25) { Term::Any } else { self.value(known) });
                not(Goal::Call(name, args.collect()))
            }
        }
    }

    /// The best value of a path in a graph with cycles, and a table that reads it from outside.
    fn optimum(&mut self) {
        let ((road, _), best) = (self.rows("road", 3, 10), self.name("path"));
        let (table, feature) = self.random.pick(&[(Table::Min, "min"), (Table::Max, "max"), (Table::Join, "join")]);
        self.features.insert(feature);
        // Each result improves with the value that is read from the table, and no cycle improves it for ever.
        let extend = |own: Var, other: Var| match table {
            Table::Min => Term::Arithmetic('+', Box::new([Term::Var(own), Term::Var(other)])),
            Table::Max => Term::Arithmetic('-', Box::new([Term::Var(own), Term::Var(other)])),
            _ => Term::Var(own),
        };
        let (mut body, value) = match self.random.below(3) {
            0 => (vec![call(&road, [0, 2, 3]), call(&best, [2, 1, 4])], extend(4, 3)),
            1 if table != Table::Max => (vec![call(&best, [0, 2, 3]), call(&best, [2, 1, 4])], extend(3, 4)),
            _ => (vec![call(&best, [0, 2, 3]), call(&road, [2, 1, 4])], extend(3, 4)),
        };
        body.extend(match (self.random.below(4), table) {
            (0, _) => Some(Goal::Differ(Term::Var(2), node(self.random))),
            (1, Table::Min) => Some(Goal::Compare("<", Sort::Int, value.clone(), Term::Int(7))),
            (1, Table::Max) => Some(Goal::Compare(">", Sort::Int, value.clone(), Term::Int(-2))),
            _ => None,
        });
        let mut clauses = vec![
            Clause { head: variables([0, 1, 2]), body: vec![call(&road, [0, 1, 2])] },
            Clause { head: vec![Term::Var(0), Term::Var(1), value], body },
        ];
        clauses.rotate_right(self.random.below(2));
        self.define(&best, Some(table), clauses);
        let callees = [(best.clone(), 3), (best, 3), (road, 3)];
        let reader = self.rule(2, &callees, &callees);
        self.define(&self.name("reader"), Some(Table::Plain), vec![reader]);
    }

    /// Two tables that negate each other, but only after a move to a greater position.
    fn game(&mut self) {
        let [step, first, second] = ["move", "wins", "draws"].map(|suffix| self.name(suffix));
        let mut row = |_| {
            let from = self.random.below(NODES) as i64;
            Clause { head: vec![Term::Int(from), Term::Int(from + self.random.pick(&[1, 1, 2, 3]))], body: Vec::new() }
        };
        let moves = (0..9).map(&mut row).collect();
        self.define(&step, None, moves);
        let after_move = |goal: Goal| Clause { head: variables([0]), body: vec![call(&step, [0, 1]), goal] };
        for (own, other) in [(&first, &second), (&second, &first)] {
            let mut clauses = vec![after_move(not(call(self.random.pick(&[own, other]), [1])))];
            clauses.extend(self.random.percent(40).then(|| after_move(call(other, [1]))));
            self.define(own, Some(Table::Unstratified), clauses);
        }
    }
}
