use logic_runtime::prelude::*;

fn main() {
    let limit = 9;
    logic! {
        rel small(n: i64);
        small(n) :- n < { limit }; // error
    }
    println!("{:?}", query!(|| small(limit)).dfs().holds());
}
