//! Finding the clauses of a large relation by the key at one place in their heads.
//!
//! An index only spares tests. The clauses that it names are a superset of those whose guards pass.

use std::sync::OnceLock;

use super::Machine;
use super::code::Next;
use super::control::FAIL;
use crate::hashing::Map;
use crate::heap::{Text, Word};

/// A bit for each rule in one part of a relation.
type Rules = u32;

/// The bit that stands for all later parts.
const LATER: Rules = 1 << 31;

/// Keys are known only at run time, so it is made at the first call.
pub struct Index {
    first: Next,
    /// Called at this label, each part runs `state_keys`.
    label: u32,
    table: OnceLock<Table>,
}

struct Table {
    /// Open addressing, with most slots free. Their number is a power of two.
    slots: Box<[Slot]>,
    /// Leaves as many bits of a hash as number a slot.
    shift: u32,
    parts: Box<[Part]>,
}

#[derive(Clone, Copy)]
struct Slot {
    key: Word,
    /// The first and the last part that have the key, and its rules in all of those together.
    first: usize,
    last: usize,
    rules: Rules,
}

const FREE: Slot = Slot { key: Word::UNKNOWN, first: usize::MAX, last: 0, rules: 0 };

struct Part {
    code: Next,
    /// The rules that take any key.
    always: Rules,
    /// The next part that has such a rule, or `usize::MAX`.
    next_open: usize,
}

impl Index {
    /// The key of a rule that takes any.
    pub const ANY: Word = Word::UNKNOWN;
    /// The key of every list cell.
    pub const LIST: Word = Word::list(0, 0);
    const BLOB: Word = Word::blob(0);

    pub const fn new(first: Next, label: u32) -> Self {
        Self { first, label, table: OnceLock::new() }
    }

    pub fn key_of_text(text: Text<'_>, as_chars: bool) -> Word {
        if as_chars { Self::ANY } else { text.short().unwrap_or(Self::BLOB) }
    }

    /// The rules of a part that a followed term may match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rules(&self, machine: &mut Machine, term: Word, part: usize) -> Rules {
        if term.is_var() || machine.avoids_fast_paths() || machine.diagnoses() {
            return Rules::MAX;
        }
        let (key, table) = (machine.index_key(term), self.table(machine));
        let slot = table.slot(key);
        let own = if slot.first <= part && part <= slot.last { slot.rules } else { 0 };
        own | table.parts[part].always | if part < slot.last { LATER } else { 0 }
    }

    /// The next part after `part` that a followed term may match, or `FAIL`.
    #[inline(never)]
    pub fn next_part(&self, machine: &mut Machine, term: Word, part: usize) -> Next {
        let table = self.table(machine);
        let next = if term.is_var() || machine.avoids_fast_paths() || machine.diagnoses() {
            part + 1
        } else {
            let slot = table.slot(machine.index_key(term));
            let with_key = if part < slot.last { slot.first.max(part + 1) } else { usize::MAX };
            with_key.min(table.parts[part].next_open)
        };
        table.parts.get(next).map_or(&FAIL, |part| part.code)
    }

    #[inline(always)]
    fn table(&self, machine: &mut Machine) -> &Table {
        self.table.get().unwrap_or_else(|| self.load(machine))
    }

    #[cold]
    #[inline(never)]
    fn load(&self, machine: &mut Machine) -> &Table {
        self.table.get_or_init(|| {
            let (mut parts, mut code) = (Vec::new(), self.first);
            while !code.is(&FAIL) {
                let next = (code.run)(machine, self.label);
                parts.push((std::mem::replace(&mut code, next), machine.scratch.clone()));
            }
            Table::new(&parts)
        })
    }
}

impl Table {
    /// Takes the code of each part, and the key of each of its rules.
    fn new(stated: &[(Next, Vec<Word>)]) -> Self {
        let (mut by_key, mut parts, mut next_open) = (Map::<Word, Slot>::default(), Vec::new(), usize::MAX);
        for (at, (code, keys)) in stated.iter().enumerate().rev() {
            let mut part = Part { code, always: if next_open == usize::MAX { 0 } else { LATER }, next_open };
            for (rule, &key) in keys.iter().enumerate() {
                if key == Index::ANY {
                    (part.always, next_open) = (part.always | 1 << rule, at);
                } else {
                    let slot = by_key.entry(key).or_insert(Slot { key, last: at, ..FREE });
                    (slot.first, slot.rules) = (at, slot.rules | 1 << rule);
                }
            }
            parts.push(part);
        }
        parts.reverse();
        let count = (4 * by_key.len() + 2).next_power_of_two();
        let mut table = Self { slots: vec![FREE; count].into(), shift: 64 - count.ilog2(), parts: parts.into() };
        for slot in by_key.into_values() {
            table.slots[table.position(slot.key)] = slot;
        }
        table
    }

    /// Where `key` is, or else a free slot.
    #[inline(always)]
    fn position(&self, key: Word) -> usize {
        let mut at = (key.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize;
        while self.slots[at].key != key && self.slots[at].rules != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[inline(always)]
    fn slot(&self, key: Word) -> &Slot {
        &self.slots[self.position(key)]
    }
}

impl Machine {
    /// Whether one of `rules` passes its guard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any_passes(&self, rules: Rules, guard: &dyn Fn(&Self, u32) -> bool) -> bool {
        rules != 0 && self.test_each(rules, guard)
    }

    /// Out of line, or the optimiser would begin all the guards before the loop.
    #[inline(never)]
    fn test_each(&self, mut rules: Rules, guard: &dyn Fn(&Self, u32) -> bool) -> bool {
        while rules != 0 && !guard(self, rules.trailing_zeros()) {
            rules &= rules - 1;
        }
        rules != 0
    }

    /// Tells an index that is being made the key of each rule in a part. Returns where to ask next.
    #[inline(never)]
    pub fn state_keys(&mut self, keys: &[Word], then: Option<Next>) -> Next {
        self.scratch.clear();
        self.scratch.extend(keys);
        then.unwrap_or(&FAIL)
    }

    #[inline(always)]
    fn index_key(&self, term: Word) -> Word {
        if term.is_structure() || !term.is_pointer() {
            self.key(term)
        } else if term.is_list() {
            Index::LIST
        } else {
            Index::BLOB
        }
    }
}
