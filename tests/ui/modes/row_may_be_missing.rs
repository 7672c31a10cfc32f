use logic_runtime::prelude::*;

logic! {
    facts age(name: String, years: u8);

    #[det(name)]
    fun age_of(name: String) -> u8;
    age_of(name) = years :- once age(name, years); // error
}

fn main() {}
