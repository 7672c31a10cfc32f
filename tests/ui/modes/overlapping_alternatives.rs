use logic_runtime::prelude::*;

logic! {
    #[semidet(n -> size)]
    rel size(n: i64, size: char);
    size(n, s) :-
        n < 10, s == 's'
        | n > 5, s == 'l'; // error
}

fn main() {}
