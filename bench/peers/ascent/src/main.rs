//! The closures of `prolog/path.pl` in ascent, on one thread.

use harness::{clock, graphs};

ascent::ascent! {
    relation edge(u32, u32);
    relation path(u32, u32);
    path(x, y) <-- edge(x, y);
    path(x, z) <-- path(x, y), edge(y, z);
}

fn main() -> Result<(), &'static str> {
    let edge = std::env::args().nth(1).and_then(|name| graphs::named(&name)).ok_or("expected cycle or random")?;
    let mut program = AscentProgram { edge, ..Default::default() };
    let ((), cpu) = clock::timed(|| program.run());
    println!("answers={} cpu={cpu}", program.path.len());
    Ok(())
}
