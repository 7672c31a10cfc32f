//! Programs without tables. A relation calls earlier ones, and itself on a smaller argument.
//!
//! Clauses are written left to right for one mode, so that goals mostly have their values and often
//! succeed. Moving goals forward, and querying in other modes, then makes them wait.

use crate::random::Random;
use crate::syntax::{Clause, Goal, Program, Query, Relation, Scope, Sort, Term, Var, features};
use crate::{prolog, rust};

const QUERIES: usize = 24;
const SORTS: &[Sort] = &[Sort::Int, Sort::Int, Sort::Int, Sort::Int, Sort::List, Sort::List, Sort::Tree, Sort::Pair];

pub fn program(name: String, random: &mut Random) -> Program {
    let typed = random.percent(50);
    let mut relations: Vec<Relation> = Vec::new();
    for number in 0..2 {
        let sorts: Vec<Sort> = (0..random.pick(&[1, 2, 2, 2, 3])).map(|_| random.pick(SORTS)).collect();
        let mut relation = Relation { name: format!("{name}_{number}"), sorts, table: None, clauses: Vec::new() };
        let recursive = relation.sorts.len() > 1 && relation.sorts[0] != Sort::Pair && random.percent(35);
        let count = random.pick(&[[2, 3], [1, 2]][number]).max(1 + usize::from(recursive));
        let recursion = recursive.then(|| random.below(count));
        for at in 0..count {
            let goals = random.pick([&[0, 0, 1, 2], &[2, 2, 3, 3]][number]);
            let clause = Builder::new(random, &relations, typed).clause(&relation, goals, recursion == Some(at));
            relation.clauses.push(clause);
        }
        relations.push(relation);
    }
    Program {
        typed,
        is_mixed: false,
        rust: rust::relations(&relations, typed),
        prolog: prolog::relations(&relations),
        entries: relations.iter().map(Relation::entry).collect(),
        queries: (0..QUERIES).map(|_| Builder::new(random, &relations, typed).query()).collect(),
        features: features(&relations),
        name,
    }
}

/// In the intended mode, every argument but the last is an input.
fn inputs(relation: &Relation) -> &[Sort] {
    &relation.sorts[..relation.sorts.len() - 1]
}

#[derive(Clone, Copy)]
struct Variable {
    id: Var,
    sort: Sort,
    /// It is expected to have a value by now.
    known: bool,
}

/// What stands at the leaves of a term.
#[derive(Clone, Copy, PartialEq)]
enum Leaves {
    Constants,
    /// Known variables.
    Values,
    /// Those, and arithmetic.
    Computed,
    /// Mostly new variables, which become known.
    Pattern,
    /// Any variable so far, or `_`.
    Loose,
}

struct Builder<'a> {
    random: &'a mut Random,
    callees: &'a [Relation],
    typed: bool,
    visible: Vec<Variable>,
    count: usize,
}

impl<'a> Builder<'a> {
    fn new(random: &'a mut Random, callees: &'a [Relation], typed: bool) -> Self {
        Self { random, callees, typed, visible: Vec::new(), count: 0 }
    }

    fn query(mut self) -> Query {
        let calls = (0..self.random.pick(&[1, 1, 2])).map(|_| {
            let relation = &self.callees[usize::from(self.random.percent(70))];
            let args = relation.sorts.iter().enumerate().map(|(at, &sort)| {
                let is_input = at < inputs(relation).len();
                match self.random.below(10) {
                    0 | 1 => self.term(sort, 2, Leaves::Pattern),
                    2 => self.term(sort, 2, Leaves::Values),
                    _ if is_input => self.term(sort, 3, Leaves::Constants),
                    _ => self.fresh(sort, true),
                }
            });
            (relation.name.clone(), args.collect())
        });
        Query { calls: calls.collect(), variables: self.count }
    }

    fn clause(mut self, relation: &Relation, goals: usize, recursive: bool) -> Clause {
        let (mut head, mut body) = (Vec::new(), Vec::new());
        let smaller = if recursive { self.descend(relation.sorts[0], &mut head, &mut body) } else { Vec::new() };
        for &sort in &inputs(relation)[head.len()..] {
            head.push(if self.random.percent(65) {
                self.fresh(sort, true)
            } else {
                self.term(sort, 2, Leaves::Pattern)
            });
        }
        let sort = relation.sorts[head.len()];
        let output = (goals > 0 && self.random.percent(50)).then(|| self.fresh(sort, false));
        let recursions = smaller.len();
        for smaller in smaller {
            let mut args = self.arguments(relation);
            args[0] = smaller;
            body.push(Goal::Call(relation.name.clone(), args));
        }
        body.extend((0..goals).map(|_| self.goal(1)));
        if let Some(&Term::Var(id)) = output.as_ref()
            && self.visible.iter().any(|variable| variable.id == id && !variable.known)
            && self.random.percent(70)
        {
            body.push(self.bind(Term::Var(id), sort, 0));
        }
        if self.random.percent(40) {
            self.random.hoist(&mut body[recursions..]);
        }
        for chance in [20, 3] {
            if self.random.percent(chance) {
                body.insert(self.random.below(body.len() + 1), Goal::Cut);
            }
        }
        let leaves = self.random.pick(&[Leaves::Computed, Leaves::Computed, Leaves::Values, Leaves::Loose]);
        head.push(output.unwrap_or_else(|| self.term(sort, 2, leaves)));
        Clause { head, body }
    }

    /// Writes the first argument of a recursive clause, and returns the smaller terms to go on with.
    fn descend(&mut self, sort: Sort, head: &mut Vec<Term>, body: &mut Vec<Goal>) -> Vec<Term> {
        let part = self.fresh(sort, true);
        match sort {
            Sort::List => head.push(Term::cons(self.fresh(Sort::Int, true), part.clone())),
            Sort::Tree => {
                let parts = vec![part, self.fresh(sort, true)];
                head.push(Term::Tree("Node", parts.clone()));
                return parts[..self.random.pick(&[1, 2, 2])].to_vec();
            }
            Sort::Int | Sort::Pair | Sort::Any => {
                head.push(part.clone());
                body.push(Goal::Compare(">", sort, part.clone(), Term::Int(0)));
                let less = |by: i64| Term::Arithmetic('-', Box::new([part.clone(), Term::Int(by)]));
                return (1..=self.random.pick(&[1, 1, 2])).map(less).collect();
            }
        }
        vec![part]
    }

    fn fresh(&mut self, sort: Sort, known: bool) -> Term {
        self.visible.push(Variable { id: self.count, sort, known });
        self.count += 1;
        Term::Var(self.count - 1)
    }

    fn existing(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let found: Vec<Variable> = self.visible.iter().copied().filter(wanted).collect();
        (!found.is_empty()).then(|| self.random.pick(&found))
    }

    /// A variable for a goal to bind: one that has no value yet, or a new one.
    fn target(&mut self, sort: Sort) -> Term {
        match self.existing(|variable| variable.sort == sort && !variable.known) {
            Some(variable) if self.random.percent(70) => Term::Var(variable.id),
            _ => self.fresh(sort, false),
        }
    }

    fn learn(&mut self, target: &Term) {
        for variable in &mut self.visible {
            variable.known |= matches!(target, &Term::Var(id) if id == variable.id);
        }
    }

    fn term(&mut self, sort: Sort, depth: usize, leaves: Leaves) -> Term {
        if leaves == Leaves::Computed && sort == Sort::Int && depth > 0 && self.random.percent(35) {
            let (operator, left) =
                (self.random.pick(&['+', '+', '-', '*', '/', '%']), self.term(sort, depth - 1, leaves));
            let divides = matches!(operator, '/' | '%');
            let right = if divides { Term::Int(self.random.pick(&[2, 3, -2])) } else { self.term(sort, 0, leaves) };
            return Term::Arithmetic(operator, Box::new([left, right]));
        }
        let is_leaf = sort == Sort::Int || depth == 0;
        let (reuse, create) = match leaves {
            Leaves::Constants => (0, 0),
            Leaves::Values | Leaves::Computed => (if is_leaf { 75 } else { 45 }, 0),
            Leaves::Pattern => (12, if is_leaf { 65 } else { 20 }),
            Leaves::Loose => (40, if is_leaf { 35 } else { 0 }),
        };
        let old = self.existing(|variable| variable.sort == sort && (variable.known || leaves == Leaves::Loose));
        if let Some(variable) = old.filter(|_| self.random.percent(reuse)) {
            return Term::Var(variable.id);
        }
        if self.random.percent(create) {
            return if leaves == Leaves::Loose { Term::Any } else { self.fresh(sort, true) };
        }
        let (deeper, stop) = (depth.saturating_sub(1), depth == 0 || self.random.percent(20));
        match sort {
            Sort::Int | Sort::Any => Term::Int(self.random.pick(&[0, 0, 1, 1, 1, 2, 2, 3, -1])),
            Sort::List if stop => Term::Nil,
            Sort::List => Term::cons(self.term(Sort::Int, deeper, leaves), self.term(sort, deeper, leaves)),
            Sort::Pair => Term::Pair(Box::new([(); 2].map(|()| self.term(Sort::Int, deeper, leaves)))),
            Sort::Tree if stop => Term::Tree("Tip", Vec::new()),
            Sort::Tree if self.random.percent(40) => Term::Tree("Leaf", vec![self.term(Sort::Int, deeper, leaves)]),
            Sort::Tree => Term::Tree("Node", (0..2).map(|_| self.term(sort, deeper, leaves)).collect()),
        }
    }

    fn arguments(&mut self, relation: &Relation) -> Vec<Term> {
        let mut args: Vec<Term> = inputs(relation).iter().map(|&sort| self.term(sort, 1, Leaves::Computed)).collect();
        let sort = relation.sorts[args.len()];
        let output = if self.random.percent(75) { self.target(sort) } else { self.term(sort, 1, Leaves::Pattern) };
        self.learn(&output);
        args.push(output);
        args
    }

    /// Runs `build`, and forgets the variables that it made or gave values.
    fn aside<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let visible = self.visible.clone();
        let built = build(self);
        self.visible = visible;
        built
    }

    fn scope<T>(&mut self, build: impl FnOnce(&mut Self) -> (Vec<Goal>, T)) -> (Scope, T) {
        let first_local = self.count;
        let (goals, extra) = self.aside(|this| {
            this.visible.retain(|variable| variable.known);
            build(this)
        });
        (Scope { first_local, goals }, extra)
    }

    fn goal(&mut self, depth: usize) -> Goal {
        match self.random.below(10) {
            0..3 => self.test(depth),
            3..6 => self.choice(),
            6 if depth > 0 => Goal::Once(self.condition(depth - 1)),
            _ => {
                let sort = self.random.pick(SORTS);
                let target = self.target(sort);
                self.bind(target, sort, depth)
            }
        }
    }

    /// A goal that is likely to have several answers.
    fn choice(&mut self) -> Goal {
        if let Some(relation) = self.callees.last().filter(|_| self.random.percent(65)) {
            return Goal::Call(relation.name.clone(), self.arguments(relation));
        }
        let target = self.target(Sort::Int);
        self.enumerate(target)
    }

    fn enumerate(&mut self, element: Term) -> Goal {
        let goal = if self.random.percent(50) {
            let (start, end) = (Term::Int(self.random.pick(&[0, 0, 1, -1])), self.term(Sort::Int, 1, Leaves::Computed));
            Goal::Range { element: element.clone(), start, end, inclusive: self.random.percent(75) }
        } else if self.random.percent(30) {
            Goal::InSet(
                element.clone(),
                (0..self.random.below(6)).map(|_| self.random.pick(&[3, 2, 1, 0, -1])).collect(),
            )
        } else {
            let list = match self.term(Sort::List, 3, Leaves::Values) {
                Term::Nil => Term::cons(Term::Int(2), Term::cons(self.term(Sort::Int, 1, Leaves::Computed), Term::Nil)),
                list => list,
            };
            Goal::In(element.clone(), list)
        };
        self.learn(&element);
        goal
    }

    fn condition(&mut self, depth: usize) -> Vec<Goal> {
        match self.random.below(4) {
            0 => vec![self.choice()],
            1 => vec![self.test(depth)],
            _ => {
                let mut goals = vec![self.choice(), self.test(depth)];
                if self.random.percent(30) {
                    goals.reverse();
                }
                goals
            }
        }
    }

    fn test(&mut self, depth: usize) -> Goal {
        let Some(Variable { id, sort, known }) = self.existing(|_| true) else { return self.choice() };
        let subject = Term::Var(id);
        // Symbols have no order.
        let is_ordered = known && (self.typed || sort != Sort::Tree);
        match self.random.below(10) {
            0..3 if depth > 0 => Goal::Not(self.scope(|this| (this.condition(depth - 1), ())).0),
            0..6 if is_ordered => {
                let other = self.unlike(id, sort, Leaves::Computed);
                Goal::Compare(self.random.pick(&["<", "<=", ">", ">="]), sort, subject, other)
            }
            6 => Goal::Unify(subject, self.term(sort, 2, Leaves::Pattern)),
            7 => Goal::Differ(self.unlike(id, sort, Leaves::Computed), subject),
            _ => Goal::Differ(subject, self.unlike(id, sort, Leaves::Loose)),
        }
    }

    /// A term against which a test of the variable `id` is not settled in advance.
    fn unlike(&mut self, id: Var, sort: Sort, leaves: Leaves) -> Term {
        loop {
            match self.term(sort, 2, leaves) {
                Term::Any => {}
                Term::Var(other) if other == id => {}
                term => return term,
            }
        }
    }

    /// A goal that gives `target` a value.
    fn bind(&mut self, target: Term, sort: Sort, depth: usize) -> Goal {
        let branch = |this: &mut Self| {
            this.aside(|this| {
                let first = this.random.percent(25).then(|| this.goal(0));
                let depth = usize::from(this.random.percent(10));
                first.into_iter().chain([this.bind(target.clone(), sort, depth)]).collect()
            })
        };
        let goal = match self.random.below(10) {
            0..3 if depth > 0 => Goal::Or(branch(self), branch(self)),
            3..7 if depth > 0 => {
                let (condition, then) = self.aside(|this| (this.condition(0), branch(this)));
                Goal::If(condition, then, if self.random.percent(85) { branch(self) } else { Vec::new() })
            }
            0..5 if sort == Sort::Int => self.enumerate(target.clone()),
            0..2 | 7.. if sort == Sort::List => Goal::Unify(target.clone(), self.collection(None)),
            8.. if sort == Sort::Int => self.aggregate(target.clone()),
            _ => Goal::Unify(target.clone(), self.term(sort, 2, Leaves::Computed)),
        };
        self.learn(&target);
        goal
    }

    fn collection(&mut self, method: Option<&'static str>) -> Term {
        let (scope, template) = self.scope(|this| {
            let goals = [this.choice()].into_iter().chain(this.random.percent(40).then(|| this.test(0)));
            (goals.collect(), this.term(Sort::Int, 1, Leaves::Computed))
        });
        Term::Collect(Box::new(template), scope, method)
    }

    fn aggregate(&mut self, target: Term) -> Goal {
        // A count is a `usize`, which a typed program has no place for.
        let method = self.random.pick(&["sum", "min", "max", if self.typed { "sum" } else { "count" }]);
        let result = if matches!(method, "min" | "max") { Term::Present(Box::new(target)) } else { target };
        Goal::Unify(result, self.collection(Some(method)))
    }
}
