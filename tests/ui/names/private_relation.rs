use logic_runtime::prelude::*;

mod family {
    logic_runtime::logic! {
        rel secret(n: i64);
        secret(1);
    }
}

fn main() {
    let _: Dfs<_> = query!(|x| family::secret(x)); // error
}
