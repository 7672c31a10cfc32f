use logic_runtime::prelude::*;

fn main() {
    let answers = query!(|n| n = 1).dfs().to_vec().unwrap(); // error
    println!("{}", answers[0].abs());
}
