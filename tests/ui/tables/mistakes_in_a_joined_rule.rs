use logic_runtime::prelude::*;

logic! {
    facts road(from: String, to: String, km: u8);

    #[table(min(km))]
    rel trip(from: String, to: String, km: u8);
    trip(a, b, km) :- road(a, b, km), a != 7; // error
    trip(a, c, x + "1") :- trip(a, c, x); // error

    #[table]
    rel near(from: String);
    near(a) :- elsewhere(a); // error
    near(a) :- u8(a); // error
}

fn main() {}
