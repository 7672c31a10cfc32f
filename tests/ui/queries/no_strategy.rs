use logic_runtime::prelude::*;

fn main() {
    let _answers = query!(|n: i64| n in 1..4); // error
}
