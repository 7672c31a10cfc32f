use logic_runtime::prelude::*;

logic! {
    rel age(name: String, years: i64);
    age("ann", 40);
    rel known(years: u8);
    known(years) :- age(_, years); // error
}

fn main() {}
