//! The programs of the published systems that the language covers, with their answers.

#[path = "../common/mod.rs"]
mod common;

mod curry;
mod expect;
mod gcla;
mod higher_order;
mod logpro;
mod parsing;
mod peano;
