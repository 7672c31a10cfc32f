use logic_runtime::prelude::*;

pub const MAX_SHIFTS: i64 = 5;

logic! {
    rel allowed(shifts: i64);
    allowed(shifts) :- shifts <= MAX_SHIFTS; // error
}

fn main() {}
