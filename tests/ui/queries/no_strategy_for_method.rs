use logic_runtime::prelude::*;

fn main() {
    println!("{:?}", query!(|n: i64| n in 1..4).to_vec()); // error
}
