use logic_runtime::prelude::*;

logic! {
    rel heavy(kilos: f64);
    heavy(kilos) :- kilos > 100; // error
}

fn main() {}
