//! Which `facts` relations a table depends on, so that the store knows how long it may keep it.

/// The relations that incomplete tables have read, each by the number of its site, with when it was last read.
///
/// A group of tables depends on all that was read since its leader began: by its clauses, or by a table that they called.
#[derive(Clone, Default)]
pub(super) struct Reads {
    relations: Vec<(u32, u64)>,
    clock: u64,
}

impl Reads {
    /// Begins a new time, and returns it.
    pub(super) fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    pub(super) fn note(&mut self, relation: u32) {
        match self.relations.binary_search_by_key(&relation, |&(relation, _)| relation) {
            Ok(at) => self.relations[at].1 = self.clock,
            Err(at) => self.relations.insert(at, (relation, self.clock)),
        }
    }

    pub(super) fn note_all_again(&mut self) {
        self.relations.iter_mut().for_each(|(_, time)| *time = self.clock);
    }

    pub(super) fn since(&self, time: u64) -> Vec<u32> {
        self.relations.iter().filter(|&&(_, last)| last >= time).map(|&(relation, _)| relation).collect()
    }
}
