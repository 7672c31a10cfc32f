//! How one field, or a whole type that is converted, is written and read.
//!
//! Each goes through a trait of its own, whose only purpose is an error that names it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Type;

use super::options::{Place, Treatment};
use crate::types::{is_primitive, leaves, mentions, named};

pub const FIELD_ADVICE: &str = "mark the field `#[logic(opaque)]` to carry it as it is, \
    `#[logic(via = Type)]` to convert it, or `#[logic(skip)]` to leave it out";

const OPAQUE_NEEDS: &str = "the value of an `Opaque` must be `Eq + Hash + Send + Sync`";
const OPAQUE_ADVICE: &str = "mark the field `#[logic(via = Type)]` to convert it, or `#[logic(skip)]` to leave it out; \
    a set or a map of terms needs neither";

#[derive(Default)]
pub struct Converters {
    pub traits: TokenStream,
    count: usize,
}

/// An expression for the runtime's `Codec` or `Converter`.
pub enum Converter {
    Codec(TokenStream),
    Owning(TokenStream),
}

/// Whether its spelling shows that it is a term without an `Opaque`, inside the type `owner`.
pub fn is_obvious(ty: &Type, owner: &Ident) -> bool {
    let is_known = |name: &Ident| is_primitive(name) || name == "String" || name == "Self" || name == owner;
    leaves(ty).into_iter().all(|leaf| named(leaf).is_some_and(|(name, _)| is_known(name)))
}

impl Converters {
    /// `what` is the field or type, as messages name it.
    pub fn add(&mut self, ty: &Type, treatment: &Treatment, place: Place, what: &str, owner: &Ident) -> Converter {
        match treatment {
            Treatment::AsItIs | Treatment::Skipped => self.plain(ty, what, owner),
            Treatment::Opaque => self.opaque(ty, place, what),
            Treatment::Via(via) => self.via(ty, via, what),
        }
    }

    fn name(&mut self) -> Ident {
        self.count += 1;
        format_ident!("LogicPart{}", self.count)
    }

    fn plain(&mut self, ty: &Type, what: &str, owner: &Ident) -> Converter {
        if is_obvious(ty, owner) {
            return Converter::Codec(quote!(<#ty as __rt::Logic>::codec()));
        }
        let (name, message) = (self.name(), format!("{what} cannot be a term"));
        let notes = if mentions(ty, &|name| name == "Opaque") {
            quote!(note = #OPAQUE_NEEDS, note = #OPAQUE_ADVICE)
        } else {
            quote!(note = #FIELD_ADVICE, note = "or, if the type is your own, add `#[derive(Logic)]` to it")
        };
        self.traits.extend(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "`{Self}` does not implement `Logic`", #notes)]
            trait #name: __rt::Sized { fn __codec() -> __rt::Codec<Self>; }
            #[diagnostic::do_not_recommend]
            impl<__T: __rt::Logic> #name for __T {
                #[inline(always)]
                fn __codec() -> __rt::Codec<Self> { <__T as __rt::Logic>::codec() }
            }
        });
        Converter::Codec(quote!(<#ty as #name>::__codec()))
    }

    fn opaque(&mut self, ty: &Type, place: Place, what: &str) -> Converter {
        let (name, message) = (self.name(), format!("{what} cannot be opaque"));
        let (bound, constructor, notes) = match place {
            Place::Field => (None, quote!(opaque_field), Some(quote!(note = #OPAQUE_ADVICE))),
            _ => (Some(quote!(+ __rt::OpaqueType)), quote!(opaque_type), None),
        };
        self.traits.extend(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "`{Self}` is not `Clone + Eq + Hash + Send + Sync`", #notes)]
            trait #name: __rt::Sized { fn __converter() -> __rt::Converter<Self>; }
            #[diagnostic::do_not_recommend]
            impl<__T: __rt::check::Atomic + __rt::Clone #bound> #name for __T {
                fn __converter() -> __rt::Converter<Self> { __rt::Converter::#constructor() }
            }
        });
        Converter::Owning(quote!(<#ty as #name>::__converter()))
    }

    fn via(&mut self, ty: &Type, via: &Type, what: &str) -> Converter {
        let (name, message) = (self.name(), format!("{what} cannot go by way of `{{Via}}`"));
        self.traits.extend(quote! {
            #[diagnostic::on_unimplemented(
                message = #message,
                label = "this needs `Clone`, and `From` in both directions",
                note = "`{Self}` must be `Clone + From<{Via}>`, and `{Via}` must be `Logic + From<{Self}>`"
            )]
            trait #name<Via>: __rt::Sized { fn __converter() -> __rt::Converter<Self>; }
            #[diagnostic::do_not_recommend]
            impl<__T: __rt::Clone + __rt::From<__V> + 'static, __V: __rt::Logic + __rt::From<__T>> #name<__V> for __T {
                fn __converter() -> __rt::Converter<Self> { __rt::Converter::via::<__V>() }
            }
        });
        Converter::Owning(quote!(<#ty as #name<#via>>::__converter()))
    }
}

impl Converter {
    /// The `&dyn Encode` for a reference to the value.
    pub fn erase(&self, value: &Ident) -> TokenStream {
        match self {
            Self::Codec(codec) => quote!((#codec.erase)(#value)),
            Self::Owning(converter) => quote!(__writer.keep((#converter.convert)(#value))),
        }
    }

    pub fn read(&self, word: &Ident) -> TokenStream {
        let (Self::Codec(either) | Self::Owning(either)) = self;
        quote!((#either.read)(__reader, #word))
    }
}
