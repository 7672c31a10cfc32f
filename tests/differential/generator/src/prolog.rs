//! Writing programs in Prolog, over the helpers of `oracle.pl`.

use std::collections::BTreeSet;

use crate::syntax::{Clause, Goal, Node, Query, Relation, Scope, Sort, Table, Term, commas};

pub fn relations(relations: &[Relation]) -> String {
    relations.iter().map(relation).collect()
}

fn relation(Relation { name, sorts, table, clauses }: &Relation) -> String {
    let define = |name: &str| clauses.iter().map(|clause| Writer::default().clause(name, clause)).collect::<String>();
    let mode = match table {
        None => return define(name),
        Some(Table::Plain | Table::Shared | Table::Unstratified) => {
            return format!(":- table {name}/{}.\n{}", sorts.len(), define(name));
        }
        Some(Table::Min) => "min",
        Some(Table::Max) => "max",
        Some(Table::Join) => "lattice(bit_or/3)",
    };
    // SWI-Prolog wants the merged argument unbound, so a caller's value is compared afterwards.
    let (best, keys) = (format!("{name}_best"), commas(1..sorts.len(), |at| format!("K{at}")));
    let declaration = format!(":- table {best}({}, {mode}).\n", commas(1..sorts.len(), |_| "_".to_owned()));
    format!("{declaration}{}{name}({keys}, V) :- {best}({keys}, Best), unify(V, Best).\n", define(&best))
}

impl Query {
    /// The arguments of a `query/2` fact: the answer, and the goal.
    pub fn prolog(&self) -> String {
        let calls: Vec<Goal> = self.calls.iter().map(|(name, args)| Goal::Call(name.clone(), args.clone())).collect();
        format!("[{}], {}", commas(0..self.variables, |var| format!("V{var}")), Writer::default().block(&calls))
    }
}

#[derive(Default)]
struct Writer {
    goals: Vec<String>,
    temporaries: usize,
    /// The variables that stand for computed terms in the goal being written.
    computed: Vec<String>,
    /// And those that stand for `_`.
    wildcards: Vec<String>,
    /// A comparison follows the goal being written.
    is_before_comparison: bool,
}

impl Writer {
    fn clause(mut self, name: &str, Clause { head, body }: &Clause) -> String {
        let mut args = self.terms(head);
        let after_body = std::mem::take(&mut self.goals);
        // What the head wakes is within the scope of a cut, so the head is unified after the mark.
        if body.iter().any(|goal| matches!(goal, Goal::Cut)) {
            self.goals.push(format!("mark(Mark), [{args}] = [{}]", commas(0..head.len(), |at| format!("A{at}"))));
            args = commas(0..head.len(), |at| format!("A{at}"));
        }
        self.conjunction(body);
        self.goals.extend(after_body);
        let neck = if self.goals.is_empty() { "" } else { " :- " };
        format!("{name}({args}){neck}{}.\n", self.goals.join(", "))
    }

    fn temporary(&mut self) -> String {
        self.temporaries += 1;
        format!("T{}", self.temporaries)
    }

    fn terms(&mut self, terms: &[Term]) -> String {
        commas(terms, |term| self.term(term))
    }

    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Var(var) => format!("V{var}"),
            Term::Any => {
                let wildcard = self.temporary();
                self.wildcards.push(wildcard.clone());
                wildcard
            }
            Term::Int(value) => format!("({value})"),
            Term::Nil => "[]".to_owned(),
            Term::Cons(cell) => format!("[{}|{}]", self.term(&cell[0]), self.term(&cell[1])),
            Term::Pair(parts) => format!("pair({})", self.terms(&parts[..])),
            Term::Tree(name, parts) if parts.is_empty() => format!("'{name}'"),
            Term::Tree(name, parts) => format!("'{name}'({})", self.terms(parts)),
            Term::Arithmetic(operator, parts) => {
                let operator = match operator {
                    '/' => "//".to_owned(),
                    '%' => "rem".to_owned(),
                    other => other.to_string(),
                };
                let expression = format!("{} {operator} {}", self.term(&parts[0]), self.term(&parts[1]));
                self.compute(format!("calculate({expression}"))
            }
            Term::Present(term) => format!("some({})", self.term(term)),
            Term::Collect(template, scope, method) => {
                let (outer, computed) = (std::mem::take(&mut self.goals), std::mem::take(&mut self.computed));
                scope.goals.iter().for_each(|goal| self.goal(goal));
                let element = self.term(template);
                let goals = std::mem::replace(&mut self.goals, outer).join(", ");
                self.computed = computed;
                let (method, shared) = (method.unwrap_or("list"), shared(scope, Some(template)));
                self.compute(format!("collect({method}, {shared}, {element}, ({goals})"))
            }
        }
    }

    /// Completes `call` with a variable for its result.
    fn compute(&mut self, call: String) -> String {
        let result = self.temporary();
        self.goals.push(format!("{call}, {result})"));
        self.computed.push(result.clone());
        result
    }

    fn conjunction(&mut self, goals: &[Goal]) {
        for (at, goal) in goals.iter().enumerate() {
            self.is_before_comparison = matches!(goals.get(at + 1), Some(Goal::Compare(..)));
            self.goal(goal);
        }
    }

    fn block(&mut self, goals: &[Goal]) -> String {
        let outer = std::mem::take(&mut self.goals);
        self.conjunction(goals);
        let inner = std::mem::replace(&mut self.goals, outer);
        if inner.is_empty() { "true".to_owned() } else { format!("({})", inner.join(", ")) }
    }

    fn after_computed(&self, goal: String) -> String {
        if self.computed.is_empty() { goal } else { format!("given([{}], {goal})", self.computed.join(", ")) }
    }

    fn goal(&mut self, goal: &Goal) {
        self.computed.clear();
        self.wildcards.clear();
        let text = match goal {
            Goal::Call(name, args) => {
                let call = format!("{name}({})", self.terms(args));
                self.after_computed(call)
            }
            Goal::Unify(a, b) => format!("unify({}, {})", self.term(a), self.term(b)),
            Goal::Differ(a, b) => match (self.term(a), self.term(b), self.wildcards.join(", ")) {
                (a, b, wildcards) if wildcards.is_empty() => format!("dif({a}, {b})"),
                (a, b, wildcards) => format!("differ([{wildcards}], {a}, {b})"),
            },
            Goal::Compare(operator, Sort::Any, a, b) => {
                let (operator, a, b) = (operator.replace("<=", "=<"), self.term(a), self.term(b));
                format!("compare_any(({operator}), {a}, {b}, {})", self.is_before_comparison)
            }
            Goal::Compare(operator, _, a, b) => {
                format!("test({} @{} {})", self.term(a), operator.replace("<=", "=<"), self.term(b))
            }
            Goal::Range { element, start, end, inclusive } => {
                let (element, start, end) = (self.term(element), self.term(start), self.term(end));
                format!("range({element}, {start}, {end} - {})", u8::from(!inclusive))
            }
            Goal::In(element, list) => {
                let call = format!("element({}, {})", self.term(element), self.term(list));
                self.after_computed(call)
            }
            Goal::InSet(element, members) => {
                let ascending = commas(std::collections::BTreeSet::from_iter(members), i64::to_string);
                let call = format!("element({}, [{ascending}])", self.term(element));
                self.after_computed(call)
            }
            Goal::Not(scope) => format!("negate({}, {})", shared(scope, None), self.block(&scope.goals)),
            Goal::Once(goals) => format!("once(settled({}))", self.block(goals)),
            Goal::Or(a, b) => format!("({} ; {})", self.block(a), self.block(b)),
            Goal::If(condition, then, otherwise) => {
                format!("(settled({}) -> {} ; {})", self.block(condition), self.block(then), self.block(otherwise))
            }
            Goal::Cut => "settled_since(Mark), !".to_owned(),
        };
        self.goals.push(text);
    }
}

/// The list of the variables that `scope` waits for.
fn shared(scope: &Scope, template: Option<&Term>) -> String {
    let mut found = BTreeSet::new();
    let mut see = |node: Node<'_>| match node {
        Node::Term(&Term::Var(var)) if var < scope.first_local => drop(found.insert(var)),
        _ => {}
    };
    template.into_iter().for_each(|term| term.visit(&mut see));
    scope.goals.iter().for_each(|goal| goal.visit(&mut see));
    format!("[{}]", commas(found, |var| format!("V{var}")))
}
