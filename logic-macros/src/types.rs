//! Rust types as clauses see them.

use proc_macro2::{Ident, Literal};
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Member, PathArguments, Type};

use crate::report::Extent;

pub fn is_pointer(name: &Ident) -> bool {
    name == "Box" || name == "Rc" || name == "Arc"
}

/// `ty` without `Box`, `Rc` and `Arc`. The arguments of users' own generic types are left alone,
/// as `Canonical` leaves them.
pub fn transparent(ty: &Type) -> Type {
    struct Unwrap;

    impl VisitMut for Unwrap {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            let Type::Path(path) = ty else { return visit_mut::visit_type_mut(self, ty) };
            let Some(last) = path.path.segments.last() else { return };
            if let PathArguments::AngleBracketed(arguments) = &last.arguments
                && let Some(GenericArgument::Type(inner)) = arguments.args.first()
                && is_pointer(&last.ident)
            {
                *ty = inner.clone();
                self.visit_type_mut(ty);
            } else if ["Vec", "Option", "Result", "Rel"].iter().any(|name| last.ident == name) {
                visit_mut::visit_type_mut(self, ty);
            }
        }
    }

    let mut ty = ty.clone();
    Unwrap.visit_type_mut(&mut ty);
    ty
}

/// The types in `ty` that are not the standard library's containers.
pub fn leaves(ty: &Type) -> Vec<&Type> {
    let is_container = |name: &Ident| is_pointer(name) || ["Vec", "Option", "Result"].iter().any(|other| name == other);
    let parts: Vec<&Type> = match ty {
        Type::Group(group) => vec![&group.elem],
        Type::Tuple(tuple) => tuple.elems.iter().collect(),
        _ => named(ty).filter(|(name, _)| is_container(name)).map(|(_, arguments)| arguments).unwrap_or_default(),
    };
    if parts.is_empty() { vec![ty] } else { parts.into_iter().flat_map(leaves).collect() }
}

/// The last name of a path, and its type arguments.
pub fn named(ty: &Type) -> Option<(&Ident, Vec<&Type>)> {
    let Type::Path(path) = ty else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return Some((&last.ident, Vec::new())) };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    Some((&last.ident, types.collect()))
}

pub fn is_primitive(name: &Ident) -> bool {
    let integers = ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];
    integers.iter().chain(&["f32", "f64", "bool", "char"]).any(|ty| name == ty)
}

/// Whether `ty` is `Rel` of something that is plainly no tuple.
fn is_rel_without_tuple(ty: &Type) -> bool {
    let is_single = |ty: &Type| {
        matches!(ty, Type::Paren(_))
            || named(ty).is_some_and(|(name, _)| is_primitive(name) || name == "String" || name == "Vec")
    };
    named(ty)
        .is_some_and(|(name, arguments)| name == "Rel" && (arguments.len() > 1 || arguments.into_iter().any(is_single)))
}

struct Validator {
    allows_inference: bool,
    error: Option<syn::Error>,
}

impl<'a> Visit<'a> for Validator {
    fn visit_type(&mut self, ty: &'a Type) {
        let problem = match ty {
            Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "Opaque") => return,
            _ if is_rel_without_tuple(ty) => {
                "`Rel` takes a tuple of argument types, as in `Rel<(i64,)>` or `Rel<(i64, char)>`"
            }
            Type::Path(path) if path.path.is_ident("str") => "the type of text is `String`",
            Type::Reference(_) | Type::Ptr(_) => {
                "a term owns its values; write an owned type, such as `String` or `Vec<T>`"
            }
            Type::Slice(_) | Type::Array(_) => "a list's type is `Vec<T>`",
            Type::Infer(_) if !self.allows_inference => "write the type out; `Term` takes any term",
            Type::Path(_) | Type::Tuple(_) | Type::Paren(_) | Type::Group(_) | Type::Macro(_) | Type::Infer(_) => {
                return visit::visit_type(self, ty);
            }
            _ => {
                "this type cannot be used in a term; a relation's type is `Rel<(A, B)>`, and `Opaque<T>` wraps any other"
            }
        };
        self.error.get_or_insert(Extent::of(ty).error(problem));
    }
}

fn check(ty: &Type, allows_inference: bool) -> syn::Result<()> {
    let mut validator = Validator { allows_inference, error: None };
    validator.visit_type(ty);
    validator.error.map_or(Ok(()), Err)
}

/// Refuses the types that are no term's by their very form.
pub fn validate(ty: &Type) -> syn::Result<()> {
    check(ty, false)
}

pub fn validate_annotation(ty: &Type) -> syn::Result<()> {
    check(ty, true)
}

/// How a variant is named to the type system, which has no string parameters: by FNV-1a.
pub fn name_hash(name: &Ident) -> Literal {
    hash(&name.unraw().to_string())
}

pub fn member_hash(member: &Member) -> Literal {
    match member {
        Member::Named(name) => name_hash(name),
        Member::Unnamed(index) => hash(&index.index.to_string()),
    }
}

fn hash(text: &str) -> Literal {
    Literal::u64_unsuffixed(
        text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)),
    )
}
