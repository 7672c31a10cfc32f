use logic_runtime::prelude::*;

logic! {
    #[det(n -> list)]
    rel zeros(n: u8, list: Vec<u8>);
    zeros(n, list) :- blanks(n, list); // error

    rel blanks(n: u8, list: Vec<u8>);
    blanks(0, []);
    blanks(n, [_, ..rest]) :- n > 0, blanks(n - 1, rest);
}

fn main() {}
