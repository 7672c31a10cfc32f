//! `#[table]` and its options.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Meta, Token};

use super::declaration::mentions;
use crate::report::Extent;
use crate::syntax::{Declaration, Kind, Merge, Table, print};

const OPTIONS: &str =
    "a table takes `shared`, and one of `min(parameter)`, `max(parameter)` and `join(parameter, function)`";

pub fn parse(attribute: &Attribute, kind: Option<Kind>) -> syn::Result<Table> {
    let misplaced = match kind {
        Some(Kind::Relation | Kind::Grammar | Kind::Function) => None,
        Some(Kind::LazyFunction) => Some("a table holds whole values, so its function cannot be `lazy`"),
        _ => Some("`#[table]` goes on a `rel`, a `fun` or a `grammar`"),
    };
    match (misplaced, &attribute.meta) {
        (Some(problem), _) => Err(Extent::of(attribute.path()).error(problem)),
        (None, Meta::Path(_)) => Ok(Table::default()),
        (None, Meta::List(_)) => attribute.parse_args_with(options),
        (None, Meta::NameValue(meta)) => Err(Extent::of(meta).error(OPTIONS)),
    }
}

fn options(input: ParseStream<'_>) -> syn::Result<Table> {
    let mut table = Table::default();
    while !input.is_empty() {
        let keyword = input.call(Ident::parse_any).map_err(|_| input.error(OPTIONS))?;
        match keyword.to_string().as_str() {
            "shared" => table.is_shared = true,
            "min" | "max" | "join" if table.merge.is_some() => {
                let problem = "a table merges one parameter; to order by two values, make that a tuple of them";
                return Err(Extent::from(&keyword).error(problem));
            }
            "min" | "max" | "join" => table.merge = Some(merge(&keyword, input)?),
            _ => return Err(Extent::from(&keyword).error(format!("unknown option `{keyword}`; {OPTIONS}"))),
        }
        if !input.is_empty() {
            input.parse::<Token![,]>().map_err(|_| input.error(OPTIONS))?;
        }
    }
    Ok(table)
}

fn merge(keyword: &Ident, input: ParseStream<'_>) -> syn::Result<(Merge, Ident)> {
    let arguments = || {
        let content;
        syn::parenthesized!(content in input);
        let parameter = content.call(Ident::parse_any)?;
        let merge = match keyword.to_string().as_str() {
            "min" => Merge::Min,
            "max" => Merge::Max,
            _ => Merge::Join(content.parse::<Token![,]>().and_then(|_| syn::Path::parse_mod_style(&content))?),
        };
        if content.is_empty() { Ok((merge, parameter)) } else { Err(content.error("too much")) }
    };
    let function = if keyword == "join" { ", function" } else { "" };
    arguments().map_err(|_: syn::Error| Extent::from(keyword).error(format!("write `{keyword}(parameter{function})`")))
}

/// Checks that a table's options fit the signature that they stand before.
pub fn validate(declaration: &Declaration) -> syn::Result<()> {
    let Some(Table { merge: Some((_, parameter)), .. }) = &declaration.options.table else { return Ok(()) };
    let name = &declaration.name;
    let problem = match declaration.parameters.iter().filter(|(declared, _)| declared == parameter).count() {
        0 => format!(
            "`{parameter}` is not a parameter of `{name}`\nit is declared as `{}`",
            print::declaration(declaration)
        ),
        1 => return Ok(()),
        _ => format!("`{name}` has two parameters called `{parameter}`; rename one"),
    };
    Err(Extent::from(parameter).error(problem))
}

/// The source of the relation through which a `join` table calls its function. So that call is checked like any other.
pub fn joiner(declaration: &Declaration) -> Option<TokenStream> {
    let (Merge::Join(function), column) = declaration.merge().filter(|_| !declaration.kind.is_broken())? else {
        return None;
    };
    let (name, conditions, ty) = (declaration.joiner(), declaration.conditions(), &declaration.parameters[column].1);
    let generics = declaration.generics.iter().filter(|generic| mentions(ty.to_token_stream(), generic));
    let ty = ty.as_ref().map(|ty| quote!(: #ty));
    let clause = quote_spanned!(Extent::of(function).0=> #name(_old, _new, _both) :- _both == #function(_old, _new););
    Some(quote!(#(#conditions)* #[doc(hidden)] rel #name<#(#generics),*>(old #ty, new #ty, both #ty); #clause))
}
