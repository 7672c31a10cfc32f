use logic_runtime::prelude::*;

logic! {
    #[det(-> sign)]
    grammar sign(sign: i8) over char; // error
    sign(1) --> "+";
    sign(-1) --> "-";
}

fn main() {}
