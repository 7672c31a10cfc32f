//! Seeded random programs, each written in `logic!` and in Prolog.

mod finite;
mod joined;
mod mixed;
mod moded;
mod plain;
mod prolog;
mod random;
mod rust;
mod syntax;
mod tabled;
pub mod trials;

use self::random::Random;
pub use self::syntax::{Program, Query, Term};

/// The environment variables that choose the seed, and how many programs of each kind there are.
pub const SETTINGS: [&str; 7] = [
    "DIFFERENTIAL_SEED",
    "DIFFERENTIAL_PLAIN",
    "DIFFERENTIAL_TABLED",
    "DIFFERENTIAL_JOINED",
    "DIFFERENTIAL_MIXED",
    "DIFFERENTIAL_MODED",
    "DIFFERENTIAL_FINITE",
];
const DEFAULTS: [u64; 7] = [1, 110, 70, 60, 70, 70, 60];

pub struct Suite {
    pub plain: Vec<Program>,
    pub tabled: Vec<Program>,
    pub joined: Vec<Program>,
    pub mixed: Vec<Program>,
    pub moded: Vec<Program>,
    pub finite: Vec<Program>,
}

impl Suite {
    /// A program depends only on the seed and its number, so a smaller count gives a prefix.
    pub fn from_environment() -> Self {
        let [seed, plain, tabled, joined, mixed, moded, finite] =
            std::array::from_fn(|at| match std::env::var(SETTINGS[at]) {
                Ok(text) => text.parse().unwrap_or_else(|_| panic!("{} must be a number", SETTINGS[at])),
                Err(_) => DEFAULTS[at],
            });
        Self {
            plain: (0..plain).map(|n| plain::program(format!("p{n:03}"), &mut Random::new(seed, 2 * n))).collect(),
            tabled: (0..tabled)
                .map(|n| tabled::program(format!("t{n:03}"), &mut Random::new(seed, 2 * n + 1)))
                .collect(),
            joined: (0..joined).map(|n| joined::program(format!("j{n:03}"), &mut Random::new(!seed, !n))).collect(),
            mixed: (0..mixed).map(|n| mixed::program(format!("m{n:03}"), &mut Random::new(seed, !n))).collect(),
            moded: (0..moded).map(|n| moded::program(format!("d{n:03}"), &mut Random::new(!seed, n))).collect(),
            finite: (0..finite)
                .map(|n| finite::program(format!("f{n:03}"), &mut Random::new(seed, n + (1 << 32))))
                .collect(),
        }
    }

    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        [&self.plain, &self.tabled, &self.joined, &self.mixed, &self.moded, &self.finite].into_iter().flatten()
    }

    /// Every program, and `call(module, goal)`, which runs the goal `'name(arguments)`.
    pub fn rust(&self) -> String {
        rust::modules(&self.programs().collect::<Vec<_>>())
    }
}
