//! Goals attached to variables: the one mechanism behind waiting, `!=` and lazy calls.
//!
//! Binding a watched variable only queues it. The goals run at the next jump, oldest first.

use super::Machine;
use super::code::{Code, Next, Role};
use super::control::FAIL;
use super::env::Env;
use crate::error::{Error, ErrorKind};
use crate::hashing::Set;
use crate::heap::{Visit, Word, flag};
use crate::site::Site;
use crate::sorting::sort_by_key;

/// What a goal is waiting for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// Its inputs are no variables.
    Bound,
    /// They are ground, and their lazy calls are evaluated.
    Ground,
    /// They are ground but for lazy calls with ground arguments.
    Closed,
    /// It is a disequality, to be checked again.
    Recheck,
    /// It is a lazy call, waiting to be needed.
    Demand,
    /// It is a lazy call from a region that has committed, so only its first value counts.
    DemandOnce,
}

/// A view of a goal's record. Its address says when it began.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) record: Word,
    pub(super) need: Need,
    /// `DONE`, or whatever its kind has to remember, such as the terms not yet seen to be ground.
    pub(super) state: Word,
    pub(super) call: Word,
    pub(super) assumed: Word,
    pub(super) site: Word,
    /// The list of inputs, or a lazy call's variable.
    pub(super) subject: Word,
}

pub(super) const DONE: Word = Word::UNIT;

static WAKE: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, record] = m.pop_frame();
    let goal = m.goal(record);
    match goal.need {
        _ if goal.state == DONE => m.proceed(),
        Need::Recheck => m.recheck(goal),
        Need::Demand | Need::DemandOnce => m.evaluate(goal),
        Need::Bound | Need::Ground | Need::Closed => m.retry(goal),
    }
});

impl Machine {
    pub(super) fn goal(&self, record: Word) -> Goal {
        use Need::{Bound, Closed, Demand, DemandOnce, Ground, Recheck};
        let [_, need, state, call, assumed, site, subject] = self.parts(record);
        let need = [Bound, Ground, Closed, Recheck, Demand, DemandOnce][need.as_index()];
        Goal { record, need, state, call, assumed, site, subject }
    }

    pub(super) fn new_goal(&mut self, need: Need, state: Word, call: Word, site: Word, subject: Word) -> Word {
        let assumed = self.env().assumed;
        // An attempt must not commit past a goal that has begun to wait.
        self.alert();
        self.record(&[Word::index(need as usize), state, call, assumed, site, subject])
    }

    pub(super) fn set_state(&mut self, goal: Word, state: Word) {
        self.set(goal.address() + 2, state);
    }

    fn is_done(&self, goal: Word) -> bool {
        self.field(goal, 1) == DONE
    }

    /// Makes binding `var`, which is unbound, wake `goal`.
    pub(super) fn watch(&mut self, mut var: Word, goal: Word) {
        if !var.has(flag::WATCHED) {
            let watched = Word::var(self.top(), flag::WATCHED);
            self.heap.cells.extend([watched, Word::NIL, Word::NIL]);
            self.set(var.address(), watched.as_binding());
            var = watched;
        }
        let mut goals = self.cells[var.address() + 1];
        while goals.is_list() && self.is_done(self.parts::<1>(goals)[0]) {
            goals = self.parts::<2>(goals)[1];
        }
        let goals = self.link(goal, goals);
        self.set(var.address() + 1, goals);
    }

    /// The goals attached to a watched variable, finished ones too.
    pub(super) fn watchers(&self, var: Word) -> impl Iterator<Item = Word> + '_ {
        self.items(self.cells[var.address() + 1])
    }

    /// Lists a goal among those that an answer or a cut must look at.
    pub(super) fn enlist(&mut self, goal: Word) {
        let mut env = self.env();
        if env.patience.as_small() == 0 {
            let live: Vec<Word> = self.items(env.waiting).filter(|&goal| !self.is_done(goal)).collect();
            (env.waiting, env.patience) = (self.links(&live), Word::index(live.len() + 16));
        }
        env.waiting = self.link(goal, env.waiting);
        env.patience = Word::small(env.patience.as_small() - 1);
        self.set_env(env);
    }

    /// The terms of `pending` that do not meet `need` yet, starting with an unbound variable.
    fn unmet(&mut self, need: Need, mut pending: Word) -> Option<Word> {
        if need == Need::Bound {
            while pending.is_list() && !self.follow(self.parts::<1>(pending)[0]).is_var() {
                pending = self.parts::<2>(pending)[1];
            }
            return pending.is_list().then_some(pending);
        }
        let mut entered = Set::default();
        self.walk_on(pending, |heap, var| match need {
            Need::Closed if var.is_lazy() && entered.insert(var.address()) => {
                Visit::Enter(heap.field(heap.cells[var.address() + 2], 2))
            }
            Need::Closed if var.is_lazy() => Visit::Next,
            _ => Visit::Stop,
        })
    }

    fn block(&mut self, goal: Word, pending: Word) {
        let var = self.follow(self.parts::<1>(pending)[0]);
        // Anything else means that a limit ended the walk.
        if var.is_var() {
            self.watch(var, goal);
            self.demand(var);
        }
    }

    /// Runs `call` when `inputs` meet `need`, and after the goals that are already due.
    pub(super) fn defer(&mut self, need: Need, inputs: &[Word], call: Word, site: &'static Site) {
        let inputs = self.links(inputs);
        let pending = self.unmet(need, inputs);
        let goal = self.new_goal(need, pending.unwrap_or(Word::NIL), call, site.word(), inputs);
        self.enlist(goal);
        match pending {
            Some(pending) => self.block(goal, pending),
            None => self.wake(goal),
        }
    }

    /// Succeeds now, and runs `code` with the present registers once `inputs` meet `need`.
    #[cold]
    pub fn suspend(&mut self, need: Need, inputs: &[Word], code: Next, site: &'static Site) -> Next {
        let call = self.pack(code);
        self.defer(need, inputs, call, site);
        self.proceed()
    }

    /// Whether `inputs` meet `need` now.
    #[inline]
    pub fn ready(&mut self, need: Need, inputs: &[Word]) -> bool {
        inputs.iter().all(|&input| self.follow(input).is_ground()) || self.ready_after_walk(need, inputs)
    }

    #[inline(never)]
    fn ready_after_walk(&mut self, need: Need, inputs: &[Word]) -> bool {
        let inputs = self.links(inputs);
        self.unmet(need, inputs).is_none()
    }

    fn retry(&mut self, goal: Goal) -> Next {
        let pending = self.unmet(goal.need, goal.state);
        if let Some(pending) = pending {
            self.set_state(goal.record, pending);
            self.block(goal.record, pending);
            return self.proceed();
        }
        self.shield(goal);
        self.begin_try(goal);
        self.set_state(goal.record, DONE);
        self.work_under(goal.assumed);
        self.unpack(goal.call)
    }

    /// Puts the woken goals ahead of `code`.
    pub(super) fn wake_goals(&mut self, code: Next) -> Next {
        let mut goals = std::mem::take(&mut self.scratch);
        goals.clear();
        for &word in &self.heap.woken {
            if word.is_var() {
                goals.extend(self.watchers(word).chain(word.is_lazy().then(|| self.cells[word.address() + 2])));
            } else {
                goals.push(word);
            }
        }
        self.heap.woken.clear();
        goals.retain(|&goal| !self.is_done(goal));
        sort_by_key(&mut goals, |goal| !goal.address());
        goals.dedup();
        if goals.len() > 1 && self.violates_constraint(&goals) {
            self.scratch = goals;
            return &FAIL;
        }
        if !goals.is_empty() && !matches!(code.role, Role::Return | Role::Stop) {
            self.push_resume(code);
        }
        for &goal in &goals {
            self.push_frame([WAKE.frame(), self.cont, goal]);
        }
        let next = if goals.is_empty() { code } else { &WAKE };
        self.scratch = goals;
        next
    }

    /// Whether a goal or lazy call that began at or after heap address `start` is unfinished.
    pub(super) fn has_goals_since(&self, start: usize) -> bool {
        self.items(self.env().waiting).take_while(|goal| goal.address() >= start).any(|goal| !self.is_done(goal))
    }

    /// Ends the scope that began at heap address `start`. No goal begun in it may still wait.
    #[inline]
    pub(super) fn close_goals_since(&mut self, start: usize) {
        if self.env().waiting != Word::NIL {
            self.close_goals(start);
        }
    }

    fn close_goals(&mut self, start: usize) {
        let (mut waiting, mut oldest) = (self.env().waiting, None);
        while waiting.is_list() && self.parts::<1>(waiting)[0].address() >= start {
            let [record, rest] = self.parts(waiting);
            let goal = self.goal(record);
            match goal.need {
                _ if goal.state == DONE => {}
                Need::Demand => self.set(record.address() + 1, Word::index(Need::DemandOnce as usize)),
                _ => oldest = Some(goal),
            }
            waiting = rest;
        }
        if let Some(goal) = oldest {
            self.flounder(goal);
        } else if waiting != self.env().waiting {
            self.set_env(Env { waiting, ..self.env() });
        }
    }

    #[cold]
    fn flounder(&mut self, goal: Goal) {
        let site = Site::of(goal.site);
        let inputs: Vec<Word> = self.items(goal.subject).collect();
        let culprit = inputs.iter().zip(site.inputs).find(|&(&input, _)| !self.ready(goal.need, &[input]));
        let message = match culprit {
            Some((&input, name)) if self.follow(input).is_lazy() => {
                format!("a goal still waits for `{name}`, a lazy value that depends on itself")
            }
            Some((_, name)) => format!("a goal still waits for `{name}`, which was not given a value in time"),
            None => "a goal still waits for a value that was not given in time".to_owned(),
        };
        self.raise(Error::new(ErrorKind::Floundered, message).at(site));
    }
}
