//! A big-step interpreter for an imperative language, running the Collatz sequences from 1 to 30.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{rep, show};

#[derive(Logic)]
enum Expr {
    Num(i64),
    Var(String),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
    Rem(Box<Expr>, Box<Expr>),
}

#[derive(Logic)]
enum Test {
    Less(Expr, Expr),
    Equal(Expr, Expr),
}

#[derive(Logic)]
enum Command {
    Set(String, Expr),
    If(Test, Vec<Command>, Vec<Command>),
    While(Test, Vec<Command>),
}

type Store = Vec<(String, i64)>;

logic! {
    pub rel work();
    work() :- run(_);

    rel run(total: i64);
    run(total) :- program(p), block(p, [], store), get(store, "total", total);

    rel block(commands: Vec<Command>, before: Store, after: Store);
    block([], s, s);
    block([c, ..cs], s0, s) :- exec(c, s0, s1), block(cs, s1, s);

    rel exec(command: Command, before: Store, after: Store);
    exec(Command::Set(x, e), s0, s) :- eval(e, s0, v), put(s0, x, v, s);
    exec(Command::If(c, yes, no), s0, s) :- if holds(c, s0) { block(yes, s0, s) } else { block(no, s0, s) };
    exec(Command::While(c, body), s0, s) :-
        if holds(c, s0) { block(body, s0, s1), exec(Command::While(c, body), s1, s) } else { s == s0 };

    rel holds(test: Test, store: Store);
    holds(Test::Less(a, b), s) :- eval(a, s, x), eval(b, s, y), x < y;
    holds(Test::Equal(a, b), s) :- eval(a, s, x), eval(b, s, y), x == y;

    rel eval(e: Expr, store: Store, value: i64);
    eval(Expr::Num(n), _, n);
    eval(Expr::Var(x), s, v) :- get(s, x, v);
    eval(Expr::Add(a, b), s, v) :- eval(a, s, x), eval(b, s, y), v == x + y;
    eval(Expr::Mul(a, b), s, v) :- eval(a, s, x), eval(b, s, y), v == x * y;
    eval(Expr::Div(a, b), s, v) :- eval(a, s, x), eval(b, s, y), v == x / y;
    eval(Expr::Rem(a, b), s, v) :- eval(a, s, x), eval(b, s, y), v == x % y;

    rel get(store: Store, name: String, value: i64);
    get([(x, found), .._], x, v) :- !, v == found;
    get([_, ..s], x, v) :- get(s, x, v);

    rel put(before: Store, name: String, value: i64, after: Store);
    put([], x, v, [(x, v)]);
    put([(x, _), ..s], x, v, [(x, v), ..s]) :- !;
    put([b, ..s0], x, v, [b, ..s]) :- put(s0, x, v, s);

    rel program(commands: Vec<Command>);
    program([
        Command::Set("total", Expr::Num(0)),
        Command::Set("start", Expr::Num(1)),
        Command::While(Test::Less(Expr::Var("start"), Expr::Num(31)), [
            Command::Set("n", Expr::Var("start")),
            Command::While(Test::Less(Expr::Num(1), Expr::Var("n")), [
                Command::If(Test::Equal(Expr::Rem(Expr::Var("n"), Expr::Num(2)), Expr::Num(0)),
                    [Command::Set("n", Expr::Div(Expr::Var("n"), Expr::Num(2)))],
                    [Command::Set("n", Expr::Add(Expr::Mul(Expr::Num(3), Expr::Var("n")), Expr::Num(1)))]),
                Command::Set("total", Expr::Add(Expr::Var("total"), Expr::Num(1)))]),
            Command::Set("start", Expr::Add(Expr::Var("start"), Expr::Num(1)))])]);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    show::<S, _>(query!(|total| run(total)))
}
