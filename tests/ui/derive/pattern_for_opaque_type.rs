use logic_runtime::prelude::*;

#[derive(Logic, Clone, PartialEq, Eq, Hash)]
#[logic(opaque)]
struct Email(String);

logic! {
    rel text(email: Email, text: String);
    text(Email(text), text); // error
}

fn main() {}
