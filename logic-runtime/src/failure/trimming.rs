//! Keeping a tree small. Calls are left out just below its root, so that the root and the deepest causes stay.

use super::Failure;

/// How many levels of a recursion are kept below its first call.
const RECURSION_HEIGHT: usize = 5;
/// This also bounds the native stack that cloning and dropping use.
const MAX_HEIGHT: usize = 48;
const MAX_SIZE: usize = 500;

impl Failure {
    /// Its causes have been trimmed already.
    pub(super) fn trim(&mut self) {
        let site = self.statement.site;
        for cause in &mut self.causes {
            let recurs = |cause: &Self| cause.longest_path().any(|goal| std::ptr::eq(goal.statement.site, site));
            while cause.height >= MAX_HEIGHT || cause.height > RECURSION_HEIGHT && recurs(cause) {
                cause.skip();
            }
        }
        loop {
            self.size = 1 + self.causes.iter().map(|cause| cause.size).sum::<usize>();
            match self.causes.iter_mut().max_by_key(|cause| cause.size) {
                Some(largest) if self.size > MAX_SIZE && largest.size > 1 => largest.skip(),
                _ => break,
            }
        }
        self.height = 1 + self.causes.iter().map(|cause| cause.height).max().unwrap_or(0);
    }

    fn tallest_cause(&self) -> Option<usize> {
        self.causes.iter().position(|cause| cause.height + 1 == self.height)
    }

    fn longest_path(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |goal| Some(&goal.causes[goal.tallest_cause()?]))
    }

    /// Gives way to its tallest cause.
    fn skip(&mut self) {
        if let Some(at) = self.tallest_cause() {
            let cause = self.causes.swap_remove(at);
            let expectation = self.expectation.take().or(cause.expectation);
            *self = Self { omitted: self.omitted + 1 + cause.omitted, expectation, ..cause };
        }
    }
}
