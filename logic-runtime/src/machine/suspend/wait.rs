//! Goals that wait for values: putting them off, waking them, and refusing an answer while one still waits.

use super::goal::{Goal, Need};
use crate::error::{Error, ErrorKind};
use crate::hashing::Set;
use crate::heap::{Visit, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};
use crate::machine::control::FAIL;
use crate::machine::env::Env;
use crate::site::Site;
use crate::sorting::sort_by_key;

static WAKE: Code = Code::builtin(Role::Return, 1, |m, _| {
    let [_, _, record] = m.pop_frame();
    let goal = m.goal(record);
    match goal.need {
        _ if goal.is_done() => m.proceed(),
        Need::Recheck => m.recheck(goal),
        Need::Demand | Need::DemandOnce => m.evaluate(goal),
        Need::Bound | Need::Ground | Need::Closed | Need::Valued | Need::Finite => m.retry(goal),
        Need::Decided | Need::Fixed => m.proceed(),
    }
});

impl Machine {
    /// Lists a goal among those that an answer or a cut must look at.
    pub(in crate::machine) fn enlist(&mut self, goal: Word) {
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
        if matches!(need, Need::Bound | Need::Valued) {
            let is_met = |term: Word| !term.is_var() || need == Need::Valued && self.domain_of(term).is_some();
            while pending.is_list() && is_met(self.follow(self.parts::<1>(pending)[0])) {
                pending = self.parts::<2>(pending)[1];
            }
            return pending.is_list().then_some(pending);
        }
        let mut entered = Set::default();
        self.walk_on(pending, |heap, var| match heap.lazy_goal(var).filter(|_| need == Need::Closed) {
            Some(goal) if entered.insert(var.address()) => Visit::Enter(heap.goal(goal).call),
            Some(_) => Visit::Next,
            None if need == Need::Finite && heap.domain_of(var).is_some() => Visit::Next,
            None => Visit::Stop,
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
    pub(in crate::machine) fn defer(&mut self, need: Need, inputs: &[Word], call: Word, site: &'static Site) {
        let inputs = self.links(inputs);
        let pending = self.unmet(need, inputs);
        let goal = self.new_goal(need, pending.unwrap_or(Word::NIL), call, self.site_of_waiting_goal(site), inputs);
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
        if inputs.iter().all(|&input| self.is_plainly_ground(self.follow(input))) {
            return true;
        }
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
        self.recall_library_call(goal.site);
        self.shield(goal);
        self.begin_try(goal);
        self.finish(goal.record);
        self.work_under(goal.assumed);
        self.unpack(goal.call)
    }

    /// Puts the woken goals ahead of `code`, and ahead of those the narrowing of domains.
    pub(in crate::machine) fn wake_goals(&mut self, code: Next) -> Next {
        let (mut goals, mut news) = (std::mem::take(&mut self.scratch), Word::NIL);
        goals.clear();
        while let Some(word) = self.heap.woken.pop() {
            if word.is_var() {
                goals.extend(self.watchers(word).chain(self.lazy_goal(word)));
                news = self.domain_of(word).map_or(news, |domain| self.link(domain, news));
            } else if self.is_propagator(word) {
                news = if self.is_retired(word) { news } else { self.link(word, news) };
            } else {
                goals.push(word);
            }
        }
        goals.retain(|&goal| !self.is_done(goal));
        sort_by_key(&mut goals, |goal| !goal.address());
        goals.dedup();
        if goals.len() > 1 && self.violates_constraint(&goals) {
            self.scratch = goals;
            return &FAIL;
        }
        if (!goals.is_empty() || news != Word::NIL) && !matches!(code.role, Role::Return | Role::Stop) {
            self.push_resume(code);
        }
        for &goal in &goals {
            self.push_frame([WAKE.frame(), self.cont, goal]);
        }
        let next = if goals.is_empty() { code } else { &WAKE };
        self.scratch = goals;
        if news == Word::NIL { next } else { self.begin_narrowing(news) }
    }

    /// The unfinished goals and lazy calls that began at or after heap address `start`, newest first.
    pub(in crate::machine) fn goals_since(&self, start: usize) -> impl Iterator<Item = Goal> + '_ {
        let records = self.items(self.env().waiting).take_while(move |goal| goal.address() >= start);
        records.map(|record| self.goal(record)).filter(|goal| !goal.is_done())
    }

    /// Whether a goal or lazy call that began at or after heap address `start` is unfinished.
    pub(super) fn has_goals_since(&self, start: usize) -> bool {
        self.goals_since(start).next().is_some()
    }

    /// Ends the scope that began at heap address `start`. No goal begun in it may still wait, and only domains stay listed.
    #[inline]
    pub(in crate::machine) fn close_goals_since(&mut self, start: usize) {
        if self.env().waiting != Word::NIL {
            self.close_goals(start);
        }
    }

    fn close_goals(&mut self, start: usize) {
        let (mut waiting, mut oldest, mut domains) = (self.env().waiting, None, Vec::new());
        while waiting.is_list() && self.parts::<1>(waiting)[0].address() >= start {
            let [record, rest] = self.parts(waiting);
            let goal = self.goal(record);
            match goal.need {
                _ if goal.is_done() => {}
                Need::Demand => self.set_need(record, Need::DemandOnce),
                Need::Decided if self.is_bare_domain(goal) => domains.push(record),
                Need::Fixed if self.was_given_value(goal, start) => {}
                _ => oldest = Some(goal),
            }
            waiting = rest;
        }
        if let Some(goal) = oldest {
            self.flounder(goal);
        } else if waiting != self.env().waiting {
            let waiting = domains.into_iter().rfold(waiting, |rest, domain| self.link(domain, rest));
            self.set_env(Env { waiting, ..self.env() });
        }
    }

    #[cold]
    fn flounder(&mut self, goal: Goal) {
        if matches!(goal.need, Need::Decided | Need::Fixed) {
            let error = self.undecided(goal);
            return self.raise(error);
        }
        self.recall_library_call(goal.site);
        let site = Site::of(goal.site);
        let inputs: Vec<Word> = self.items(goal.subject).collect();
        let culprit = inputs.iter().zip(site.inputs).find(|&(&input, _)| !self.ready(goal.need, &[input]));
        let message = match culprit {
            Some((&input, name)) if self.follow(input).is_lazy() => {
                format!("a goal still waits for `{name}`, a lazy value that depends on itself")
            }
            Some((&input, name)) if self.domain_of(self.follow(input)).is_some() => {
                format!("a goal still waits for `{name}`, which has only a domain; give it a value with `label`")
            }
            Some((_, name)) if goal.need == Need::Finite && site.text.is_empty() => {
                format!("a goal still waits for `{name}`, in which a variable has no domain; give it one with `within`")
            }
            Some((_, name)) => format!("a goal still waits for `{name}`, which was not given a value in time"),
            None => "a goal still waits for a value that was not given in time".to_owned(),
        };
        self.raise(Error::new(ErrorKind::Floundered, message).at(site));
    }
}
