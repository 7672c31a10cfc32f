//! `x in set` and `(k, v) in map`.

use crate::heap::flat::collection::{Collection, Kind};
use crate::heap::flat::{Numbering, Renaming};
use crate::heap::{Visit, Word};
use crate::machine::Machine;
use crate::machine::code::{Code, Next, Role};

/// Takes the element, the collection, the number of an entry, and that of the entry after the last to try.
static MEMBER: Code = Code::builtin(Role::Element, 4, |m, _| {
    let [element, host, number, end] = m.registers();
    let (number, Some(collection)) = (number.as_index(), m.as_collection(host).cloned()) else { return m.fail() };
    if number >= end.as_index() {
        return m.fail();
    }
    if number + 1 < end.as_index() {
        m.push_choice(&MEMBER, [element, host, Word::index(number + 1), end]);
    }
    m.scratch.clear();
    m.heap.import_all(collection.entry(number), &mut Renaming::default(), &mut m.scratch);
    let entry = m.heap.entry(&m.scratch);
    let equal = m.unify(element, entry);
    m.proceed_if(equal)
});

impl Machine {
    /// Unifies `element` with each entry of the `collection` at `host` that it could equal.
    pub(super) fn members(&mut self, element: Word, host: Word, collection: &Collection) -> Next {
        let entries = self.entries_with_key_of(element, collection).unwrap_or(0..collection.len());
        self.jump(&MEMBER, [element, host, Word::index(entries.start), Word::index(entries.end)])
    }

    /// `None` if the key is not known yet.
    fn entries_with_key_of(&mut self, element: Word, collection: &Collection) -> Option<std::ops::Range<usize>> {
        let element = self.follow(element);
        let key = match collection.kind() {
            Kind::Set => element,
            Kind::Map => (self.key(element) == Word::tuple(2)).then(|| self.field(element, 0))?,
        };
        self.flat.clear();
        let is_ground = key.is_ground() || self.walk(key, |_, _| Visit::Stop);
        if !is_ground || !self.heap.export(key, &mut Numbering::default(), &mut self.flat) {
            return None;
        }
        let key = Some(self.flat.whole()).filter(|key| !key.has_repeats)?;
        let mut found = collection.find(key);
        Some(found.next().map_or(0..0, |first| first..found.last().unwrap_or(first) + 1))
    }
}
