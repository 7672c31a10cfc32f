//! Paths. They are equal by their components, and not by their bytes, so each is an atom.

use std::path::{Path, PathBuf};

use crate::heap::Word;
use crate::heap::flat::atom::{Traits, compare, show};
use crate::value::Logic;
use crate::value::canonical::{atomic, canonical};
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};
use crate::value::opaque::{bare_atom, read_atom};

const TRAITS: Traits = Traits { compare: Some(compare::<PathBuf>), show: Some(show::<PathBuf>) };

atomic!([] PathBuf);
canonical!([] Path => PathBuf, [];);

#[diagnostic::do_not_recommend]
impl Encode for Path {
    #[inline]
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.foreign(bare_atom(self.to_owned(), &TRAITS));
    }
}

#[diagnostic::do_not_recommend]
impl Encode for PathBuf {
    #[inline]
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        self.as_path().write(writer);
    }
}

#[diagnostic::do_not_recommend]
impl Logic for PathBuf {
    #[inline]
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        read_atom(reader, word)
    }
}
