//! The `#[logic(…)]` attributes.

use proc_macro2::Span;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Path, Type};

use crate::report::Report;

/// How a type or a field becomes a term.
#[derive(Default)]
pub enum Treatment {
    #[default]
    AsItIs,
    Opaque,
    Via(Box<Type>),
    Skipped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Type,
    Field,
    /// A variant or a generic parameter.
    Other,
}

#[derive(Default)]
pub struct Options {
    pub treatment: Treatment,
    pub ord: Option<Span>,
    pub runtime: Option<Path>,
}

impl Options {
    pub fn read(attributes: &[Attribute], place: Place, report: &mut Report) -> Self {
        let mut options = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("logic")) {
            if let Err(error) = attribute.parse_nested_meta(|meta| options.add(&meta, place)) {
                report.push(error);
            }
        }
        if let (Treatment::Via(_), Some(ord)) = (&options.treatment, options.ord) {
            report.error(
                ord,
                "a type with a `via` has the order of the type that it goes by; for its own, make it `opaque`",
            );
        }
        options
    }

    fn add(&mut self, meta: &ParseNestedMeta<'_>, place: Place) -> syn::Result<()> {
        let name = meta.path.get_ident().map(ToString::to_string).unwrap_or_default();
        let is_repeated = match (name.as_str(), place) {
            ("crate", Place::Type) => self.runtime.replace(meta.value()?.call(Path::parse_mod_style)?).is_some(),
            ("ord", Place::Type) => self.ord.replace(meta.path.span()).is_some(),
            ("opaque", Place::Type | Place::Field) => return self.treat(meta, Treatment::Opaque),
            ("via", Place::Type | Place::Field) => return self.treat(meta, Treatment::Via(via(meta)?)),
            ("skip", Place::Field) => return self.treat(meta, Treatment::Skipped),
            (_, Place::Type) => return Err(meta.error("a type takes `opaque`, `via = Type`, `ord` or `crate = path`")),
            (_, Place::Field) => return Err(meta.error("a field takes `opaque`, `via = Type` or `skip`")),
            (_, Place::Other) => return Err(meta.error("`#[logic(…)]` goes on a type or on a field")),
        };
        if is_repeated { Err(meta.error(format!("`{name}` is given twice"))) } else { Ok(()) }
    }

    fn treat(&mut self, meta: &ParseNestedMeta<'_>, treatment: Treatment) -> syn::Result<()> {
        match std::mem::replace(&mut self.treatment, treatment) {
            Treatment::AsItIs => Ok(()),
            _ => Err(meta.error("only one of `opaque`, `via` and `skip` can be given")),
        }
    }
}

fn via(meta: &ParseNestedMeta<'_>) -> syn::Result<Box<Type>> {
    let value = meta.value().map_err(|_| meta.error("name the type that clauses are to see, as in `via = String`"))?;
    if value.peek(syn::LitStr) {
        return Err(value.error("write the type without quotes"));
    }
    let ty = value.parse()?;
    crate::types::validate(&ty)?;
    Ok(Box::new(ty))
}
