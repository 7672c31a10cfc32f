//! Rust types as clauses see them.

mod canonical;
mod validate;

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{GenericArgument, Member, PathArguments, Type, TypeArray, TypeGroup, TypeSlice};

pub use self::canonical::{seen, transparent};
pub use self::validate::{validate, validate_annotation};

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
