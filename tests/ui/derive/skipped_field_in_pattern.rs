use logic_runtime::prelude::*;

#[derive(Logic)]
struct Session {
    id: u64,
    #[logic(skip)]
    token: String,
}

logic! {
    rel leaks(session: Session, token: String);
    leaks(Session { id: _, token }, token); // error
}

fn main() {}
