use logic_runtime::prelude::*;

#[derive(Logic)]
enum Tree {
    Leaf(Term),
    Node(Vec<Tree>),
}

logic! {
    facts stored(id: u8, tree: Tree);

    #[nondet(id -> tree)] // error
    rel load(id: u8, tree: Tree);
    load(id, tree) :- stored(id, tree);

    #[nondet(-> id)]
    rel known(id: u8);
    known(id) :- stored(id, _);
}

fn main() {}
