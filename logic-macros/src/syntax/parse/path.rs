//! The path of a call or a constructor.

use syn::parse::ParseStream;
use syn::{Path, PathArguments, Token, Type, parse_quote_spanned};

use super::tokens_until;
use crate::syntax::Builtin;
use crate::syntax::depth;

/// A path as in a Rust expression, such as `Tree::<u8>::Leaf`.
pub fn parse(input: ParseStream<'_>) -> syn::Result<Path> {
    if !has_type_arguments(input) {
        return input.call(Path::parse_mod_style);
    }
    depth::check_rust(tokens_until(input, |mark, angles| angles == 0 && matches!(mark, ',' | '|' | '=')))?;
    Ok(input.parse::<syn::ExprPath>()?.path)
}

fn has_type_arguments(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    let _ = ahead.parse::<Option<Token![::]>>();
    while ahead.call(<syn::Ident as syn::ext::IdentExt>::parse_any).is_ok() && ahead.parse::<Token![::]>().is_ok() {
        if ahead.peek(Token![<]) {
            return true;
        }
    }
    false
}

/// The constructor of `Option` or `Result` that `path` names, and its type if the path gives that.
pub fn builtin(path: &Path) -> Option<(Builtin, Option<Type>)> {
    let (variant, first) = (path.segments.last()?, path.segments.first()?);
    let (builtin, owner) = match variant.ident.to_string().as_str() {
        "None" => (Builtin::None, "Option"),
        "Some" => (Builtin::Some, "Option"),
        "Ok" => (Builtin::Ok, "Result"),
        "Err" => (Builtin::Err, "Result"),
        _ => return None,
    };
    let arguments = [first, variant].into_iter().find_map(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => Some(&arguments.args),
        _ => None,
    });
    // Without type arguments, `Result::Ok` may be a variant of a user's own `Result`.
    let is_bare = path.segments.len() == 1;
    let is_typed_owner = path.segments.len() == 2 && first.ident == owner && arguments.is_some();
    if path.leading_colon.is_some() || !is_bare && !is_typed_owner {
        return None;
    }
    let owner = syn::Ident::new(owner, first.ident.span());
    Some((builtin, arguments.map(|arguments| parse_quote_spanned!(owner.span()=> #owner<#arguments>))))
}
