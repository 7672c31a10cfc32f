//! The typing rules of a small lambda calculus, one clause each, over ordinary Rust enums.
//!
//! Run forwards they check and infer types. Run backwards, breadth-first, they find a term for a type.

use std::fmt;

use logic_runtime::lists::nth;
use logic_runtime::prelude::*;

#[derive(Logic)]
enum Expr {
    /// Counts the lambdas between the use and its binder.
    Var(usize),
    Lambda(Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Pair(Box<Expr>, Box<Expr>),
    First(Box<Expr>),
    Second(Box<Expr>),
    Number(i64),
}

#[derive(Logic)]
enum Type {
    Int,
    Named(char),
    Function(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
}

logic! {
    /// A term has at most one type, which may have variables. Two rules for one form would not compile.
    #[semidet(expr)]
    #[nondet(ty)]
    rel has_type(scope: Vec<Type>, expr: Expr, ty: Type);
    has_type(scope, Expr::Var(index), ty) :- nth(index, scope, ty);
    has_type(scope, Expr::Lambda(body), Type::Function(from, to)) :- has_type([from, ..scope], body, to);
    has_type(scope, Expr::Apply(f, x), to) :- has_type(scope, f, Type::Function(from, to)), has_type(scope, x, from);
    has_type(scope, Expr::Pair(x, y), Type::Pair(a, b)) :- has_type(scope, x, a), has_type(scope, y, b);
    has_type(scope, Expr::First(pair), a) :- has_type(scope, pair, Type::Pair(a, _));
    has_type(scope, Expr::Second(pair), b) :- has_type(scope, pair, Type::Pair(_, b));
    has_type(_, Expr::Number(_), Type::Int);

    #[nondet(-> expr)]
    rel sample(expr: Expr);
    sample(Expr::Apply(Expr::Lambda(Expr::Pair(Expr::Var(0), Expr::Var(0))), Expr::Number(7)));
    sample(Expr::Lambda(Expr::Lambda(Expr::Var(1))));
    sample(Expr::First(Expr::Number(7)));
    // Its type would contain itself, which the occurs check forbids.
    sample(Expr::Lambda(Expr::Apply(Expr::Var(0), Expr::Var(0))));

    #[nondet(a, b -> ty)]
    rel wanted(a: Type, b: Type, ty: Type);
    wanted(a, b, Type::Function(a, Type::Function(b, a)));
    wanted(a, b, Type::Function(Type::Pair(a, b), Type::Pair(b, a)));
    wanted(a, b, Type::Function(a, Type::Function(Type::Function(a, b), b)));
}

impl Expr {
    /// Source text, for a term inside `depth` lambdas.
    fn show(&self, depth: usize) -> String {
        match self {
            Self::Var(index) => format!("x{}", depth - index),
            Self::Lambda(body) => format!("(|x{}| {})", depth + 1, body.show(depth + 1)),
            Self::Apply(f, x) => format!("{}({})", f.show(depth), x.show(depth)),
            Self::Pair(x, y) => format!("({}, {})", x.show(depth), y.show(depth)),
            Self::First(pair) => format!("{}.first", pair.show(depth)),
            Self::Second(pair) => format!("{}.second", pair.show(depth)),
            Self::Number(n) => n.to_string(),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int => write!(f, "int"),
            Self::Named(name) => write!(f, "{name}"),
            Self::Function(from, to) => write!(f, "fn({from}) -> {to}"),
            Self::Pair(a, b) => write!(f, "({a}, {b})"),
        }
    }
}

fn main() -> Result<(), logic_runtime::Error> {
    for expr in query!(|expr| sample(expr)).dfs().to_vec()? {
        // `Open` allows variables in the answer, which here mean "any type".
        match query!(|ty: Open<Type>| has_type([], expr, ty)).dfs().first()? {
            Some(ty) => println!("{} has type {ty}", expr.show(0)),
            None => println!("{} has no type", expr.show(0)),
        }
    }

    for ty in query!(|ty| wanted(Type::Named('A'), Type::Named('B'), ty)).dfs().to_vec()? {
        let terms: Bfs<_> = query!(|expr| has_type([], expr, ty));
        if let Some(expr) = terms.first()? {
            println!("{ty} is the type of {}", expr.show(0));
        }
    }
    Ok(())
}
