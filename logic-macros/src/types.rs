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

struct Validator {
    allows_inference: bool,
    error: Option<syn::Error>,
}

impl<'a> Visit<'a> for Validator {
    fn visit_type(&mut self, ty: &'a Type) {
        let problem = match ty {
            Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "Opaque") => return,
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
