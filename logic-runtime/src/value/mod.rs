//! Terms as Rust values: the `Logic` trait, and the types for terms that have no Rust type.

pub(crate) mod canonical;
#[allow(missing_docs, reason = "public only through the hidden module")]
pub(crate) mod decode;
mod display;
#[allow(missing_docs, reason = "public only through the hidden module")]
pub(crate) mod encode;
pub(crate) mod extract;
pub(crate) mod form;
mod impls;
pub(crate) mod lend;
pub(crate) mod opaque;
pub(crate) mod open;
pub(crate) mod rel;
pub(crate) mod term;

pub use self::canonical::Canonical;
use self::decode::{Codec, Read, Reader};
use self::encode::Encode;
use crate::heap::Word;

/// A Rust type whose values can be terms. Implement it with `#[derive(Logic)]`.
///
/// It is implemented for the integer types up to 64 bits, `f64`, `bool`, `char`, `String`,
/// [`Term`](crate::Term), [`Opaque`](crate::Opaque) and [`Rel`](crate::Rel), and for `Vec`,
/// `Option`, `Result`, `Box`, `Rc`, `Arc` and tuples of such types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be used in a term",
    label = "this type does not implement `Logic`",
    note = "add `#[derive(Logic)]` to a type of your own, or wrap any other that is `Eq + Hash + Send + Sync` in `Opaque<_>`"
)]
pub trait Logic: Encode + Canonical + Sized + 'static {
    #[doc(hidden)]
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self>;

    #[doc(hidden)]
    #[inline(always)]
    fn codec() -> Codec<Self> {
        Codec { erase: |value| value, read: Self::read }
    }
}
