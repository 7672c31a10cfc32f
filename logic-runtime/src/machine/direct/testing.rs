//! The switch with which tests hold direct code to the general code. It works only with debug assertions.

use std::cell::Cell;

use crate::machine::Machine;

/// How the queries that begin on a thread use direct code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trial {
    #[default]
    Usual,
    /// Only the general code runs.
    Off,
    /// Direct code is entered wherever it can be, and hands over at each so-manyth point at which it can.
    HandOverEvery(u32),
}

thread_local! {
    static TRIAL: Cell<Trial> = const { Cell::new(Trial::Usual) };
}

/// Runs `work` under `trial`.
pub fn with_trial<T>(trial: Trial, work: impl FnOnce() -> T) -> T {
    let before = TRIAL.replace(trial);
    let result = work();
    TRIAL.set(before);
    result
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

impl Machine {
    /// Whether a test wants direct code to hand over here.
    #[inline]
    pub fn is_obstructed(&mut self) -> bool {
        let obstacles = &mut self.direct.obstacles;
        let Trial::HandOverEvery(period) = obstacles.trial() else { return false };
        obstacles.points = obstacles.points.wrapping_add(1);
        obstacles.points.is_multiple_of(period)
    }
}
