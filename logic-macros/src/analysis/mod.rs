//! What can be known of a block without its types.

pub mod checks;
pub mod graph;
pub mod logical;
pub mod modes;
pub mod sharing;
mod source;

use proc_macro2::TokenStream;

use crate::hir::{borrow, grammar, scope};
use crate::report::Report;
use crate::syntax::{self, parse};

/// The block that `input` is, with its names resolved, and without the clauses that could not be compiled.
pub fn checked_block(input: TokenStream, report: &mut Report) -> syntax::Block {
    let (declarations, clauses) = parse::block(input, report);
    let mut block = checks::group(declarations, clauses, report);
    for definition in &mut block.definitions {
        let mut slots = 0;
        for clause in &mut definition.clauses {
            grammar::desugar(clause);
            scope::resolve(clause, &mut slots);
        }
    }
    checks::block(&mut block, report);
    borrow::mark(&mut block);
    block
}
