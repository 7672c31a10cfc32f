//! Total functions have the same values whether they are lazy or strict.

use logic_runtime::prelude::*;
use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
};
use proptest::prelude::*;

use crate::check;
use crate::common::sorted;

/// An expression whose value is a list of numbers.
#[derive(Logic, Clone, Debug)]
enum Expr {
    Literal(Vec<i64>),
    /// The value of the nearest `Let`.
    Shared,
    Let(Box<Expr>, Box<Expr>),
    Apply(Function, Box<Expr>, Box<Expr>),
}

#[derive(Logic, Clone, Copy, Debug)]
enum Function {
    Append,
    Take,
    Zip,
    Without,
    Reverse,
    Least,
    Default,
    Same,
    Gather,
    Host,
    Either,
}

const DETERMINISTIC: &[Function] = {
    use Function::*;
    &[Append, Take, Zip, Without, Reverse, Least, Default, Same, Gather, Host]
};
const ALL: &[Function] = {
    use Function::*;
    &[Append, Take, Zip, Without, Reverse, Least, Default, Same, Gather, Host, Either, Either, Either, Either]
};

macro_rules! functions {
    ($module:ident $($lazy:ident)?) => {
        mod $module {
            use super::{Expr, Function};

            logic_runtime::logic! {
                pub(super) $($lazy)? fun eval(expr: Expr, shared: Vec<i64>) -> Vec<i64>;
                eval(Expr::Literal(xs), _) = xs;
                eval(Expr::Shared, xs) = xs;
                eval(Expr::Let(a, b), xs) = eval(b, eval(a, xs));
                eval(Expr::Apply(f, a, b), xs) = apply(f, eval(a, xs), eval(b, xs));

                $($lazy)? fun apply(function: Function, xs: Vec<i64>, ys: Vec<i64>) -> Vec<i64>;
                apply(Function::Append, xs, ys) = append(xs, ys);
                apply(Function::Take, xs, ys) = take(head(xs), ys);
                apply(Function::Zip, xs, ys) = zip(xs, ys);
                apply(Function::Without, xs, ys) = without(head(xs), ys);
                apply(Function::Reverse, xs, ys) = reverse(xs, ys);
                apply(Function::Least, xs, ys) = if xs < ys { xs } else { ys };
                apply(Function::Default, xs, _) = xs :- not xs == [];
                apply(Function::Default, [], ys) = ys;
                apply(Function::Same, xs, ys) = if xs == ys { [1] } else { [0, ..xs] };
                apply(Function::Gather, xs, ys) = [x for x in xs, not x in ys];
                apply(Function::Host, xs, ys) = [{ xs.len() as i64 }, ..ys];
                apply(Function::Either, xs, _) = xs;
                apply(Function::Either, _, ys) = ys;

                $($lazy)? fun head(xs: Vec<i64>) -> i64;
                head([]) = 0;
                head([x, .._]) = x;

                $($lazy)? fun append(xs: Vec<i64>, ys: Vec<i64>) -> Vec<i64>;
                append([], ys) = ys;
                append([x, ..xs], ys) = [x, ..append(xs, ys)];

                $($lazy)? fun take(n: i64, xs: Vec<i64>) -> Vec<i64>;
                take(0, _) = [];
                take(n, []) = [] :- n > 0;
                take(n, [x, ..xs]) = [x, ..take(n - 1, xs)] :- n > 0;

                $($lazy)? fun zip(xs: Vec<i64>, ys: Vec<i64>) -> Vec<i64>;
                zip([], _) = [];
                zip([_, .._], []) = [];
                zip([x, ..xs], [y, ..ys]) = [(x + y) % 3, ..zip(xs, ys)];

                $($lazy)? fun without(x: i64, ys: Vec<i64>) -> Vec<i64>;
                without(_, []) = [];
                without(x, [x, ..ys]) = without(x, ys);
                without(x, [y, ..ys]) = [y, ..without(x, ys)] :- x != y;

                $($lazy)? fun reverse(xs: Vec<i64>, onto: Vec<i64>) -> Vec<i64>;
                reverse([], ys) = ys;
                reverse([x, ..xs], ys) = reverse(xs, [x, ..ys]);
            }
        }
    };
}

functions!(strict);
functions!(lazy lazy);

fn expr(functions: &'static [Function]) -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![2 => prop::collection::vec(0..3i64, 0..4).prop_map(Expr::Literal), 1 => Just(Expr::Shared)];
    let part = leaf.prop_recursive(3, 12, 2, move |inner| {
        (0..5, prop::sample::select(functions), inner.clone(), inner).prop_map(|(form, function, a, b)| match form {
            0 => Expr::Let(a.into(), b.into()),
            _ => Expr::Apply(function, a.into(), b.into()),
        })
    });
    (part.clone(), part).prop_map(|(a, b)| Expr::Let(a.into(), b.into()))
}

fn lazily<S: Search>(expr: &Expr) -> Result<Vec<Vec<i64>>, logic_runtime::Error> {
    Answers::<S, _>::to_vec(query!(|xs| xs == lazy::eval(expr, [1, 2])).max_steps(2_000_000))
}

/// The strict values, and the lazy ones, which must be one bag under every strategy.
fn values(expr: &Expr) -> Result<[Vec<Vec<i64>>; 2], TestCaseError> {
    let lazy = sorted(lazily::<DepthFirst>(expr)?);
    for run in [
        lazily::<Diagonal>,
        lazily::<BreadthFirst>,
        lazily::<IterativeDeepening>,
        lazily::<Interleaved>,
        lazily::<MiniKanren>,
        lazily::<CheapestFirst>,
    ] {
        prop_assert_eq!(&sorted(run(expr)?), &lazy);
    }
    Ok([sorted(query!(|xs| xs == strict::eval(expr, [1, 2])).dfs().to_vec()?), lazy])
}

#[test]
fn deterministic_functions_have_the_same_one_value() {
    let filled = check(300, expr(DETERMINISTIC), |expr| {
        let [strict, lazy] = values(&expr)?;
        prop_assert_eq!(strict.len(), 1);
        prop_assert_eq!(&strict, &lazy);
        Ok(!strict[0].is_empty())
    });
    assert!(filled > 50, "only {filled}% were not the empty list");
}

/// A choice that is never needed is never made, so a lazy value may be repeated less often.
#[test]
fn functions_with_choices_have_the_same_set_of_values() {
    let several = check(300, expr(ALL), |expr| {
        let [mut strict, mut lazy] = values(&expr)?;
        prop_assert!(lazy.len() <= strict.len(), "{lazy:?} repeats more than {strict:?}");
        strict.dedup();
        lazy.dedup();
        prop_assert_eq!(&strict, &lazy);
        Ok(strict.len() > 1)
    });
    assert!(several > 20, "only {several}% had several values");
}
