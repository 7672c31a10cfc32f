//! Inside a user's `macro_rules!`, with every kind of fragment.

use renamed::prelude::*;

macro_rules! declare {
    ($(#[$attribute:meta])* $vis:vis $name:ident: $ty:ty = $($value:literal),*) => {
        logic! {
            $(#[$attribute])*
            $vis rel $name(value: $ty);
            $($name($value);)*
        }
    };
}

declare!(small: i8 = 1, -2);
declare!(#[table] pub(crate) words: String = "a", "b", "a");
declare!(#[doc = "Halves."] pub(super) halves: f64 = -0.5);
declare!(truths: bool = true);

macro_rules! scaled {
    ($name:ident, $source:path, $x:ident => $value:expr, $test:expr, $block:block) => {
        logic! {
            rel $name(result: i8);
            $name(result) :- $source($x), $test, $block, result == $value * 2;
        }
    };
}

scaled!(doubled, self::small, x => x + 1, x > 0, { x != 7 });

macro_rules! in_braces {
    ($name:ident, $x:ident => $value:expr) => {
        logic! {
            fun $name(n: i64) -> i64;
            $name($x) = { $value };
        }
    };
}

in_braces!(magnitude, n => n.abs());

macro_rules! aggregated {
    ($name:ident, $method:ident) => {
        logic! {
            fun $name() -> Option<i8>;
            $name() = [n for small(n)].$method();
        }
    };
}

aggregated!(least, min);

#[test]
fn an_aggregate_may_be_an_argument() {
    answers!([Some(-2)], |n| n == least());
}

macro_rules! enumeration {
    ($name:ident { $($variant:ident($ty:ty)),* }, $first:path, $pattern:pat) => {
        #[derive(Logic, Debug, PartialEq)]
        #[logic(crate = renamed)]
        enum $name {
            $($variant($ty)),*
        }

        logic! {
            rel any(value: $name);
            $(any($name::$variant(1));)*

            rel first(value: $name);
            first($first(_));

            rel matched(value: $name);
            matched($pattern);
        }
    };
}

enumeration!(Number { Small(u8), Large(Box<u64>) }, Number::Small, Number::Large(_));

macro_rules! forward {
    ($($tokens:tt)*) => { logic! { $($tokens)* } };
}

forward! {
    grammar letters(count: usize) over char;
    letters(0) --> [];
    letters(n + 1) --> ['a'], letters(n);

    rel tagged(tag, n);
    tagged('one(n), n) :- n in 1..=1;
}

macro_rules! generic {
    ($name:ident, $ty:ty, $symbol:lifetime, $none:path, $call:expr) => {
        logic! {
            rel $name<T>(list: $ty, tag: Term, option: Option<T>);
            $name([_], $symbol, $none) :- $call;
        }
    };
}

generic!(single, Vec<Box<T>>, 'single, None, truths(true));

#[test]
fn declarations_take_fragments() {
    answers!([1, -2], |n| small(n));
    answers!(["a", "b"], |word| words(word));
    answers!([(-0.5, true)], |half, truth| halves(half), truths(truth));
    answers!([4], |n| doubled(n));
    answers!([3], |n| n == magnitude(-3));
    answers!([Number::Small(1)], |value| any(value), first(value));
    answers!([Number::Large(Box::new(1))], |value| any(value), matched(value));
    answers!([2], |count| letters(count, "aa", []));
    answers!([1], |n: i64| tagged(_, n));
    answers!([None], |option| single([1], 'single, option));
}

#[test]
fn queries_take_fragments() {
    macro_rules! above {
        ($relation:path, $ty:ty, $limit:expr, $store:expr) => {{
            let offset = 1;
            query!($store, |n: $ty| $relation(n), n > $limit - offset).dfs().to_vec().unwrap()
        }};
    }
    let (limit, facts) = (0, Facts::new());
    assert_eq!(above!(small, i8, limit, &facts), [1]);
    assert_eq!(above!(self::small, i8, limit - 5, &Facts::new()), [1, -2]);
}

#[test]
fn a_macro_and_its_caller_may_use_one_name() {
    macro_rules! pair {
        ($theirs:ident) => {{
            let value = 1;
            query!(|both| both == (value, $theirs), { value < $theirs }).dfs().to_vec().unwrap()
        }};
    }
    let value = 2;
    assert_eq!(pair!(value), [(1, 2)]);
}

#[test]
fn a_macros_logic_variable_does_not_hide_its_callers_rust_variable() {
    macro_rules! above {
        ($($limit:tt)*) => {
            query!(|x: i64| x in 1..=5, _y == x, renamed::lists::all(|z| z > $($limit)*, [_y]), x > $($limit)*).dfs().to_vec().unwrap()
        };
    }
    macro_rules! both_in_a_block {
        ($limit:expr) => {
            query!(|x: i64| x in 1..=5, { $limit < x && format!("{x}") != "5" }).dfs().to_vec().unwrap()
        };
    }
    macro_rules! constant {
        ($value:expr) => {
            query!(|ys| renamed::lists::map(|x, y| y == $value, [1, 2], ys)).dfs().to_vec().unwrap()
        };
    }
    let (x, z) = (3_i64, 2_i64);
    assert_eq!(constant!(x), [[3, 3]]);
    assert_eq!(above!(x), [4, 5]);
    assert_eq!(above!(z + 1), [4, 5]);
    assert_eq!(above!({ x + 1 }), [5]);
    assert_eq!(above!({ format!("{x}").parse()? }), [4, 5]);
    assert_eq!(both_in_a_block!(x), [4]);
}

#[test]
fn a_parameter_that_a_macro_does_not_use_is_its_callers_to_use() {
    macro_rules! all {
        ($($goals:tt)*) => { query!(|x: i8| small(_n), $($goals)*).dfs().to_vec().unwrap() };
    }
    assert_eq!(all!(x == _n + 1, { x > _n }), [2, -1]);
}
