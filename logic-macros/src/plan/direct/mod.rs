//! Direct code: procedures as Rust functions, each for one way of being called.
//!
//! `roots` guesses how a block is called from outside, and `table` follows the calls from there, within a `budget`.
//! For each procedure and mode, `selection` and `rivals` plan the choice of a rule, `steps` its unifications and tests,
//! and `calls` its calls, all on a `store` of what is known of the variables.
//!
//! Only one thing is relied on: that a variable is *free*, which its own clause shows. That a term is ground, and
//! that a call has one answer, are predictions. The code checks them, and hands over to the machine if one is wrong.

mod budget;
mod calls;
mod exclusion;
mod general;
mod planner;
#[cfg(test)]
pub mod print;
mod program;
mod rivals;
mod roots;
mod selection;
mod slots;
mod steps;
mod store;
mod table;

pub(super) use self::table::add_to;
