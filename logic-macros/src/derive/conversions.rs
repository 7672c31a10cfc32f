//! The traits that turn a value into a term and back.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Type, WherePredicate, parse_quote};

use super::bounds::Bounds;
use super::converter::{Converters, is_obvious};
use super::model::{Model, Variant};
use super::options::{Place, Treatment};
use super::order::keeps_order;
use crate::emit::nested;
use crate::report::Extent;

/// The bodies of `write` and of `read_fields`.
struct Bodies {
    write: TokenStream,
    read: TokenStream,
}

/// With `is_broken` they are stubs, for a build that has failed.
pub fn items(model: &Model<'_>, is_broken: bool) -> TokenStream {
    let (name, bounds, mut converters) = (&model.input.ident, Bounds::of(model), Converters::default());
    let generics = bounds.generics();
    let (impl_generics, type_generics, predicates) = generics.split_for_impl();
    let implement = |name_of_trait: TokenStream| quote!(impl #impl_generics __rt::#name_of_trait for #name #type_generics #predicates);
    let Bodies { write, read } = match (is_broken, model.is_converted()) {
        (true, _) => Bodies { write: TokenStream::new(), read: quote!(__rt::Err(__reader.mismatch::<Self>(__word))) },
        (false, true) => converted(model, &mut converters),
        (false, false) => constructed(model, &mut converters),
    };
    let [canonical, plain, encode, derived, logic, opaque, instance] = [
        quote!(Canonical),
        quote!(Plain),
        quote!(check::Encode),
        quote!(Derived),
        quote!(Logic),
        quote!(OpaqueType),
        quote!(Instance),
    ]
    .map(implement);
    let (terms, traits) = (&bounds.terms, converters.traits);
    let opaques =
        terms.iter().map(|term| quote!(<#term as __rt::Canonical>::Opaques)).chain(bounds.opaques.iter().cloned());
    let opaques = nested(opaques, quote!(()));
    let (seen_as, plain) = match &model.treatment {
        Treatment::Via(via) => (quote!(<#via as __rt::Canonical>::Type), None),
        _ => (quote!(Self), Some(quote!(#plain {}))),
    };
    let mut doubles = generics.clone();
    doubles
        .make_where_clause()
        .predicates
        .extend(terms.iter().map(|term| -> WherePredicate { parse_quote!(#term: __rt::NoSingles) }));
    let doubles = &doubles.where_clause;
    let no_singles = quote!(impl #impl_generics __rt::NoSingles for #name #type_generics #doubles {});
    let keeps_order = keeps_order(model, terms);
    let opaque = matches!(model.treatment, Treatment::Opaque).then(|| {
        quote!(#opaque {
            const TRAITS: __rt::Traits = __rt::Traits { compare: <__rt::Detect<Self>>::COMPARE, show: <__rt::Detect<Self>>::SHOW };
        })
    });
    let instance = model
        .has_instances()
        .then(|| quote!(#instance { fn instances() -> &'static __rt::Instances { &__INSTANCES } }));
    let order = model.ord.filter(|_| model.generics.is_empty()).map(|ord| {
        let name = Ident::new(&name.to_string(), name.span().located_at(ord));
        quote_spanned!(ord=> fn __is_ordered() { let _ = <#name as __rt::PartialOrd>::partial_cmp; })
    });
    quote! {
        #traits
        #canonical {
            type Type = #seen_as;
            type Opaques = #opaques;
            const KEEPS_ORDER: __rt::Bool = #keeps_order;
        }
        #plain
        #no_singles
        #opaque
        #instance
        #order
        #[diagnostic::do_not_recommend]
        #encode {
            fn write<'__a>(&'__a self, __writer: &mut __rt::Writer<'__a>) { #write }
        }
        #derived {
            fn read_fields(__reader: &mut __rt::Reader<'_>, __word: __rt::Word) -> __rt::Read<Self> { #read }
        }
        #[diagnostic::do_not_recommend]
        #logic {
            fn read(__reader: &mut __rt::Reader<'_>, __word: __rt::Word) -> __rt::Read<Self> { __reader.derived(__word) }
        }
    }
}

/// Tells the runtime what it can do with the `Opaque`s in a value of this type.
fn lesson(model: &Model<'_>, ty: &Type) -> Option<TokenStream> {
    (!is_obvious(ty, &model.input.ident)).then(|| quote!(<__rt::Ty<#ty>>::NEW.lesson().learn_opaques();))
}

/// For a type that is opaque or has a `via`.
fn converted(model: &Model<'_>, converters: &mut Converters) -> Bodies {
    let (name, type_generics) = (&model.input.ident, model.input.generics.split_for_impl().1);
    let own: Type = parse_quote!(#name #type_generics);
    let converter = converters.add(&own, &model.treatment, Place::Type, &format!("`{name}`"), name);
    let erased = converter.erase(&format_ident!("self"));
    let lesson = if let Treatment::Via(via) = &model.treatment { lesson(model, via) } else { None };
    let write = quote! {
        #lesson
        __rt::learn_converted::<Self>();
        __rt::check::Encode::write(#erased, __writer);
    };
    Bodies { write, read: converter.read(&format_ident!("__word")) }
}

/// For a type whose terms are its constructors.
fn constructed(model: &Model<'_>, converters: &mut Converters) -> Bodies {
    let (mut writes, mut reads) = (TokenStream::new(), TokenStream::new());
    for (index, variant) in model.variants.iter().enumerate() {
        let Bodies { write, read } = constructor(model, variant, &quote!(__SHAPES[#index].key()), converters);
        writes.extend(write);
        reads.extend(read);
    }
    let instance = model.has_instances().then(|| quote!(<Self as __rt::Instance>::learn();));
    let read = quote! {
        let __key = __reader.key(__word);
        #reads
        __rt::Err(__reader.mismatch::<Self>(__word))
    };
    Bodies { write: quote!(#instance match *self { #writes }), read }
}

/// An arm of the `match` that writes, and the statement that reads.
fn constructor(model: &Model<'_>, variant: &Variant<'_>, key: &TokenStream, converters: &mut Converters) -> Bodies {
    let (mut members, mut bindings, mut erased) = (Vec::new(), Vec::new(), Vec::new());
    let (mut lessons, mut reads) = (TokenStream::new(), TokenStream::new());
    for (position, field) in variant.seen_fields().enumerate() {
        let converter =
            converters.add(field.ty, &field.treatment, Place::Field, &field.description, &model.input.ident);
        let binding = format_ident!("__field{position}");
        let read = converter.read(&binding);
        reads.extend(quote!(let #binding = __reader.field(__word, #position); let #binding = #read;));
        lessons.extend(lesson(model, &field.treatment.term_type(field.ty)));
        erased.push(converter.erase(&binding));
        members.push(&field.member);
        bindings.push(binding);
    }
    let defaults = variant.fields.iter().filter(|field| matches!(field.treatment, Treatment::Skipped)).map(|field| {
        let (member, ty) = (&field.member, field.ty);
        quote_spanned!(Extent::of(ty).0=> #member: <#ty as __rt::Default>::default(),)
    });
    let path = &variant.path;
    let write = quote! {
        #path { #(#members: ref #bindings,)* .. } => {
            #lessons
            let __fields: &[&dyn __rt::check::Encode] = &[#(#erased),*];
            __writer.structure(#key, __fields);
        }
    };
    let read = quote! {
        if __key == #key {
            #reads
            return __rt::Ok(#path { #(#members: #bindings?,)* #(#defaults)* });
        }
    };
    Bodies { write, read }
}
