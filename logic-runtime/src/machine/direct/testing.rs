//! The switch with which tests hold the fast paths to the general code. It works only with debug assertions.

use std::cell::Cell;

use crate::machine::Machine;

/// How the queries that begin on a thread use direct code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trial {
    #[default]
    Usual,
    /// Only the general code runs, with no index on clauses and no lending of text.
    Off,
    /// Direct code is entered wherever it can be, and hands over at each so-manyth point at which it can.
    HandOverEvery(u32),
    /// Every table is filled by its clauses, with no joins and no reuse of a more general one. Steps then differ.
    NoTableShortcuts,
}

thread_local! {
    static TRIAL: Cell<Trial> = const { Cell::new(Trial::Usual) };
    static FORCED: Cell<u64> = const { Cell::new(0) };
}

/// Runs `work` under `trial`.
pub fn with_trial<T>(trial: Trial, work: impl FnOnce() -> T) -> T {
    let before = TRIAL.replace(trial);
    let result = work();
    TRIAL.set(before);
    result
}

/// How often direct code has been made to hand over on this thread. It shows that a trial met some.
pub fn forced_hand_overs() -> u64 {
    FORCED.get()
}

#[derive(Default)]
pub(super) struct Obstacles {
    trial: Trial,
    points: u32,
}

impl Obstacles {
    pub(super) fn current() -> Self {
        Self { trial: if cfg!(debug_assertions) { TRIAL.get() } else { Trial::Usual }, points: 0 }
    }

    #[inline(always)]
    pub(super) fn trial(&self) -> Trial {
        if cfg!(debug_assertions) { self.trial } else { Trial::Usual }
    }
}

#[cold]
fn count_forced() -> bool {
    FORCED.set(FORCED.get() + 1);
    true
}

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn avoids_fast_paths(&self) -> bool {
        self.direct.obstacles.trial() == Trial::Off
    }

    #[inline(always)]
    pub(in crate::machine) fn avoids_table_shortcuts(&self) -> bool {
        self.direct.obstacles.trial() == Trial::NoTableShortcuts
    }

    /// Whether a test wants direct code to hand over here.
    #[inline]
    pub fn is_obstructed(&mut self) -> bool {
        let obstacles = &mut self.direct.obstacles;
        let Trial::HandOverEvery(period) = obstacles.trial() else { return false };
        obstacles.points = obstacles.points.wrapping_add(1);
        obstacles.points.is_multiple_of(period) && count_forced()
    }
}
