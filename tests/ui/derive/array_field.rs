use logic_runtime::prelude::*;

#[derive(Logic)]
struct Board {
    cells: [u8; 9], // error
}

logic! {
    rel any(board: Board);
    any(Board { cells: _ });
}

fn main() {}
