use logic_runtime::prelude::*;

logic! {
    rel between(low: i64, high: i64, value: i64);
    between(low, high, value) :- low <= value, vlaue <= high; // error
}

fn main() {}
