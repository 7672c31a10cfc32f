use logic_runtime::prelude::*;

logic! {
    rel age(name: String, years: i64);
    age("ann", 40);
    rel older(name: String, age: i64);
    older(name, age) :- age(name, years), years > age; // error
}

fn main() {}
