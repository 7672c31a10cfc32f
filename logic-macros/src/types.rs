//! Rust types as clauses see them.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{GenericArgument, Member, PathArguments, Type, TypeArray, TypeGroup, TypeParen, TypeSlice, parse_quote};

use crate::report::Extent;

pub fn is_pointer(name: &Ident) -> bool {
    name == "Box" || name == "Rc" || name == "Arc"
}

/// The standard types that clauses know by the same name, with each argument as they know it.
fn is_container(name: &Ident) -> bool {
    ["Vec", "Option", "Result"].iter().any(|other| name == other)
}

pub fn is_collection(name: &Ident) -> bool {
    ["HashSet", "BTreeSet", "HashMap", "BTreeMap"].iter().any(|other| name == other)
}

fn is_str(ty: &Type) -> bool {
    matches!(ungrouped(ty), Type::Path(path) if path.path.is_ident("str"))
}

fn is_unsized(ty: &Type) -> bool {
    is_str(ty) || matches!(ungrouped(ty), Type::Slice(_))
}

/// Without the invisible brackets of a `macro_rules!` fragment.
pub fn ungrouped(mut ty: &Type) -> &Type {
    while let Type::Group(group) = ty {
        ty = &group.elem;
    }
    ty
}

/// The expression for the runtime's `Codec` of a parameter's type. It fails with advice that fits the type.
pub fn codec(ty: &Type) -> TokenStream {
    let name = if mentions(ty, &|name| name == "Opaque") { quote!(check::DeclaredOpaque) } else { quote!(Logic) };
    quote!(<#ty as __rt::#name>::codec())
}

/// Whether any token of `tokens` is a name that passes `test`.
pub fn mentions(tokens: impl ToTokens, test: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(name) => test(&name),
        TokenTree::Group(group) => mentions(group.stream(), test),
        _ => false,
    })
}

/// `ty` as clauses know it, with `leaf` applied to each part whose name does not tell. The arguments
/// of users' own generic types are left alone, as `Canonical` leaves them.
fn canonical(ty: &Type, leaf: &dyn Fn(&Type) -> Type) -> Type {
    let list = |element: &Type| -> Type {
        let element = canonical(element, leaf);
        parse_quote!(__rt::Vec<#element>)
    };
    match (ty, named(ty)) {
        (Type::Array(TypeArray { elem, .. }) | Type::Slice(TypeSlice { elem, .. }), _) => list(elem),
        (Type::Tuple(_) | Type::Paren(_) | Type::Group(_), _) => with_parts(ty, &|part| canonical(part, leaf)),
        _ if is_str(ty) => parse_quote!(__rt::String),
        (_, Some((name, arguments))) => match arguments[..] {
            [inner] if is_pointer(name) => canonical(inner, leaf),
            [element] if name == "VecDeque" => list(element),
            [_, ..] if is_container(name) || is_collection(name) || name == "Rel" => {
                with_parts(ty, &|part| canonical(part, leaf))
            }
            [] if is_primitive(name) => ty.clone(),
            _ => leaf(ty),
        },
        _ => ty.clone(),
    }
}

/// `ty` with each of its elements or type arguments changed.
fn with_parts(ty: &Type, change: &dyn Fn(&Type) -> Type) -> Type {
    let mut ty = ty.clone();
    match &mut ty {
        Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(|part| *part = change(part)),
        Type::Paren(TypeParen { elem, .. }) | Type::Group(TypeGroup { elem, .. }) => **elem = change(elem),
        Type::Path(path) => {
            if let Some(PathArguments::AngleBracketed(arguments)) =
                path.path.segments.last_mut().map(|last| &mut last.arguments)
            {
                for argument in &mut arguments.args {
                    if let GenericArgument::Type(part) = argument {
                        *part = change(part);
                    }
                }
            }
        }
        _ => {}
    }
    ty
}

/// As clauses know a type, as far as its spelling tells.
pub fn transparent(ty: &Type) -> Type {
    canonical(ty, &Type::clone)
}

/// As clauses know a type in an item with these `generics`. rustc is asked about each name that is not generic.
pub fn seen(ty: &Type, generics: &[Ident]) -> Type {
    canonical(ty, &|leaf| {
        let is_called = |other: &str| named(leaf).is_some_and(|(name, _)| name == other);
        // A macro could expand to a generic type.
        let is_generic = !generics.is_empty() && has_macro(leaf)
            || mentions(leaf, &|name| name == "Self" || generics.contains(name));
        let detect = quote!(<__rt::Detect<#leaf>>);
        if is_generic || is_called("String") || is_called("Term") {
            leaf.clone()
        } else if is_called("Opaque") {
            parse_quote!(__rt::SeenOpaque<#leaf, { use __rt::Undetected as _; #detect::IS_LOGIC }>)
        } else {
            parse_quote!(__rt::Seen<#leaf, { use __rt::Undetected as _; #detect::IS_LOGIC && !#detect::IS_PLAIN }>)
        }
    })
}

fn has_macro(ty: &Type) -> bool {
    ty.to_token_stream().to_string().contains('!')
}

/// The types in `ty` that are not the standard library's pointers, lists, tuples, `Option` or `Result`.
pub fn leaves(ty: &Type) -> Vec<&Type> {
    let parts: Vec<&Type> = match (ty, named(ty)) {
        (
            Type::Group(TypeGroup { elem, .. })
            | Type::Array(TypeArray { elem, .. })
            | Type::Slice(TypeSlice { elem, .. }),
            _,
        ) => vec![elem],
        (Type::Tuple(tuple), _) => tuple.elems.iter().collect(),
        (_, Some((name, arguments))) if is_pointer(name) || is_container(name) || name == "VecDeque" => arguments,
        _ => Vec::new(),
    };
    if parts.is_empty() || parts.iter().any(|part| is_str(part)) {
        vec![ty]
    } else {
        parts.into_iter().flat_map(leaves).collect()
    }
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
