use logic_runtime::prelude::*;

logic! {
    #[det(name)]
    fun port(name: String) -> u16; // error
    port("http") = 80;
    port("https") = 443;
}

fn main() {}
