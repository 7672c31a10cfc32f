//! A goal begins, tries a clause, succeeds or fails.

use super::activation::{Activation, Field, Progress, Record};
use crate::failure::{Failure, FailureKind};
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::builtin::{ELEMENTS, RANGE};
use crate::machine::code::{Code, Next, Role};
use crate::machine::constraint::WITHIN;
use crate::machine::env::Env;
use crate::site::{Site, SiteKind};
use crate::value::extract::Extractor;

static SUCCEEDED: Code = Code::builtin(Role::Return, 0, |m, _| {
    m.pop_frame::<2>();
    let record = m.current_goal();
    if !m.leaves_what_is_wanted(record) {
        return m.fail();
    }
    m.log_exits(record.get(m, Field::Logged).as_index());
    m.answer_up_to_leader(record);
    let parent = record.leader(m).parent(m);
    let calls = Word::index(parent.position(m).1 + 1);
    parent.set(m, Field::Calls, calls);
    // Only a negation or a table will ask for a proof, and both are regions inside that of the query.
    let log = if m.control.regions().len() > 1 { m.env().log } else { Word::NIL };
    m.set_env(Env { calls: parent.0, log, ..m.env() });
    m.proceed()
});

impl Machine {
    /// Called as the machine enters `code`.
    pub(in crate::machine) fn enter_goal(&mut self, code: Next) {
        let Some((activation, deferred)) = self.activation_for(code) else { return };
        // A goal's code is entered again after it has evaluated a lazy call.
        let is_again = |site: &Site| std::ptr::eq(site, self.activation(self.current_goal()).borrow().site());
        if activation.site().text.is_empty() || activation.is_transparent || !is_again(activation.site()) {
            let record = self.open_record(activation);
            record.set(self, Field::Deferred, deferred);
            self.begin_reading(record, code);
            self.await_success(record, code.role.is_call());
        }
    }

    /// A last goal shares the frame of the goal around it. Otherwise each answer of a recursion would pass through all its levels.
    fn await_success(&mut self, record: Record, is_logged: bool) {
        let (parent, mut logged) = (record.parent(self), usize::from(is_logged));
        let is_last = self.cont.is_structure() && self.key(self.cont) == SUCCEEDED.frame();
        if is_last && [record, parent].iter().all(|goal| goal.get(self, Field::Rests) == Word::NIL) {
            let leader = parent.leader(self);
            record.set(self, Field::Leader, leader.0);
            logged += parent.get(self, Field::Logged).as_index();
        } else {
            self.push_frame([SUCCEEDED.frame(), self.cont]);
        }
        record.set(self, Field::Logged, Word::index(logged));
    }

    /// If one of these goals has answered before, so have all above it.
    fn answer_up_to_leader(&mut self, mut record: Record) {
        let leader = record.leader(self);
        while self.activation(record).borrow_mut().answer() && record != leader {
            record = record.parent(self);
        }
    }

    /// With its deferred arguments. `None` if `code` is not the beginning of a goal.
    fn activation_for(&mut self, code: Next) -> Option<(Activation, Word)> {
        let mut values = self.args[..code.registers()].to_vec();
        let site = if [&RANGE, &ELEMENTS, &WITHIN].iter().any(|builtin| code.is(builtin)) {
            // Their site comes last, and has the element as its last input.
            let site = Site::of(values.pop()?);
            values.get_mut(..site.inputs.len())?.rotate_left(1);
            site
        } else {
            code.site?
        };
        let (kind, is_transparent) = match code.role {
            Role::Relation | Role::Function => (FailureKind::Call, false),
            Role::Facts => (FailureKind::Fact, false),
            Role::Lambda | Role::QueryLambda => (FailureKind::Test, true),
            Role::Goal if site.kind == SiteKind::Negation => (FailureKind::Negation, false),
            Role::Goal => (FailureKind::Test, site.text.is_empty()),
            _ if code.site.is_none() => (FailureKind::Test, false),
            _ => return None,
        };
        let deferred = if code.role.is_call() { self.defer_arguments(&mut values) } else { Word::NIL };
        let description = self.describe(site, code.role == Role::Function, if is_transparent { &[] } else { &values });
        let mut activation = Activation::new(kind, description);
        activation.is_transparent = is_transparent;
        Some((activation, deferred))
    }

    /// The current goal goes on with the clause at this line, or with the branch of this number.
    pub(in crate::machine) fn enter_alternative(&mut self, alternative: u32) {
        if self.diagnoses() {
            let record = self.current_goal();
            record.set(self, Field::Alternative, Word::index(alternative as usize));
            record.set(self, Field::Calls, Word::index(0));
        }
    }

    /// Called before backtracking, for the goals that began after the newest choice point.
    pub(in crate::machine) fn leave_failed_goals(&mut self) {
        let Some(kept) = self.control.newest().map(|choice| self.env_at(choice.call.env).calls) else { return };
        let mut leaving = self.current_goal();
        while leaving.0.address() > kept.address() {
            self.fail_goal(leaving);
            leaving = leaving.parent(self);
        }
    }

    fn fail_goal(&mut self, record: Record) {
        let (own, parent) = (self.activation(record), record.parent(self));
        if own.borrow().has_answered {
            return;
        }
        self.expect_nonterminal(record);
        let (above, (alternative, calls)) = (self.activation(parent), parent.position(self));
        let is_in_library = own.borrow().site().is_in_library() && above.borrow().site().is_in_library();
        above.borrow_mut().note(alternative, Progress::at_call(calls), || {
            let mut own = own.borrow_mut();
            if own.is_transparent || is_in_library {
                own.take_causes()
            } else {
                vec![self.failure_of(record, &mut own)]
            }
        });
    }

    fn failure_of(&mut self, record: Record, activation: &mut Activation) -> Failure {
        self.fill_in_deferred(record, &mut activation.statement);
        let mut failure = activation.failure();
        failure.expectation = activation.reading.as_ref().and_then(|reading| reading.expectation());
        if activation.kind == FailureKind::Negation {
            match self.read_log(record.get(self, Field::Log), &mut Extractor::default()) {
                Ok((_, proofs)) => failure.proofs = proofs,
                Err(error) => self.raise(error),
            }
        }
        failure
    }
}
