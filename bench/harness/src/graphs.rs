//! The graphs of `prolog/path.pl`.

/// The edges of the graph called `cycle` or `random`.
pub fn named(name: &str) -> Option<Vec<(u32, u32)>> {
    match name {
        "cycle" => Some(cycle()),
        "random" => Some(random()),
        _ => None,
    }
}

/// A ring of the nodes below 1,000.
pub fn cycle() -> Vec<(u32, u32)> {
    (0..1000).map(|node| (node, (node + 1) % 1000)).collect()
}

fn random() -> Vec<(u32, u32)> {
    let mut state = 42u64;
    let mut draw = || {
        state = (state * 1_103_515_245 + 12_345) % (1 << 31);
        (state >> 16) as u32 % 2000
    };
    (0..4000).map(|_| (draw(), draw())).collect()
}
