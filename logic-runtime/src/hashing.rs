//! The hash tables for the runtime's own keys.

/// A map that costs nothing to create, for keys that users' data does not choose.
pub(crate) type Map<K, V> = hashbrown::HashMap<K, V, foldhash::fast::FixedState>;

/// A set of addresses. The crate has one such type, since each costs every user's build.
pub(crate) type Set = hashbrown::HashSet<usize, foldhash::fast::FixedState>;
