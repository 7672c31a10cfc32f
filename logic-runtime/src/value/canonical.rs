//! The type that clauses know a value by.

/// Owned, and without `Box`, `Rc` or `Arc`. Text is a `String`, a sequence a `Vec`, and a type with
/// a `via` the type that it goes by.
pub trait Canonical {
    #[doc(hidden)]
    type Type: 'static;
    /// The `Opaque`s that stand in the type, in nested pairs, or `()`.
    #[doc(hidden)]
    type Opaques;
    /// False if its terms may be ordered otherwise than its values, as those of a type with a `via` are.
    #[doc(hidden)]
    const KEEPS_ORDER: bool = true;
}

/// A type that differs from its canonical one by `Box`, `Rc` and `Arc` at most. Clauses leave it as
/// it is where it is inferred, or written as an alias.
pub trait Plain {}

/// A type without an `f32`. Requiring this of a float whose type is yet to be inferred makes it an `f64`.
pub trait NoSingles {}

/// Each type is followed by its canonical one, and by the types of its parts.
macro_rules! canonical {
    (@opaques) => { () };
    (@opaques $last:ident) => { $last::Opaques };
    (@opaques $first:ident $($rest:ident)+) => {
        ($first::Opaques, $crate::value::canonical::canonical!(@opaques $($rest)+))
    };
    ($([$($generics:tt)*] $type:ty => $canonical:ty, [$($part:ident)*];)*) => {$(
        impl<$($generics)*> $crate::value::canonical::Canonical for $type {
            type Type = $canonical;
            type Opaques = $crate::value::canonical::canonical!(@opaques $($part)*);
            const KEEPS_ORDER: bool = true $(&& $part::KEEPS_ORDER)*;
        }

        impl<$($generics)*> $crate::value::canonical::NoSingles for $type
        where
            $($part: $crate::value::canonical::NoSingles,)*
        {
        }
    )*};
}
pub(crate) use canonical;

/// For a type that has no parts of other types.
macro_rules! atomic {
    ([$($generics:tt)*] $type:ty) => {
        $crate::value::canonical::canonical!([$($generics)*] $type => Self, [];);
        impl<$($generics)*> $crate::value::canonical::Plain for $type {}
    };
}
pub(crate) use atomic;
