use logic_runtime::prelude::*;

logic! {
    rel size(n: usize);
    size([x for x in 0..3].len()); // error
    size([x for x in 0..3].sum::<usize>()); // error
}

fn main() {}
