//! Rules whose callees are numbered. Sets of slots and of columns are bit sets.

use crate::machine::builtin::arithmetic::{Comparison, Numeric, Operator};
use crate::rows::Rows;

pub(super) struct Rule {
    /// One row, which fills the first slots.
    pub(super) constants: Rows,
    pub(super) head: Vec<usize>,
    pub(super) goals: Vec<Goal>,
}

pub(super) enum Goal {
    Call(Atom),
    Test(Test),
}

/// A relation, and a slot for each of its columns.
#[derive(Clone)]
pub(super) struct Atom {
    pub(super) relation: usize,
    pub(super) args: Vec<usize>,
}

/// A goal with one answer at most, which can only run once its inputs are known.
pub(super) enum Test {
    /// No row agrees with the atom in these columns.
    Absent(Atom, u64),
    Differ([usize; 2]),
    Compare(Comparison, [usize; 2]),
    Calculate(Calculation),
}

pub(super) struct Calculation {
    pub(super) operator: Operator,
    pub(super) numeric: Numeric,
    pub(super) operands: [usize; 2],
    pub(super) result: usize,
}

pub(super) fn set_of(numbers: impl IntoIterator<Item = usize>) -> u64 {
    numbers.into_iter().fold(0, |set, number| set | 1 << number)
}

pub(super) fn has(set: u64, number: usize) -> bool {
    set >> number & 1 == 1
}

/// Those of `items` whose places are in the set.
pub(super) fn select<T: Copy>(items: &[T], set: u64) -> impl Iterator<Item = T> {
    items.iter().enumerate().filter(move |&(at, _)| has(set, at)).map(|(_, &item)| item)
}

impl Rule {
    pub(super) fn constant_slots(&self) -> u64 {
        set_of(0..self.constants.width())
    }

    pub(super) fn calls(&self) -> impl Iterator<Item = &Atom> {
        self.goals.iter().filter_map(Goal::as_call)
    }

    pub(super) fn tests(&self) -> impl Iterator<Item = &Test> {
        self.goals.iter().filter_map(|goal| if let Goal::Test(test) = goal { Some(test) } else { None })
    }
}

impl Goal {
    pub(super) fn as_call(&self) -> Option<&Atom> {
        if let Self::Call(atom) = self { Some(atom) } else { None }
    }

    /// The slots that are known after it.
    pub(super) fn outputs(&self) -> u64 {
        match self {
            Self::Call(atom) => atom.slots(),
            Self::Test(Test::Calculate(calculation)) => 1 << calculation.result,
            Self::Test(_) => 0,
        }
    }
}

impl Atom {
    pub(super) fn slots(&self) -> u64 {
        set_of(self.args.iter().copied())
    }

    /// The columns whose slots are `known`.
    pub(super) fn bound(&self, known: u64) -> u64 {
        set_of((0..self.args.len()).filter(|&column| has(known, self.args[column])))
    }
}

impl Test {
    pub(super) fn inputs(&self) -> u64 {
        match self {
            Self::Absent(atom, columns) => set_of(select(&atom.args, *columns)),
            Self::Differ(operands) | Self::Compare(_, operands) | Self::Calculate(Calculation { operands, .. }) => {
                set_of(*operands)
            }
        }
    }
}

/// The place among the `pending` goals, which are in written order, of a test that can run now.
///
/// Arithmetic stays behind the calls written before it, since those may be what keeps it from an error.
pub(super) fn ready_test(pending: &[&Goal], known: u64) -> Option<usize> {
    let first_call = pending.iter().position(|goal| goal.as_call().is_some()).unwrap_or(pending.len());
    pending.iter().enumerate().position(|(at, goal)| match goal {
        Goal::Test(test) => test.inputs() & !known == 0 && (at < first_call || !matches!(test, Test::Calculate(_))),
        Goal::Call(_) => false,
    })
}
