//! The language, through the public API.

#[path = "../common/mod.rs"]
mod common;

mod aggregates;
mod assumptions;
mod blocks;
mod conditional;
mod control;
mod direct;
mod domains;
mod explain;
mod facts;
mod functions;
mod ground_clauses;
mod higher_order;
mod indexes;
mod joins;
mod messages;
mod meta;
mod modes;
mod optima;
mod order;
mod parts;
mod shared_tables;
mod sharing;
mod strategies;
mod tables;
mod terms;
mod waiting;
mod weights;
mod why_not;
