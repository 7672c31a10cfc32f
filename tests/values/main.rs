//! Users' own types in clauses.

#[path = "../common/mod.rs"]
mod common;

mod attributes;
mod captures;
mod collections;
mod generics;
mod numbers;
mod opaque;
mod own_order;
mod round_trip;
mod standard;
