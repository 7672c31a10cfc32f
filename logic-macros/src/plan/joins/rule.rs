//! A clause as rules over numbered slots, one for each way through its alternatives.

use syn::Path;

use crate::hir::{Call, Callee, Clause, Goal, GoalKind, Literal, Scope, Term, TermKind};
use crate::plan::flatten;
use crate::plan::pattern::{Pattern, Scalar};
use crate::syntax::{self, Comparison, Node, Operator, VarId};

const MAX_ALTERNATIVES: usize = 16;
/// The runtime keeps sets of slots in one word.
const MAX_SLOTS: usize = 64;

/// The runtime's `JoinRule`.
pub struct JoinRule<'a> {
    pub source: &'a syntax::Clause,
    /// They fill the first slots.
    pub constants: Vec<Pattern>,
    pub head: Vec<usize>,
    pub goals: Vec<(JoinGoal<'a>, Vec<usize>)>,
}

/// What is done with some slots.
pub enum JoinGoal<'a> {
    Call(JoinCall<'a>),
    /// With the bit set of the columns that are not `_`.
    Absent(JoinCall<'a>, u64),
    Differ,
    Compare(Comparison),
    /// Takes the type, two operands and the result.
    Calculate(Operator),
}

pub struct JoinCall<'a> {
    pub path: &'a Path,
    /// If it takes its arguments apart: a list of them, and then of the variables that stand for its columns.
    pub pattern: Option<Pattern>,
}

/// A goal that has no alternatives.
#[derive(Clone, Copy)]
enum Simple<'g, 'a> {
    Goal(&'g Goal<'a>),
    Unify(&'g Term<'a>, &'g Term<'a>),
}

/// `None` if joins cannot run the clause.
pub fn alternatives<'a>(clause: &Clause<'a>) -> Option<Vec<JoinRule<'a>>> {
    if clause.guard.is_some() {
        return None;
    }
    ways(&clause.body)?.iter().map(|goals| Builder::new(clause).rule(goals)).collect()
}

/// Each way through a conjunction.
fn ways<'g, 'a>(goals: &'g [Goal<'a>]) -> Option<Vec<Vec<Simple<'g, 'a>>>> {
    goals.iter().try_fold(vec![Vec::new()], |before, goal| {
        let own = match &goal.kind {
            GoalKind::Fail => Vec::new(),
            GoalKind::Unify(a, b) => vec![vec![Simple::Unify(a, b)]],
            GoalKind::Or { branches, .. } => {
                branches.iter().map(|goals| ways(goals)).collect::<Option<Vec<_>>>()?.concat()
            }
            GoalKind::In(element, Term { kind: TermKind::List(items, tail), .. })
                if matches!(tail.kind, TermKind::Literal(Literal::Nil)) =>
            {
                items.iter().map(|item| vec![Simple::Unify(element, item)]).collect()
            }
            _ => vec![vec![Simple::Goal(goal)]],
        };
        let joined = before.iter().flat_map(|before| own.iter().map(|own| [&before[..], own].concat()));
        (before.len() * own.len() <= MAX_ALTERNATIVES).then(|| joined.collect())
    })
}

/// A *value* is a variable of the clause, or after those a constant or a result. Those that are unified share a slot.
struct Builder<'c, 'a> {
    clause: &'c Clause<'a>,
    /// For each value, the one that stands for all that it is unified with.
    classes: Vec<usize>,
    constants: Vec<(usize, Pattern)>,
    goals: Vec<(JoinGoal<'a>, Vec<usize>)>,
}

impl<'c, 'a> Builder<'c, 'a> {
    fn new(clause: &'c Clause<'a>) -> Self {
        Self { clause, classes: (0..clause.variables).collect(), constants: Vec::new(), goals: Vec::new() }
    }

    fn rule(mut self, goals: &[Simple<'_, 'a>]) -> Option<JoinRule<'a>> {
        let mut head = self.values(&self.clause.head)?;
        goals.iter().try_for_each(|&goal| self.goal(goal))?;
        let Self { clause, classes, constants, mut goals } = self;
        let (values, constants): (Vec<usize>, Vec<Pattern>) = constants.into_iter().unzip();
        let mut slots = Vec::new();
        let mut slot = |value: usize| {
            slots.iter().position(|&class| class == classes[value]).unwrap_or_else(|| {
                slots.push(classes[value]);
                slots.len() - 1
            })
        };
        // Two constants in one slot would have to be compared.
        let are_apart = values.iter().enumerate().all(|(at, &value)| slot(value) == at);
        head.iter_mut().chain(goals.iter_mut().flat_map(|(_, values)| values)).for_each(|value| *value = slot(*value));
        (are_apart && slots.len() <= MAX_SLOTS).then_some(JoinRule { source: clause.source, constants, head, goals })
    }

    fn goal(&mut self, goal: Simple<'_, 'a>) -> Option<()> {
        let goal = match goal {
            Simple::Goal(goal) => goal,
            Simple::Unify(a, b) => {
                let [a, b] = [self.value(a)?, self.value(b)?].map(|value| self.classes[value]);
                self.classes.iter_mut().filter(|class| **class == b).for_each(|class| *class = a);
                return Some(());
            }
        };
        let goal = match &goal.kind {
            GoalKind::Call(call) => self.call(call).map(|(call, values)| (JoinGoal::Call(call), values))?,
            GoalKind::Not(scope) => self.negation(scope)?,
            GoalKind::Differ(a, b) => (JoinGoal::Differ, vec![self.value(a)?, self.value(b)?]),
            GoalKind::Compare(comparison, operands) => {
                // Loading a constant runs the clause's typing, which teaches the runtime the order.
                self.constant(Pattern::Scalar(Scalar::Unit));
                (JoinGoal::Compare(*comparison), self.values(operands)?)
            }
            _ => return None,
        };
        self.goals.push(goal);
        Some(())
    }

    /// With the value of each column.
    fn call(&mut self, call: &Call<'a>) -> Option<(JoinCall<'a>, Vec<usize>)> {
        let path = callee(call)?;
        let is_compound = |arg: &&Term<'a>| matches!(arg.kind, TermKind::List(..) | TermKind::Structure(..));
        if call.args.iter().filter(is_compound).all(|arg| flatten::constant(self.clause, arg).is_some()) {
            return Some((JoinCall { path, pattern: None }, self.values(&call.args)?));
        }
        let mut terms: Vec<Pattern> =
            call.args.iter().map(|arg| flatten::shape(self.clause, arg)).collect::<Option<_>>()?;
        let mut columns = Vec::new();
        for variable in terms.iter().flat_map(Pattern::vars) {
            if !columns.contains(&variable) && self.occurs_twice(variable) {
                columns.push(variable);
            }
        }
        terms.extend(columns.iter().copied().map(Pattern::Var));
        let pattern = Pattern::List(terms, Box::new(Pattern::Scalar(Scalar::Nil)));
        Some((JoinCall { path, pattern: Some(pattern) }, columns))
    }

    fn occurs_twice(&self, variable: VarId) -> bool {
        self.clause.source.parts().flat_map(Node::vars).filter(|other| other.id == variable).nth(1).is_some()
    }

    /// `not` of one call that calculates nothing, and whose own variables are in one column each.
    fn negation(&mut self, Scope { shared, goals }: &Scope<'a>) -> Option<(JoinGoal<'a>, Vec<usize>)> {
        let [Goal { kind: GoalKind::Call(call), .. }] = &goals[..] else { return None };
        call.args.iter().all(|arg| !matches!(arg.kind, TermKind::Arithmetic(..))).then_some(())?;
        let ((call, values), mut columns) = (self.call(call)?, 0);
        for (column, value) in values.iter().enumerate() {
            if *value < self.clause.variables && !shared.contains(value) {
                (!values[..column].contains(value)).then_some(())?;
            } else {
                columns |= 1u64.checked_shl(column.try_into().ok()?)?;
            }
        }
        Some((JoinGoal::Absent(call, columns), values))
    }

    fn values(&mut self, terms: &[Term<'a>]) -> Option<Vec<usize>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn value(&mut self, term: &Term<'a>) -> Option<usize> {
        match &term.kind {
            TermKind::Var(id) => Some(*id),
            TermKind::Arithmetic(operator, operands, slot) => {
                let (operands, numeric) =
                    (self.values(operands)?, self.constant(Pattern::Scalar(Scalar::Numeric(*slot))));
                let result = self.new_value();
                self.goals
                    .push((JoinGoal::Calculate(*operator), vec![numeric, operands[0], *operands.last()?, result]));
                Some(result)
            }
            _ => flatten::constant(self.clause, term).map(|pattern| self.constant(pattern)),
        }
    }

    fn new_value(&mut self) -> usize {
        self.classes.push(self.classes.len());
        self.classes.len() - 1
    }

    fn constant(&mut self, pattern: Pattern) -> usize {
        let value = self.new_value();
        self.constants.push((value, pattern));
        value
    }
}

fn callee<'a>(call: &Call<'a>) -> Option<&'a Path> {
    (call.result.is_none() && !matches!(call.callee, Callee::Variable(_))).then_some(&call.source.path)
}
