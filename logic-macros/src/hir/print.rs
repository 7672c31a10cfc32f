//! A block as text, one clause to a line, for tests to read. A temporary is `%` and its number.

use super::{Block, Call, Callee, Clause, Functor, Goal, GoalKind, Literal, Rest, Scope, Term, TermKind, Yield};
use crate::syntax::{VarId, print};

pub fn block(block: &Block<'_>) -> String {
    let clauses = block.procedures.iter().flat_map(|procedure| &procedure.clauses);
    clauses.map(|clause| Printer(clause).clause() + "\n").collect()
}

pub fn commas<T>(items: impl IntoIterator<Item = T>, write: impl FnMut(T) -> String) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(", ")
}

struct Printer<'c, 'a>(&'c Clause<'a>);

impl Printer<'_, '_> {
    fn clause(&self) -> String {
        let Clause { source, parameters, head, guard, body, .. } = self.0;
        let result = parameters[head.len()..].iter().map(|&id| self.variable(id));
        let args = commas(head.iter().map(|term| self.term(term)).chain(result), |arg| arg);
        let guard = guard.as_ref().map(|guard| format!("{} ! ", self.goals(guard))).unwrap_or_default();
        format!("{}({args}) :- {guard}{}", source.name, self.goals(body))
    }

    fn variable(&self, id: VarId) -> String {
        let named = &self.0.source.variables;
        named.get(id).map_or_else(|| format!("%{}", id - named.len()), |variable| variable.name.to_string())
    }

    fn terms(&self, terms: &[Term<'_>]) -> String {
        commas(terms, |term| self.term(term))
    }

    fn term(&self, term: &Term<'_>) -> String {
        match &term.kind {
            TermKind::Var(id) => self.variable(*id),
            TermKind::Universal => "any".to_owned(),
            TermKind::Literal(Literal::Nil) => "[]".to_owned(),
            TermKind::Literal(_) => print::term(term.source),
            TermKind::List(elements, tail) => format!("[{}, ..{}]", self.terms(elements), self.term(tail)),
            TermKind::Structure(functor, fields) => {
                let (name, rest) = match functor {
                    Functor::Tuple => (String::new(), Rest::None),
                    Functor::Builtin(builtin) => (format!("{builtin:?}"), Rest::None),
                    Functor::Symbol(name) => (format!("'{name}"), Rest::None),
                    Functor::Constructor(constructor, rest) => (print::tokens(&constructor.path), *rest),
                };
                format!("{name}({}{})", self.terms(fields), if rest == Rest::None { "" } else { " .." })
            }
            TermKind::Partial(call) => format!("partial {}", self.call(call)),
            TermKind::Lambda(lambda) => {
                format!("|{}| {}", commas(&lambda.parameters, |&id| self.variable(id)), self.scope(&lambda.body))
            }
            TermKind::Arithmetic(operator, operands, _) => format!("{operator:?}({})", self.terms(operands)),
            TermKind::Computed(id, goals) => format!("({} where {})", self.variable(*id), self.goals(goals)),
        }
    }

    fn call(&self, call: &Call<'_>) -> String {
        let place = match call.callee {
            Callee::Local(_) if call.is_needed => "now ",
            Callee::Local(_) => "",
            Callee::Outside => "outside ",
            Callee::Variable(_) => "value ",
        };
        let args = commas(call.args.iter().chain(call.result.as_deref()), |term| self.term(term));
        format!("{place}{}({args})", print::tokens(&call.source.path))
    }

    fn shared(&self, shared: &[VarId]) -> String {
        format!("<{}>", commas(shared, |&id| self.variable(id)))
    }

    fn scope(&self, scope: &Scope<'_>) -> String {
        format!("{} {{ {} }}", self.shared(&scope.shared), self.goals(&scope.goals))
    }

    fn goals(&self, goals: &[Goal<'_>]) -> String {
        if goals.is_empty() { "true".to_owned() } else { commas(goals, |goal| self.goal(goal)) }
    }

    fn goal(&self, goal: &Goal<'_>) -> String {
        match &goal.kind {
            GoalKind::Fail => "false".to_owned(),
            GoalKind::Unify(a, b) => format!("{} == {}", self.term(a), self.term(b)),
            GoalKind::Differ(a, b) => format!("{} != {}", self.term(a), self.term(b)),
            GoalKind::Compare(comparison, operands) => format!("{comparison:?}({})", self.terms(operands)),
            GoalKind::Range(range) => {
                let (dots, end) = (if range.is_inclusive { "..=" } else { ".." }, self.terms(range.end.as_slice()));
                let word = if range.is_domain { "within" } else { "in" };
                format!("{} {word} {}{dots}{end}", self.term(&range.element), self.term(&range.start))
            }
            GoalKind::In(element, container) => format!("{} in {}", self.term(element), self.term(container)),
            GoalKind::Rust(block, Yield::Test) => block.group.to_string(),
            GoalKind::Rust(block, Yield::Value(result)) => format!("{} == {}", self.term(result), block.group),
            GoalKind::Rust(block, Yield::Items(element)) => format!("{} in {}", self.term(element), block.group),
            GoalKind::Call(call) => self.call(call),
            GoalKind::Or { shared, branches } => {
                let branches: Vec<String> = branches.iter().map(|goals| self.goals(goals)).collect();
                format!("{} ({})", self.shared(shared), branches.join(" | "))
            }
            GoalKind::If { shared, arms, otherwise } => {
                let arms = arms
                    .iter()
                    .map(|arm| format!("if {} {{ {} }} else ", self.goals(&arm.condition), self.goals(&arm.then)));
                format!("{} {}{{ {} }}", self.shared(shared), arms.collect::<String>(), self.goals(otherwise))
            }
            GoalKind::Once(scope) => format!("once {}", self.scope(scope)),
            GoalKind::Not(scope) => format!("not {}", self.scope(scope)),
            GoalKind::Refute(scope) => format!("refute {}", self.scope(scope)),
            GoalKind::Collect(it) => {
                let method = it.aggregate.map(|(aggregate, _)| format!(".{}()", aggregate.name())).unwrap_or_default();
                format!(
                    "{} == [{} for {}]{method}",
                    self.term(&it.result),
                    self.term(&it.template),
                    self.scope(&it.scope)
                )
            }
            GoalKind::Assume(fact, scope) => format!("assume {} {}", self.call(fact), self.scope(scope)),
        }
    }
}
