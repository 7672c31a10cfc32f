use logic_runtime::prelude::*;

struct User(u32);

fn main() {
    let users = query!(|user| user == _).dfs(); // error
    let _: Vec<User> = users.to_vec().unwrap();
}
