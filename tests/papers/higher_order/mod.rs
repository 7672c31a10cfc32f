//! Matteo Capelletti's "Higher-order Prolog" (2010).

mod basics;
mod grammars;
mod reduction;
mod relations;
