//! What becomes one Rust function: some clauses of a relation, and their helpers.

use std::collections::BTreeMap;

use proc_macro2::Ident;

use super::entry::{Entry, Site, Usage};
use super::pattern::{ProcId, SiteId};
use super::rules::Rules;
use super::version::{SlotUse, Version};
use crate::hir::ProcedureId;
use crate::syntax::{RustBlock, Slot};

/// The runtime's number of registers.
pub const REGISTERS: usize = 256;

pub struct Unit<'a> {
    /// The first is the relation's.
    pub procs: Vec<(Entry, Body<'a>)>,
    /// The first is the relation's.
    pub sites: Vec<Site>,
    pub callees: BTreeMap<Slot, Named>,
    /// The calls that go by the name of a library relation. Each leaves its site, for an error in there to name.
    pub library_calls: BTreeMap<Slot, SiteId>,
    /// The direct code of its procedures.
    pub versions: Vec<Version>,
}

/// The item that a call names.
pub enum Named {
    Local(ProcedureId),
    /// With the last segment of its path.
    Outside {
        name: Ident,
        is_function: bool,
    },
}

impl Named {
    pub fn local(&self) -> Option<ProcedureId> {
        if let Self::Local(id) = self { Some(*id) } else { None }
    }
}

pub enum Body<'a> {
    Rules(Box<Rules>),
    /// Takes what the block reads, and then its result or element if it has one.
    Rust(&'a RustBlock, Usage),
}

impl Unit<'_> {
    /// The slots that its direct code uses.
    pub fn shared_slots(&self) -> BTreeMap<Slot, SlotUse> {
        let of_versions =
            self.versions.iter().flat_map(|it| it.rests.iter().map(|rest| &rest.slots).chain([&it.slots]));
        of_versions.flat_map(|slots| slots.0.clone()).collect()
    }

    /// The versions of a procedure that other code than its callers' can enter.
    pub fn entered(&self, proc: ProcId) -> impl Iterator<Item = &Version> {
        self.versions.iter().filter(move |version| version.body.proc == proc && !version.is_leaf)
    }

    pub(super) fn fits_registers(&self) -> bool {
        self.procs.iter().all(|(entry, body)| {
            let spare = if let Body::Rules(rules) = body { rules.spare_registers() } else { 0 };
            entry.arity + spare <= REGISTERS
        })
    }
}
