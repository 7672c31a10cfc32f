use logic_runtime::prelude::*;

logic! {
    #[det(xs, ys -> pairs)]
    rel zip(xs: Vec<u8>, ys: Vec<u8>, pairs: Vec<(u8, u8)>); // error
    zip([], _, []);
    zip([x, ..xs], [y, ..ys], [(x, y), ..pairs]) :- zip(xs, ys, pairs);
}

fn main() {}
