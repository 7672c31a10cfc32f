use logic_runtime::prelude::*;

logic! {
    #[det(keys -> first)]
    rel first_key(keys: Vec<(u8, u8)>, first: u8);
    first_key(keys, key) :- head(keys, (key, _)); // error

    rel head<T>(list: Vec<T>, first: T);
    head([x, .._], x);
}

fn main() {}
