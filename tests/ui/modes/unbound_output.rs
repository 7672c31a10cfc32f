use logic_runtime::prelude::*;

logic! {
    #[det(xs -> ys)]
    rel copy(xs: Vec<u8>, ys: Vec<u8>);
    copy([], _); // error
    copy([x, ..xs], [x, ..ys]) :- copy(xs, ys);
}

fn main() {}
