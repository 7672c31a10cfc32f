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
    m.activation(record).borrow_mut().answer();
    let parent = record.parent(m);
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
        let Some(activation) = self.activation_for(code) else { return };
        // A goal's code is entered again after it has evaluated a lazy call.
        let is_again = |site: &Site| std::ptr::eq(site, self.activation(self.current_goal()).borrow().site());
        if activation.site().text.is_empty() || activation.is_transparent || !is_again(activation.site()) {
            let record = self.open_record(activation);
            self.begin_reading(record, code);
            self.push_frame([SUCCEEDED.frame(), self.cont]);
        }
    }

    /// `None` if `code` is not the beginning of a goal.
    fn activation_for(&mut self, code: Next) -> Option<Activation> {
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
        let (statement, names) =
            self.describe(site, code.role == Role::Function, if is_transparent { &[] } else { &values });
        let mut activation = Activation::new(kind, statement, names);
        activation.is_transparent = is_transparent;
        Some(activation)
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
        let (mut leaving, mut kept) = (self.current_goal(), Record(kept));
        while leaving != kept {
            if leaving.0.address() > kept.0.address() {
                self.fail_goal(leaving);
                leaving = leaving.parent(self);
            } else {
                kept = kept.parent(self);
            }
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
