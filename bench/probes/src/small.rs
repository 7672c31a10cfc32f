//! Starting a small query and taking its answer, as a request handler would.

use std::hint::black_box;

use harness::clock;
use logic_runtime::prelude::*;

use crate::{Outcome, expect, memory};

logic! {
    rel parent(parent: String, child: String);
    parent("tom", "bob");
    parent("tom", "liz");
    parent("bob", "ann");
    parent("bob", "pat");

    rel grandparent(older: String, younger: String);
    grandparent(x, z) :- parent(x, y), parent(y, z);

    facts belongs(user: i64, team: i64);
    facts owns(team: i64, document: i64);

    rel may_edit(user: i64, document: i64);
    may_edit(user, document) :- belongs(user, team), owns(team, document);
}

pub fn rule<S: Search>() -> Outcome {
    measure(|| {
        let name = black_box("tom");
        let grandchildren: Answers<S, String> = query!(|who| grandparent(name, who));
        expect(grandchildren.first()?.as_deref(), Some("ann"))
    })
}

pub fn facts() -> Outcome {
    let facts: Facts = (0..1000).flat_map(|n| [belongs(n, n % 50), owns(n % 50, n)]).collect();
    measure(|| {
        let (user, document) = black_box((7i64, 57i64));
        expect(query!(&facts, || may_edit(user, document)).dfs().holds()?, true)
    })
}

fn measure(mut ask: impl FnMut() -> Outcome) -> Outcome {
    let cpu = clock::per_call(&mut ask)?;
    let before = memory::usage().allocations;
    ask()?;
    let allocations = memory::usage().allocations - before;
    println!("cpu={cpu} allocations={allocations}");
    Ok(())
}
