//! The Rust variables of a query, and their fields.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{LitFloat, LitInt, Token, token};

use super::is_capitalised;
use crate::syntax::Var;

/// The methods that make an owned copy of a value.
const COPYING: [&str; 3] = ["clone", "to_owned", "to_string"];

/// Any number of `.field` and `.0`, up to a method call.
pub fn fields(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut fields = TokenStream::new();
    while input.peek(Token![.]) && !input.peek(Token![..]) {
        let is_name = input.peek2(syn::Ident) && !input.peek3(token::Paren) && !input.peek3(Token![::]);
        // The two indices of `pair.0.1` come as one float.
        if !is_name && !input.peek2(LitInt) && !input.peek2(LitFloat) {
            break;
        }
        fields.extend([input.parse::<TokenTree>()?, input.parse()?]);
    }
    Ok(fields)
}

/// The variable of `{ name.field }`, or of `{ name.clone() }` with any fields between.
pub fn copied(block: &Group) -> Option<Var> {
    let parser = |input: ParseStream<'_>| {
        let name = input.call(Ident::parse_any)?;
        let mut suffix = fields(input)?;
        if !input.is_empty() {
            let (dot, method, arguments) =
                (input.parse::<Token![.]>()?, input.parse::<Ident>()?, input.parse::<Group>()?);
            if !COPYING.iter().any(|copying| method == copying) || !arguments.stream().is_empty() {
                return Err(input.error("no copy"));
            }
            suffix.extend([dot.into_token_stream(), method.into_token_stream(), arguments.into_token_stream()]);
        }
        Ok(Var { suffix, was_block: true, ..Var::new(name) })
    };
    let is_local = |name: &Ident| !is_capitalised(name) && !name.to_string().starts_with('_');
    parser.parse2(block.stream()).ok().filter(|var| !var.suffix.is_empty() && is_local(&var.name))
}
