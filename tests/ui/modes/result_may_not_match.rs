use logic_runtime::prelude::*;

logic! {
    #[det(n -> half)]
    rel half(n: u32, half: u32);
    half(n, h) :- once divided(n, (h, 0)); // error

    rel divided(n: u32, parts: (u32, u32));
    divided(0, (0, 0)) :- !;
    divided(n, (n, 1));
}

fn main() {}
