use logic_runtime::prelude::*;

type Pattern = Term;

logic! {
    facts stored(pattern: Pattern);
}

logic! {
    #[semidet(pattern)]
    rel known(pattern: Term);
    known(pattern) :- stored(pattern); // error
}

fn main() {}
