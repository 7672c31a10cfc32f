use logic_runtime::prelude::*;

logic! {
    #[table]
    rel all(xs: Vec<i64>);
    all([x for all([x])]); // error
}

fn main() {}
