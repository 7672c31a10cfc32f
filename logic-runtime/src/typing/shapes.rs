//! What `#[derive(Logic)]` tells clauses about a type. Names are given as hashes.

use super::Ty;

use crate::heap::shape::{NONE, Shape};

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be used in a term",
    label = "this type does not implement `Logic`",
    note = "add `#[derive(Logic)]` to a type of your own, or wrap any other that is `Eq + Hash + Send + Sync` in `Opaque<_>`"
)]
pub trait Shaped: Sized {
    type Checked: Shaped;
    /// A struct has one variant, which answers to any name, since it can be imported as any.
    const IS_STRUCT: bool;
    /// The name of each variant, and those of its fields.
    const VARIANTS: &'static [(u64, &'static [u64])];

    fn shape(index: usize) -> &'static Shape;

    fn check(_: Ty<Self>) -> Ty<Self::Checked> {
        Ty::NEW
    }
}

/// `P` is the type's first four parameters, padded with free ones.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be matched by pattern",
    label = "clauses do not see its constructors",
    note = "if it is opaque, build it and read it in Rust blocks; if it has a `via`, write a term of that type"
)]
pub trait Pattern<P>: Sized {
    fn check(_: (Ty<Self>, P)) {}
}

/// A field's type in clauses is `T`. `Written` is its type in Rust, which is an error type if
/// rustc has already refused the field, and then silences this.
#[diagnostic::on_unimplemented(
    message = "clauses do not see this field of `{Self}`",
    label = "it has `#[logic(skip)]`",
    note = "leave it out, and end the pattern with `..`"
)]
pub trait Field<const VARIANT: u64, const NAME: u64, Written, T>: Sized {
    fn check(_: (Written, Ty<Self>)) -> Ty<T> {
        Ty::NEW
    }
}

/// Stands in for a type that lacks the derive.
pub enum Underived {}

#[diagnostic::do_not_recommend]
impl Shaped for Underived {
    type Checked = Self;
    const IS_STRUCT: bool = panic!("a type that is used in a term needs `#[derive(Logic)]`");
    const VARIANTS: &'static [(u64, &'static [u64])] = &[];

    fn shape(_: usize) -> &'static Shape {
        &NONE
    }
}

#[diagnostic::do_not_recommend]
impl<P> Pattern<P> for Underived {}

#[diagnostic::do_not_recommend]
impl<const VARIANT: u64, const NAME: u64, T> Field<VARIANT, NAME, T, T> for Underived {}

/// Four types that fall back if nothing constrains them.
pub fn parameters<A, B, C, D>(a: A, b: B, c: C, d: D) -> (A, B, C, D) {
    (a, b, c, d)
}

/// A bound that never holds.
pub trait Unseen {}

/// As the macro hashes a name: by FNV-1a.
pub(crate) const fn name_hash(name: &str) -> u64 {
    let (mut hash, mut at) = (0xcbf2_9ce4_8422_2325_u64, 0);
    while at < name.len() {
        hash = (hash ^ name.as_bytes()[at] as u64).wrapping_mul(0x0100_0000_01b3);
        at += 1;
    }
    hash
}

const fn variant<S: Shaped>(name: u64) -> usize {
    let mut index = 0;
    while !S::IS_STRUCT && S::VARIANTS[index].0 != name {
        index += 1;
        assert!(index < S::VARIANTS.len(), "a variant cannot be imported under another name");
    }
    index
}

const fn position<S: Shaped>(variant_name: u64, name: u64) -> usize {
    let (fields, mut index) = (S::VARIANTS[variant::<S>(variant_name)].1, 0);
    while fields[index] != name {
        index += 1;
    }
    index
}

impl<S: Shaped> Ty<S> {
    #[inline(always)]
    pub fn variant<const VARIANT: u64>(self) -> &'static Shape {
        S::shape(const { variant::<S>(VARIANT) })
    }

    /// Whether constructors with different names may be one.
    #[inline(always)]
    pub fn is_struct(self) -> bool {
        S::IS_STRUCT
    }

    #[inline(always)]
    pub fn position<const VARIANT: u64, const NAME: u64>(self) -> usize {
        const { position::<S>(VARIANT, NAME) }
    }
}
