//! Terms as Rust values: the `Logic` trait, and the types for terms that have no Rust type.

pub(crate) mod canonical;
#[allow(missing_docs, reason = "public only through the hidden module")]
pub(crate) mod convert;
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
#[allow(missing_docs, reason = "public only through the hidden module")]
pub(crate) mod own_order;
pub(crate) mod rel;
#[cfg(feature = "serde")]
mod serialize;
pub(crate) mod term;

pub use self::canonical::Canonical;
use self::decode::{Codec, Read, Reader};
use self::encode::Encode;
use crate::heap::{Heap, Word};

/// A Rust type whose values can be terms. Implement it with `#[derive(Logic)]`.
///
/// | Implemented for | In clauses |
/// |---|---|
/// | the integer types, `NonZero` of them, `f32`, `f64`, `bool`, `char` | themselves |
/// | `String`, `Box<str>`, `Rc<str>`, `Arc<str>`, `Cow<'static, str>` | `String` |
/// | `Vec<T>`, `VecDeque<T>`, `[T; N]`, and `[T]` in a `Box`, `Rc` or `Arc` | `Vec<T>` |
/// | `Box<T>`, `Rc<T>`, `Arc<T>` | `T` |
/// | `Option`, `Result`, tuples, `Ordering`, `PhantomData` | themselves, with their constructors |
/// | `HashSet`, `BTreeSet`, `HashMap`, `BTreeMap` | themselves, read with `in` |
/// | `Duration`, `SystemTime`, `IpAddr`, `PathBuf` | atoms with Rust's equality and order |
/// | with the features `uuid` and `chrono`: `Uuid`, `DateTime<Utc>`, `NaiveDate` | the same |
/// | [`Term`](crate::Term), [`Opaque`](crate::Opaque), [`Rel`](crate::Rel) | themselves |
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be used in a term",
    label = "this type does not implement `Logic`",
    note = "add `#[derive(Logic)]` to a type of your own, or wrap any other that is `Eq + Hash + Send + Sync` in `Opaque<_>`"
)]
pub trait Logic: Encode + Canonical + Sized + 'static {
    #[doc(hidden)]
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self>;

    /// As `read` on a followed word, for a value that owns no memory. `None` leaves it to `read`.
    #[doc(hidden)]
    #[inline(always)]
    fn read_simply(_: &Heap, _: Word) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    #[inline(always)]
    fn codec() -> Codec<Self> {
        Codec { erase: |value| value, read: Self::read }
    }
}
