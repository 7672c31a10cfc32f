//! The type that the derive is on, with its attributes read and checked.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Expr, Fields, GenericParam, Member, Path, Type, parse_quote};

use super::options::{Options, Place, Treatment};
use crate::report::{Extent, Report};
use crate::types::validate;

pub struct Model<'a> {
    pub input: &'a DeriveInput,
    pub runtime: Path,
    pub treatment: Treatment,
    pub ord: Option<Span>,
    /// The names of its type and const parameters.
    pub generics: Vec<Ident>,
    /// None if the whole type is converted.
    pub variants: Vec<Variant<'a>>,
}

/// A variant of an enum, or the one of a struct.
pub struct Variant<'a> {
    pub name: &'a Ident,
    /// `Self` or `Self::Name`.
    pub path: TokenStream,
    pub label: String,
    pub style: &'a Fields,
    pub fields: Vec<Field<'a>>,
    /// The last explicit discriminant, and how many variants have come since.
    pub rank: (Option<&'a Expr>, i128),
}

pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a Type,
    pub treatment: Treatment,
    /// As messages name it.
    pub description: String,
}

impl<'a> Model<'a> {
    pub fn read(input: &'a DeriveInput, report: &mut Report) -> Self {
        let Options { treatment, ord, runtime } = Options::read(&input.attrs, Place::Type, report);
        let mut generics = Vec::new();
        for parameter in &input.generics.params {
            let (attributes, name) = match parameter {
                GenericParam::Type(parameter) => (&parameter.attrs, Some(&parameter.ident)),
                GenericParam::Const(parameter) => (&parameter.attrs, Some(&parameter.ident)),
                GenericParam::Lifetime(parameter) => (&parameter.attrs, None),
            };
            Options::read(attributes, Place::Other, report);
            generics.extend(name.cloned());
        }
        let runtime = runtime.unwrap_or_else(|| parse_quote!(::logic_runtime));
        let mut model = Self { input, runtime, treatment, ord, generics, variants: variants(input, report) };
        if let Some(lifetime) = input.generics.lifetimes().next() {
            let message =
                "a term owns its values, so a type that borrows cannot derive `Logic`; use `String` or `Vec<T>`";
            report.error(Extent::of(lifetime), message);
        } else if model.is_converted() {
            model.refuse_field_options(report);
        } else {
            model.check_layout(report);
        }
        if model.is_converted() {
            model.variants.clear();
        }
        model
    }

    /// Whether it is opaque, or has a `via`.
    pub fn is_converted(&self) -> bool {
        !matches!(self.treatment, Treatment::AsItIs)
    }

    pub fn is_struct(&self) -> bool {
        matches!(self.input.data, Data::Struct(_))
    }

    /// Whether it has an order for each set of type arguments.
    pub fn has_instances(&self) -> bool {
        self.ord.is_some() && !self.generics.is_empty() && !self.is_converted()
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// The words in the type's `#[repr]`s.
    pub fn representations(&self) -> impl Iterator<Item = Ident> {
        let attributes = self.input.attrs.iter().filter(|attribute| attribute.path().is_ident("repr"));
        let lists = attributes.filter_map(|attribute| attribute.meta.require_list().ok());
        lists.flat_map(|list| list.tokens.clone()).filter_map(|token| syn::parse2(token.into()).ok())
    }

    fn refuse_field_options(&self, report: &mut Report) {
        if let Some(field) = self.fields().find(|field| !matches!(field.treatment, Treatment::AsItIs)) {
            let message = "the whole type is opaque or has a `via`, so this field's `#[logic(…)]` would do nothing";
            report.error(Extent::of(field.ty), message);
        }
    }

    fn check_layout(&self, report: &mut Report) {
        if let Data::Union(data) = &self.input.data {
            report.error(data.union_token.span, "a union cannot derive `Logic`; use an enum");
        }
        if let Some(packed) = self.representations().find(|word| word == "packed") {
            report.error(&packed, "a packed type cannot derive `Logic`, since its fields cannot be borrowed");
        }
        for field in self.fields().filter(|field| matches!(field.treatment, Treatment::AsItIs)) {
            if let Err(problem) = validate(field.ty) {
                let message =
                    format!("{} cannot be a term: {problem}\n{}", field.description, super::converter::FIELD_ADVICE);
                report.error(Extent::of(field.ty), message);
            }
        }
    }
}

impl<'a> Variant<'a> {
    /// The fields that clauses see.
    pub fn seen_fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| !matches!(field.treatment, Treatment::Skipped))
    }
}

impl Treatment {
    /// What the term of a value of type `ty` is made from.
    pub fn term_type(&self, ty: &Type) -> Type {
        match self {
            Self::Opaque => parse_quote!(__rt::Opaque<#ty>),
            Self::Via(via) => (**via).clone(),
            Self::AsItIs | Self::Skipped => ty.clone(),
        }
    }
}

fn fields<'a>(fields: &'a Fields, owner: &str, report: &mut Report) -> Vec<Field<'a>> {
    let field = |(member, field): (Member, &'a syn::Field)| {
        let description = match &member {
            Member::Named(name) => format!("the field `{name}` of `{owner}`"),
            Member::Unnamed(index) => format!("field {} of `{owner}`", index.index),
        };
        let treatment = Options::read(&field.attrs, Place::Field, report).treatment;
        Field { member, ty: &field.ty, treatment, description }
    };
    fields.members().zip(fields).map(field).collect()
}

fn variants<'a>(input: &'a DeriveInput, report: &mut Report) -> Vec<Variant<'a>> {
    let owner = input.ident.unraw().to_string();
    match &input.data {
        Data::Struct(data) => {
            let (name, style, fields) = (&input.ident, &data.fields, fields(&data.fields, &owner, report));
            vec![Variant { name, path: quote!(Self), label: owner, style, fields, rank: (None, 0) }]
        }
        Data::Enum(data) => {
            let mut rank = (None, -1);
            let variant = |variant: &'a syn::Variant| {
                Options::read(&variant.attrs, Place::Other, report);
                let (name, style) = (&variant.ident, &variant.fields);
                let label = format!("{owner}::{}", name.unraw());
                rank = variant.discriminant.as_ref().map_or((rank.0, rank.1 + 1), |(_, value)| (Some(value), 0));
                Variant { name, path: quote!(Self::#name), fields: fields(style, &label, report), label, style, rank }
            };
            data.variants.iter().map(variant).collect()
        }
        Data::Union(_) => Vec::new(),
    }
}
