//! Symbolic differentiation of four expressions, with cuts.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

#[derive(Logic)]
enum Expr {
    X,
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Sub(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
    Pow(Box<Expr>, i64),
    Neg(Box<Expr>),
    Exp(Box<Expr>),
    Log(Box<Expr>),
    Sin(Box<Expr>),
    Cos(Box<Expr>),
}

logic! {
    pub rel work();
    work() :- expr(e), d(e, Expr::X, _);

    rel expr(e: Expr);
    expr(Expr::Mul(Expr::Mul(Expr::Mul(Expr::Mul(
        Expr::Mul(Expr::Mul(Expr::Mul(Expr::Mul(Expr::Mul(Expr::X,
        Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X));
    expr(Expr::Div(Expr::Div(Expr::Div(Expr::Div(
        Expr::Div(Expr::Div(Expr::Div(Expr::Div(Expr::Div(Expr::X,
        Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X), Expr::X));
    expr(Expr::Log(Expr::Log(Expr::Log(Expr::Log(Expr::Log(
        Expr::Log(Expr::Log(Expr::Log(Expr::Log(Expr::Log(Expr::X)))))))))));
    expr(Expr::Mul(
        Expr::Sub(Expr::Add(Expr::Pow(Expr::X, 3), Expr::Mul(Expr::Num(2), Expr::X)), Expr::Num(7)),
        Expr::Exp(Expr::Div(Expr::Sin(Expr::X), Expr::Add(Expr::Num(1), Expr::Pow(Expr::Cos(Expr::X), 2)))),
    ));

    rel d(e: Expr, variable: Expr, derivative: Expr);
    d(Expr::Add(u, v), x, Expr::Add(du, dv)) :- !, d(u, x, du), d(v, x, dv);
    d(Expr::Sub(u, v), x, Expr::Sub(du, dv)) :- !, d(u, x, du), d(v, x, dv);
    d(Expr::Mul(u, v), x, Expr::Add(Expr::Mul(du, v), Expr::Mul(u, dv))) :- !, d(u, x, du), d(v, x, dv);
    d(Expr::Div(u, v), x, Expr::Div(Expr::Sub(Expr::Mul(du, v), Expr::Mul(u, dv)), Expr::Pow(v, 2))) :-
        !, d(u, x, du), d(v, x, dv);
    d(Expr::Pow(u, n), x, Expr::Mul(Expr::Mul(Expr::Num(n), Expr::Pow(u, m)), du)) :- !, m == n - 1, d(u, x, du);
    d(Expr::Exp(u), x, Expr::Mul(Expr::Exp(u), du)) :- !, d(u, x, du);
    d(Expr::Log(u), x, Expr::Div(du, u)) :- !, d(u, x, du);
    d(Expr::Sin(u), x, Expr::Mul(Expr::Cos(u), du)) :- !, d(u, x, du);
    d(Expr::Cos(u), x, Expr::Mul(Expr::Neg(Expr::Sin(u)), du)) :- !, d(u, x, du);
    d(x, x, Expr::Num(1)) :- !;
    d(_, _, Expr::Num(0));

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

/// The nodes of the same term in Prolog.
fn nodes(e: &Expr) -> usize {
    match e {
        Expr::X | Expr::Num(_) => 1,
        Expr::Add(u, v) | Expr::Sub(u, v) | Expr::Mul(u, v) | Expr::Div(u, v) => 1 + nodes(u) + nodes(v),
        Expr::Pow(u, _) => 2 + nodes(u),
        Expr::Neg(u) | Expr::Exp(u) | Expr::Log(u) | Expr::Sin(u) | Expr::Cos(u) => 1 + nodes(u),
    }
}

pub fn check<S: Search>() -> Result<String, Error> {
    let derivatives: Answers<S, _> = query!(|derivative| expr(_e), d(_e, Expr::X, derivative));
    Ok(format!("{:?}", derivatives.to_vec()?.iter().map(nodes).collect::<Vec<_>>()))
}
