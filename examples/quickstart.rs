//! Two relations and two queries. The type of a query picks its search strategy.

use logic_runtime::prelude::*;

logic! {
    /// `zs` is `xs` followed by `ys`.
    pub rel append<T>(xs: Vec<T>, ys: Vec<T>, zs: Vec<T>);
    append([], ys, ys);
    append([x, ..xs], ys, [x, ..zs]) :- append(xs, ys, zs);

    rel good(s: Vec<i64>);
    good([0]);
    good([1, ..t]) :- append(q, r, t), good(q), good(r);
}

fn main() -> Result<(), logic_runtime::Error> {
    let splits: Dfs<_> = query!(|xs, ys| append(xs, ys, [1, 2, 3]));
    println!("{:?}", splits.to_vec()?);

    let shortest_first: Bfs<_> = query!(|s| good(s)); // only the annotation picks the strategy
    println!("{:?}", shortest_first.first_n(5)?);
    Ok(())
}
