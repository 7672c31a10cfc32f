use logic_runtime::lists::sort;
use logic_runtime::prelude::*;

logic! {
    #[nondet(sorted)]
    rel unsorted(list: Vec<i64>, sorted: Vec<i64>);
    unsorted(list, sorted) :- sort(list, sorted); // error
}

fn main() {}
