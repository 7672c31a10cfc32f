//! The optional features, and the service that uses them all.

#[path = "../common/mod.rs"]
mod common;

mod serialization;
mod service;
mod stream;
