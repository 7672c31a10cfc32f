//! Seeded rows for the programs that `logic!` and ascent both run.

/// Xorshift.
pub struct Random(u64);

impl Default for Random {
    fn default() -> Self {
        Self(7)
    }
}

impl Random {
    pub fn below(&mut self, end: u32) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % u64::from(end)) as u32
    }
}

/// The statements of a program with pointers.
#[derive(Default)]
pub struct Statements {
    pub new: Vec<(u32, u32)>,
    pub assign: Vec<(u32, u32)>,
    pub load: Vec<(u32, u32, u32)>,
    pub store: Vec<(u32, u32, u32)>,
}

/// Functions of 50 statements over 50 variables, and 20 fields in all.
pub fn statements(count: u32) -> Statements {
    let (mut all, mut random) = (Statements::default(), Random::default());
    for function in 0..count / 50 {
        let variable = |random: &mut Random| function * 50 + random.below(50);
        all.new.extend((0..10).map(|object| (variable(&mut random), function * 10 + object)));
        all.assign.extend((0..30).map(|_| (variable(&mut random), variable(&mut random))));
        for _ in 0..5 {
            all.load.push((variable(&mut random), variable(&mut random), random.below(20)));
            all.store.push((variable(&mut random), random.below(20), variable(&mut random)));
        }
    }
    all
}

/// Each child with its parent, in random trees of 100.
pub fn families(people: u32) -> Vec<(u32, u32)> {
    let mut random = Random::default();
    let children = (0..people).filter(|person| person % 100 != 0);
    children.map(|child| (child, child - 1 - random.below(child % 100))).collect()
}

/// Roads of 1 to 100 km between random towns, five from each on average.
pub fn roads(count: u32) -> Vec<(u32, u32, u32)> {
    let (mut random, towns) = (Random::default(), count / 5);
    (0..count).map(|_| (random.below(towns), random.below(towns), 1 + random.below(100))).collect()
}

/// A chain from node 0 through half of the nodes, and random edges from the others.
pub fn half_live(count: u32) -> Vec<(u32, u32)> {
    let mut random = Random::default();
    (0..count).map(|node| (node, if node + 1 < count / 2 { node + 1 } else { random.below(count / 2) })).collect()
}
