//! The optional features, and the service that uses them all.

#[path = "../common/mod.rs"]
mod common;

mod parallel;
mod serialization;
mod service;
mod stream;
