//! The type that clauses know a value by.

/// Owned, and without `Box`, `Rc` or `Arc`. Text is a `String`, a sequence a `Vec`, and a type with
/// a `via` the type that it goes by.
pub trait Canonical {
    #[doc(hidden)]
    type Type: 'static;
    /// The `Opaque`s that stand in the type, in nested pairs, or `()`.
    #[doc(hidden)]
    type Opaques;
}

/// A type that differs from its canonical one by `Box`, `Rc` and `Arc` at most. Clauses leave it as
/// it is where it is inferred, or written as an alias.
pub trait Plain {}

macro_rules! canonical {
    ($([$($generics:tt)*] $type:ty => $canonical:ty, $opaques:ty;)*) => {$(
        impl<$($generics)*> $crate::value::canonical::Canonical for $type {
            type Type = $canonical;
            type Opaques = $opaques;
        }
    )*};
}
pub(crate) use canonical;

/// For a type that has no parts of other types.
macro_rules! atomic {
    ([$($generics:tt)*] $type:ty) => {
        $crate::value::canonical::canonical!([$($generics)*] $type => Self, (););
        impl<$($generics)*> $crate::value::canonical::Plain for $type {}
    };
}
pub(crate) use atomic;
