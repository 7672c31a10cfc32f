use logic_runtime::prelude::*;

logic! {
    #[table]
    rel liar(b: bool);
    liar(b) :- refute liar(b); // error
}

fn main() {}
