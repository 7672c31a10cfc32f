use logic_runtime::prelude::*;

logic! {
    rel bird(name: String);
    bird("tweety");
    rel could_fly(name: String);
    could_fly(name) :- assume bird(name) { bird(name) }; // error
}

fn main() {}
