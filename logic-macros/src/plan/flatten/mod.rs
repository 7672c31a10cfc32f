//! From nested clauses to straight-line rules.
//!
//! Each `|`, `if`, `not`, lambda and Rust block becomes a helper procedure that takes the variables
//! it shares with its clause. Arithmetic becomes one operation for each operator.

mod blame;
mod goals;
mod terms;

use std::collections::BTreeMap;

use super::entry::{Entry, Role, Site};
use super::flat::{Body, Op, Proc, Rule, Unit};
use super::pattern::{Pattern, ProcId, SiteId, Target};
use crate::hir::{Clause, GoalKind, Term};
use crate::report::location;
use crate::syntax::{self, Declaration, Node, VarId, print};

/// What a unit's clauses need to know about their relation.
#[derive(Clone, Copy)]
struct Owner<'a> {
    /// `None` in a query.
    declaration: Option<&'a Declaration>,
    /// The unit begins the relation, so a call of that can be a jump within it.
    is_first: bool,
}

const QUERY: Owner<'static> = Owner { declaration: None, is_first: false };

struct Flattener<'a, 'u> {
    unit: &'u mut Unit<'a>,
    owner: Owner<'a>,
    source: &'a syntax::Clause,
    /// Temporaries are numbered after the clause's variables.
    next_var: VarId,
    /// The rule being written.
    ops: Vec<Op>,
    /// The computed values in the goal being written, which it must wait for.
    pending: Vec<VarId>,
    /// The term that each temporary is the value of.
    computed: BTreeMap<VarId, &'a syntax::Term>,
}

/// A unit whose first procedure has the rules that `write` gives.
fn unit<'a>(site: Site, arity: usize, role: Role, write: impl FnOnce(&mut Unit<'a>) -> Vec<Rule>) -> Unit<'a> {
    let first =
        Proc { entry: Entry { arity, role, site: 0, is_goal: false, wait: None }, body: Body::Rules(Vec::new()) };
    let mut unit = Unit { procs: vec![first], sites: vec![site], ..Unit::default() };
    unit.procs[0].body = Body::Rules(write(&mut unit));
    unit
}

/// `last` is where to go after these clauses.
pub fn clauses<'a>(
    declaration: &'a Declaration,
    clauses: &[Clause<'a>],
    is_first: bool,
    role: Role,
    last: Option<Target>,
) -> Unit<'a> {
    let (owner, arity) = (Owner { declaration: Some(declaration), is_first }, declaration.total_arity());
    let last = last.map(|target| {
        let ops = vec![Op::call(target, (0..arity).map(Pattern::Var).collect())];
        Rule { parameters: (0..arity).collect(), ops, barrier: false, line: None }
    });
    unit(Site::of_relation(declaration), arity, role, |unit| {
        clauses.iter().map(|clause| Flattener::new(unit, owner, clause).clause(clause)).chain(last).collect()
    })
}

pub fn query<'a>(clause: &Clause<'a>) -> Unit<'a> {
    unit(Site::at(clause.source.name.span()), clause.parameters.len(), Role::Jump, |unit| {
        vec![Rule { line: None, ..Flattener::new(unit, QUERY, clause).clause(clause) }]
    })
}

/// Whether this very node is no variable, and has nothing to compute.
fn is_literal(node: Node<'_>) -> bool {
    use syntax::TermKind::{Constructor, Lambda, Partial, Var};
    match node {
        Node::Term(term) => {
            !term.is_computed()
                && !matches!(&term.kind, Var(_) | Partial(_) | Lambda(..))
                && !matches!(&term.kind, Constructor(c) if c.open)
        }
        Node::Goal(goal) => goal.conjuncts().is_empty(),
    }
}

/// A term of `clause` that has no variables and nothing to compute.
pub fn constant<'a>(clause: &Clause<'a>, term: &Term<'a>) -> Option<Pattern> {
    let is_constant = Node::Term(term.source).descendants().all(is_literal);
    is_constant.then(|| Flattener::new(&mut Unit::default(), QUERY, clause).pattern(term))
}

/// A term of `clause` that has nothing to compute.
pub fn shape<'a>(clause: &Clause<'a>, term: &Term<'a>) -> Option<Pattern> {
    use syntax::TermKind::{Constructor, Var};
    let is_open = |node| matches!(node, Node::Term(syntax::Term { kind: Var(_) | Constructor(_), .. }));
    let is_shape = Node::Term(term.source).descendants().all(|node| is_literal(node) || is_open(node));
    is_shape.then(|| Flattener::new(&mut Unit::default(), QUERY, clause).pattern(term))
}

/// The arguments of a clause that has no variables and nothing to compute.
pub fn ground_row(clause: &Clause<'_>) -> Option<Vec<Pattern>> {
    clause.source.nodes().all(is_literal).then_some(())?;
    let result = clause.body.iter().filter_map(|goal| match &goal.kind {
        GoalKind::Unify(_, result) => Some(result),
        _ => None,
    });
    let mut unit = Unit::default();
    let mut flattener = Flattener::new(&mut unit, QUERY, clause);
    Some(clause.head.iter().chain(result).map(|arg| flattener.pattern(arg)).collect())
}

/// Whether a clause has no body, and computes nothing but constants.
fn states_a_fact(clause: &syntax::Clause) -> bool {
    use syntax::TermKind::{Arithmetic, Rust};
    let is_stated = |node: Node<'_>| match node {
        Node::Term(syntax::Term { kind: Arithmetic(..) | Rust(_), .. }) => node.vars().next().is_none(),
        Node::Term(term) => !term.is_computed(),
        Node::Goal(goal) => goal.conjuncts().is_empty(),
    };
    clause.nodes().all(is_stated)
}

impl<'a, 'u> Flattener<'a, 'u> {
    fn new(unit: &'u mut Unit<'a>, owner: Owner<'a>, clause: &Clause<'a>) -> Self {
        Self {
            unit,
            owner,
            source: clause.source,
            next_var: clause.variables,
            ops: Vec::new(),
            pending: Vec::new(),
            computed: BTreeMap::new(),
        }
    }

    fn temporary(&mut self) -> VarId {
        self.next_var += 1;
        self.next_var - 1
    }

    fn clause(mut self, Clause { source, parameters, head, guard, body, .. }: &Clause<'a>) -> Rule {
        for (arg, &parameter) in head.iter().zip(parameters) {
            let pattern = self.pattern(arg);
            self.ops.push(Op::Unify(Pattern::Var(parameter), pattern, None));
        }
        if self.owner.declaration.is_some_and(|declaration| declaration.options.assumable) && !states_a_fact(source) {
            self.ops.push(Op::Derive);
        }
        if let Some(guard) = guard {
            self.goals(guard);
            self.ops.push(Op::Commit);
        }
        self.goals(body);
        let line = Some(location(source.name.span()).1);
        Rule { parameters: parameters.clone(), ops: self.ops, barrier: guard.is_some(), line }
    }

    /// A rule of a helper.
    fn rule(&mut self, parameters: &[VarId], barrier: bool, write: impl FnOnce(&mut Self)) -> Rule {
        let outer = (std::mem::take(&mut self.ops), std::mem::take(&mut self.pending));
        write(self);
        self.pending = outer.1;
        Rule { parameters: parameters.to_vec(), ops: std::mem::replace(&mut self.ops, outer.0), barrier, line: None }
    }

    /// Adds a helper. Its number is taken first, so that Rust blocks stay in source order, which is
    /// the order in which rustc infers their types.
    fn helper(&mut self, arity: usize, site: SiteId, write: impl FnOnce(&mut Self) -> Body<'a>) -> ProcId {
        let id = self.unit.procs.len();
        self.unit.procs.push(Proc {
            entry: Entry { arity, role: Role::Jump, site, is_goal: false, wait: None },
            body: Body::Rules(Vec::new()),
        });
        self.unit.procs[id].body = write(self);
        id
    }

    /// As `helper`, for one that does a whole goal.
    fn goal_helper(&mut self, arity: usize, site: SiteId, write: impl FnOnce(&mut Self) -> Body<'a>) -> ProcId {
        let id = self.helper(arity, site, write);
        self.unit.procs[id].entry.is_goal = true;
        id
    }

    fn call_helper(&mut self, id: ProcId, vars: &[VarId]) {
        self.ops.push(Op::call(Target::Proc(id), vars.iter().copied().map(Pattern::Var).collect()));
    }

    /// The site of a goal that reads `vars`, whose values a proof writes into its text.
    fn site_of_vars(&mut self, node: Node<'_>, vars: &[VarId]) -> SiteId {
        let id = self.site(node, []);
        let hole = |(offset, var)| Some((offset, vars.iter().position(|&input| input == var)?));
        self.unit.sites[id].inputs = vars
            .iter()
            .map(|&var| &self.source.variables[var])
            .map(|it| print::variable(&it.name, &it.suffix))
            .collect();
        self.unit.sites[id].holes = print::source(node).variables.into_iter().filter_map(hole).collect();
        id
    }

    /// The site of a goal or computed term that reads `inputs`.
    fn site<'t>(&mut self, node: Node<'_>, inputs: impl IntoIterator<Item = &'t Term<'t>>) -> SiteId {
        let inputs = inputs.into_iter().map(|input| print::term(input.source)).collect();
        self.unit.sites.push(Site { text: print::source(node).text, inputs, ..Site::at(node.extent().0) });
        self.unit.sites.len() - 1
    }
}
