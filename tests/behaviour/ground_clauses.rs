//! Runs of ground clauses, which are data. Short runs and long ones are searched in different ways.

use logic_runtime::prelude::*;

use crate::case;

/// A relation with a row for each number, and the same rows as a rule.
macro_rules! runs {
    ($($module:ident: $($n:literal)*;)*) => {$(
        mod $module {
            use super::*;

            logic! {
                rel row(n, parity, text, shape);
                $(row($n, 'even, "the same long text", 'f([$n, 1.5], ("a text of two words", $n)));)*

                rel row_or_rule(n, name);
                $(row_or_rule($n, 'a_symbol_with_a_long_name);)*
                row_or_rule(n, 'rule) :- n in 0..2;

                rel wide(a, b, c, d, e, f, g, h, i);
                $(wide($n, 1, 2, 3, 4, 5, 6, 7, $n);)*

                lazy fun three() -> i64;
                three() = 3;
            }

            const ALL: &[i64] = &[$($n),*];

            #[test]
            fn any_columns_may_be_bound() {
                case!(|n: i64| row(n, _, _, _)).gives(ALL);
                case!(|n: i64| row(n, 'even, "the same long text", _)).gives(ALL);
                case!(|n: i64| n in -1..70, row(n, 'even, _, 'f([n, 1.5], ("a text of two words", n)))).gives(ALL);
                case!(|| row(_, 'odd, _, _) | row(_, _, "the same long test", _) | row(_, _, _, "a long text")).fails();
                case!(|n: i64| wide(n, _, 2, _, _, _, _, _, n)).gives(ALL);
                case!(|n: i64| wide(n, _, _, _, _, _, _, _, 11)).gives([11]);
            }

            #[test]
            fn compound_cells_are_copied_and_matched() {
                case!(|shape: Term| row(7, _, _, shape)).gives([r#"'f([7, 1.5], ("a text of two words", 7))"#]);
                case!(|n: i64| row(n, _, _, 'f([5, .._], _))).gives([5]);
                case!(|n: i64| _shape == 'f([_m, 1.5], (_text, _m)), _m == 4, _text == "a text of two words", row(n, _, _, _shape))
                    .gives([4]);
                case!(|| row(_x, _x, _, _) | row(_, _, _y, _y)).fails();
            }

            #[test]
            fn a_rule_may_follow() {
                case!(|name: Term| row_or_rule(1, name)).gives(["'a_symbol_with_a_long_name", "'rule"]);
                case!(|n: i64| row_or_rule(n, 'rule)).gives([0, 1]);
                case!(|n: i64| row_or_rule(n, _)).gives(ALL.iter().chain(&[0, 1]));
            }

            #[test]
            fn rows_wake_goals_and_evaluate_lazy_calls() {
                case!(|n: i64| n * n == 9, row(n, _, _, _)).gives([3]);
                case!(|n: i64| row(three(), _, _, 'f([n, _], _))).gives([3]);
                case!(|n: i64| row(n, _, _, 'f([three(), 1.5], _))).gives([3]);
            }
        }
    )*};
}

#[test]
fn a_column_may_mix_every_kind_of_term() {
    logic! {
        rel mixed(term, n);
        mixed('f, 0); mixed('f(1), 1); mixed('f(2), 2); mixed('f(1, 2), 3); mixed('g(1), 4); mixed([], 5);
        mixed([1], 6); mixed([1, 2], 7); mixed((1, 2), 8); mixed(1.5, 9); mixed("some long text", 10);
        mixed("more long text", 11); mixed('some_long_text, 12); mixed(Some(1), 13); mixed('f(1), 14);
    }
    case!(|n: i64| mixed('f(_), n)).gives([1, 2, 14]);
    case!(|n: i64| mixed('f(1), n) | mixed('g(2), n) | mixed('h(_), n) | mixed(2.5, n)).gives([1, 14]);
    case!(|n: i64| mixed([_, .._], n)).gives([6, 7]);
    case!(|n: i64| mixed(_term, n), [_m for mixed(_term, _m)] == [n])
        .gives([0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]);
}

runs! {
    shortest: 0 1 2 3 4 5 6 7 8 9 10 11;
    longest_with_masks: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29
        30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59;
    indexed: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29
        30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60;
}
