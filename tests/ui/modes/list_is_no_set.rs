use logic_runtime::prelude::*;

logic! {
    #[semidet(role, roles)]
    rel has_role(role: String, roles: Vec<String>);
    has_role(role, roles) :- role in roles; // error
}

fn main() {}
