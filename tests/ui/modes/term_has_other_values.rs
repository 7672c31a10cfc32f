use logic_runtime::prelude::*;

logic! {
    #[det(t)] // error
    fun is_empty(t: Term) -> bool;
    is_empty([]) = true;
    is_empty([_, .._]) = false;
}

fn main() {}
