use logic_runtime::prelude::*;

logic! {
    rel same<T: PartialEq>(a: T, b: T); // error
    same(x, x);
}

fn main() {}
