//! Proofs for serde.

use std::sync::Arc;

use hashbrown::HashMap;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::Proof;

/// One goal, with the places of its premises in the list of all.
struct Step<'a> {
    proof: &'a Proof,
    premises: Vec<usize>,
}

impl Serialize for Step<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (proof, mut step) = (self.proof, serializer.serialize_struct("Step", 6)?);
        step.serialize_field("goal", &proof.goal())?;
        step.serialize_field("kind", &format!("{:?}", proof.kind()))?;
        step.serialize_field("relation", &proof.relation())?;
        step.serialize_field("file", proof.file())?;
        step.serialize_field("line", &proof.line())?;
        step.serialize_field("premises", &self.premises)?;
        step.end()
    }
}

/// A flat list of `steps`, the root first, each with the indices of its `premises`. So a proof of any
/// depth can be serialized, and what tabled answers share is there once.
impl Serialize for Proof {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut steps, mut places) = (vec![Step { proof: self, premises: Vec::new() }], HashMap::new());
        let mut next = 0;
        while let Some(&Step { proof, .. }) = steps.get(next) {
            for premise in proof.premises() {
                let place = *places.entry(Arc::as_ptr(&premise.0)).or_insert_with(|| {
                    steps.push(Step { proof: premise, premises: Vec::new() });
                    steps.len() - 1
                });
                steps[next].premises.push(place);
            }
            next += 1;
        }
        let mut proof = serializer.serialize_struct("Proof", 1)?;
        proof.serialize_field("steps", &steps)?;
        proof.end()
    }
}
