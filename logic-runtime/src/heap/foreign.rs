//! What an `Opaque` holds, without its type.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};

pub(crate) trait Foreign: Any + Send + Sync {
    fn equals(&self, other: &dyn Foreign) -> bool;
    fn feed(&self, hasher: &mut dyn Hasher);
    fn type_name(&self) -> &'static str;
}

impl<T: Eq + Hash + Send + Sync + 'static> Foreign for T {
    fn equals(&self, other: &dyn Foreign) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }
}

impl dyn Foreign {
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.feed(&mut hasher);
        hasher.finish()
    }

    /// A guess at the memory that this owns: its size, and all that its `Hash` writes.
    pub(crate) fn weight(&self) -> usize {
        let mut scale = Scale(size_of_val(self));
        self.feed(&mut scale);
        scale.0
    }

    /// What orders opaque values in a table: the numbers and bytes that their `Hash` writes, in turn.
    /// No hash function takes part, so none can change the order.
    pub(crate) fn sort_key(&self) -> impl Ord + use<> {
        let mut transcript = Transcript(Vec::new());
        self.feed(&mut transcript);
        (transcript.0, self.type_name())
    }
}

struct Scale(usize);

impl Hasher for Scale {
    fn finish(&self) -> u64 {
        0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = self.0.saturating_add(bytes.len());
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Written {
    Signed(i128),
    Unsigned(u128),
    Bytes(Box<[u8]>),
}

struct Transcript(Vec<Written>);

macro_rules! transcribe {
    ($($variant:ident as $wide:ty: $($method:ident $type:ty),*;)*) => {$($(
        fn $method(&mut self, number: $type) {
            self.0.push(Written::$variant(number as $wide));
        }
    )*)*};
}

impl Hasher for Transcript {
    fn finish(&self) -> u64 {
        0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.push(Written::Bytes(bytes.into()));
    }

    transcribe! {
        Signed as i128: write_i8 i8, write_i16 i16, write_i32 i32, write_i64 i64, write_i128 i128, write_isize isize;
        Unsigned as u128: write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64, write_u128 u128, write_usize usize;
    }
}
