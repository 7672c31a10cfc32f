//! The expressions for headers, scalars and code.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use syn::Member;

use super::names::{self, Statics};
use crate::plan::pattern::{Header, Scalar, Target};
use crate::syntax::{Builtin, Float, Integer};
use crate::types::{member_hash, name_hash};

/// The code for a target that has a fixed place. A procedure's entry has the procedure's number.
pub fn code(statics: Statics, target: Target) -> TokenStream {
    match target {
        Target::Proc(id) => statics.code(id),
        Target::Item(slot) | Target::Equations(slot) => {
            let (slot, method) =
                (names::slot(slot), if matches!(target, Target::Item(_)) { quote!(code) } else { quote!(equations) });
            quote!(#slot.#method())
        }
        Target::Builtin(name) => {
            let name = Ident::new(name, proc_macro2::Span::call_site());
            quote!((&__rt::#name))
        }
        Target::NextPart => Statics(statics.0 + 1).code(0),
        Target::Assumed | Target::Value { .. } => quote!(__code()),
    }
}

/// The key of a term with this header, to build one.
pub fn header(statics: Statics, header: &Header) -> TokenStream {
    key(statics, header, &quote!(key))
}

/// The key of a term with this header, only to compare with.
pub fn known_header(statics: Statics, header: &Header) -> TokenStream {
    key(statics, header, &quote!(known_key))
}

fn key(statics: Statics, header: &Header, method: &TokenStream) -> TokenStream {
    match header {
        Header::Tuple(arity) => quote!(__rt::Word::tuple(#arity)),
        Header::Compound(name, arity) => quote!(const { __rt::Word::compound(#name, #arity) }),
        Header::Builtin(Builtin::None) => quote!(__rt::NONE.#method()),
        Header::Builtin(Builtin::Some) => quote!(__rt::SOME.#method()),
        Header::Builtin(Builtin::Ok) => quote!(__rt::OK.#method()),
        Header::Builtin(Builtin::Err) => quote!(__rt::ERR.#method()),
        Header::Constructor(slot, variant) => {
            let (slot, variant) = (names::slot(*slot), name_hash(variant));
            quote!(#slot.variant::<#variant>().#method())
        }
        Header::Closure(target, given) => {
            let code = code(statics, *target);
            quote!(#code.closure(#given))
        }
    }
}

pub fn position(header: &Header, member: &Member) -> TokenStream {
    let Header::Constructor(slot, variant) = header else { return quote!(0) };
    let (slot, variant, member) = (names::slot(*slot), name_hash(variant), member_hash(member));
    quote!(#slot.position::<#variant, #member>())
}

fn digits(Integer { is_negative, magnitude }: Integer) -> TokenStream {
    let (minus, digits) = (is_negative.then(|| quote!(-)), Literal::u128_unsuffixed(magnitude));
    quote!(#minus #digits)
}

/// The runtime's `Integer`.
pub fn integer(value: Integer) -> TokenStream {
    let (is_high, digits) = (!value.is_negative && i128::try_from(value.magnitude).is_err(), digits(value));
    if is_high { quote!(__rt::Integer::High(#digits)) } else { quote!(__rt::Integer::Signed(#digits)) }
}

/// Two arguments: the `f32` and the `f64`.
pub fn float(Float { single, double }: Float) -> TokenStream {
    let (single, double) = (single.to_bits(), double.to_bits());
    quote!(__rt::F32::from_bits(#single), __rt::F64::from_bits(#double))
}

/// The word of a scalar that needs no heap.
pub fn word(statics: Statics, scalar: &Scalar) -> Option<TokenStream> {
    Some(match scalar {
        Scalar::Nil => quote!(__rt::Word::NIL),
        Scalar::Unit => quote!(__rt::Word::UNIT),
        Scalar::Bool(value) => quote!(__rt::Word::bool(#value)),
        Scalar::Char(value) => quote!(__rt::Word::char(#value)),
        Scalar::Integer(value) if scalar.is_word() => {
            let value = digits(*value);
            quote!(__rt::Word::small(#value))
        }
        Scalar::Symbol(name) if scalar.is_word() => quote!(const { __rt::Word::symbol(#name) }),
        Scalar::Key(key) => header(statics, key),
        Scalar::Numeric(slot) => {
            let slot = names::slot(*slot);
            quote!(#slot.numeric().word())
        }
        Scalar::Aggregate(aggregate) => {
            let aggregate = names::variant(aggregate);
            quote!(__rt::Aggregate::#aggregate.word())
        }
        Scalar::Site(site) => {
            let site = statics.site(*site);
            quote!(#site.word())
        }
        _ => return None,
    })
}

/// As `word`, only to compare with.
pub fn known_word(statics: Statics, scalar: &Scalar) -> Option<TokenStream> {
    if let Scalar::Key(key) = scalar { Some(known_header(statics, key)) } else { word(statics, scalar) }
}

/// The `Text` of a string or a long symbol, and whether it is a list of characters.
pub fn text(scalar: &Scalar) -> Option<TokenStream> {
    match scalar {
        Scalar::Symbol(name) => {
            Some(quote!(({ static __NAME: __rt::LongName = __rt::LongName::new(#name); &__NAME }).text(), false))
        }
        Scalar::String(text, slot) => {
            let slot = names::slot(*slot);
            Some(quote!(const { __rt::Text::string(#text) }, #slot.is_chars()))
        }
        _ => None,
    }
}
