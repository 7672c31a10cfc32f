//! From clauses to procedures.
//!
//! Each `|`, `if`, `not`, lambda and Rust block becomes a helper procedure that takes the variables
//! it shares with its clause. Computed terms become goals.

mod goals;
mod terms;

use proc_macro2::Span;

use crate::ir::{Body, Op, Pattern, Proc, ProcId, Role, Rule, Site, SiteId, Target, Unit};
use crate::report::location;
use crate::syntax::print;
use crate::syntax::{Clause, Declaration, Goal, GoalKind, Kind, Node, Query, Term, VarId};

/// What a unit's clauses need to know about their relation.
#[derive(Clone, Copy)]
pub struct Owner<'a> {
    /// `None` in a query.
    pub declaration: Option<&'a Declaration>,
    /// The unit begins the relation, so a call of that can be a jump within it.
    pub is_first: bool,
}

struct Lowerer<'a, 'u> {
    unit: &'u mut Unit<'a>,
    owner: Owner<'a>,
    clause: &'a Clause,
    /// Temporaries are numbered after the clause's variables.
    next_var: VarId,
    /// The rule being written.
    ops: Vec<Op>,
    /// The computed values in the goal being written, which it must wait for.
    pending: Vec<VarId>,
}

fn site(span: Span, text: String, inputs: Vec<String>) -> Site {
    let (file, line) = location(span);
    Site { file, line, text, inputs, holes: Vec::new() }
}

/// A unit with no code, for a relation that needs only its site.
pub fn empty<'a>(name: &proc_macro2::Ident) -> Unit<'a> {
    Unit { procs: Vec::new(), sites: vec![site(name.span(), String::new(), Vec::new())] }
}

/// `last` is where to go after these clauses.
pub fn clauses<'a>(
    owner: Owner<'a>,
    declaration: &'a Declaration,
    clauses: &'a [Clause],
    role: Role,
    last: Option<Target>,
) -> Unit<'a> {
    let (mut unit, arity) = (empty(&declaration.name), declaration.total_arity());
    unit.procs.push(Proc { arity, role, site: 0, wait: None, body: Body::Rules(Vec::new()) });
    let mut rules: Vec<Rule> =
        clauses.iter().map(|clause| Lowerer::new(&mut unit, owner, clause).clause(arity)).collect();
    rules.extend(last.map(|target| {
        let ops = vec![Op::call(target, (0..arity).map(Pattern::Var).collect())];
        Rule { parameters: (0..arity).collect(), ops, barrier: false, line: None }
    }));
    unit.procs[0].body = Body::Rules(rules);
    unit
}

pub fn query(query: &Query) -> Unit<'_> {
    let (mut unit, arity) = (empty(&query.clause.name), query.clause.args.len());
    unit.procs.push(Proc { arity, role: Role::Jump, site: 0, wait: None, body: Body::Rules(Vec::new()) });
    let rule = Lowerer::new(&mut unit, Owner { declaration: None, is_first: false }, &query.clause).clause(arity);
    unit.procs[0].body = Body::Rules(vec![Rule { line: None, ..rule }]);
    unit
}

/// The arguments of a clause that has no variables and nothing to compute.
pub fn ground_row(clause: &Clause) -> Option<Vec<Pattern>> {
    use crate::syntax::TermKind::{Constructor, Lambda, Partial, Var};
    let is_literal = |node: Node<'_>| match node {
        Node::Term(term) => {
            !term.is_computed()
                && !matches!(&term.kind, Var(_) | Partial(_) | Lambda(..))
                && !matches!(&term.kind, Constructor(c) if c.open)
        }
        Node::Goal(goal) => goal.conjuncts().is_empty(),
    };
    let mut unit = Unit::default();
    let mut lowerer = Lowerer::new(&mut unit, Owner { declaration: None, is_first: false }, clause);
    clause
        .nodes()
        .all(is_literal)
        .then(|| clause.args.iter().chain(clause.result()).map(|arg| lowerer.pattern(arg)).collect())
}

/// Whether a clause has no body, and computes nothing but constants.
fn states_a_fact(clause: &Clause) -> bool {
    use crate::syntax::TermKind::{Arithmetic, Rust};
    let is_stated = |node: Node<'_>| match node {
        Node::Term(Term { kind: Arithmetic(..) | Rust(_), .. }) => node.vars().next().is_none(),
        Node::Term(term) => !term.is_computed(),
        Node::Goal(goal) => goal.conjuncts().is_empty(),
    };
    clause.nodes().all(is_stated)
}

impl<'a, 'u> Lowerer<'a, 'u> {
    fn new(unit: &'u mut Unit<'a>, owner: Owner<'a>, clause: &'a Clause) -> Self {
        Self { unit, owner, clause, next_var: clause.variables.len(), ops: Vec::new(), pending: Vec::new() }
    }

    fn temporary(&mut self) -> VarId {
        self.next_var += 1;
        self.next_var - 1
    }

    fn clause(mut self, arity: usize) -> Rule {
        let (clause, mut computed) = (self.clause, Vec::new());
        let parameters: Vec<VarId> = (0..arity).map(|_| self.temporary()).collect();
        for (arg, &parameter) in clause.args.iter().zip(&parameters) {
            let pattern = self.skeleton(arg, &mut computed);
            self.ops.push(Op::Unify(Pattern::Var(parameter), pattern));
        }
        if self.owner.declaration.is_some_and(|declaration| declaration.options.assumable) && !states_a_fact(clause) {
            self.ops.push(Op::Derive);
        }
        let segments: Vec<&[Goal]> = clause.body.conjuncts().split(|goal| matches!(goal.kind, GoalKind::Cut)).collect();
        for (index, &goals) in segments.iter().enumerate() {
            match (index, index + 1 == segments.len()) {
                (_, true) => self.goals(goals),
                (0, false) => {
                    self.goals(goals);
                    self.ops.push(Op::Commit);
                }
                // Between two cuts, only these goals have anything left to prune.
                _ => self.once(goals),
            }
        }
        if let Some((result, &parameter)) = clause.result().zip(parameters.last()) {
            let is_lazy = self.owner.declaration.is_some_and(|declaration| declaration.kind == Kind::LazyFunction);
            self.produce(result, parameter, is_lazy);
        }
        self.compute(computed);
        Rule { parameters, ops: self.ops, barrier: segments.len() > 1, line: Some(location(clause.name.span()).1) }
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
        self.unit.procs.push(Proc { arity, role: Role::Jump, site, wait: None, body: Body::Rules(Vec::new()) });
        self.unit.procs[id].body = write(self);
        id
    }

    fn call_helper(&mut self, id: ProcId, vars: &[VarId]) {
        self.ops.push(Op::call(Target::Proc(id), vars.iter().copied().map(Pattern::Var).collect()));
    }

    /// The site of a goal or computed term that reads `inputs`.
    fn site<'t>(&mut self, node: Node<'_>, inputs: impl IntoIterator<Item = &'t Term>) -> SiteId {
        let span = match node {
            Node::Term(term) => term.extent.0,
            Node::Goal(goal) => goal.extent.0,
        };
        self.unit.sites.push(site(span, print::source(node).text, inputs.into_iter().map(print::term).collect()));
        self.unit.sites.len() - 1
    }

    /// The site of a goal that reads `vars`, whose values a proof writes into its text.
    fn site_of_vars(&mut self, node: Node<'_>, vars: &[VarId]) -> SiteId {
        let id = self.site(node, []);
        let hole = |(offset, var)| Some((offset, vars.iter().position(|&input| input == var)?));
        self.unit.sites[id].inputs = vars
            .iter()
            .map(|&var| &self.clause.variables[var])
            .map(|it| print::variable(&it.name, &it.suffix))
            .collect();
        self.unit.sites[id].holes = print::source(node).variables.into_iter().filter_map(hole).collect();
        id
    }
}
