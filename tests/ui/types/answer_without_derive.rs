use logic_runtime::prelude::*;

struct User(u32);

fn main() {
    let _: Dfs<User> = query!(|user| user == _); // error
}
