//! Bernard Sufrin's course "Logic Programming" (Oxford, 2000). Answers are in standard Prolog's order.

mod cuts;
mod family;
mod lists;
mod negation;
mod rewriting;
mod routes;
mod terms;
mod trees;
