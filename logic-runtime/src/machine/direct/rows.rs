//! A run of ground clauses as a loop in direct code.

use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::Next;
use crate::machine::signal::{Rest, Signal};
use crate::rows::clauses::{Clauses, Matching};

impl Machine {
    /// Calls the relation at `code`, which begins with `clauses` and goes on with `then`.
    /// `None` if only the general code can.
    #[inline(never)]
    pub fn call_rows(
        &mut self,
        code: Next,
        clauses: &'static Clauses,
        then: Option<Next>,
        args: &[Word],
        rest: Option<Rest<'_>>,
    ) -> Option<Signal> {
        if self.has_watched() && !args.iter().all(|&arg| self.follow(arg).is_ground()) {
            return None;
        }
        let rows = clauses.table().matching(&self.heap, args, !self.control.is_forking());
        let mut others = rows;
        let first = others.next_row();
        let has_alternatives = !others.is_empty() || then.is_some();
        if has_alternatives && rest.is_none() {
            return None;
        }
        Some(match (rest, first) {
            _ if self.is_obstructed() || !self.step_directly() => self.hand_over(code, args),
            (Some(rest), _) if has_alternatives => self.each_row(rows, then, args, rest),
            (_, first) => Signal::of(first.is_some_and(|row| rows.unify(&mut self.heap, row, args))),
        })
    }

    #[inline]
    fn each_row(&mut self, mut rows: Matching, then: Option<Next>, args: &[Word], rest: Rest<'_>) -> Signal {
        while let Some(row) = rows.next_row() {
            if rows.is_empty() && then.is_none() {
                return Signal::of(rows.unify(&mut self.heap, row, args));
            }
            match self.try_answer(|machine| rows.unify(machine, row, args), rest) {
                (Signal::Failed, _) => {}
                (Signal::Unwinding, mark) => {
                    let (code, words) = self.remaining_rows(rows, args, then);
                    return self.leave_alternative(mark, code, &words);
                }
                (signal, _) => return signal,
            }
        }
        then.map_or(Signal::Failed, |then| self.call_out(then, args, Some(rest)))
    }
}
