//! A query never takes its process down: not by depth, memory, time or a panic.

#[path = "../common/mod.rs"]
mod common;

mod depth;
mod direct;
mod growth;
mod memory;
mod programs;
mod provided;
mod resources;
mod time;

/// The strategies that `under!` can name.
mod strategy {
    pub use logic_runtime::search::*;

    pub use crate::common::Parallel;
    pub use crate::provided::Provided;
}

/// Runs a generic function under each of the named strategies.
#[macro_export]
macro_rules! under {
    ($test:ident: $($strategy:ident)*) => {$(
        eprintln!("under {}", stringify!($strategy));
        $test::<$crate::strategy::$strategy>();
    )*};
    ($test:ident) => { $crate::under!($test: DepthFirst Diagonal BreadthFirst IterativeDeepening Interleaved MiniKanren CheapestFirst Parallel Provided) };
}

/// The most bytes that `work` has allocated at once.
fn peak(work: impl FnOnce()) -> usize {
    usize::try_from(allocation_counter::measure(work).bytes_max).expect("it fitted in memory")
}
