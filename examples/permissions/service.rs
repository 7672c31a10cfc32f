//! The state that a service's tasks share.

use std::sync::{Mutex, MutexGuard, PoisonError};

use logic_runtime::{Facts, Row};

use super::model::{Denial, Grant, Group, Resource, User};
use super::policy::{Policy, denial, grant, group, resource, user};

/// The lock is held only to take a snapshot or to change a row, and never while a query runs.
#[derive(Default)]
pub struct Service {
    facts: Mutex<Facts>,
}

impl Service {
    fn facts(&self) -> MutexGuard<'_, Facts> {
        self.facts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Later changes do not reach it.
    pub fn snapshot(&self) -> Policy {
        Policy { facts: self.facts().clone() }
    }

    pub fn add(&self, record: impl Record) {
        self.facts().insert(record.row());
    }

    /// No snapshot has both, or neither. False if `old` is not there, and then nothing changes.
    pub fn replace<R: Record>(&self, old: R, new: R) -> bool {
        let mut facts = self.facts();
        let was_there = facts.remove(old.row());
        facts.extend(was_there.then(|| new.row()));
        was_there
    }
}

pub trait Record {
    fn row(self) -> Row;
}

impl Record for User {
    fn row(self) -> Row {
        user(self.id, self)
    }
}

impl Record for Group {
    fn row(self) -> Row {
        group(self.id, self)
    }
}

impl Record for Resource {
    fn row(self) -> Row {
        resource(self.id, self)
    }
}

impl Record for Grant {
    fn row(self) -> Row {
        grant(self.subject, self.resource, self)
    }
}

impl Record for Denial {
    fn row(self) -> Row {
        denial(self.subject, self.resource, self)
    }
}
