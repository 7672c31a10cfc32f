//! The macro's mode analysis as a library. A procedural macro cannot be linked to, so this is built from its sources.
#![allow(dead_code, unused_imports, reason = "the stages after the analysis are left out")]

extern crate proc_macro;

#[path = "../../../../logic-macros/src/analysis/mod.rs"]
mod analysis;
#[path = "../../../../logic-macros/src/hir/mod.rs"]
mod hir;
#[path = "../../../../logic-macros/src/report.rs"]
mod report;
#[path = "../../../../logic-macros/src/syntax/mod.rs"]
mod syntax;
#[path = "../../../../logic-macros/src/types/mod.rs"]
mod types;

use self::analysis::modes::survey::survey;
use self::analysis::modes::{Proof, TypeFact};
pub use self::syntax::Determinism;

pub struct Mode {
    pub relation: String,
    /// The attribute that promises it.
    pub attribute: String,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    pub determinism: Determinism,
}

/// Whether a proof's premises hold for the types of generated programs, whose one enum has three variants.
/// Their only call into another block makes a set.
fn is_true(proof: &Proof<'_>) -> bool {
    proof.types.iter().all(|check| match &check.fact {
        TypeFact::Closed | TypeFact::OwnName => true,
        TypeFact::Variants(variants) => variants.len() == 3,
        TypeFact::Unique => matches!(check.term.kind, syntax::TermKind::Call(ref call) if call.path.is_ident("set_of")),
        TypeFact::Within(..) | TypeFact::Map => false,
        // They have no floats, and no orders of their own.
        TypeFact::TotalOrder | TypeFact::ExactOrder => true,
    })
}

/// The strongest mode of each relation for each set of inputs. Or else the block's first error.
pub fn infer(block: &str) -> Result<Vec<Mode>, String> {
    let mut report = report::Report::default();
    let source = analysis::checked_block(block.parse().map_err(|_| "unbalanced brackets")?, &mut report);
    if let Some(error) = report.take_first_error() {
        return Err(error.to_string());
    }
    let block = hir::block(&source);
    let modes = survey(&block, is_true).into_iter().map(|(id, promise)| {
        let declaration = block.procedures[id].declaration;
        let ((inputs, outputs), attribute) = (declaration.directions(&promise), syntax::print::promise(&promise));
        Mode { relation: declaration.name.to_string(), attribute, inputs, outputs, determinism: promise.determinism }
    });
    Ok(modes.collect())
}
