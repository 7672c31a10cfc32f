use logic_runtime::prelude::*;

logic! {
    rel one(n: i64);
    % the only case // error
    one(1);
}

fn main() {}
