use logic_runtime::prelude::*;

#[derive(Logic)]
struct Event {
    at: std::time::Instant, // error
}

logic! {
    rel any(event: Event);
    any(Event { at: _ });
}

fn main() {}
