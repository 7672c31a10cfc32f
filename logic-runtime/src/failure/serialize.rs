//! Failures for serde.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::{Expectation, Failure};

/// A tree, which is never more than 48 goals deep.
impl Serialize for Failure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut goal = serializer.serialize_struct("Failure", 10)?;
        goal.serialize_field("goal", &self.goal())?;
        goal.serialize_field("kind", &format!("{:?}", self.kind))?;
        goal.serialize_field("relation", &self.relation())?;
        goal.serialize_field("file", self.file())?;
        goal.serialize_field("line", &self.line())?;
        goal.serialize_field("repeats", &self.repeats)?;
        goal.serialize_field("omitted", &self.omitted)?;
        goal.serialize_field("expectation", &self.expectation)?;
        goal.serialize_field("proofs", &self.proofs)?;
        goal.serialize_field("causes", &self.causes)?;
        goal.end()
    }
}

impl Serialize for Expectation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut expectation = serializer.serialize_struct("Expectation", 3)?;
        expectation.serialize_field("position", &self.position)?;
        expectation.serialize_field("expected", &self.expected)?;
        expectation.serialize_field("found", &self.found)?;
        expectation.end()
    }
}
