use logic_runtime::prelude::*;

#[derive(Logic)]
enum Nat {
    Z,
    S(Box<Nat>),
}

logic! {
    rel one(n: Nat);
    one(Nat::S(Box::new(Nat::Z))); // error
}

fn main() {}
