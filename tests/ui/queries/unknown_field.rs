use logic_runtime::prelude::*;

struct Request {
    user: u8,
}

fn main() {
    let request = Request { user: 1 };
    let _: Dfs<u8> = query!(|n| n == request.usr); // error
}
