//! Placing generated expressions under a user's tokens, so that rustc's errors point there.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use crate::report::Extent;

pub fn parenthesised(span: Span, tokens: impl ToTokens) -> Group {
    let mut group = Group::new(Delimiter::Parenthesis, tokens.into_token_stream());
    group.set_span(span);
    group
}

/// `function(arguments)`, placed so that rustc underlines `extent` for it.
pub fn call_at(Extent(first, last): Extent, function: &str, arguments: impl ToTokens) -> TokenStream {
    let (function, arguments) = (Ident::new(function, first), parenthesised(last, arguments));
    quote_spanned!(first=> __rt::#function #arguments)
}

/// `value`, placed at `extent`. Unlike a call, this hides from it what type is expected.
pub fn placed(Extent(first, last): Extent, value: impl ToTokens) -> TokenStream {
    let (tuple, index) = (parenthesised(first, quote!(#value,)), syn::Index { index: 0, span: last });
    quote_spanned!(last=> #tuple.#index)
}
