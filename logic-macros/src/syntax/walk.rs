//! Visiting the terms and goals of a clause.

use std::collections::HashMap;

use super::{Call, Clause, Constructor, Form, Goal, GoalKind, RustBlock, Term, TermKind, Var, VarId};
use crate::report::Extent;

/// Defines a reference to a term or a goal, with its children in source order.
macro_rules! node {
    ($name:ident $iter:ident $($mut:tt)?) => {
        pub enum $name<'a> {
            Term(&'a $($mut)? Term),
            Goal(&'a $($mut)? Goal),
        }

        impl<'a> $name<'a> {
            pub fn children(self) -> Vec<Self> {
                use $name::{Goal as G, Term as T};
                let terms = |terms: &'a $($mut)? Vec<Term>| terms.$iter().map(T);
                match self {
                    T(term) => match &$($mut)? term.kind {
                        TermKind::List(elements, tail) => terms(elements).chain(tail.$iter().map(|tail| T(tail))).collect(),
                        TermKind::Tuple(args)
                        | TermKind::Builtin(_, args)
                        | TermKind::Symbol(_, args)
                        | TermKind::Arithmetic(_, args, _)
                        | TermKind::Constructor(Constructor { fields: args, .. })
                        | TermKind::Call(Call { args, .. })
                        | TermKind::Partial(Call { args, .. }) => terms(args).collect(),
                        TermKind::Annotated(inner, _) => vec![T(inner)],
                        TermKind::Collect(template, goal, _) => vec![T(template), G(goal)],
                        TermKind::If(condition, then, otherwise) => vec![G(condition), T(then), T(otherwise)],
                        TermKind::Lambda(parameters, body) => terms(parameters).chain([G(body)]).collect(),
                        _ => Vec::new(),
                    },
                    G(goal) => match &$($mut)? goal.kind {
                        GoalKind::And(goals) | GoalKind::Or(goals) => goals.$iter().map(G).collect(),
                        GoalKind::Call(Call { args, .. }) | GoalKind::Tokens(args) => terms(args).collect(),
                        GoalKind::Unify(a, b) | GoalKind::Differ(a, b) | GoalKind::Compare(_, a, b, _) | GoalKind::In(a, b) => {
                            vec![T(a), T(b)]
                        }
                        GoalKind::Range { element, start, end, .. } => [T(element), T(start)].into_iter().chain(end.$iter().map(T)).collect(),
                        GoalKind::Not(inner) | GoalKind::Once(inner) | GoalKind::Refute(inner) => vec![G(inner)],
                        GoalKind::If(condition, then, otherwise) => {
                            [G(condition), G(then)].into_iter().chain(otherwise.$iter().map(|goal| G(goal))).collect()
                        }
                        GoalKind::Assume(fact, body) => terms(&$($mut)? fact.args).chain([G(body)]).collect(),
                        GoalKind::Cut | GoalKind::Rust(_) => Vec::new(),
                    },
                }
            }
        }
    };
}

node!(Node iter);
node!(NodeMut iter_mut mut);

impl Clone for Node<'_> {
    fn clone(&self) -> Self {
        *self
    }
}

impl Copy for Node<'_> {}

impl<'a> Node<'a> {
    pub fn extent(self) -> Extent {
        match self {
            Self::Term(term) => term.extent,
            Self::Goal(goal) => goal.extent,
        }
    }

    pub fn call(self) -> Option<&'a Call> {
        match self {
            Self::Term(Term { kind: TermKind::Call(call) | TermKind::Partial(call), .. })
            | Self::Goal(Goal { kind: GoalKind::Call(call) | GoalKind::Assume(call, _), .. }) => Some(call),
            _ => None,
        }
    }

    pub fn rust(self) -> Option<&'a RustBlock> {
        match self {
            Self::Term(Term { kind: TermKind::Rust(block), .. })
            | Self::Goal(Goal { kind: GoalKind::Rust(block), .. }) => Some(block),
            _ => None,
        }
    }

    /// Whether variables that occur only in here are local to it.
    pub fn is_scope(self) -> bool {
        matches!(
            self,
            Self::Term(Term { kind: TermKind::Collect(..) | TermKind::Lambda(..), .. })
                | Self::Goal(Goal { kind: GoalKind::Not(_) | GoalKind::Refute(_), .. })
        )
    }

    /// This and all below it, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
    }

    /// The occurrences of variables in this very node.
    pub fn own_vars(self) -> impl Iterator<Item = &'a Var> {
        let var = if let Self::Term(Term { kind: TermKind::Var(var), .. }) = self { Some(var) } else { None };
        let reads = self.rust().into_iter().flat_map(|block| &block.reads).map(|(var, _)| var);
        var.into_iter().chain(self.call().and_then(|call| call.variable.as_ref())).chain(reads)
    }

    /// Every occurrence of a variable in here.
    pub fn vars(self) -> impl Iterator<Item = &'a Var> {
        self.descendants().flat_map(Self::own_vars)
    }
}

impl Clause {
    /// The arguments, the result and the body.
    pub fn parts(&self) -> impl Iterator<Item = Node<'_>> {
        self.args.iter().chain(self.result()).map(Node::Term).chain([Node::Goal(&self.body)])
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = NodeMut<'_>> {
        let result = if let Form::Equation(result) = &mut self.form { Some(result) } else { None };
        self.args.iter_mut().chain(result).map(NodeMut::Term).chain([NodeMut::Goal(&mut self.body)])
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.parts().flat_map(Node::descendants)
    }

    /// The variables in `node` that also occur outside it, in order of appearance.
    pub fn shared(&self, node: Node<'_>) -> Vec<VarId> {
        self.shared_by(&[node])
    }

    /// As `shared`, for several nodes together.
    pub fn shared_by(&self, nodes: &[Node<'_>]) -> Vec<VarId> {
        let (vars, mut counts) = (|| nodes.iter().flat_map(|node| node.vars()), HashMap::<VarId, usize>::new());
        vars().for_each(|var| *counts.entry(var.id).or_default() += 1);
        let is_shared = |id: &VarId| counts.remove(id).is_some_and(|inside| inside < self.variables[*id].occurrences);
        vars().map(|var| var.id).filter(is_shared).collect()
    }
}
