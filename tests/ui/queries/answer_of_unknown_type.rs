use logic_runtime::prelude::*;

logic! {
    rel likes(a, b);
    likes('ann, 'bob);
}

fn main() {
    let _: Dfs<_> = query!(|who| likes('ann, who)); // error
}
