use logic_runtime::prelude::*;

logic! {
    grammar digit(c: char) over char;
    digit(c) --> [c], { c.is_ascii_digit() };
}

fn main() {
    let _: Dfs<_> = query!(|c| digit(c, "1")); // error
}
