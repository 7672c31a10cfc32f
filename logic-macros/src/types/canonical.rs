//! The type that clauses know a written type by.

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::{GenericArgument, PathArguments, Type, TypeArray, TypeGroup, TypeParen, TypeSlice, parse_quote};

use super::{is_collection, is_container, is_pointer, is_primitive, is_str, mentions, named};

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
            [Type::TraitObject(_)] if is_pointer(name) => leaf(ty),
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

/// `ty` with each of its elements or type arguments changed. A hasher is left as it is.
fn with_parts(ty: &Type, change: &dyn Fn(&Type) -> Type) -> Type {
    let count = if named(ty).is_some_and(|(name, _)| name == "HashSet") { 1 } else { 2 };
    let mut ty = ty.clone();
    match &mut ty {
        Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(|part| *part = change(part)),
        Type::Paren(TypeParen { elem, .. }) | Type::Group(TypeGroup { elem, .. }) => **elem = change(elem),
        Type::Path(path) => {
            if let Some(PathArguments::AngleBracketed(arguments)) =
                path.path.segments.last_mut().map(|last| &mut last.arguments)
            {
                for argument in arguments.args.iter_mut().take(count) {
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
        } else {
            parse_quote!(__rt::Seen<#leaf, { use __rt::Undetected as _; __rt::kind(#detect::IS_LOGIC, #detect::IS_PLAIN) }>)
        }
    })
}

fn has_macro(ty: &Type) -> bool {
    ty.to_token_stream().to_string().contains('!')
}
