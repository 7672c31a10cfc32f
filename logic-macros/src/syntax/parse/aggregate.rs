//! The method that may follow `[… for …]`.

use proc_macro2::{Ident, Span};
use syn::parse::ParseStream;
use syn::{Token, token};

use crate::report::Extent;
use crate::syntax::Aggregate;

/// The aggregate that comes next, and its end.
pub fn parse(input: ParseStream<'_>) -> syn::Result<Option<(Aggregate, Span)>> {
    if !input.peek(Token![.]) || input.peek(Token![..]) || !input.peek2(syn::Ident) {
        return Ok(None);
    }
    input.parse::<Token![.]>()?;
    let name: Ident = input.parse()?;
    let Some(aggregate) = Aggregate::ALL.into_iter().find(|aggregate| name == aggregate.name()) else {
        let advice = if name == "len" { "write `.count()`" } else { "for anything else, bind the list to a variable" };
        let problem = format!("`[… for …]` has the methods `count`, `sum`, `min` and `max`; {advice}");
        return Err(Extent::from(&name).error(problem));
    };
    if input.peek(token::Paren) {
        let arguments;
        let end = syn::parenthesized!(arguments in input).span.join();
        if arguments.is_empty() {
            return Ok(Some((aggregate, end)));
        }
    }
    Err(Extent::from(&name).error(format!("write `.{name}()`, with no arguments and no type")))
}
