//! Properties that hold of every search and every program, checked on random ones.
//!
//! `PROPERTY_CASES` sets how many each test tries.

#[path = "../common/mod.rs"]
mod common;

mod assumptions;
mod commitment;
mod definitions;
mod domains;
mod drivers;
mod goal_order;
mod interpreter;
mod laws;
mod laziness;
mod open_rows;
mod refutation;
mod shared_tables;
mod store;
mod tabled_commitment;
mod trees;

use logic_runtime::__private::{Trial, with_trial};
use proptest::strategy::Strategy;
use proptest::test_runner::{TestCaseError, TestRunner};

/// Checks `property` on `cases` inputs, and returns the percentage for which it gave `true`. A test
/// uses that to show that enough of its inputs were of interest. Every other input runs without direct
/// code, or with that made to hand over.
#[track_caller]
fn check<S: Strategy>(cases: u32, inputs: S, property: impl Fn(S::Value) -> Result<bool, TestCaseError>) -> u32 {
    let cases = std::env::var("PROPERTY_CASES").map_or(cases, |text| text.parse().expect("a number of cases"));
    let trials = std::cell::RefCell::new(common::TRIALS.iter().flat_map(|&trial| [Trial::Usual, trial]).cycle());
    let next_trial = || trials.borrow_mut().next().unwrap_or_default();
    let count = std::cell::Cell::new(0);
    let result = TestRunner::new(common::seeded(cases)).run(&inputs, |input| {
        count.set(count.get() + u32::from(with_trial(next_trial(), || property(input))?));
        Ok(())
    });
    match result {
        Ok(()) => (100 * count.get()).div_ceil(cases),
        Err(failure) => panic!("{failure}"),
    }
}
