use logic_runtime::prelude::*;

mod family {
    logic_runtime::logic! {
        pub rel parent(a: i64, b: i64);
        parent(1, 2);
    }
}

fn main() {
    let _: Dfs<_> = query!(|x| family::parnet(1, x)); // error
}
