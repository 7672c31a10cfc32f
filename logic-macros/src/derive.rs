//! `#[derive(Logic)]`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Expr, Fields, Generics, Member, Path, Type, parse_quote};

use crate::emit::allowances;
use crate::report::{Extent, Report};
use crate::types::{member_hash, name_hash, seen, validate};

/// A variant of an enum, or the one of a struct.
struct Variant<'a> {
    name: &'a Ident,
    /// `Self` or `Self::Name`.
    path: TokenStream,
    label: String,
    fields: &'a Fields,
    /// The last explicit discriminant, and how many variants have come since.
    rank: (Option<&'a Expr>, i128),
}

impl Variant<'_> {
    fn members(&self) -> Vec<Member> {
        self.fields.members().collect()
    }

    fn types(&self) -> Vec<&Type> {
        self.fields.iter().map(|field| &field.ty).collect()
    }

    fn bindings(&self) -> Vec<Ident> {
        (0..self.fields.len()).map(|index| format_ident!("__field{index}")).collect()
    }
}

pub fn expand(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.to_compile_error(),
    };
    let mut report = Report::default();
    let mut runtime = parse_quote!(::logic_runtime);
    if let Err(error) = read_options(&input, &mut runtime) {
        report.push(error);
    }
    let variants = variants(&input, &mut report);
    if let Some(lifetime) = input.generics.lifetimes().next() {
        report.error(
            Extent::of(lifetime),
            "a term owns its values, so a type that borrows cannot derive `Logic`; use `String` or `Vec<T>`",
        );
    } else {
        variants
            .iter()
            .flat_map(Variant::types)
            .filter_map(|ty| validate(ty).err())
            .for_each(|error| report.push(error));
    }
    if let Some(packed) = representations(&input).find(|word| word == "packed") {
        report.error(&packed, "a packed type cannot derive `Logic`, since its fields cannot be borrowed");
    }
    // After an error the traits are still implemented, so that uses of the type raise no more.
    let (shapes, conversions) =
        (shapes(&input, &variants), conversions(&input, if report.has_errors() { None } else { Some(&variants) }));
    let allowances = allowances();
    quote! {
        #report
        #allowances
        #[allow(deprecated)]
        const _: () = {
            use #runtime::__private as __rt;
            #shapes
            #conversions
        };
    }
}

fn read_options(input: &DeriveInput, runtime: &mut Path) -> syn::Result<()> {
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("logic")) {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("crate") {
                return Err(meta.error("the only option is `#[logic(crate = path)]`"));
            }
            *runtime = meta.value()?.call(Path::parse_mod_style)?;
            Ok(())
        })?;
    }
    Ok(())
}

fn variants<'a>(input: &'a DeriveInput, report: &mut Report) -> Vec<Variant<'a>> {
    let name = &input.ident;
    match &input.data {
        Data::Struct(data) => vec![Variant {
            name,
            path: quote!(Self),
            label: name.unraw().to_string(),
            fields: &data.fields,
            rank: (None, 0),
        }],
        Data::Enum(data) => {
            let mut rank = (None, -1);
            let variant = |variant: &'a syn::Variant| {
                let ident = &variant.ident;
                rank = variant.discriminant.as_ref().map_or((rank.0, rank.1 + 1), |(_, value)| (Some(value), 0));
                Variant {
                    name: ident,
                    path: quote!(Self::#ident),
                    label: format!("{}::{}", name.unraw(), ident.unraw()),
                    fields: &variant.fields,
                    rank,
                }
            };
            data.variants.iter().map(variant).collect()
        }
        Data::Union(data) => {
            report.error(data.union_token.span, "a union cannot derive `Logic`; use an enum");
            Vec::new()
        }
    }
}

/// The words in the type's `#[repr]`s.
fn representations(input: &DeriveInput) -> impl Iterator<Item = Ident> {
    let attributes = input.attrs.iter().filter(|attribute| attribute.path().is_ident("repr"));
    let tokens =
        attributes.filter_map(|attribute| attribute.meta.require_list().ok()).flat_map(|list| list.tokens.clone());
    tokens.filter_map(|token| syn::parse2(token.into()).ok())
}

/// The integer type of an enum's discriminants.
fn representation(input: &DeriveInput) -> Ident {
    let written = representations(input).find(|word| word.to_string().starts_with(['i', 'u']));
    written.unwrap_or_else(|| Ident::new("isize", Span::call_site()))
}

/// For each variant an `i128` that orders as its discriminant does, and the items that those need.
fn ranks(input: &DeriveInput, variants: &[Variant<'_>]) -> (TokenStream, Vec<TokenStream>) {
    let (name, repr, count) = (&input.ident, representation(input), variants.len());
    let shift = (repr == "u128").then(|| quote!(^ __rt::I128::MIN));
    let rank = |&Variant { rank: (explicit, offset), .. }: &Variant<'_>| match explicit {
        Some(value) => {
            quote!(#offset + ({ let __rank: ::core::primitive::#repr = #value; __rank as __rt::I128 } #shift))
        }
        None => quote!(#offset #shift),
    };
    let ranks: Vec<TokenStream> = variants.iter().map(rank).collect();
    // A discriminant may name `Self`, unless the type is generic.
    if !input.generics.params.is_empty() || variants.iter().all(|variant| variant.rank.0.is_none()) {
        return (TokenStream::new(), ranks);
    }
    let items = quote! {
        trait __Ranked { const __RANKS: [__rt::I128; #count]; }
        impl __Ranked for #name { const __RANKS: [__rt::I128; #count] = [#(#ranks),*]; }
    };
    (items, (0..count).map(|index| quote!(<#name as __Ranked>::__RANKS[#index])).collect())
}

/// `generics` with more parameters.
fn extended(generics: &Generics, more: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let mut generics = generics.clone();
    generics.params.extend(more.into_iter().map(|parameter| -> syn::GenericParam { parse_quote!(#parameter) }));
    generics.split_for_impl().0.into_token_stream()
}

/// What clauses need to know to write the type's constructors.
fn shapes(input: &DeriveInput, variants: &[Variant<'_>]) -> TokenStream {
    let (name, (impl_generics, type_generics, bounds)) = (&input.ident, input.generics.split_for_impl());
    let (is_struct, count, own_name) = (matches!(input.data, Data::Struct(_)), variants.len(), name.to_string());
    let (rank_items, ranks) = ranks(input, variants);
    let shapes = variants.iter().zip(ranks).map(|(Variant { label, fields, .. }, rank)| {
        let (count, names) = (fields.len(), fields.iter().filter_map(|field| field.ident.as_ref()).map(Ident::to_string));
        let fields = match fields {
            Fields::Unit if !is_struct => quote!(Unit),
            Fields::Unnamed(_) => quote!(Unnamed(#count)),
            _ => quote!(Named(&[#(#names),*])),
        };
        quote!(__rt::Shape::new(#label, ::core::concat!(::core::module_path!(), "::", #own_name), #rank, __rt::Fields::#fields))
    });
    let layouts = variants.iter().map(|variant| {
        let (name, fields) = (name_hash(variant.name), variant.members().iter().map(member_hash).collect::<Vec<_>>());
        quote!((#name, &[#(#fields),*]))
    });
    let parameters: Vec<&Ident> = input.generics.type_params().map(|parameter| &parameter.ident).take(4).collect();
    let padding: Vec<TokenStream> =
        (parameters.len()..4).map(|index| format_ident!("__P{index}").into_token_stream()).collect();
    let padded = extended(&input.generics, padding.clone());
    let field_generics = extended(
        &input.generics,
        [quote!(__Written)].into_iter().chain(is_struct.then(|| quote!(const __NAME: __rt::Hash))),
    );
    let generics = &input
        .generics
        .type_params()
        .map(|it| it.ident.clone())
        .chain(input.generics.const_params().map(|it| it.ident.clone()))
        .collect::<Vec<_>>();
    let fields = variants.iter().flat_map(|variant| {
        let owner = if is_struct { quote!(__NAME) } else { name_hash(variant.name).into_token_stream() };
        let field = move |(member, ty): (Member, &Type)| {
            let (member, ty) = (member_hash(&member), seen(ty, generics));
            quote!(__rt::Field<#owner, #member, __Written, #ty>)
        };
        variant.members().into_iter().zip(variant.types()).map(field)
    });
    quote! {
        #rank_items
        static __SHAPES: [__rt::Shape; #count] = [#(#shapes),*];
        #[diagnostic::do_not_recommend]
        impl #impl_generics __rt::check::Shaped for #name #type_generics #bounds {
            type Checked = Self;
            const IS_STRUCT: __rt::Bool = #is_struct;
            const VARIANTS: &'static [(__rt::Hash, &'static [__rt::Hash])] = &[#(#layouts),*];
            #[inline(always)]
            fn shape(__index: __rt::Index) -> &'static __rt::Shape { &__SHAPES[__index] }
        }
        impl #padded __rt::Parameters<(#(#parameters,)* #(#padding,)*)> for #name #type_generics #bounds {}
        #(impl #field_generics #fields for #name #type_generics #bounds {})*
    }
}

/// To and from terms. Without `variants` they are stubs for a build that has failed.
fn conversions(input: &DeriveInput, variants: Option<&[Variant<'_>]>) -> TokenStream {
    let mut generics = input.generics.clone();
    generics.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!(__rt::Logic)));
    generics.lifetimes_mut().for_each(|parameter| parameter.bounds.push(parse_quote!('static)));
    let (name, (impl_generics, type_generics, bounds)) = (&input.ident, generics.split_for_impl());
    let (mut writes, mut reads) = (variants.is_none().then(|| quote!(_ => {})).into_token_stream(), TokenStream::new());
    for (index, variant) in variants.into_iter().flatten().enumerate() {
        let (path, members, bindings, types) = (&variant.path, variant.members(), variant.bindings(), variant.types());
        let positions = 0..members.len();
        writes.extend(quote! {
            #path { #(#members: ref #bindings),* } => __writer.structure(__SHAPES[#index].key(), &[#((<#types as __rt::Logic>::codec().erase)(#bindings)),*]),
        });
        reads.extend(quote! {
            if __key == __SHAPES[#index].key() {
                #(let #bindings = __reader.field(__word, #positions); let #bindings = (<#types as __rt::Logic>::codec().read)(__reader, #bindings);)*
                return __rt::Ok(#path { #(#members: #bindings?),* });
            }
        });
    }
    quote! {
        impl #impl_generics __rt::Canonical for #name #type_generics #bounds {
            type Type = Self;
            type Opaques = ();
        }
        impl #impl_generics __rt::Plain for #name #type_generics #bounds {}
        #[diagnostic::do_not_recommend]
        impl #impl_generics __rt::check::Encode for #name #type_generics #bounds {
            fn write<'__a>(&'__a self, __writer: &mut __rt::Writer<'__a>) {
                match *self { #writes }
            }
        }
        impl #impl_generics __rt::Derived for #name #type_generics #bounds {
            fn read_fields(__reader: &mut __rt::Reader<'_>, __word: __rt::Word) -> __rt::Read<Self> {
                let __key = __reader.key(__word);
                #reads
                __rt::Err(__reader.mismatch::<Self>(__word))
            }
        }
        #[diagnostic::do_not_recommend]
        impl #impl_generics __rt::Logic for #name #type_generics #bounds {
            fn read(__reader: &mut __rt::Reader<'_>, __word: __rt::Word) -> __rt::Read<Self> {
                __reader.derived(__word)
            }
        }
    }
}
