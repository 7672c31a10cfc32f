//! Every mode of a block that can be proved, for tests.

use std::rc::Rc;

use proc_macro2::{Ident, Span};

use super::calls::Calls;
use super::inference::{Inference, Trust};
use super::promise::{Proof, prove};
use crate::hir::{Block, ProcedureId};
use crate::syntax::{Determinism, Kind, Promise};

/// For each procedure and each set of its parameters, the strongest promise with those inputs.
/// `is_true` stands in for rustc.
pub fn survey<'a>(block: &'a Block<'a>, is_true: impl Fn(&Proof<'_>) -> bool) -> Vec<(ProcedureId, Promise)> {
    let (mut inference, mut found) = (Inference::new(block, Rc::new(Calls::new(block.source)), Trust::All), Vec::new());
    for (id, procedure) in block.procedures.iter().enumerate() {
        let (names, is_lazy) = (&procedure.declaration.parameters, procedure.declaration.kind == Kind::LazyFunction);
        let every = (1_usize << names.len()) - 1;
        for given in if is_lazy { every..=every } else { 0..=every } {
            let select =
                |set: usize| (0..names.len()).filter(|at| set >> at & 1 == 1).map(|at| names[at].0.clone()).collect();
            let promise = |determinism: Determinism, outputs: usize| Promise {
                determinism,
                keyword: Ident::new(&format!("{determinism:?}").to_lowercase(), Span::call_site()),
                is_bare: false,
                inputs: select(given),
                outputs: select(outputs),
            };
            let mut holds = |promise: &Promise| prove(&mut inference, id, promise).is_ok_and(|proof| is_true(&proof));
            let each = (0..names.len()).map(|at| 1 << at).filter(|one| given & one == 0);
            let outputs: usize = each.filter(|&one| holds(&promise(Determinism::Nondet, one))).sum();
            let strongest_first = [Determinism::Det, Determinism::Semidet, Determinism::Nondet];
            found.extend(strongest_first.map(|it| promise(it, outputs)).into_iter().find(holds).map(|it| (id, it)));
        }
    }
    found
}
