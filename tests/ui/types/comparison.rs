use logic_runtime::prelude::*;

logic! {
    rel early(name: String, n: i64);
    early(name, n) :- name < n; // error
}

fn main() {}
