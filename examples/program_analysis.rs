//! Finds what a program's variables may point to, which functions can run, and whether a request reaches the database.
//!
//! The rules are Andersen's analysis as a textbook gives them. The order of their goals hardly matters.

use logic_runtime::prelude::*;

logic! {
    /// `variable = new object`
    facts new(variable: String, object: String);
    /// `to = from`
    facts assign(to: String, from: String);
    /// `to = base.field`
    facts load(to: String, base: String, field: String);
    /// `base.field = from`
    facts store(base: String, field: String, from: String);
    facts calls(caller: String, callee: String);
    facts function(name: String);

    #[table(shared)]
    rel points_to(variable: String, object: String);
    points_to(v, o) :- new(v, o);
    points_to(v, o) :- assign(v, w), points_to(w, o);
    points_to(v, o) :- load(v, base, f), points_to(base, holder), holds(holder, f, o);

    #[table]
    rel holds(holder: String, field: String, object: String);
    holds(holder, f, o) :- store(base, f, w), points_to(base, holder), points_to(w, o);

    /// A function can run, and is at least this many calls away from `main`.
    #[table(min(depth))]
    rel runs(function: String, depth: u32);
    runs("main", 0);
    runs(callee, depth + 1) :- runs(caller, depth), calls(caller, callee);

    rel dead(function: String);
    dead(name) :- function(name), not runs(name, _);

    rel ambiguous(variable: String, objects: usize);
    ambiguous(v, n) :- (load(v, _, _) | assign(v, _)), n == [o for points_to(v, o)].count(), n > 1;
}

fn program() -> Facts {
    let text = String::from;
    let mut facts = Facts::new();
    let objects = [("input", "Request"), ("fixed", "Literal"), ("form", "Form"), ("log", "Log")];
    facts.extend(objects.map(|(variable, object)| new(text(variable), text(object))));
    facts.extend([("alias", "form"), ("sql", "fixed")].map(|(to, from)| assign(text(to), text(from))));
    facts.insert(store(text("alias"), text("name"), text("input")));
    facts.insert(store(text("log"), text("name"), text("fixed")));
    facts.insert(load(text("name"), text("form"), text("name")));
    facts.extend(["main", "parse", "handle", "retry", "legacy"].map(|name| function(text(name))));
    let graph = [("main", "parse"), ("parse", "handle"), ("handle", "retry"), ("retry", "handle"), ("legacy", "parse")];
    facts.extend(graph.map(|(caller, callee)| calls(text(caller), text(callee))));
    facts
}

fn main() -> Result<(), logic_runtime::Error> {
    let mut facts = program();
    for answer in query!(&facts, |variable, object| points_to(variable, object)).dfs() {
        let (variable, object) = answer?;
        println!("{variable} -> {object}");
    }
    println!("Calls from main: {:?}", query!(&facts, |name, depth| runs(name, depth)).dfs().to_vec()?);
    println!("Dead: {:?}", query!(&facts, |name| dead(name)).dfs().to_vec()?);
    println!("The request reaches `sql`: {}", query!(&facts, || points_to("sql", "Request")).dfs().holds()?);

    // The store has kept the table of `points_to` so far. This ends it.
    facts.insert(assign("sql".into(), "name".into()));
    println!("\nAfter `sql = name`:");
    println!("Ambiguous: {:?}", query!(&facts, |variable, n| ambiguous(variable, n)).dfs().distinct().to_vec()?);
    if let Some(((), proof)) = explain!(&facts, || points_to("sql", "Request")).dfs().first()? {
        println!("{proof}");
    }
    Ok(())
}
