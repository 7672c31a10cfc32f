//! Sets and maps.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use crate::heap::Word;
use crate::heap::flat::collection::Kind;
use crate::value::Logic;
use crate::value::canonical::{Canonical, Plain, canonical};
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};

canonical! {
    [T: Canonical, S: 'static] HashSet<T, S> => HashSet<T::Type, S>, [T];
    [T: Canonical] BTreeSet<T> => BTreeSet<T::Type>, [T];
    [K: Canonical, V: Canonical, S: 'static] HashMap<K, V, S> => HashMap<K::Type, V::Type, S>, [K V];
    [K: Canonical, V: Canonical] BTreeMap<K, V> => BTreeMap<K::Type, V::Type>, [K V];
}

impl<T: Plain, S> Plain for HashSet<T, S> {}
impl<T: Plain> Plain for BTreeSet<T> {}
impl<K: Plain, V: Plain, S> Plain for HashMap<K, V, S> {}
impl<K: Plain, V: Plain> Plain for BTreeMap<K, V> {}

// Even a tree's entries are sorted again: their terms lack skipped fields, and may go by a `via`.
fn write_set<'a, T: Encode + 'a>(writer: &mut Writer<'a>, elements: impl Iterator<Item = &'a T>) {
    writer.collection(Kind::Set, false, elements.map(|element| element as _).collect());
}

fn write_map<'a, K: Encode + 'a, V: Encode + 'a>(
    writer: &mut Writer<'a>,
    entries: impl Iterator<Item = (&'a K, &'a V)>,
) {
    writer.collection(Kind::Map, false, entries.flat_map(|(key, value)| [key as _, value as _]).collect());
}

/// `E` is the type of an entry: an element, or a pair.
fn read<C: FromIterator<E>, E: Logic>(reader: &mut Reader<'_>, word: Word, kind: Kind) -> Read<C> {
    let Some(entries) = reader.entries(word, kind) else { return Err(reader.mismatch::<C>(word)) };
    Vec::<E>::read(reader, entries).map(C::from_iter)
}

#[diagnostic::do_not_recommend]
impl<T: Encode, S> Encode for HashSet<T, S> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        write_set(writer, self.iter());
    }
}

#[diagnostic::do_not_recommend]
impl<T: Logic + Eq + Hash, S: BuildHasher + Default + 'static> Logic for HashSet<T, S> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        read::<Self, T>(reader, word, Kind::Set)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Encode> Encode for BTreeSet<T> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        write_set(writer, self.iter());
    }
}

#[diagnostic::do_not_recommend]
impl<T: Logic + Ord> Logic for BTreeSet<T> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        read::<Self, T>(reader, word, Kind::Set)
    }
}

#[diagnostic::do_not_recommend]
impl<K: Encode, V: Encode, S> Encode for HashMap<K, V, S> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        write_map(writer, self.iter());
    }
}

#[diagnostic::do_not_recommend]
impl<K: Logic + Eq + Hash, V: Logic, S: BuildHasher + Default + 'static> Logic for HashMap<K, V, S> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        read::<Self, (K, V)>(reader, word, Kind::Map)
    }
}

#[diagnostic::do_not_recommend]
impl<K: Encode, V: Encode> Encode for BTreeMap<K, V> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        write_map(writer, self.iter());
    }
}

#[diagnostic::do_not_recommend]
impl<K: Logic + Ord, V: Logic> Logic for BTreeMap<K, V> {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        read::<Self, (K, V)>(reader, word, Kind::Map)
    }
}
