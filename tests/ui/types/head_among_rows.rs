use logic_runtime::prelude::*;

logic! {
    rel square(n: i64, square: i64);
    square(1, 1); square(2, 4); square(3, 9); square(4, 16); square(5, 25); square(6, 36);
    square(7, 49); square(8, 64); square(9, 81); square(10, 100); square(11, 121);
    square(12, '?'); // error
}

fn main() {}
