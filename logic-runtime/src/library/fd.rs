//! Finite domains: searching the values of variables that `within` has given a range, and constraints on lists of them.
//!
//! `T` is any integer type. Each relation waits until the elements of its lists are integers or have domains.
//!
//! ```
//! use logic_runtime::fd::{all_different, label, maximize};
//! use logic_runtime::prelude::*;
//!
//! let best: Dfs<(i64, i64)> = query!(|x, y| x within 0..=9, y within 0..=9, x + y == 10, all_different([x, y]),
//!     maximize(x * y, || label([x, y])));
//! assert_eq!(best.to_vec()?, [(4, 6)]);
//! # Ok::<(), logic_runtime::Error>(())
//! ```

use super::primitive::{
    best_value, count_of, distinct, element_of, label_by_size, label_from_left, total_of, weighted_of,
};
use crate::{Rel, logic};

logic! {
    /// Tries the values of `xs`: the variable with the fewest first, the leftmost on a tie, and its values ascending.
    ///
    /// Each value is a step and a choice, which the strategy explores as any other.
    #[det(xs)]
    pub rel label<T>(xs: Vec<T>);
    label(xs) :- label_by_size(xs);

    /// As `label`, with the variables from left to right.
    #[det(xs)]
    pub rel label_in_order<T>(xs: Vec<T>);
    label_in_order(xs) :- label_from_left(xs);

    /// No two of `xs` are equal.
    ///
    /// If they have just as many values between them, within a span of under 60, a value that only one can take is given to it.
    #[semidet(xs)]
    pub rel all_different<T>(xs: Vec<T>);
    all_different(xs) :- distinct(xs);

    /// `list[index] == value`, counting from 0. `index` and `value` gain domains if they have none.
    #[semidet(index, list -> value)]
    pub rel element<T>(index: usize, list: Vec<T>, value: T);
    element(index, list, value) :- element_of(index, list, value);

    /// `n` elements of `list` equal `value`. `n` gains a domain if it has none.
    #[det(value, list -> n)]
    pub rel count<T>(value: T, list: Vec<T>, n: usize);
    count(value, list, n) :- count_of(value, list, n);

    /// `sum` is the sum of `list`, and gains a domain if it has none.
    #[det(list -> sum)]
    pub rel total(list: Vec<i64>, sum: i64);
    total(list, sum) :- total_of(list, sum);

    /// As `total`, with each element times its weight. Lists of different lengths are `ErrorKind::Type`.
    #[det(weights, list -> sum)]
    pub rel weighted(weights: Vec<i64>, list: Vec<i64>, sum: i64);
    weighted(weights, list, sum) :- weighted_of(weights, list, sum);

    /// The first answer of `goal` among those with the least `objective`, by branch and bound.
    ///
    /// It is a committed choice, so `goal` should label every variable of the problem. It is run once more for the best value.
    pub rel minimize<T>(objective: T, goal: Rel<()>);
    minimize(objective, goal) :- best_value(objective, true, goal, least), objective == least, once goal();

    /// As `minimize`, for the greatest `objective`.
    pub rel maximize<T>(objective: T, goal: Rel<()>);
    maximize(objective, goal) :- best_value(objective, false, goal, greatest), objective == greatest, once goal();
}
