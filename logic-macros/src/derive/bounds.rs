//! What a generic type's parameters need, for its fields to be terms.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Generics, Type, TypeParamBound, WherePredicate, parse_quote};

use super::model::Model;
use super::options::Treatment;
use super::source;
use crate::types::{is_collection, leaves, mentions, named, ungrouped};

/// The traits that say nothing of a parameter's role.
const STANDARD: &[&str] = &[
    "ToString",
    "FromStr",
    "Into",
    "From",
    "AsRef",
    "Serialize",
    "Deserialize",
    "DeserializeOwned",
    "Logic",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "Sync",
    "Unpin",
    "Any",
];

pub struct Bounds<'a> {
    model: &'a Model<'a>,
    predicates: Vec<TokenStream>,
    /// The parameters that must be terms themselves.
    pub terms: Vec<&'a Ident>,
    /// The `Opaque`s among its fields whose types are generic, so that only code that uses it can know them.
    pub opaques: Vec<TokenStream>,
}

impl<'a> Bounds<'a> {
    pub fn of(model: &'a Model<'a>) -> Self {
        let mut bounds = Self { model, predicates: Vec::new(), terms: Vec::new(), opaques: Vec::new() };
        if model.generics.is_empty() {
            return bounds;
        }
        let mut nested = Vec::new();
        if model.is_converted() {
            bounds.value(&parse_quote!(Self), &model.treatment, &mut nested);
        }
        for field in model.fields() {
            bounds.value(field.ty, &field.treatment, &mut nested);
        }
        let direct = bounds.terms.clone();
        nested.iter().for_each(|ty| bounds.nested(ty, &direct));
        bounds.predicates.extend(model.ord.map(|_| quote!(Self: __rt::PartialOrd)));
        if matches!(model.treatment, Treatment::Opaque) {
            bounds.predicates.push(quote!(Self: __rt::Debug));
        }
        bounds
    }

    /// The type's generics, with these bounds.
    pub fn generics(&self) -> Generics {
        let (mut generics, terms) = (self.model.input.generics.clone(), &self.terms);
        generics.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!('static)));
        generics.lifetimes_mut().for_each(|parameter| parameter.bounds.push(parse_quote!('static)));
        let all = terms.iter().map(|term| quote!(#term: __rt::Logic)).chain(self.predicates.iter().cloned());
        generics.make_where_clause().predicates.extend(all.map(|it| -> WherePredicate { parse_quote!(#it) }));
        generics
    }

    fn is_generic(&self, ty: &Type) -> bool {
        mentions(ty, &|name| name == "Self" || self.model.generics.contains(name))
    }

    fn require(&mut self, ty: &Type, traits: TokenStream) {
        if self.is_generic(ty) {
            self.predicates.push(quote!(#ty: #traits));
        }
    }

    /// Only one of a parameter itself is noted: any other may name a private type, which a public impl cannot.
    fn note_opaque(&mut self, opaque: &Type) {
        let value = named(opaque).and_then(|(_, arguments)| named(arguments.first()?));
        if let Some((name, _)) = value.filter(|(name, _)| self.model.generics.contains(name)) {
            self.opaques.push(quote!(__rt::Opaque<#name>));
        }
    }

    fn require_term(&mut self, parameter: &'a Ident) {
        if !self.terms.contains(&parameter) {
            self.terms.push(parameter);
        }
    }

    fn parameters(&self) -> impl Iterator<Item = &'a Ident> + use<'a> {
        self.model.input.generics.type_params().map(|parameter| &parameter.ident)
    }

    fn value(&mut self, ty: &Type, treatment: &Treatment, nested: &mut Vec<Type>) {
        match treatment {
            Treatment::AsItIs => self.term(ty, nested),
            Treatment::Skipped => self.require(ty, quote!(__rt::Default)),
            Treatment::Opaque => {
                self.require(ty, quote!(__rt::check::Atomic + __rt::Clone));
                self.note_opaque(&parse_quote!(__rt::Opaque<#ty>));
            }
            Treatment::Via(via) => {
                if self.is_generic(ty) || self.is_generic(via) {
                    self.predicates
                        .extend([quote!(#ty: __rt::Clone + __rt::From<#via>), quote!(#via: __rt::From<#ty>)]);
                }
                self.term(via, nested);
            }
        }
    }

    /// Makes `ty` a term, but leaves the generic types of users in `nested`.
    fn term(&mut self, ty: &Type, nested: &mut Vec<Type>) {
        for leaf in leaves(ty) {
            let path = if let Type::Path(path) = leaf { Some(path) } else { None };
            let first = path.and_then(|path| path.path.segments.first()).map(|segment| &segment.ident);
            let parameter = self.parameters().find(|&parameter| Some(parameter) == first);
            match (named(leaf), parameter) {
                (_, Some(parameter)) if path.is_some_and(|path| path.path.is_ident(parameter)) => {
                    self.require_term(parameter);
                }
                // An associated type.
                _ if parameter.is_some() || path.is_some_and(|path| path.qself.is_some()) => {
                    self.require(leaf, quote!(__rt::Logic));
                }
                (Some((name, arguments)), _) if is_collection(name) && is_standard(leaf) => {
                    self.collection(name, &arguments, nested)
                }
                (Some((name, _)), _) if name == "Opaque" => {
                    self.require(leaf, quote!(__rt::Logic));
                    self.note_opaque(leaf);
                }
                (Some((name, _)), _) if name == "PhantomData" || name == "Rel" || name == "Self" => {}
                (Some((name, arguments)), _)
                    if *name == self.model.input.ident && path.is_some_and(|path| path.path.segments.len() == 1) =>
                {
                    // Its own parameters need only what the other fields do.
                    let is_own =
                        |ty: &Type| named(ungrouped(ty)).is_some_and(|(name, _)| self.model.generics.contains(name));
                    nested.extend((!arguments.into_iter().all(is_own)).then(|| leaf.clone()));
                }
                _ => nested.push(leaf.clone()),
            }
        }
    }

    fn collection(&mut self, name: &Ident, arguments: &[&Type], nested: &mut Vec<Type>) {
        let name = name.to_string();
        let (terms, hasher) = arguments.split_at(arguments.len().min(if name.ends_with("Map") { 2 } else { 1 }));
        let key = if name.starts_with("Hash") { quote!(__rt::Eq + __rt::Hashable) } else { quote!(__rt::Ord) };
        terms.iter().take(1).for_each(|ty| self.require(ty, key.clone()));
        terms.iter().for_each(|ty| self.term(ty, nested));
        hasher.iter().for_each(|ty| self.require(ty, quote!(__rt::BuildHasher + __rt::Default)));
    }

    /// A bound on another generic type is a cycle for rustc, if that type has one on this. So its
    /// arguments are taken to be terms, unless one looks like a family of types, and no cycle is in sight.
    /// A family is not a field by itself, and has a trait of the user's.
    fn nested(&mut self, ty: &Type, direct: &[&Ident]) {
        let is_macro = matches!(ty, Type::Macro(_));
        let used: Vec<&Ident> = self.parameters().filter(|&it| is_macro || mentions(ty, &|name| name == it)).collect();
        let has_family = used.iter().any(|parameter| !direct.contains(parameter) && self.has_own_trait(parameter));
        if has_family && !source::holds(ty, &self.model.input.ident) {
            self.require(ty, quote!(__rt::Logic));
        } else {
            used.into_iter().for_each(|parameter| self.require_term(parameter));
        }
    }

    fn has_own_trait(&self, parameter: &Ident) -> bool {
        let generics = &self.model.input.generics;
        let inline = generics.type_params().filter(|it| it.ident == *parameter).flat_map(|it| &it.bounds);
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let later = predicates.filter_map(|predicate| match predicate {
            WherePredicate::Type(it) if named(&it.bounded_ty).is_some_and(|(name, _)| name == parameter) => {
                Some(&it.bounds)
            }
            _ => None,
        });
        inline.chain(later.flatten()).any(|bound| match bound {
            TypeParamBound::Trait(bound) => {
                bound.path.segments.last().is_some_and(|it| !STANDARD.iter().any(|name| it.ident == name))
            }
            _ => false,
        })
    }
}

/// False for a path such as `my::HashSet<T>`.
fn is_standard(ty: &Type) -> bool {
    matches!(ty, Type::Path(it) if it.path.segments.len() == 1 || it.path.segments.iter().any(|part| part.ident == "collections"))
}
