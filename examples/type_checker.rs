//! The typing rules of a small lambda calculus with a polymorphic `let`, one clause each, over ordinary Rust enums.
//!
//! Run forwards they check and infer types. Run backwards, breadth-first, they find a term for a type.

use std::fmt;

use logic_runtime::Failure;
use logic_runtime::lists::nth;
use logic_runtime::meta::copy_except;
use logic_runtime::prelude::*;

#[derive(Logic)]
enum Expr {
    /// Counts the binders between the use and its binder.
    Var(usize),
    Lambda(Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Pair(Box<Expr>, Box<Expr>),
    First(Box<Expr>),
    Second(Box<Expr>),
    Number(i64),
    /// A value, and the body in which it is `Var(0)`.
    Let(Box<Expr>, Box<Expr>),
}

#[derive(Logic)]
enum Type {
    Int,
    Named(char),
    Function(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
}

/// The type of a variable in scope.
#[derive(Logic)]
enum Scheme {
    Parameter(Type),
    /// The types of the parameters around a `let`, and its own. Each use renews the variables that are only in the second.
    Polymorphic(Vec<Type>, Type),
}

#[derive(Logic)]
struct Scope {
    /// One for each variable, the innermost first.
    schemes: Vec<Scheme>,
    /// The types of those that a lambda binds.
    parameters: Vec<Type>,
    /// A `let` gives a term no new type, so a search for one does without.
    allows_let: bool,
}

logic! {
    /// A term has at most one type, which may have variables. Two rules for one form would not compile.
    #[semidet(expr)]
    #[nondet(ty)]
    rel has_type(scope: Scope, expr: Expr, ty: Type);
    has_type(Scope { schemes, .. }, Expr::Var(index), instance) :-
        nth(index, schemes, scheme),
        if scheme == Scheme::Polymorphic(parameters, ty) { copy_except(ty, parameters, instance) } else { scheme == Scheme::Parameter(instance) };
    has_type(Scope { schemes, parameters, allows_let }, Expr::Lambda(body), Type::Function(from, to)) :-
        own == Scheme::Parameter(from),
        has_type(Scope { schemes: [own, ..schemes], parameters: [from, ..parameters], allows_let }, body, to);
    has_type(scope, Expr::Apply(f, x), to) :- has_type(scope, f, Type::Function(from, to)), has_type(scope, x, from);
    has_type(scope, Expr::Pair(x, y), Type::Pair(a, b)) :- has_type(scope, x, a), has_type(scope, y, b);
    has_type(scope, Expr::First(pair), a) :- has_type(scope, pair, Type::Pair(a, _));
    has_type(scope, Expr::Second(pair), b) :- has_type(scope, pair, Type::Pair(_, b));
    has_type(_, Expr::Number(_), Type::Int);
    has_type(scope, Expr::Let(value, body), result) :-
        scope == Scope { schemes, parameters, allows_let: true }, has_type(scope, value, ty),
        own == Scheme::Polymorphic(parameters, ty),
        has_type(Scope { schemes: [own, ..schemes], parameters, allows_let: true }, body, result);

    #[det(allows_let)]
    fun empty(allows_let: bool) -> Scope;
    empty(allows_let) = Scope { schemes: [], parameters: [], allows_let };

    /// `let x = |y| x(x(y))` so many times, each about the `x` before it, and then the last `x` at two types.
    #[nondet(count)]
    fun doublings(count: u32) -> Expr;
    doublings(0) = Expr::Pair(Expr::Apply(Expr::Var(0), Expr::Number(7)), Expr::Apply(Expr::Var(0), Expr::Var(0)));
    doublings(count) = Expr::Let(twice, doublings(count - 1)) :-
        count > 0, twice == Expr::Lambda(Expr::Apply(Expr::Var(1), Expr::Apply(Expr::Var(1), Expr::Var(0))));

    #[nondet(-> expr)]
    rel sample(expr: Expr);
    sample(Expr::Apply(Expr::Lambda(Expr::Pair(Expr::Var(0), Expr::Var(0))), Expr::Number(7)));
    sample(Expr::Lambda(Expr::Lambda(Expr::Var(1))));
    sample(Expr::First(Expr::Number(7)));
    // Its type would contain itself, which the occurs check forbids.
    sample(Expr::Lambda(Expr::Apply(Expr::Var(0), Expr::Var(0))));
    sample(Expr::Let(Expr::Lambda(Expr::Var(0)), doublings(0)));
    // A parameter is not polymorphic, even by another name.
    sample(Expr::Lambda(Expr::Let(Expr::Var(0), doublings(0))));

    #[nondet(a, b -> ty)]
    rel wanted(a: Type, b: Type, ty: Type);
    wanted(a, b, Type::Function(a, Type::Function(b, a)));
    wanted(a, b, Type::Function(Type::Pair(a, b), Type::Pair(b, a)));
    wanted(a, b, Type::Function(a, Type::Function(Type::Function(a, b), b)));
}

impl Expr {
    /// Source text, for a term inside `depth` binders.
    fn show(&self, depth: usize) -> String {
        match self {
            Self::Var(index) => format!("x{}", depth - index),
            Self::Lambda(body) => format!("(|x{}| {})", depth + 1, body.show(depth + 1)),
            Self::Apply(f, x) => format!("{}({})", f.show(depth), x.show(depth)),
            Self::Pair(x, y) => format!("({}, {})", x.show(depth), y.show(depth)),
            Self::First(pair) => format!("{}.first", pair.show(depth)),
            Self::Second(pair) => format!("{}.second", pair.show(depth)),
            Self::Number(n) => n.to_string(),
            Self::Let(value, body) => {
                format!("{{ let x{} = {}; {} }}", depth + 1, value.show(depth), body.show(depth + 1))
            }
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

/// The innermost goal at which the typing of `expr` fails.
fn refusal(expr: &Expr) -> Result<String, logic_runtime::Error> {
    let failure = why_not!(|| has_type(empty(true), expr, _)).first()?;
    Ok(failure.iter().flat_map(Failure::walk).last().map(|(_, cause)| cause.goal()).unwrap_or_default())
}

fn main() -> Result<(), logic_runtime::Error> {
    for expr in query!(|expr| sample(expr)).dfs().to_vec()? {
        // `Open` allows variables in the answer, which here mean "any type".
        match query!(|ty: Open<Type>| has_type(empty(true), expr, ty)).dfs().first()? {
            Some(ty) => println!("{} has type {ty}", expr.show(0)),
            None => println!("{} has no type:\n  {}", expr.show(0), refusal(&expr)?),
        }
    }

    let chain =
        query!(|ty: Open<Type>| has_type(empty(true), Expr::Let(Expr::Lambda(Expr::Var(0)), doublings(1000)), ty));
    if let Some(ty) = chain.dfs().max_steps(25_000).first()? {
        println!("A chain of 1,000 lets has type {ty}");
    }

    for ty in query!(|ty| wanted(Type::Named('A'), Type::Named('B'), ty)).dfs().to_vec()? {
        let terms: Bfs<_> = query!(|expr| has_type(empty(false), expr, ty));
        if let Some(expr) = terms.first()? {
            println!("{ty} is the type of {}", expr.show(0));
        }
    }
    Ok(())
}
