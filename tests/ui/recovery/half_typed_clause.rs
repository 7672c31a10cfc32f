use logic_runtime::prelude::*;

logic! {
    rel edge(a: i64, b: i64);
    edge(1, 2);
    rel path(a: i64, b: i64);
    path(a, b) :- edge(a, b), // error

    rel start(n: i64);
    start(n) :- path(n, _);
}

fn main() {
    let starts: Vec<i64> = query!(|n| start(n), path(n, 2)).dfs().to_vec().unwrap();
    println!("{starts:?}");
}
