//! What a branch costs, for [`Cheapest`](crate::Cheapest). Under the other built-in strategies these only succeed.
//!
//! A committed choice keeps the cost of the answer that it kept. `not`, `[… for …]` and tables keep none.
//!
//! ```
//! use logic_runtime::{prelude::*, weights::cost};
//!
//! let by_price: Cheapest<_> = query!(|way| way == "air", cost(90) | way == "rail", cost(40));
//! assert_eq!(by_price.with_costs().to_vec()?, [("rail".to_owned(), 40), ("air".to_owned(), 90)]);
//! # Ok::<(), logic_runtime::Error>(())
//! ```

use super::primitive::{add_cost, set_estimate};
pub use crate::answers::weigh;
use crate::logic;

logic! {
    /// Adds `n` to the branch's total, and ends its estimate. It waits for `n`.
    #[det(n)]
    pub rel cost(n: u64);
    cost(n) :- add_cost(n);

    /// At least `n` is still to come, until the next `cost` or `estimate`. This makes the search A*. It waits for `n`.
    ///
    /// An estimate that is too high loses no answer, but can let a dearer one come first.
    #[det(n)]
    pub rel estimate(n: u64);
    estimate(n) :- set_estimate(n);
}
