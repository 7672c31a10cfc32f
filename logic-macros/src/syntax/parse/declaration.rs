//! `rel`, `facts`, `fun` and `grammar` declarations, and attributes.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token, Type};

use super::split::Item;
use super::{annotation, is_capitalised, is_reserved, parse_item, peek_word, promise, table};
use crate::report::{Extent, Report};
use crate::syntax::depth;
use crate::syntax::{Declaration, Kind, Options};

const MAX_PARAMETERS: usize = 32;

/// After an error, returns a broken declaration if it has at least a name.
pub fn parse(item: &Item, report: &mut Report) -> Option<Declaration> {
    let mut partial = None;
    let parsed = parse_item(item, |input| {
        let (attributes, visibility) = (super::attributes(input)?, input.parse()?);
        let (keyword, kind) = keyword(input)?;
        let name = input.call(Ident::parse_any)?;
        let declaration = partial.insert(Declaration::new(visibility, kind.unwrap_or(Kind::Relation), name));
        // All are read even after an error, since a `#[cfg]` applies to the stub too.
        let read: Vec<_> =
            attributes.into_iter().map(|attribute| read_attribute(attribute, kind, &mut declaration.options)).collect();
        let kind = kind
            .ok_or_else(|| Extent::from(&keyword).error("expected `rel`, `facts`, `fun`, `lazy fun` or `grammar`"))?;
        read.into_iter().collect::<syn::Result<()>>()?;
        check_name(&declaration.name)?;
        depth::check_rust(input.cursor().token_stream())?;
        signature(input, kind, declaration)?;
        declaration.options.promises.iter().try_for_each(|it| promise::validate(it, declaration))?;
        table::validate(declaration)?;
        if !input.peek(Token![;]) {
            return Err(input.error("expected `;` to end the declaration; its clauses come after it"));
        }
        Ok(())
    });
    if let Err(error) = parsed {
        if !item.blamed {
            report.push(error);
        }
        partial.iter_mut().for_each(|declaration| declaration.kind = declaration.kind.broken());
    }
    partial
}

fn keyword(input: ParseStream<'_>) -> syn::Result<(Ident, Option<Kind>)> {
    let word = input.call(Ident::parse_any)?;
    let kind = match word.to_string().as_str() {
        "rel" => Some(Kind::Relation),
        "facts" => Some(Kind::Facts),
        "fun" => Some(Kind::Function),
        "grammar" => Some(Kind::Grammar),
        "lazy" if input.peek2(Ident::peek_any) => {
            let second = input.call(Ident::parse_any)?;
            if second != "fun" {
                return Ok((word, None));
            }
            Some(Kind::LazyFunction)
        }
        _ => None,
    };
    Ok((word, kind))
}

pub fn check_name(name: &Ident) -> syn::Result<()> {
    let problem = if is_reserved(name) || syn::parse2::<Ident>(name.to_token_stream()).is_err() {
        format!("`{name}` is a reserved word; choose another name, such as `{name}_`")
    } else if is_capitalised(name) {
        format!("a capitalised name is a constructor; write `{}`", name.to_string().to_lowercase())
    } else {
        return Ok(());
    };
    Err(Extent::from(name).error(problem))
}

fn signature(input: ParseStream<'_>, kind: Kind, declaration: &mut Declaration) -> syn::Result<()> {
    let name = declaration.name.clone();
    declaration.generics = generics(input)?;
    if !input.peek(syn::token::Paren) {
        return Err(Extent::from(&name)
            .error(format!("expected parameters after the name, as in `{name}(a: A, b: B)` or `{name}()`")));
    }
    let content;
    syn::parenthesized!(content in input);
    declaration.parameters = content.parse_terminated(parameter, Token![,])?.into_iter().collect();
    if input.peek(Token![->]) {
        let arrow = input.parse::<Token![->]>()?;
        if !kind.is_function() {
            return Err(
                Extent::of(arrow).error("only a `fun` has a result; make it one more parameter, or declare a `fun`")
            );
        }
        declaration.extra = Some(input.parse()?);
    } else if kind == Kind::Grammar {
        if !peek_word(input, "over") {
            return Err(
                Extent::from(&name).error(format!("say what `{name}` reads, as in `grammar {name}(..) over char;`"))
            );
        }
        input.parse::<Ident>()?;
        declaration.extra = Some(input.parse()?);
    }
    validate(kind, declaration)
}

fn generics(input: ParseStream<'_>) -> syn::Result<Vec<Ident>> {
    let parameter = |parameter: syn::GenericParam| match parameter {
        syn::GenericParam::Type(parameter) if parameter.bounds.is_empty() && parameter.default.is_none() => {
            Ok(parameter.ident)
        }
        syn::GenericParam::Type(parameter) => Err(Extent::of(&parameter).error(format!(
            "write just `{}`: any term can be unified and compared, so no bound is needed",
            parameter.ident
        ))),
        other => Err(Extent::of(other).error("a relation can only be generic over types; terms own their values")),
    };
    input.parse::<syn::Generics>()?.params.into_iter().map(parameter).collect()
}

fn parameter(input: ParseStream<'_>) -> syn::Result<(Ident, Option<Type>)> {
    let is_named =
        input.peek(Ident::peek_any) && (input.peek2(Token![:]) && !input.peek2(Token![::]) || is_bare_name(input));
    if !is_named {
        let ty: Type = input.parse()?;
        return Err(Extent::of(&ty)
            .error(format!("a parameter needs a name: write `name: {}`", crate::syntax::print::tokens(&ty))));
    }
    let name = input.call(Ident::parse_any)?;
    Ok((name, annotation(input)?))
}

/// A lone `i64` or `String` is a type whose name was left out, not an untyped parameter.
fn is_bare_name(input: ParseStream<'_>) -> bool {
    input.cursor().ident().is_some_and(|(name, rest)| {
        (rest.eof() || input.peek2(Token![,])) && !is_capitalised(&name) && !crate::types::is_primitive(&name)
    })
}

fn validate(kind: Kind, declaration: &mut Declaration) -> syn::Result<()> {
    let Declaration { name, generics, parameters, extra, .. } = &*declaration;
    let has_result = kind.is_function() && extra.is_some();
    let typed = parameters.iter().any(|(_, ty)| ty.is_some())
        || kind == Kind::Facts
        || parameters.is_empty() && (has_result || !kind.is_function());
    let types = || parameters.iter().filter_map(|(_, ty)| ty.as_ref()).chain(extra);
    let repeated = |&(at, generic): &(usize, &Ident)| generics[..at].contains(generic);
    let (at, problem): (Extent, String) =
        if let Some((untyped, _)) = parameters.iter().find(|(_, ty)| typed && ty.is_none()) {
            let reason = if kind == Kind::Facts {
                "the columns of `facts` are typed"
            } else {
                "give every parameter a type, or none"
            };
            (untyped.into(), format!("`{untyped}` needs a type: {reason} (`Term` takes any term)"))
        } else if typed && kind.is_function() && !has_result {
            (name.into(), format!("say what `{name}` returns, as in `fun {name}(..) -> i64;`"))
        } else if let Some((extra, _)) = parameters.get(MAX_PARAMETERS) {
            (extra.into(), format!("a declaration has {MAX_PARAMETERS} parameters at most; group some in a struct"))
        } else if let Some(generic) = generics.first().filter(|_| kind == Kind::Facts) {
            (generic.into(), "`facts` cannot be generic: each row has one type".to_owned())
        } else if let Some((_, generic)) = generics.iter().enumerate().find(repeated) {
            (generic.into(), format!("the type parameter `{generic}` is declared twice"))
        } else if let Some(generic) =
            generics.iter().find(|generic| !types().any(|ty| mentions(ty.to_token_stream(), generic)))
        {
            (generic.into(), format!("the type parameter `{generic}` is not used by any parameter"))
        } else {
            types().try_for_each(crate::types::validate)?;
            declaration.typed = typed;
            return Ok(());
        };
    Err(at.error(problem))
}

pub fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

fn read_attribute(mut attribute: Attribute, kind: Option<Kind>, options: &mut Options) -> syn::Result<()> {
    if let Some(promise) = promise::parse(&attribute) {
        return promise.map(|promise| options.promises.push(promise));
    }
    let name = attribute.path().get_ident().map(Ident::to_string).unwrap_or_default();
    let (flag, allowed, place) = match name.as_str() {
        "table" if options.table.is_some() => {
            return Err(Extent::of(attribute.path()).error("write all options in one `#[table(..)]`"));
        }
        "table" => return table::parse(&attribute, kind).map(|table| options.table = Some(table)),
        "candidate" => (&mut options.candidate, kind == Some(Kind::Relation), "a `rel`"),
        "assumable" => (&mut options.assumable, kind == Some(Kind::Relation), "a `rel`; `facts` can always be assumed"),
        "allow" => {
            let mut lints = attribute
                .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)?
                .into_iter()
                .collect::<Vec<_>>();
            let mut take = |name: &str| lints.extract_if(.., |lint| lint.path().is_ident(name)).count() > 0;
            options.allow_left_recursion |= take("left_recursion");
            options.allow_unstratified |= take("unstratified");
            options.allow_unproved_success |= take("__unproved_success");
            options.allow_unreachable_clauses |= take("unreachable_clauses");
            if lints.iter().any(|lint| !lint.path().is_ident("reason")) {
                attribute.meta = syn::parse_quote!(allow(#(#lints),*));
                options.attributes.push(attribute);
            }
            return Ok(());
        }
        "doc" | "cfg" | "cfg_attr" | "deprecated" | "warn" | "deny" => {
            options.attributes.push(attribute);
            return Ok(());
        }
        _ => {
            let known = "`#[table]`, `#[candidate]`, `#[assumable]`, `#[det]`, `#[semidet]`, `#[nondet]`, `#[allow]`, `#[cfg]`, `#[deprecated]` and doc comments";
            return Err(Extent::of(attribute.path()).error(format!("unknown attribute; a declaration takes {known}")));
        }
    };
    attribute.meta.require_path_only()?;
    *flag = true;
    if allowed { Ok(()) } else { Err(Extent::of(attribute.path()).error(format!("`#[{name}]` goes on {place}"))) }
}

/// Whether a clause has `#[allow(unreachable_clauses)]`. Comments are the only others it takes.
pub fn clause_attributes(attributes: &[Attribute]) -> syn::Result<bool> {
    let mut allowed = false;
    for attribute in
        attributes.iter().filter(|attribute| !["doc", "cfg"].iter().any(|name| attribute.path().is_ident(name)))
    {
        allowed = attribute.path().is_ident("allow")
            && attribute.parse_args::<Ident>().is_ok_and(|lint| lint == "unreachable_clauses");
        if !allowed {
            return Err(Extent::of(attribute).error("this attribute goes on the declaration, not on a clause"));
        }
    }
    Ok(allowed)
}
