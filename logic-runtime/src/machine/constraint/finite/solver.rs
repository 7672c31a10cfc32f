//! Running the propagators that are due, until none is.

use std::collections::VecDeque;
use std::ops::Deref;

use super::domain::{Domain, Field};
use super::propagator::Propagator;
use super::wide::{Interval, Wide};
use crate::heap::{Heap, Word};
use crate::machine::Machine;
use crate::machine::builtin::optimum::Objective;
use crate::machine::code::{Code, Next, Role};
use crate::site::Site;

/// How many operands the propagators may look at for one step.
const WORK_PER_STEP: usize = 64;

/// Some domain has no value left.
pub(super) struct Empty;

pub(super) type Narrowed = Result<(), Empty>;

/// What is due. Only the count of runs lasts from one run to the next.
#[derive(Clone, Default)]
pub(super) struct Agenda {
    runs: usize,
    /// The domains that have come to one value in this run, and how many of them have told their neighbours.
    fixed: Vec<Domain>,
    told: usize,
    /// The propagators with few operands, which go first, and the others.
    queues: [VecDeque<Propagator>; 2],
    /// What has not been paid for in steps.
    work: usize,
}

pub(super) struct Solver<'m> {
    pub(super) heap: &'m mut Heap,
    agenda: &'m mut Agenda,
    run: Word,
}

static NARROWING: Site = Site::new("", file!(), line!(), "the constraints leave a domain empty", &[], &[]);

pub(super) static PROCEED: Code = Code::builtin(Role::Jump, 0, |m, _| m.proceed());

/// Goes on with a run that was out of steps. Takes what `Solver::save` gives.
static RESUME: Code = Code::builtin(Role::Element, 4, |m, _| {
    let saved = m.registers();
    m.propagate(&PROCEED, |solver| {
        solver.restore(saved);
        Ok(())
    })
});

impl Machine {
    /// Has `begin` narrow something, and draws all that follows. Then runs `then` with the present registers.
    #[inline]
    pub(super) fn propagate(&mut self, then: Next, begin: impl FnOnce(&mut Solver<'_>) -> Narrowed) -> Next {
        let objective = self.objective_to_improve();
        let mut solver = Solver::new(&mut self.heap, &mut self.session.constraints.finite().agenda);
        let begun = begin(&mut solver).and_then(|()| objective.map_or(Ok(()), |it| solver.improve(it)));
        match begun.and_then(|()| solver.run_to_end()) {
            Err(Empty) => self.fail_as_woken(&NARROWING, []),
            Ok(true) => then,
            Ok(false) => {
                let saved = solver.save();
                if !then.is(&PROCEED) {
                    self.push_resume(then);
                }
                self.jump(&RESUME, saved)
            }
        }
    }
}

impl Deref for Solver<'_> {
    type Target = Heap;

    #[inline(always)]
    fn deref(&self) -> &Heap {
        self.heap
    }
}

impl<'m> Solver<'m> {
    #[inline]
    fn new(heap: &'m mut Heap, agenda: &'m mut Agenda) -> Self {
        agenda.fixed.clear();
        agenda.queues.iter_mut().for_each(VecDeque::clear);
        (agenda.runs, agenda.told, agenda.work) = (agenda.runs + 1, 0, 0);
        Self { heap, run: Word::index(agenda.runs), agenda }
    }

    /// A number that no earlier run had. Marks that are made with it need no undoing.
    #[inline(always)]
    pub(super) fn run(&self) -> Word {
        self.run
    }

    #[inline(always)]
    pub(super) fn count_work(&mut self, operands: usize) {
        self.agenda.work += operands;
    }

    #[inline(always)]
    pub(super) fn note_fixed(&mut self, domain: Domain) {
        self.agenda.fixed.push(domain);
    }

    #[inline(always)]
    pub(super) fn wake(&mut self, domain: Domain, change: Field) {
        let mut list = domain.get(self, change);
        while list.is_list() {
            let [propagator, rest] = self.parts(list);
            self.schedule(Propagator(propagator));
            list = rest;
        }
    }

    #[inline(always)]
    pub(super) fn schedule(&mut self, propagator: Propagator) {
        if propagator.mark_due(self.heap, self.run) {
            self.agenda.queues[usize::from(propagator.is_long(self.heap))].push_back(propagator);
        }
    }

    /// Leaves an objective only the values that beat the best so far.
    fn improve(&mut self, objective: Objective) -> Narrowed {
        let best = Wide::from(objective.best);
        let better = match objective.is_least {
            true => Interval::new(Wide::Below, best - Wide::ONE),
            false => Interval::new(best + Wide::ONE, Wide::Above),
        };
        let term = self.follow(objective.term);
        match (self.domain_of(term), self.as_integer(term)) {
            (Some(domain), _) => self.restrict(Domain(domain), better),
            (_, Some(value)) if !better.has(value.into()) => Err(Empty),
            _ => Ok(()),
        }
    }

    /// False if the steps run out first.
    fn run_to_end(&mut self) -> Result<bool, Empty> {
        loop {
            while self.agenda.work >= WORK_PER_STEP {
                // Without fuel, the code that resumes pays for this step.
                self.agenda.work -= WORK_PER_STEP;
                if self.real_fuel() == 0 {
                    return Ok(false);
                }
                self.heap.fuel -= 1;
            }
            if let Some(&domain) = self.agenda.fixed.get(self.agenda.told) {
                self.agenda.told += 1;
                self.tell_neighbours(domain)?;
                self.wake(domain, Field::OnFix);
            } else if let Some(propagator) = self.next_due() {
                self.apply(propagator)?;
            } else {
                return self.bind_fixed().map(|()| true);
            }
        }
    }

    #[inline(always)]
    fn next_due(&mut self) -> Option<Propagator> {
        let [short, long] = &mut self.agenda.queues;
        short.pop_front().or_else(|| long.pop_front())
    }

    fn bind_fixed(&mut self) -> Narrowed {
        for &domain in &self.agenda.fixed {
            let [variable, goal] = self.heap.cells.read(domain.address(Field::Variable));
            if variable.is_var() && !self.heap.bind_narrowed(variable, domain.get(self.heap, Field::Min)) {
                return Err(Empty);
            }
            if goal != Word::NIL {
                self.heap.finish(goal);
            }
        }
        Ok(())
    }

    /// The agenda as terms, since other branches may run and the heap may be collected before it is taken up again.
    fn save(&mut self) -> [Word; 4] {
        let Agenda { fixed, told, queues, work, .. } = &*self.agenda;
        let fixed = self.heap.links(&Vec::from_iter(fixed.iter().map(|domain| domain.0)));
        let due = self.heap.links(&Vec::from_iter(queues.iter().flatten().map(|propagator| propagator.0)));
        [fixed, Word::index(*told), due, Word::index(*work)]
    }

    fn restore(&mut self, [fixed, told, due, work]: [Word; 4]) {
        self.agenda.fixed.extend(self.heap.items(fixed).map(Domain));
        (self.agenda.told, self.agenda.work) = (told.as_index(), work.as_index());
        Vec::from_iter(self.items(due)).into_iter().for_each(|record| self.schedule(Propagator(record)));
    }
}
