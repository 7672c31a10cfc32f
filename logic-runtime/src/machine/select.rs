//! What compiled clauses need to tell which of them could apply.

use super::Machine;
use super::code::{Code, Next, Role};
use super::control::FAIL;
use crate::heap::Word;

/// The answer of a probe that found a clause.
pub static MATCHED: Code = Code::builtin(Role::Jump, 0, |m, _| m.proceed());

/// The label that asks a part of a large relation whether any of its clauses could match.
pub const PROBE: u32 = u32::MAX;

/// Tells the optimiser that the branch which calls this is seldom taken.
#[cold]
#[inline]
pub fn rarely() {}

impl Machine {
    /// Whether a clause of `part`, or of the parts after it, could match the registers.
    pub fn probe(&mut self, mut part: Next) -> bool {
        while !part.is(&MATCHED) && !part.is(&FAIL) {
            part = (part.run)(self, PROBE);
        }
        part.is(&MATCHED)
    }

    /// A subterm of a word that clause selection has followed, or a variable if there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&self, word: Word, present: bool, offset: usize) -> Word {
        if present { self.follow(self.cells[word.address() + offset]) } else { Word::UNKNOWN }
    }
}
