//! Refusing the types that are no term's by their very form.

use syn::Type;
use syn::visit::{self, Visit};

use super::{is_pointer, is_primitive, is_str, named, ungrouped};
use crate::report::Extent;

fn is_unsized(ty: &Type) -> bool {
    is_str(ty) || matches!(ungrouped(ty), Type::Slice(_))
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

/// What `ty` points to, if that is text or a slice.
fn unsized_target(ty: &Type) -> Option<&Type> {
    let (name, arguments) = named(ty)?;
    arguments.first().filter(|target| (is_pointer(name) || name == "Cow") && is_unsized(target)).map(|ty| ungrouped(ty))
}

struct Validator {
    allows_inference: bool,
    error: Option<syn::Error>,
}

impl<'a> Visit<'a> for Validator {
    fn visit_type(&mut self, ty: &'a Type) {
        if let Some(Type::Slice(slice)) = unsized_target(ty) {
            return self.visit_type(&slice.elem);
        }
        let problem = match ty {
            _ if named(ty).is_some_and(|(name, _)| name == "Opaque" || name == "PhantomData") => return,
            _ if unsized_target(ty).is_some_and(is_str) => return,
            Type::Array(array) => return self.visit_type(&array.elem),
            _ if is_rel_without_tuple(ty) => {
                "`Rel` takes a tuple of argument types, as in `Rel<(i64,)>` or `Rel<(i64, char)>`"
            }
            Type::Path(path) if path.path.is_ident("str") => "the type of text is `String`",
            Type::Reference(_) | Type::Ptr(_) => {
                "a term owns its values; write an owned type, such as `String` or `Vec<T>`"
            }
            Type::Slice(_) => "a list's type is `Vec<T>`",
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

pub fn validate(ty: &Type) -> syn::Result<()> {
    check(ty, false)
}

pub fn validate_annotation(ty: &Type) -> syn::Result<()> {
    check(ty, true)
}
