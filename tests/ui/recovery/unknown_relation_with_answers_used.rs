use logic_runtime::prelude::*;

fn main() {
    let answers = query!(|n| missing(n)).dfs().to_vec().unwrap(); // error
    println!("{}", answers[0].abs());
}
