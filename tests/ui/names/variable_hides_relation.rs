use logic_runtime::prelude::*;

logic! {
    rel age(name: String, years: i64);
    age("ann", 40);
    rel adult(name: String);
    adult(name) :- age(name, age), age >= 18; // error
}

fn main() {}
