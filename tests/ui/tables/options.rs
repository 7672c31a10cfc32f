use logic_runtime::prelude::*;

logic! {
    #[table(least(km))] // error
    rel a(km: i64);

    #[table(min(cost))] // error
    rel b(km: i64);

    #[table(min(km), max(stops))] // error
    rel c(km: i64, stops: i64);

    #[table(join(km))] // error
    rel d(km: i64);

    #[table] // error
    lazy fun e() -> i64;
}

fn main() {}
