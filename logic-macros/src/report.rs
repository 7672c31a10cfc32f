//! The errors and warnings of one expansion.

use std::fmt::Display;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Attribute;

/// The first and last token of a piece of source. Stable Rust cannot join them into one span.
#[derive(Clone, Copy)]
pub struct Extent(pub Span, pub Span);

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self(span, span)
    }
}

impl From<&Ident> for Extent {
    fn from(ident: &Ident) -> Self {
        ident.span().into()
    }
}

impl Extent {
    pub fn of(tokens: impl ToTokens) -> Self {
        let mut spans = tokens.into_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self(first, spans.last().unwrap_or(first))
    }

    pub fn to(self, end: impl Into<Self>) -> Self {
        Self(self.0, end.into().1)
    }

    pub fn error(self, message: impl Display) -> syn::Error {
        syn::Error::new_spanned(
            TokenStream::from_iter([quote_spanned!(self.0=> _), quote_spanned!(self.1=> _)]),
            message,
        )
    }
}

/// The file and line of a token. Outside a macro, as in unit tests, there are none.
pub fn location(span: Span) -> (String, u32) {
    if !proc_macro::is_available() {
        return (String::new(), 1);
    }
    (span.unwrap().file(), span.unwrap().line() as u32)
}

#[derive(Default)]
pub struct Report {
    errors: Vec<syn::Error>,
    warnings: TokenStream,
}

impl Report {
    pub fn push(&mut self, error: syn::Error) {
        self.errors.push(error);
    }

    pub fn error(&mut self, at: impl Into<Extent>, message: impl Display) {
        self.push(at.into().error(message));
    }

    /// Stable Rust has no warnings for macros, so this is the use of a deprecated item.
    pub fn warn(&mut self, at: Span, conditions: &[&Attribute], lint: &str, message: impl Display) {
        let (name, used, message) = (Ident::new(lint, Span::call_site()), Ident::new(lint, at), format!("\n{message}"));
        self.warnings.extend(quote! {
            #(#conditions)*
            const _: () = {
                #[deprecated(note = #message)]
                macro_rules! #name { () => {} }
                #used!();
            };
        });
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Takes out the error that comes first in the source, as an erroneous expression.
    pub fn take_first_error(&mut self) -> Option<TokenStream> {
        let (first, _) = self.errors.iter().enumerate().min_by_key(|(_, error)| location(error.span()))?;
        Some(self.errors.remove(first).to_compile_error())
    }

    /// An expression that reports all this, and is `value` if there is no error.
    pub fn around(&self, value: Option<TokenStream>) -> TokenStream {
        let warnings = &self.warnings;
        match (value, self.errors.split_last()) {
            (_, Some((last, others))) => {
                // The last is the value, so that its type is an error that rustc does not pursue.
                let (last, others) = (last.to_compile_error(), others.iter().map(syn::Error::to_compile_error));
                quote!({ #(#others)* (#last) })
            }
            (value, None) => quote!({ #warnings #value }),
        }
    }
}

impl ToTokens for Report {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let mut errors: Vec<&syn::Error> = self.errors.iter().collect();
        errors.sort_by_cached_key(|error| location(error.span()));
        // An error directly in a module would keep rustc from reporting unknown names there.
        let errors = errors.into_iter().map(syn::Error::to_compile_error);
        tokens.extend(quote!(#(const _: () = { #errors };)*));
        tokens.extend(self.warnings.clone());
    }
}
