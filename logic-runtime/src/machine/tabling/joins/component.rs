//! A tabled relation with all that it calls, and whether joins give the answers that its clauses do.

use super::arithmetic;
use super::rule::{Atom, Calculation, Goal, Rule, Test};
use super::source::{Callee, JoinCall, JoinGoal, JoinRule, Joins};
use crate::heap::flat::Flat;
use crate::machine::builtin::arithmetic::Numeric;
use crate::machine::code::Role;
use crate::machine::tabling::Policy;
use crate::rows::Rows;
use crate::rows::clauses::Clauses;
use crate::rows::segment::Segment;
use crate::rows::view;
use crate::site::Site;

/// The member whose table is filled.
pub(super) const ROOT: usize = 0;

/// Every query sets up all members, so a larger component would slow small questions.
const MAX_MEMBERS: usize = 256;

pub(super) struct Component {
    pub(super) members: Vec<Member>,
    pub(super) policy: Policy,
    /// Its values all come from its rows and constants. Else an optimum may improve for ever.
    pub(super) is_finite: bool,
}

pub(super) enum Member {
    Facts(&'static Site),
    Stated(&'static Segment),
    /// An earlier member of those two kinds, through a pattern.
    View(usize, Flat),
    Derived(&'static Joins, Vec<Rule>),
}

impl Component {
    pub(super) fn of(root: &'static Joins) -> Option<Self> {
        let policy = root.table?.policy;
        let mut component = Self { members: vec![Member::Derived(root, Vec::new())], policy, is_finite: true };
        let mut next = ROOT;
        while let Some(member) = component.members.get(next) {
            if let &Member::Derived(joins, _) = member {
                component.members[next] = Member::Derived(joins, component.resolve(joins)?);
            }
            next += 1;
        }
        for member in 0..component.members.len() {
            component.check_member(member)?;
            for rule in component.members[member].rules() {
                component.is_finite &= !arithmetic::makes_new_values(rule, policy, member == ROOT)?;
            }
        }
        (!matches!(policy, Policy::Join(..))).then_some(component)
    }

    pub(super) fn facts(&self) -> impl Iterator<Item = &'static Site> {
        self.members.iter().filter_map(|member| if let Member::Facts(site) = member { Some(*site) } else { None })
    }

    /// The rules of a relation. Their callees become members.
    fn resolve(&mut self, joins: &'static Joins) -> Option<Vec<Rule>> {
        let mut rules: Vec<Rule> = joins.rules.iter().map(|rule| self.rule(rule)).collect::<Option<_>>()?;
        if let Some(rows) = joins.stated() {
            let (relation, args) = (self.add(Member::Stated(rows))?, Vec::from_iter(0..joins.arity));
            let goals = vec![Goal::Call(Atom { relation, args: args.clone() })];
            rules.push(Rule { constants: Rows::new(0), head: args, goals });
        }
        Some(rules)
    }

    fn rule(&mut self, rule: &JoinRule) -> Option<Rule> {
        let constants = rule.constants.map_or_else(|| Rows::new(0), |row| Clauses::to_rows(&[row], row.width()));
        let goals = rule.goals.iter().map(|goal| self.goal(goal, &constants)).collect::<Option<_>>()?;
        Some(Rule { constants, head: rule.head.to_vec(), goals })
    }

    fn goal(&mut self, goal: &JoinGoal, constants: &Rows) -> Option<Goal> {
        Some(Goal::Test(match *goal {
            JoinGoal::Call(call, args) => return self.atom(call, args).map(Goal::Call),
            JoinGoal::Absent(call, args, columns) => {
                // What is still being derived cannot be negated.
                Test::Absent(self.atom(call, args).filter(|atom| self.members[atom.relation].is_stored())?, columns)
            }
            JoinGoal::Differ(&operands) => Test::Differ(operands),
            JoinGoal::Compare(comparison, &operands) => Test::Compare(comparison, operands),
            JoinGoal::Calculate(operator, &[numeric, left, right, result]) => {
                let numeric = Numeric::of(constants.row(0)[numeric]);
                Test::Calculate(Calculation { operator, numeric, operands: [left, right], result })
            }
        }))
    }

    fn atom(&mut self, JoinCall { callee, pattern }: JoinCall, args: &[usize]) -> Option<Atom> {
        let Callee { code, joins } = callee();
        let member = match joins {
            None if code.role == Role::Facts => Member::Facts(code.site?),
            None => return None,
            Some(joins) if joins.rules.is_empty() && joins.table.is_none() => Member::Stated(joins.stated()?),
            Some(joins) => Member::Derived(joins, Vec::new()),
        };
        let mut relation = self.add(member)?;
        if let Some(pattern) = pattern {
            (self.members[relation].is_stored() && args.len() <= view::MAX_WIDTH).then_some(())?;
            let loaded = Clauses::to_rows(&[pattern], 1);
            relation = self.add(Member::View(relation, loaded.pooled(loaded.row(0)[0])?.clone()))?;
        }
        Some(Atom { relation, args: args.to_vec() })
    }

    fn add(&mut self, member: Member) -> Option<usize> {
        self.members.iter().position(|other| other.is(&member)).or_else(|| {
            self.members.push(member);
            (self.members.len() <= MAX_MEMBERS).then(|| self.members.len() - 1)
        })
    }

    /// `None` for a member that joins would treat otherwise than its declaration asks.
    fn check_member(&self, member: usize) -> Option<()> {
        let Member::Derived(joins, _) = self.members[member] else { return Some(()) };
        let is_plain = |member: usize| matches!(self.members[member], Member::Derived(it, _) if it.table.is_none());
        let fits = match joins.table {
            _ if member == ROOT => true,
            // Without a table its recursion may not end.
            None => !self.reaches(member, member, is_plain),
            // Another optimum must be final before it is read, and a shared table may be in the store.
            Some(table) => {
                matches!(table.policy, Policy::All) && (!table.is_shared || self.reaches(member, ROOT, |_| true))
            }
        };
        fits.then_some(())
    }

    /// Whether one member calls another, directly or through those that are `passable`.
    fn reaches(&self, from: usize, to: usize, passable: impl Fn(usize) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![from], vec![false; self.members.len()]);
        while let Some(member) = pending.pop() {
            let callees = self.members[member].rules().iter().flat_map(Rule::calls).map(|atom| atom.relation);
            pending.extend(callees.filter(|&callee| !std::mem::replace(&mut seen[callee], true) && passable(callee)));
        }
        seen[to]
    }
}

impl Member {
    pub(super) fn rules(&self) -> &[Rule] {
        if let Self::Derived(_, rules) = self { rules } else { &[] }
    }

    fn is_stored(&self) -> bool {
        !matches!(self, Self::Derived(..))
    }

    fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Facts(a), Self::Facts(b)) => std::ptr::eq(*a, *b),
            (Self::Stated(a), Self::Stated(b)) => std::ptr::eq(*a, *b),
            (Self::View(a, pattern), Self::View(b, other)) => a == b && pattern == other,
            (Self::Derived(a, _), Self::Derived(b, _)) => std::ptr::eq(*a, *b),
            _ => false,
        }
    }
}
