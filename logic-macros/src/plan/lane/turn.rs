//! Planning one turn of a lane.

use std::collections::{BTreeMap, BTreeSet};

use super::{Binding, Check, Frame, Step, Turn, Value, Word};
use crate::plan::direction::{Direction, Flow};
use crate::plan::flat::{self, Op};
use crate::plan::pattern::{Pattern, ProcId, Scalar, Target};
use crate::plan::select::{Guard, Shape};
use crate::plan::stretch::Stretch;
use crate::syntax::VarId;

const MAX_DEPTH: usize = 3;

fn before_call(ops: &[Op]) -> usize {
    ops.iter().position(|op| matches!(op, Op::Call { .. })).unwrap_or(ops.len())
}

/// A method gives `None` if the rule is beyond it.
pub(super) struct Planner<'a> {
    id: ProcId,
    index: usize,
    ops: &'a [Op],
    general: &'a [Stretch],
    turn: Turn,
    flow: Flow,
    known: BTreeMap<VarId, Word>,
    /// The variables that are to be bound, each with the pattern of its value.
    writes: Vec<(Word, &'a Pattern)>,
    /// The older words in the term being built.
    embedded: Vec<Word>,
    /// The variables that live in the turn's cells, and cannot be followed yet.
    holes: BTreeSet<VarId>,
}

impl<'a> Planner<'a> {
    /// For the rule at `index` of procedure `id`, whose arguments in `results` are to be written.
    pub fn new(
        id: ProcId,
        index: usize,
        rule: &'a flat::Rule,
        general: &'a [Stretch],
        results: BTreeSet<usize>,
    ) -> Self {
        let known = rule.parameters.iter().copied().zip((0..).map(Word::Argument)).collect();
        let (turn, writes, embedded, holes) = Default::default();
        let flow = Flow::after_call(&rule.parameters, results);
        Self { id, index, ops: &rule.ops, general, turn, flow, known, writes, embedded, holes }
    }

    /// The arguments that the rule writes a compound to.
    pub fn results(mut self) -> BTreeSet<usize> {
        self.operations(&self.ops[..before_call(self.ops)]);
        self.flow.results
    }

    pub fn after_call(self, rivals: &[&Guard]) -> Option<Turn> {
        let ops = self.ops;
        self.stretch(ops, rivals)
    }

    /// The turn for a stretch of the rule, if that follows a call of its own procedure.
    pub fn after_return(mut self, stretch: usize) -> Option<(Frame, Turn)> {
        let [before, after] = [stretch - 1, stretch].map(|at| &self.general[at]);
        (before.call.as_ref()?.target == Target::Proc(self.id)).then_some(())?;
        self.known = after.live.iter().enumerate().map(|(at, &id)| (id, self.local(Value::Kept(at)))).collect();
        self.flow = Flow::after_return(&after.live, std::mem::take(&mut self.flow.results));
        let (frame, ops) = (self.frame(stretch), &self.ops[self.ops.len() - after.remaining..]);
        Some((frame, self.stretch(ops, &[])?))
    }

    fn frame(&self, stretch: usize) -> Frame {
        Frame { rule: self.index, stretch, live: self.general[stretch].live.len() }
    }

    fn define(&mut self, value: Value) -> usize {
        let number = self.turn.steps.len();
        self.turn.steps.push(Step::Let(number, value));
        number
    }

    fn local(&mut self, value: Value) -> Word {
        Word::Local(self.define(value))
    }

    fn require(&mut self, check: Check) {
        self.turn.steps.push(Step::Require(check));
    }

    /// Runs `ops` up to their first call, unless one of the `rivals` could apply too.
    fn stretch(mut self, ops: &'a [Op], rivals: &[&Guard]) -> Option<Turn> {
        let end = before_call(ops);
        self.operations(&ops[..end])?;
        // After the rule's own tests, the optimiser can often see that these pass.
        rivals.iter().for_each(|rival| self.require(Check::Excludes(rival.tests.clone())));
        for (target, pattern) in std::mem::take(&mut self.writes) {
            let binding = Binding { target, value: self.build(pattern, None)?, is_atomic: pattern.depth() == 0 };
            let others = self.turn.bindings.iter().map(|other| other.target.clone()).collect();
            let parts = std::mem::take(&mut self.embedded);
            self.require(Check::CanBind { binding: binding.clone(), others, parts });
            self.turn.bindings.push(binding);
        }
        if let Some(call) = ops.get(end) {
            self.turn.call = Some(self.call(call, ops.len() - end - 1)?);
        }
        Some(self.turn)
    }

    /// Plans a call that `remaining` operations follow.
    fn call(&mut self, call: &Op, remaining: usize) -> Option<(Vec<Word>, Option<Word>)> {
        let Op::Call { target, args, waits } = call else { return None };
        (*target == Target::Proc(self.id)).then_some(())?;
        for id in waits.iter().flat_map(|(vars, _)| vars) {
            self.require(Check::IsBound(self.known.get(id)?.clone()));
        }
        self.require(Check::HasFuel);
        let values: Vec<Word> = args.iter().map(|arg| self.argument(arg)).collect::<Option<_>>()?;
        let frame = if remaining > 0 { Some(self.push_frame(remaining)?) } else { None };
        Some((values, frame))
    }

    fn push_frame(&mut self, remaining: usize) -> Option<Word> {
        let stretch = self.general.iter().rposition(|stretch| stretch.remaining == remaining)?;
        let (header, offset) = (self.local(Value::FrameHeader(self.frame(stretch))), self.turn.cells.len());
        self.require(Check::IsBound(header.clone()));
        let live = self.general[stretch].live.iter().map(|id| self.known.get(id).cloned());
        let live: Vec<Word> = live.collect::<Option<_>>()?;
        let (frame, continuation) = (self.local(Value::Frame { offset }), self.local(Value::Continuation));
        self.turn.cells.extend([header, continuation].into_iter().chain(live));
        Some(frame)
    }

    /// A known variable or a small constant. It is not followed: a bound variable fails every test.
    fn operand(&mut self, pattern: &Pattern) -> Option<Word> {
        match pattern {
            Pattern::Var(id) => self.known.get(id).cloned(),
            Pattern::Scalar(Scalar::Key(header)) => {
                // Until its first use a constructor has no key, and looks like a variable.
                let key = self.local(Value::Key(header.clone()));
                self.require(Check::IsBound(key.clone()));
                Some(key)
            }
            Pattern::Scalar(scalar) => scalar.is_word().then(|| Word::Constant(scalar.clone())),
            _ => None,
        }
    }

    fn operations(&mut self, ops: &'a [Op]) -> Option<()> {
        (0..ops.len()).try_for_each(|at| self.op(&ops[at], &ops[at + 1..]))
    }

    fn op(&mut self, op: &'a Op, later: &[Op]) -> Option<()> {
        match op {
            Op::Commit => {}
            Op::Unify(a, b) => {
                let (source, pattern) = self.flow.value_and_pattern(&self.known, a, b);
                let value = self.operand(source)?;
                match self.flow.direction(&self.known, source, pattern, later) {
                    Direction::Write => self.writes.push((value, pattern)),
                    Direction::Read => self.read(value, pattern)?,
                }
            }
            Op::Differ(a, b) => {
                let check = Check::Differ(self.operand(a)?, self.operand(b)?);
                self.require(check);
            }
            Op::Compare(comparison, [a, b], _) => {
                let check = Check::Holds(*comparison, self.operand(a)?, self.operand(b)?);
                self.require(check);
            }
            Op::Calculate { operator, slot, operands: [a, b], result, .. } => {
                let operands = [self.operand(a)?, self.operand(b)?];
                let value = self.local(Value::Calculated(*operator, *slot, operands));
                self.known.insert(*result, value);
            }
            _ => return None,
        }
        Some(())
    }

    fn read(&mut self, term: Word, pattern: &Pattern) -> Option<()> {
        (pattern.depth() <= MAX_DEPTH).then_some(())?;
        let (shape, first, children) = match pattern {
            Pattern::Var(id) if !self.known.contains_key(id) => {
                self.known.insert(*id, term);
                return Some(());
            }
            Pattern::List(elements, tail) => {
                (Shape::List, 0, vec![elements[0].clone(), Pattern::rest_of(elements, tail)])
            }
            Pattern::Structure(header, fields) => (Shape::Structure(header.clone()), 1, fields.clone()),
            _ => {
                let other = self.operand(pattern)?;
                self.require(Check::Equal(term, other));
                return Some(());
            }
        };
        self.require(Check::Has(term.clone(), shape));
        let parts = self.define(Value::Parts(term, first + children.len()));
        (first..).zip(&children).try_for_each(|(at, child)| self.read(Word::Part(parts, at), child))
    }

    /// Makes `id` a variable in the turn's own cells.
    fn new_variable(&mut self, id: VarId, value: Value) -> Word {
        let var = self.local(value);
        self.holes.insert(id);
        self.known.insert(id, var.clone());
        var
    }

    fn argument(&mut self, pattern: &Pattern) -> Option<Word> {
        let &Pattern::Var(id) = pattern else { return self.build(pattern, None) };
        if !self.known.contains_key(&id) {
            let var = self.new_variable(id, Value::Fresh { offset: self.turn.cells.len() });
            self.turn.cells.push(var);
        }
        self.known.get(&id).cloned()
    }

    /// Plans the cells of a term, which is to be stored at the offset `home`.
    fn build(&mut self, pattern: &Pattern, home: Option<usize>) -> Option<Word> {
        (pattern.depth() <= MAX_DEPTH).then_some(())?;
        let (header, children) = match pattern {
            Pattern::Var(id) if self.holes.contains(id) => return None,
            Pattern::Var(id) if !self.known.contains_key(id) => {
                return Some(self.new_variable(*id, Value::Hole { offset: home? }));
            }
            Pattern::List(elements, tail) => (None, vec![elements[0].clone(), Pattern::rest_of(elements, tail)]),
            Pattern::Structure(header, fields) => {
                (Some(self.operand(&Pattern::Scalar(Scalar::Key(header.clone())))?), fields.clone())
            }
            _ => {
                let part = self.operand(pattern)?;
                self.require(Check::IsBound(part.clone()));
                self.embedded.push(part.clone());
                return Some(part);
            }
        };
        let offset = self.turn.cells.len();
        self.turn.cells.extend(header.clone());
        let cells = self.turn.cells.len()..self.turn.cells.len() + children.len();
        self.turn.cells.resize(cells.end, Word::Constant(Scalar::Nil));
        for (at, child) in cells.clone().zip(&children) {
            self.turn.cells[at] = self.build(child, Some(at))?;
        }
        let parts = self.turn.cells[cells].to_vec();
        Some(self.local(if header.is_some() {
            Value::Structure { offset, fields: parts }
        } else {
            Value::List { offset, parts }
        }))
    }
}
