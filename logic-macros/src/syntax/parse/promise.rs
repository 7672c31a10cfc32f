//! `#[det]`, `#[semidet]` and `#[nondet]`.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Meta, Token};

use crate::report::Extent;
use crate::syntax::{Declaration, Determinism, Kind, Promise, print};

/// `None` for any other attribute.
pub fn parse(attribute: &Attribute) -> Option<syn::Result<Promise>> {
    let keyword = attribute.path().get_ident()?.clone();
    let determinism = match keyword.to_string().as_str() {
        "det" => Determinism::Det,
        "semidet" => Determinism::Semidet,
        "nondet" => Determinism::Nondet,
        _ => return None,
    };
    let lists = match &attribute.meta {
        Meta::Path(_) => Ok((Vec::new(), Vec::new())),
        Meta::List(_) => attribute.parse_args_with(inputs_and_outputs),
        Meta::NameValue(_) => {
            Err(Extent::of(&attribute.meta).error(format!("write `#[{keyword}(inputs -> outputs)]`")))
        }
    };
    let is_bare = matches!(attribute.meta, Meta::Path(_));
    Some(lists.map(|(inputs, outputs)| Promise { determinism, keyword, is_bare, inputs, outputs }))
}

fn inputs_and_outputs(input: ParseStream<'_>) -> syn::Result<(Vec<Ident>, Vec<Ident>)> {
    let inputs = names(input)?;
    let outputs = if input.parse::<Option<Token![->]>>()?.is_some() { names(input)? } else { Vec::new() };
    if input.is_empty() {
        Ok((inputs, outputs))
    } else {
        Err(input
            .error("expected the names of parameters, as in `#[det(a, b -> c)]`: the inputs, and then the outputs"))
    }
}

fn names(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    let mut names = Vec::new();
    while input.peek(Ident::peek_any) {
        names.push(input.call(Ident::parse_any)?);
        if input.parse::<Option<Token![,]>>()?.is_none() {
            break;
        }
    }
    Ok(names)
}

/// Checks that a promise fits the signature that it stands before.
pub fn validate(promise: &Promise, declaration: &Declaration) -> syn::Result<()> {
    let (Declaration { name, kind, parameters, .. }, keyword) = (declaration, &promise.keyword);
    let named: Vec<&Ident> = promise.inputs.iter().chain(&promise.outputs).collect();
    for (at, &parameter) in named.iter().enumerate() {
        let problem = match parameters.iter().filter(|(declared, _)| declared == parameter).count() {
            0 if kind.is_function() && at >= promise.inputs.len() => {
                format!(
                    "`{parameter}` is not a parameter of `{name}`; a function's result is an output without being named"
                )
            }
            0 => format!(
                "`{parameter}` is not a parameter of `{name}`\nit is declared as `{}`",
                print::declaration(declaration)
            ),
            1 if named[..at].contains(&parameter) => {
                format!("`{parameter}` is named twice; it is an input or an output")
            }
            1 => continue,
            _ => format!("`{name}` has two parameters called `{parameter}`; rename one"),
        };
        return Err(Extent::from(parameter).error(problem));
    }
    let all: Vec<String> = parameters.iter().map(|(parameter, _)| parameter.to_string()).collect();
    let example = format!("`#[{keyword}({})]`", all.join(", "));
    let problem = if promise.is_bare && !all.is_empty() {
        format!("say which parameters are inputs, as in {example}; outputs come after `->`")
    } else if *kind == Kind::LazyFunction && promise.inputs.len() < all.len() {
        format!("a lazy function may never run, so it binds no parameter; write {example}")
    } else {
        return Ok(());
    };
    Err(Extent::from(keyword).error(problem))
}
