use logic_runtime::prelude::*;

#[derive(Logic, Clone)]
#[logic(via = u32)]
struct Id(u32);

impl From<u32> for Id {
    fn from(number: u32) -> Self {
        Self(number)
    }
}

impl From<Id> for u32 {
    fn from(id: Id) -> Self {
        id.0
    }
}

logic! {
    rel root(id: Id);
    root(Id(0)); // error
}

fn main() {}
