//! Filling a table on a machine of its own, so that its steps are no part of a branch's cost.
//!
//! The order of a forking strategy goes by cost. That must not depend on what a store has kept, nor
//! on what joins have derived for other branches. The other machine backtracks in place, so it never
//! needs a third, and it keeps its tables for all branches of the query.

use super::call::{Found, TabledCall};
use crate::error::Error;
use crate::heap::flat::{Flat, Renaming};
use crate::machine::code::Next;
use crate::machine::control::FAILED;
use crate::machine::pool::Pooled;
use crate::machine::run::Stop;
use crate::machine::{Branching, Machine};

/// A machine's part in filling tables apart.
#[derive(Default)]
pub(super) enum Apart {
    #[default]
    Unused,
    /// It has this machine fill them.
    Asks(Pooled),
    /// It fills them for another, and has found this.
    Serves(Option<Found>),
}

impl Machine {
    /// Other branches wait meanwhile. So unless the table is shared, it must be sure to end.
    pub(super) fn must_fill_apart(&mut self, call: &TabledCall) -> bool {
        self.branching != Branching::InPlace
            && !call.is_under_assumptions
            && (call.table.is_shared || self.is_sure_to_end(call))
    }

    pub(super) fn fill_apart(&mut self, call: &TabledCall, key: &Flat) -> Result<Found, Error> {
        // An error drops the machine, and with it all that is incomplete.
        let mut other = match std::mem::take(&mut self.tables.apart) {
            Apart::Asks(other) => other,
            _ => self.start_another(),
        };
        let found = other.get().serve(call, key)?;
        self.tables.apart = Apart::Asks(other);
        Ok(found)
    }

    fn start_another(&mut self) -> Pooled {
        let (mut pooled, query) = (Pooled::new(), self.session.query.clone().expect("a running machine has a query"));
        let other = pooled.get();
        other.start(&query, self.budget(), self.session.listener.clone(), Branching::InPlace);
        other.adopt_identity(self.identity());
        other.tables.apart = Apart::Serves(None);
        pooled
    }

    fn serve(&mut self, call: &TabledCall, key: &Flat) -> Result<Found, Error> {
        let budget = self.budget().clone();
        self.push_choice(&FAILED, []);
        let goal = self.import(key, &mut Renaming::default());
        self.load(goal);
        let mut next = call.table.again;
        loop {
            let allowed = budget.steps_left();
            let stop = self.run(next, allowed);
            self.pay_for_run(&stop)?;
            match (stop, &mut self.tables.apart) {
                (Stop::Error(error), _) => return Err(error),
                (Stop::Paused(code), _) if allowed == 0 => return Err(self.place(budget.out_of_steps(), code)),
                (Stop::Paused(code), _) => next = code,
                (_, Apart::Serves(found)) => return Ok(found.take().expect("a call ends in its answers or an error")),
                _ => unreachable!("only a serving machine is asked"),
            }
        }
    }

    /// Whether the answers that have just been found are those that another machine asked for.
    pub(super) fn is_asked_by_another_machine(&self) -> bool {
        matches!(self.tables.apart, Apart::Serves(_)) && self.tables.incomplete() == 0
    }

    pub(super) fn give_to_asker(&mut self, found: Found) -> Next {
        self.tables.apart = Apart::Serves(Some(found));
        self.return_to_choice(0);
        &FAILED
    }
}
