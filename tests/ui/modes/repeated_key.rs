use logic_runtime::prelude::*;

logic! {
    #[semidet(name -> port)]
    rel port(name: String, port: u16);
    port("http", 80);
    port("https", 443);
    port("http", 8080); // error
}

fn main() {}
