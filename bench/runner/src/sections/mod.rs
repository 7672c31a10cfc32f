//! One module for each section of the suite.

mod build_time;
mod clean_build;
mod domains;
mod facts;
mod instructions;
mod interpreter;
mod lazy;
mod memory;
mod parsing;
mod scaling;
mod searches;
mod shared;
mod small;
mod strategies;
mod tabling;
mod workloads;

use crate::Result;
use crate::report::Findings;
use crate::suite::Suite;

pub struct Section {
    pub name: &'static str,
    /// What it publishes goes to the region of this name in `docs/performance.md`.
    pub measure: fn(&mut Suite) -> Result<Findings>,
}

pub const SECTIONS: &[Section] = &[
    Section { name: "workloads", measure: workloads::measure },
    Section { name: "instructions", measure: instructions::measure },
    Section { name: "strategies", measure: strategies::measure },
    Section { name: "searches", measure: searches::measure },
    Section { name: "small", measure: small::measure },
    Section { name: "tabling", measure: tabling::measure },
    Section { name: "shared", measure: shared::measure },
    Section { name: "domains", measure: domains::measure },
    Section { name: "facts", measure: facts::measure },
    Section { name: "interpreter", measure: interpreter::measure },
    Section { name: "parsing", measure: parsing::measure },
    Section { name: "lazy", measure: lazy::measure },
    Section { name: "scaling", measure: scaling::measure },
    Section { name: "memory", measure: memory::measure },
    Section { name: "build-time", measure: build_time::measure },
    Section { name: "clean-build", measure: clean_build::measure },
];
