use logic_runtime::prelude::*;

type Attributes = std::collections::HashMap<String, String>;

logic! {
    rel admin(of: Opaque<Attributes>); // error
    admin(of) :- { of.contains_key("admin") };

    facts measured(at: Vec<Opaque<f64>>); // error
}

fn main() {}
