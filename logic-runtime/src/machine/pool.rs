//! Machines kept for a thread's next queries, so that a small query allocates little.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use crate::machine::Machine;

const POOL_SIZE: usize = 4;
const POOLED_CELLS: usize = 1 << 13;

thread_local! {
    #[allow(clippy::vec_box, reason = "a machine is large, and moves in and out")]
    static POOL: RefCell<Vec<Box<Machine>>> = const { RefCell::new(Vec::new()) };
}

/// A machine that goes back to the pool. `drop` takes it out, so the long code that drops a machine
/// need not be compiled into everything that holds one.
pub(super) struct Pooled(ManuallyDrop<Option<Box<Machine>>>);

impl Pooled {
    pub(super) fn new() -> Self {
        let pooled = POOL.try_with(|pool| pool.borrow_mut().pop()).ok().flatten();
        Self(ManuallyDrop::new(Some(pooled.unwrap_or_else(|| {
            let mut machine = Box::new(Machine::new());
            machine.reset();
            machine
        }))))
    }

    #[inline]
    pub(super) fn get(&mut self) -> &mut Machine {
        self.0.as_mut().expect("taken only when dropped")
    }
}

impl Drop for Pooled {
    #[inline(never)]
    fn drop(&mut self) {
        let is_small = |machine: &Machine| {
            machine.cells.capacity().max(machine.flat.tokens.capacity()) <= POOLED_CELLS
                && machine.bytes().max(machine.control.allocated_bytes()) <= 16 * POOLED_CELLS
        };
        // A panic may have left it half-way through anything.
        let Some(mut machine) = self.0.take().filter(|machine| is_small(machine) && !std::thread::panicking()) else {
            return;
        };
        machine.reset();
        // At the thread's exit the pool may be gone already.
        let _ = POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            if pool.len() < POOL_SIZE {
                pool.push(machine);
            }
        });
    }
}
