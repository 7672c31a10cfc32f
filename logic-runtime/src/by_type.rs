//! What has been learnt about types while the program runs.

use std::any::TypeId;
use std::sync::OnceLock;

/// A list for a `static`, with one value for each of a few types. Readers take no lock.
pub struct ByType<V>(OnceLock<Box<(TypeId, V, Self)>>);

impl<V: Copy> ByType<V> {
    #[allow(clippy::new_without_default, reason = "it is only made in a constant")]
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// Does nothing if the type has a value already.
    pub(crate) fn insert(&self, id: TypeId, value: V) {
        let mut list = self;
        loop {
            let (known, _, rest) = &**list.0.get_or_init(|| Box::new((id, value, Self::new())));
            if *known == id {
                return;
            }
            list = rest;
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (TypeId, V)> + '_ {
        std::iter::successors(self.0.get(), |link| link.2.0.get()).map(|link| (link.0, link.1))
    }

    pub(crate) fn get(&self, id: TypeId) -> Option<V> {
        self.iter().find(|(known, _)| *known == id).map(|(_, value)| value)
    }
}
