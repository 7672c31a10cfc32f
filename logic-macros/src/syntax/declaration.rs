//! What a declaration says, with its attributes.

use proc_macro2::Ident;
use syn::{Attribute, Path, Type, Visibility};

use crate::types::mentions;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Relation,
    Facts,
    Function,
    LazyFunction,
    Grammar,
    /// The declaration has an error. Its name is declared, and accepts any use.
    Broken(Stub),
}

/// What a broken declaration leaves for the code that uses it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stub {
    Name,
    /// The name, and the function that makes rows.
    Facts,
    /// The name, unless another block declares it. There were only clauses.
    Undeclared,
}

#[derive(Default)]
pub struct Options {
    pub table: Option<Table>,
    pub candidate: bool,
    pub assumable: bool,
    /// Set by `check` if a call must say at which types it is made, to be kept from assumed facts of others.
    pub minds_call_types: bool,
    /// Set by `check` if it can call itself within its block.
    pub is_recursive: bool,
    pub allow_left_recursion: bool,
    pub allow_unreachable_clauses: bool,
    pub allow_unstratified: bool,
    /// For the library, where a `#[det]` rests on two lists having one length. Its success is tested, not proved.
    pub allow_unproved_success: bool,
    pub promises: Vec<Promise>,
    /// For the Rust item.
    pub attributes: Vec<Attribute>,
}

/// What a `#[table]` has in its parentheses.
#[derive(Default)]
pub struct Table {
    pub is_shared: bool,
    /// With the parameter that has one value for each value of the others.
    pub merge: Option<(Merge, Ident)>,
}

pub enum Merge {
    Min,
    Max,
    Join(Path),
}

/// A `#[det]`, `#[semidet]` or `#[nondet]`.
pub struct Promise {
    pub determinism: Determinism,
    pub keyword: Ident,
    /// It has no parentheses.
    pub is_bare: bool,
    pub inputs: Vec<Ident>,
    pub outputs: Vec<Ident>,
}

/// Named like the runtime's.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Determinism {
    Det,
    Semidet,
    Nondet,
}

pub struct Declaration {
    pub options: Options,
    pub visibility: Visibility,
    pub kind: Kind,
    pub name: Ident,
    pub generics: Vec<Ident>,
    pub parameters: Vec<(Ident, Option<Type>)>,
    /// A function's result, or a grammar's token.
    pub extra: Option<Type>,
    pub typed: bool,
}

impl Kind {
    pub fn is_broken(self) -> bool {
        matches!(self, Self::Broken(_))
    }

    /// What is left of this kind after an error.
    pub fn broken(self) -> Self {
        match self {
            Self::Broken(_) => self,
            Self::Facts => Self::Broken(Stub::Facts),
            _ => Self::Broken(Stub::Name),
        }
    }

    pub fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::LazyFunction)
    }
}

impl Declaration {
    /// With nothing but its name.
    pub fn new(visibility: Visibility, kind: Kind, name: Ident) -> Self {
        Self {
            options: Options::default(),
            visibility,
            kind,
            name,
            generics: Vec::new(),
            parameters: Vec::new(),
            extra: None,
            typed: false,
        }
    }

    /// Its `#[cfg]`s.
    pub fn conditions(&self) -> Vec<&Attribute> {
        self.options.attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")).collect()
    }

    pub fn is_tabled(&self) -> bool {
        self.options.table.is_some()
    }

    /// How its table merges answers, and in which argument.
    pub fn merge(&self) -> Option<(&Merge, usize)> {
        let (merge, name) = self.options.table.as_ref()?.merge.as_ref()?;
        Some((merge, self.parameters.iter().position(|(parameter, _)| parameter == name)?))
    }

    /// The hidden relation between two values of its `join` table and their join.
    pub fn joiner(&self) -> Ident {
        quote::format_ident!("__join_of_{}", syn::ext::IdentExt::unraw(&self.name))
    }

    /// The arguments that a promise takes to be ground, and those that it makes so. A function's
    /// result is an output, and so is what a nonterminal leaves of its input.
    pub fn directions(&self, promise: &Promise) -> (Vec<usize>, Vec<usize>) {
        let position = |name| self.parameters.iter().position(|(parameter, _)| parameter == name);
        let (declared, total) = (self.parameters.len(), self.total_arity());
        let inputs = promise.inputs.iter().filter_map(position).chain((self.kind == Kind::Grammar).then_some(declared));
        (
            inputs.collect(),
            promise.outputs.iter().filter_map(position).chain((total > declared).then(|| total - 1)).collect(),
        )
    }

    /// The columns of `facts` whose rows may hold variables.
    pub fn open_columns(&self) -> Vec<usize> {
        let is_open =
            |&index: &usize| self.kind == Kind::Facts && mentions(&self.parameters[index].1, &|name| name == "Term");
        (0..self.parameters.len()).filter(is_open).collect()
    }

    /// With a function's result, or a nonterminal's input and rest.
    pub fn total_arity(&self) -> usize {
        self.parameters.len() + usize::from(self.kind.is_function()) + 2 * usize::from(self.kind == Kind::Grammar)
    }
}
