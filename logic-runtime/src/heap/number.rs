//! Integers and floats. Each has one representation, so equal means equal words.

use super::{Header, Heap, Word};

/// A value of any integer type, in ascending order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Integer {
    Signed(i128),
    /// Above `i128::MAX`.
    High(u128),
}

/// The two types never unify, as an integer and a float do not.
#[derive(Clone, Copy)]
pub enum Float {
    Single(f32),
    Double(f64),
}

impl From<u128> for Integer {
    fn from(value: u128) -> Self {
        value.try_into().map_or(Self::High(value), Self::Signed)
    }
}

impl Integer {
    #[inline(always)]
    pub(crate) fn as_word(self) -> Option<Word> {
        if let Self::Signed(value) = self { Word::try_small(value) } else { None }
    }

    /// The form of one that is too large for a word.
    pub(crate) fn blob(self) -> [Word; 3] {
        let (kind, bits) = match self {
            Self::Signed(value) => (Header::Integer, value.cast_unsigned()),
            Self::High(value) => (Header::HighInteger, value),
        };
        [Word::blob_header(kind, 16), Word((bits >> 64) as u64), Word(bits as u64)]
    }

    #[inline]
    pub(crate) fn signed(self) -> Option<i128> {
        if let Self::Signed(value) = self { Some(value) } else { None }
    }

    pub(crate) fn unsigned(self) -> Option<u128> {
        match self {
            Self::Signed(value) => value.try_into().ok(),
            Self::High(value) => Some(value),
        }
    }

    pub(crate) fn successor(self) -> Option<Self> {
        let signed = self.signed().and_then(|value| value.checked_add(1)).map(Self::Signed);
        signed.or_else(|| self.unsigned()?.checked_add(1).map(Self::from))
    }

    pub(crate) fn predecessor(self) -> Option<Self> {
        match self {
            Self::Signed(value) => value.checked_sub(1).map(Self::Signed),
            Self::High(value) => Some(Self::from(value - 1)),
        }
    }
}

impl Float {
    /// The same number, which an `f64` can always hold.
    pub(crate) fn widened(self) -> f64 {
        match self {
            Self::Single(value) => value.into(),
            Self::Double(value) => value,
        }
    }

    /// Zero has one sign and NaN one pattern, so that unification is reflexive and agrees with `<=`.
    pub(crate) fn blob(self) -> [Word; 2] {
        let (value, bytes) = (self.widened(), if matches!(self, Self::Single(_)) { 4 } else { 8 });
        let value = if value.is_nan() { f64::NAN.abs() } else { value + 0.0 };
        [Word::blob_header(Header::Float, bytes), Word(value.to_bits())]
    }
}

impl Heap {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn integer(&mut self, value: Integer) -> Word {
        value.as_word().unwrap_or_else(|| self.blob(value.blob()))
    }

    pub fn float(&mut self, value: Float) -> Word {
        self.blob(value.blob())
    }

    #[inline]
    pub(crate) fn as_integer(&self, word: Word) -> Option<Integer> {
        if word.is_small() { Some(Integer::Signed(word.as_small().into())) } else { self.as_large_integer(word) }
    }

    fn as_large_integer(&self, word: Word) -> Option<Integer> {
        let &[header, high, low] = word.is_blob().then(|| self.blob_words(word))? else { return None };
        let bits = u128::from(high.0) << 64 | u128::from(low.0);
        match header.kind() {
            Header::Integer => Some(Integer::Signed(bits.cast_signed())),
            Header::HighInteger => Some(Integer::High(bits)),
            _ => None,
        }
    }

    pub(crate) fn as_float(&self, word: Word) -> Option<Float> {
        let words = self.blob_of(word, Header::Float)?;
        let value = f64::from_bits(words[1].0);
        Some(if words[0].payload() == 4 { Float::Single(value as f32) } else { Float::Double(value) })
    }
}
