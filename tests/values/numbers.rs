//! `f32`, integers of 128 bits, and `NonZero`.

use std::num::{NonZero, NonZeroU8};

use logic_runtime::prelude::*;
use logic_runtime::{ErrorKind, View};
use proptest::prelude::*;

use crate::case;

logic! {
    rel light(kilos: f32);
    light(0.1);
    light(kilos) :- kilos > 16.0, kilos == 16.5;

    // Enough to be stored as rows.
    rel tenth(n: u8, x: f32, y: f64);
    tenth(0, 0.0, 0.0); tenth(1, 0.1, 0.1); tenth(2, 0.2, 0.2); tenth(3, 0.3, 0.3); tenth(4, 0.4, 0.4); tenth(5, 0.5, 0.5);
    tenth(6, 0.6, 0.6); tenth(7, 0.7, 0.7); tenth(8, 0.8, 0.8); tenth(9, 0.9, 0.9); tenth(10, 1.0, 1.0); tenth(11, 1.1, 1.1);

    rel untyped(x);
    untyped(x) :- light(0.1), light(y), x == y + y;

    rel extreme(low: i128, high: u128);
    extreme(-170141183460469231731687303715884105728, 340282366920938463463374607431768211455);

    rel retries(n: NonZeroU8);
    retries(3);
    retries(5u8);

    fun signed(operator: char, a: i128, b: i128) -> i128;
    signed('+', a, b) = a + b; signed('-', a, b) = a - b; signed('*', a, b) = a * b;
    signed('/', a, b) = a / b; signed('%', a, b) = a % b;

    fun unsigned(operator: char, a: u128, b: u128) -> u128;
    unsigned('+', a, b) = a + b; unsigned('-', a, b) = a - b; unsigned('*', a, b) = a * b;
    unsigned('/', a, b) = a / b; unsigned('%', a, b) = a % b;

    fun single(operator: char, a: f32, b: f32) -> f32;
    single('+', a, b) = a + b; single('-', a, b) = a - b; single('*', a, b) = a * b;
    single('/', a, b) = a / b; single('%', a, b) = a % b;
}

#[test]
fn a_float_literal_has_the_type_that_its_clause_gives_it() {
    case!(|x| light(x)).gives(["0.1", "16.5"]);
    case!(let x = 0.1_f32; || light(x), tenth(1, x, 0.1)).holds();
    case!(|x: Term| x == 0.1f32).gives(["0.1"]);
    case!(|x| x < 0.2, light(x)).gives(["0.1"]);
    case!(|y| _x == 4.0, y == { _x.sqrt() }).gives(["2.0"]);
    case!(|x: Term| untyped(x)).gives(["0.2", "33.0"]);
    // Rounded by way of `f64`, it would be 1.0.
    case!(|x: f32| x == 1.000_000_059_604_644_775_390_625_1).gives(["1.0000001"]);
    case!(|x: f32| x == 3e38 * 2.0).ends_with(ErrorKind::Arithmetic, "overflows `f32`");
}

#[derive(Logic)]
struct Rate<T>(f32, T);

#[test]
fn a_field_says_which_type_a_float_is_in_an_untyped_clause() {
    logic! {
        rel usual(rate);
        usual(Rate(0.1, 0.1));
    }
    case!(let rate = Rate(0.1, 0.1); || usual(rate)).holds();
}

#[test]
fn a_rust_value_is_an_f64_unless_the_query_says_otherwise() {
    case!(let roots = vec![("four", 4.0)]; |y| (_, _x) in roots, y == { _x.sqrt() }).gives(["2.0"]);
    case!(let rate = Rate(0.0, 4.0); |y| rate == Rate(_, _x), y == { _x.sqrt() }).gives(["2.0"]);
    case!(|y| _x == { 4.0 }, y == { _x.sqrt() }).gives(["2.0"]);
    case!(let most = 0.2; |x| x < most, light(x)).gives(["0.1"]);
}

#[test]
fn integers_reach_the_ends_of_128_bits() {
    case!(|low, high| extreme(low, high)).gives([format!("{:?}", (i128::MIN, u128::MAX))]);
    case!(|n| extreme(_, _high), n == _high + 1).ends_with(ErrorKind::Arithmetic, "overflows `u128`");
    case!(|n| extreme(_low, _), n == -_low).ends_with(ErrorKind::Arithmetic, "overflows `i128`");
    case!(|n| extreme(_low, _), n in _low.._low).fails();
    case!(let middle = 1_u128 << 127; |n| n in middle - 1..=middle).gives([(1_u128 << 127) - 1, 1 << 127]);
    case!(|n| extreme(_, _high), n in _high..).ends_with(ErrorKind::Arithmetic, "an open range overflows");
    assert_eq!(Term::from(u128::MAX).view(), View::HighInteger(u128::MAX));
    assert_eq!(Term::from(u128::MAX).to::<i128>().unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(Term::from(7_u128), Term::from(7_i8));
}

#[test]
fn a_non_zero_is_written_as_an_integer() {
    case!(|m| retries(_n), _n > 3, m == { _n.get() }).gives([5]);
    case!(|n: NonZero<i64>| n == 0).ends_with(ErrorKind::Type, "expected `NonZero<i64>`, found `0`");
}

/// A value near a power of two, where representations and types end.
fn edge() -> impl Strategy<Value = u128> {
    prop_oneof![
        any::<u128>(),
        (0..=128_u32, -2..=2_i128).prop_map(|(bit, by)| 1_u128.unbounded_shl(bit).wrapping_add_signed(by))
    ]
}

macro_rules! checked {
    ($a:ident, $b:ident) => {
        [
            ('+', $a.checked_add($b)),
            ('-', $a.checked_sub($b)),
            ('*', $a.checked_mul($b)),
            ('/', $a.checked_div($b)),
            ('%', $a.checked_rem($b)),
        ]
    };
}

fn outcome<T: 'static>(answers: Dfs<T>) -> Option<T> {
    answers.first().inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Arithmetic)).ok().map(Option::unwrap)
}

proptest! {
    #![proptest_config(crate::common::seeded(500))]

    #[test]
    fn wide_arithmetic_is_rusts(a in edge(), b in edge(), negated: bool) {
        for (operator, expected) in checked!(a, b) {
            prop_assert_eq!(outcome(query!(|c| c == unsigned(operator, a, b))), expected);
        }
        let (a, b) = (a.cast_signed(), if negated { b.cast_signed().wrapping_neg() } else { b.cast_signed() });
        for (operator, expected) in checked!(a, b) {
            prop_assert_eq!(outcome(query!(|c| c == signed(operator, a, b))), expected);
        }
    }

    #[test]
    fn single_precision_arithmetic_is_rusts(a: f32, b in prop_oneof![any::<f32>(), -9.0..9.0_f32]) {
        for (operator, expected) in [('+', a + b), ('-', a - b), ('*', a * b), ('/', a / b), ('%', a % b)] {
            prop_assert_eq!(outcome(query!(|c| c == single(operator, a, b))), Some(expected).filter(|c| c.is_finite()));
        }
    }
}
