//! Grammar rules as clauses, with two more arguments: the input, and what is left of it.

use proc_macro2::{Ident, Span};

use crate::syntax::{Clause, Form, Goal, GoalKind, Node, Term, TermKind};

pub fn desugar(clause: &mut Clause) {
    if !matches!(clause.form, Form::Grammar) {
        return;
    }
    let mut positions = Positions { count: 0, span: clause.name.span() };
    let (input, rest) = (positions.next(), positions.next());
    let body = std::mem::replace(&mut clause.body, Goal::and(Vec::new(), positions.span.into()));
    clause.body = positions.thread(body, &input, &rest);
    clause.args.extend([Term::var(input), Term::var(rest)]);
}

const POSITION: &str = "__input";

/// Whether a variable is one that `desugar` made.
pub fn is_position(name: &Ident) -> bool {
    name.to_string().starts_with(POSITION)
}

/// Makes the variables for places in the input.
struct Positions {
    count: usize,
    span: Span,
}

fn reads_input(goal: &Goal) -> bool {
    Node::Goal(goal).descendants().any(|node| match node {
        Node::Goal(Goal { kind: GoalKind::Tokens(tokens), .. }) => !tokens.is_empty(),
        _ => node.call().is_some_and(|call| call.nonterminal),
    })
}

impl Positions {
    fn next(&mut self) -> Ident {
        self.count += 1;
        Ident::new(&format!("{POSITION}{}", self.count), self.span)
    }

    /// `goal` as reading from `input` up to `rest`.
    fn thread(&mut self, goal: Goal, input: &Ident, rest: &Ident) -> Goal {
        let extent = goal.extent;
        let items = if let GoalKind::And(items) = goal.kind { items } else { vec![goal] };
        let (mut goals, mut position, count) = (Vec::new(), input.clone(), items.len());
        for (index, item) in items.into_iter().enumerate() {
            if !reads_input(&item) {
                goals.push(without_empty_tokens(item));
                continue;
            }
            // Only the very last item may see `rest`, so that it cannot steer a cut.
            let next = if index + 1 == count { rest.clone() } else { self.next() };
            goals.push(self.item(item, &position, &next));
            position = next;
        }
        if position != *rest {
            goals.push(Goal { kind: GoalKind::Unify(Term::var(rest.clone()), Term::var(position)), extent });
        }
        Goal::and(goals, extent)
    }

    fn item(&mut self, Goal { kind, extent }: Goal, input: &Ident, rest: &Ident) -> Goal {
        let at = |name: &Ident| Term { extent, ..Term::var(name.clone()) };
        let kind = match kind {
            GoalKind::Tokens(tokens) => {
                GoalKind::Unify(at(input), Term { kind: TermKind::List(tokens, Some(Box::new(at(rest)))), extent })
            }
            GoalKind::Call(mut call) => {
                call.args.extend([at(input), at(rest)]);
                GoalKind::Call(call)
            }
            GoalKind::Or(alternatives) => {
                GoalKind::Or(alternatives.into_iter().map(|goal| self.thread(goal, input, rest)).collect())
            }
            other => other,
        };
        Goal { kind, extent }
    }
}

fn without_empty_tokens(Goal { kind, extent }: Goal) -> Goal {
    let each = |goals: Vec<Goal>| goals.into_iter().map(without_empty_tokens).collect();
    match kind {
        GoalKind::Tokens(_) => Goal::and(Vec::new(), extent),
        GoalKind::And(goals) => Goal::and(each(goals), extent),
        GoalKind::Or(goals) => Goal { kind: GoalKind::Or(each(goals)), extent },
        kind => Goal { kind, extent },
    }
}
