use logic_runtime::prelude::*;

#[derive(Logic)]
struct Host {
    #[logic(via = String)]
    address: std::net::Ipv4Addr, // error
}

fn main() {}
