//! The bundled relations, in each direction that they promise. A case that lists its answers also shows that
//! the search ends.

mod common;

mod lists {
    use logic_runtime::ErrorKind;
    use logic_runtime::lists::*;
    use logic_runtime::prelude::*;

    use crate::case;
    use crate::common::COMPLETE;

    type List = Open<Vec<i64>>;

    #[derive(Logic, Debug)]
    enum Size {
        Small,
        Large(u8),
    }

    logic! {
        rel code(letter: char, number: i64);
        code('a', 1);
        code('b', 2);
        code('B', 2);

        rel even(n: i64);
        even(n) :- n % 2 == 0;

        fun push(list: Vec<i64>, x: i64) -> Vec<i64>;
        push(list, x) = [x, ..list];

        lazy fun one() -> usize;
        one() = 1;
    }

    #[test]
    fn appending() {
        case!(|zs| append([1], [2, 3], zs)).gives(["[1, 2, 3]"]);
        case!(|xs| append(xs, [3], [1, 2, 3])).gives(["[1, 2]"]);
        case!(|ys| append([1], ys, [1, 2, 3])).gives(["[2, 3]"]);
        case!(|xs, ys| append(xs, ys, [1, 2])).gives(["([], [1, 2])", "([1], [2])", "([1, 2], [])"]);
        case!(|zs: List| append([1], _, zs)).gives(["[1, .._0]"]);
        case!(|zs: List| append(_, [9], zs)).first(3).gives(["[9]", "[_0, 9]", "[_0, _1, 9]"]);
        case!(|| append(_, [3], [1, 2]) | append([1, .._], _, [2, .._])).fails();
    }

    #[test]
    fn members() {
        case!(|x| member(x, [1, 2, 1])).gives([1, 2, 1]);
        case!(|x| member(2, [1, x])).gives([2]);
        case!(|xs: List| member(7, xs)).first(2).gives(["[7, .._0]", "[_0, 7, .._1]"]);
        case!(|| member(3, [1, 2]) | member(3, [])).fails();
    }

    #[test]
    fn selecting() {
        case!(|x, rest| select(x, [1, 2, 3], rest)).gives(["(1, [2, 3])", "(2, [1, 3])", "(3, [1, 2])"]);
        case!(|rest| select(1, [1, 2, 1], rest)).gives(["[2, 1]", "[1, 2]"]);
        case!(|x| select(x, [1, 2, 3], [1, 3])).gives([2]);
        case!(|xs| select(0, xs, [1, 2])).gives(["[0, 1, 2]", "[1, 0, 2]", "[1, 2, 0]"]);
        case!(|xs: List| select(_, xs, [1])).gives(["[_0, 1]", "[1, _0]"]);
        case!(|xs: List| select(0, xs, _)).first(2).gives(["[0, .._0]", "[_0, 0, .._1]"]);
        case!(|| select(4, [1, 2], _) | select(1, [2, .._], [3, .._])).fails();
    }

    #[test]
    fn permutations() {
        case!(|ys| permutation([1, 2, 3], ys)).gives([
            "[1, 2, 3]",
            "[1, 3, 2]",
            "[2, 1, 3]",
            "[2, 3, 1]",
            "[3, 1, 2]",
            "[3, 2, 1]",
        ]);
        case!(|xs| permutation(xs, [1, 2])).gives(["[1, 2]", "[2, 1]"]);
        case!(|xs| permutation([3, ..xs], [1, 2, 3])).gives(["[1, 2]", "[2, 1]"]);
        case!(|xs: List, ys: List| permutation(xs, ys)).first(2).gives(["([], [])", "([_0], [_0])"]);
        case!(|| permutation([1, 1, 2], [1, 2, 2]) | permutation([1, 2, .._], [_])).fails();
    }

    #[test]
    fn reversing() {
        case!(|ys| reverse([1, 2, 3], ys)).gives(["[3, 2, 1]"]);
        case!(|xs| reverse(xs, [1, 2, 3])).gives(["[3, 2, 1]"]);
        case!(|xs| reverse([3, ..xs], [1, 2, 3])).gives(["[2, 1]"]);
        case!(|xs: List, ys: List| reverse(xs, ys)).first(3).gives([
            "([], [])",
            "([_0], [_0])",
            "([_0, _1], [_1, _0])",
        ]);
        case!(|| reverse([1, .._], [1, 2]) | reverse([1, 2], [1, .._])).fails();
    }

    #[test]
    fn lengths() {
        case!(|n| length("abc", n)).gives([3]);
        case!(|xs: List| length(xs, 2)).gives(["[_0, _1]"]);
        case!(|xs: List| length([1, ..xs], 1)).gives(["[]"]);
        case!(|xs: List, n| length(xs, n)).first(3).gives(["([], 0)", "([_0], 1)", "([_0, _1], 2)"]);
        case!(|xs: List| length(xs, one())).gives(["[_0]"]);
        case!(|| length([1], 2) | length([1, 2, .._], 1)).fails();
    }

    #[test]
    fn indexing() {
        case!(|x| nth(1, "abc", x)).gives(["'b'"]);
        case!(|index| nth(index, "aba", 'a')).gives([0, 2]);
        case!(|index, x| nth(index, [5, 6], x)).gives(["(0, 5)", "(1, 6)"]);
        case!(|xs: List| nth(1, xs, 7)).gives(["[_0, 7, .._1]"]);
        case!(|xs: List| nth(one(), xs, 7)).gives(["[_0, 7, .._1]"]);
        case!(|index, xs: List| nth(index, xs, 7)).first(2).gives(["(0, [7, .._0])", "(1, [_0, 7, .._1])"]);
        case!(|| nth(2, [5, 6], _) | nth(_, [5, 6], 7) | nth(0, [5, .._], 7)).fails();
    }

    #[test]
    fn last_elements() {
        case!(|x| last([1, 2, 3], x)).gives([3]);
        case!(|x| last([1, x], 9)).gives([9]);
        case!(|xs: List| last(xs, 9)).first(2).gives(["[9]", "[_0, 9]"]);
        case!(|| last([], 1) | last([1, 2], 1)).fails();
    }

    #[test]
    fn concatenating() {
        case!(|xs| concat([[1], [], [2, 3]], xs)).gives(["[1, 2, 3]"]);
        case!(|a, b| concat([a, b], [1, 2])).gives(["([], [1, 2])", "([1], [2])", "([1, 2], [])"]);
        case!(|a, b| concat([a, [0], b], [1, 0, 2])).gives(["([1], [2])"]);
        case!(|xs: List| concat([[1], [_]], xs)).gives(["[1, _0]"]);
        case!(|lists| concat(lists, [1, 2])).under(COMPLETE).first(1).gives(["[[1, 2]]"]);
        case!(|| concat([_, [3], .._], [1, 2]) | concat([[1], .._], [2, .._])).fails();
    }

    #[test]
    fn grouping() {
        case!(|groups| group([(2, 'z'), (1, 'b'), (2, 'a'), (3, 'c'), (2, 'z'), (1, 'a')], groups))
            .gives(["[(1, ['b', 'a']), (2, ['z', 'a', 'z']), (3, ['c'])]"]);
        case!(|groups: Vec<(u8, Vec<u8>)>| group([], groups)).gives(["[]"]);
        case!(|values| group([(_key, 1), (0.5, 2)], [(0.5, values)]), _key == 0.5).gives(["[1, 2]"]);
        case!(|n| group([(_n % 7, _n) for _n in 0..700], [.._all]), n == [() for (_, [_, .._]) in _all].count())
            .gives([7]);
    }

    #[test]
    fn sorting() {
        case!(|ys| sort([3, 1, 2, 1, -5], ys)).gives(["[-5, 1, 1, 2, 3]"]);
        case!(|ys: Vec<i64>| sort([], ys)).gives(["[]"]);
        case!(|ys| sort([(2, 'a'), (1, 'z'), (1, 'b')], ys)).gives(["[(1, 'b'), (1, 'z'), (2, 'a')]"]);
        case!(|ys: Vec<String>| sort(["pear", "fig", "peach"], ys)).gives([r#"["fig", "peach", "pear"]"#]);
        case!(|ys| sort([Size::Large(2), Size::Small, Size::Large(1)], ys)).gives(["[Small, Large(1), Large(2)]"]);
        case!(|| sort([2, 1], [2, 1])).fails();
    }

    #[test]
    fn removing_repeats() {
        case!(|ys| dedup([1, 1, 2, 1, 3, 3, 3], ys)).gives(["[1, 2, 1, 3]"]);
        case!(|ys: Vec<i64>| dedup([], ys)).gives(["[]"]);
        case!(|| dedup([1, 1], [1, 1])).fails();
    }

    #[test]
    fn sums_and_extremes() {
        case!(|a, b| sum([1, -2, 4], a), sum([], b)).gives(["(3, 0)"]);
        case!(|total| sum([{ i64::MAX }, 1], total)).ends_with(ErrorKind::Arithmetic, "overflow");
        case!(|a, b| min([2, 1, 3, 1], a), max([2, 3, 1, 3], b)).gives(["(1, 3)"]);
        case!(|a, b| min([2.5, -1.0], a), max("cat", b)).gives(["(-1.0, 't')"]);
        case!(|| min([], 0) | max([], 0) | min([1, 2], 2) | max([1, 2], 1) | sum([1], 2)).fails();
    }

    #[test]
    fn relations_on_values_wait_for_the_list() {
        case!(|a, b| sort([2, _x], a), dedup([2, _x], b), _x in 1..=2).gives(["([1, 2], [2, 1])", "([2, 2], [2])"]);
        case!(|a, b, c| sum(_xs, a), min(_xs, b), max(_xs, c), _xs == [4, 5]).gives(["(9, 4, 5)"]);
        case!(|xs| sort(xs, [1])).ends_with(ErrorKind::Floundered, "`sort`");
        case!(|xs| dedup(xs, [1])).ends_with(ErrorKind::Floundered, "`dedup`");
        case!(|x| sum([x], 1)).ends_with(ErrorKind::Floundered, "`sum`");
        case!(|x| min([x, 2], 1)).ends_with(ErrorKind::Floundered, "`min`");
        case!(|x| max([x, 2], 3)).ends_with(ErrorKind::Floundered, "`max`");
    }

    #[test]
    fn all_different_is_a_constraint() {
        case!(|| all_different([1, 2, 3])).holds();
        case!(|| all_different([1, 2, 1]) | all_different([_x, 0, _x])).fails();
        case!(|a, b| all_different([a, b, 2]), a in 1..=3, b in 1..=3).gives(["(1, 3)", "(3, 1)"]);
        case!(|x: Open<i64>| all_different([x, 1])).gives(["_0 where _0 != 1"]);
    }

    #[test]
    fn mapping() {
        case!(|ys| map(code(..), "ab", ys)).gives(["[1, 2]"]);
        case!(|xs| map(code(..), xs, [1, 2])).gives(["['a', 'b']", "['a', 'B']"]);
        case!(|x, y| map(code(..), [x, 'b'], [1, y])).gives(["('a', 2)"]);
        case!(|xs, ys| map(code(..), xs, ys)).first(2).gives(["([], [])", "(['a'], [1])"]);
        case!(|| map(code(..), "ab", [1]) | map(code(..), _, [3]) | map(code(..), ['a', .._], [2, .._])).fails();
    }

    #[test]
    fn filtering() {
        case!(|ys| filter(even(..), [1, 2, 3, 4], ys)).gives(["[2, 4]"]);
        case!(|ys| filter(|n| code(_, n), [2, 3], ys)).gives(["[2]"]);
        case!(|ys| filter(even(..), [_x, 4], ys), _x in 1..=2).gives(["[4]", "[2, 4]"]);
        case!(|| filter(even(..), [2, 4], [2])).fails();
        case!(|x| filter(even(..), [x], [])).ends_with(ErrorKind::Floundered, "`filter`");
    }

    #[test]
    fn folding() {
        case!(|ys| fold(push(..), [0], [1, 2], ys)).gives(["[2, 1, 0]"]);
        case!(|ys| foldr(|x, before, after| after == push(before, x), [0], [1, 2], ys)).gives(["[1, 2, 0]"]);
        case!(|a, b| fold(push(..), [7], [], a), foldr(append(..), [8], [], b)).gives(["([7], [8])"]);
        case!(|n| fold(|a, x, b| (b == a + x | b == a - x), 0, [1, 2], n)).gives([3, -1, 1, -3]);
    }

    #[test]
    fn quantifying() {
        case!(|| all(even(..), [2, 4]), all(even(..), [])).holds();
        case!(|| any(even(..), [1, 2, 4])).gives(["()"; 2]);
        case!(|| all(even(..), [2, 3]) | any(even(..), [1, 3]) | any(even(..), [])).fails();
        case!(|x| all(member(x, ..), [[1, 2, 3], [3, 2]])).gives([2, 3]);
    }

    proptest::proptest! {
        #![proptest_config(crate::common::seeded(32))]

        #[test]
        fn relations_on_values_agree_with_std(xs in proptest::collection::vec(-4..4i64, 1..20)) {
            let (mut sorted, mut short) = (xs.clone(), xs.clone());
            sorted.sort_unstable();
            short.dedup();
            let expected = (xs.iter().sum(), sorted[0], sorted[xs.len() - 1], sorted, short);
            let found = query!(|a, b, c, d, e| sum(xs, a), min(xs, b), max(xs, c), sort(xs, d), dedup(xs, e));
            proptest::prop_assert_eq!(found.dfs().to_vec()?, [expected]);
        }
    }
}

mod terms {
    use logic_runtime::ErrorKind;
    use logic_runtime::prelude::*;
    use logic_runtime::terms::*;

    use crate::case;

    logic! {
        rel sample(term);
        sample(term) :- term in ['a, 'f(1), 1, 1.5, "s", 'c', true, [], [1], (1, 2), Some(1)];

        lazy fun pair() -> Term;
        pair() = 'f('a, 'b);

        lazy fun one() -> usize;
        one() = 1;

        rel first_is_named(term, name);
        first_is_named(term, name) :- arg(0, term, first), arg(0, first, inner), name == { inner.to_string() };

        rel starts_alike(a: Term, b: Term);
        starts_alike(a, b) :- arg(0, a, first), arg(0, b, first);

        #[semidet(term -> a)]
        rel second(term, a);
        second(term, a) :- arity(term, n), n > 1, arg(1, term, a);
    }

    #[test]
    fn functor_takes_a_term_apart() {
        case!(|f: Term, args: Term| functor('f(1, 'g(_)), f, args)).gives(["('f, [1, 'g(_0)])"]);
        case!(|f: Term, args: Term| functor('a, f, args)).gives(["('a, [])"]);
        case!(|term: Term| sample(term), functor(term, _, _)).gives(["'a", "'f(1)"]);
        case!(|| functor('f(1), 'g, _) | functor('f(1), _, [_, _])).fails();
    }

    #[test]
    fn functor_builds_a_term() {
        case!(|term: Term| functor(term, 'f, [1, _])).gives(["'f(1, _0)"]);
        case!(|term: Term| functor(term, 'a, [])).gives(["'a"]);
        case!(|| functor(_term, 'f, [_term])).fails();
    }

    #[test]
    fn functor_waits_for_either_side() {
        case!(|f: Term| functor(_term, f, _), _term == 'g(1)).gives(["'g"]);
        case!(|term: Term| functor(term, _f, [1, .._rest]), _f == 'g, _rest == [2]).gives(["'g(1, 2)"]);
        case!(|term: Term| functor(term, 'f, _)).ends_with(ErrorKind::Floundered, "`functor`");
    }

    #[test]
    fn functor_builds_what_a_literal_matches() {
        case!(|| functor(_term, 'a_name_of_several_words, [1]), _term == 'a_name_of_several_words(1)).holds();
        case!(|| functor(_term, 'seventh, [1]), _term == 'seventh(1)).holds();
        case!(|| functor(_, 1, [2])).ends_with(ErrorKind::Type, "needs a symbol and a list");
    }

    #[test]
    fn arity_counts_arguments() {
        case!(|n| arity('f(1, _, 'g(2)), n)).gives(["3"]);
        case!(|term: Term, n| sample(term), arity(term, n)).gives(["('a, 0)", "('f(1), 1)"]);
        case!(|| arity('a_long_symbol, 0), not arity('f(1), 2)).holds();
    }

    #[test]
    fn arg_counts_from_zero() {
        case!(|a: Term, b: Term| arg(0, 'f(1, 'g(_)), a), arg(1, 'f(1, 'g(_)), b)).gives(["(1, 'g(_0))"]);
        case!(|x: i64| arg(1, 'f(1, x), 2)).gives(["2"]);
        case!(|term: Term| sample(term), arg(0, term, _)).gives(["'f(1)"]);
        case!(|| arg(2, 'f(1, 2), _) | arg({ usize::MAX }, 'f(1), _) | arg(_, 'a, _)).fails();
        case!(|| _term == 'f(_x), arg(0, _term, 'g(_x))).fails();
    }

    #[test]
    fn arg_tries_each_index() {
        case!(|index, a: Term| arg(index, 'f('a, 'b, 'c), a)).gives(["(0, 'a)", "(1, 'b)", "(2, 'c)"]);
        case!(|index| arg(index, 'f('a, 'b, 'a), 'a)).gives(["0", "2"]);
        case!(|index| arg(index, 'f(1, 1, 2), index)).gives(["1", "2"]);
    }

    #[test]
    fn arity_and_arg_wait_for_the_term() {
        case!(|n, a: Term| arity(_term, n), arg(_, _term, a), _term == 'f(1, 2)).gives(["(2, 1)", "(2, 2)"]);
        case!(|a: Term| arg(_, _term, a), once _term == 'f(1, 2)).gives(["1", "2"]);
        case!(|| arity(_, 1)).ends_with(ErrorKind::Floundered, "`arity`");
        case!(|| arg(0, _, 1)).ends_with(ErrorKind::Floundered, "`arg`");
    }

    #[test]
    fn lazy_calls_are_evaluated() {
        case!(|n, a: Term| arity(pair(), n), arg(one(), pair(), a), is_compound(pair())).gives(["(2, 'b)"]);
        case!(|f: Term| functor(pair(), f, _)).gives(["'f"]);
    }

    #[test]
    fn arguments_need_no_annotation() {
        case!(|a: Term| second('f(1, 2), a)).gives(["2"]);
        case!(|name: String| first_is_named('f('g(1)), name)).gives([r#""1""#]);
        case!(|| starts_alike('f(1), 'g(1, 2))).holds();
    }

    #[test]
    fn each_test_picks_its_own_kind() {
        case!(|term: Term| sample(term), is_symbol(term)).gives(["'a"]);
        case!(|term: Term| sample(term), is_number(term)).gives(["1", "1.5"]);
        case!(|term: Term| sample(term), is_string(term)).gives([r#""s""#]);
        case!(|term: Term| sample(term), is_compound(term)).gives(["'f(1)"]);
        case!(|| is_number({ u64::MAX }), is_number({ i64::MIN }), is_compound('f(_))).holds();
    }

    #[test]
    fn each_test_waits_for_its_argument() {
        case!(|term: Term| (is_symbol(term) | is_number(term) | is_string(term) | is_compound(term)), sample(term))
            .gives(["'a", "1", "1.5", r#""s""#, "'f(1)"]);
        case!(|term: Term| is_symbol(term)).ends_with(ErrorKind::Floundered, "waits for `term`");
    }
}

mod parse {
    use logic_runtime::ErrorKind;
    use logic_runtime::parse::*;
    use logic_runtime::prelude::*;

    use crate::case;

    logic! {
        grammar letter(c: char) over char;
        letter(c) --> [c], where c in ['a', 'b'];

        grammar comma(nothing: ()) over char;
        comma(()) --> ",";

        grammar minus(f: Rel<(i64, i64, i64)>) over char;
        minus(|a, b, c| c == a - b) --> "-";
    }

    #[test]
    fn single_tokens() {
        case!(|x, rest| item(x, [1, 2], rest)).gives(["(1, [2])"]);
        case!(|input| item(1, input, [2])).gives(["[1, 2]"]);
        case!(|x, rest| satisfy(|n| n > 0, x, [1, 2], rest)).gives(["(1, [2])"]);
        case!(|| item(1, [], _) | satisfy(|n| n > 0, _, [0, 1], _)).fails();
    }

    #[test]
    fn literals() {
        case!(|rest| literal("ab", "abc", rest)).gives(["['c']"]);
        case!(|input| literal([1, 2], input, [])).gives(["[1, 2]"]);
        case!(|prefix| literal(prefix, [1, 2], _)).gives(["[]", "[1]", "[1, 2]"]);
        case!(|| literal("ab", "ac", _) | literal("ab", "a", _)).fails();
    }

    #[test]
    fn options_and_repetition_try_the_longest_first() {
        case!(|x, rest| optional(letter(..), x, "a", rest)).gives(["(Some('a'), [])", "(None, ['a'])"]);
        case!(|x| optional(letter(..), x, "z", _)).gives(["None"]);
        case!(|xs| many(letter(..), xs, "abz", _)).gives(["['a', 'b']", "['a']", "[]"]);
        case!(|xs| many1(letter(..), xs, "abz", _)).gives(["['a', 'b']", "['a']"]);
        case!(|xs| many(item(..), xs, [1, 2], [])).gives(["[1, 2]"]);
        case!(|xs| many1(letter(..), xs, "z", _)).fails();
    }

    #[test]
    fn separated_lists() {
        case!(|xs| sep_by(letter(..), comma(..), xs, "a,b,", _)).gives(["['a', 'b']", "['a']", "[]"]);
        case!(|xs| sep_by1(letter(..), comma(..), xs, "a,b,", _)).gives(["['a', 'b']", "['a']"]);
        case!(|xs| sep_by(letter(..), comma(..), xs, "", [])).gives(["[]"]);
        case!(|xs| sep_by1(letter(..), comma(..), xs, "", _) | sep_by(letter(..), comma(..), xs, "a,", [])).fails();
    }

    #[test]
    fn repetition_generates_text() {
        case!(|text| optional(letter(..), Some('b'), text, [])).gives(["['b']"]);
        case!(|text| many1(letter(..), "ab", text, [])).gives(["['a', 'b']"]);
        case!(|text| sep_by(letter(..), comma(..), "ab", text, [])).gives(["['a', ',', 'b']"]);
    }

    #[test]
    fn chains_group_to_the_left() {
        case!(|n| chainl1(integer(..), minus(..), n, "9-3-2", _)).gives([4, 6, 9]);
        case!(|n| chainl(integer(..), minus(..), 0, n, "9-3", _)).gives([6, 9, 0]);
        case!(|n| chainl(integer(..), minus(..), 7, n, "", [])).gives([7]);
        case!(|n| chainl1(integer(..), minus(..), n, "", _)).fails();
    }

    #[test]
    fn white_space_is_taken_whole() {
        case!(|rest| spaces(" \t\r\na ", rest)).gives(["['a', ' ']"]);
        case!(|| spaces("", []), spaces("  ", []), spaces("a", "a")).holds();
        case!(|c, rest| token(letter(..), c, "a  b", rest)).gives(["('a', ['b'])"]);
        case!(|rest| symbol("<=", "<= 1", rest)).gives(["['1']"]);
        case!(|| spaces("  ", " ") | symbol("<", " <", _) | token(letter(..), _, " a", _)).fails();
    }

    #[test]
    fn integers() {
        case!(|n| integer(n, "1234567890", [])).gives([1_234_567_890]);
        case!(|n| integer(n, "-120x", _)).gives([-120, -12, -1]);
        case!(|| integer(7, "007", [])).holds();
        case!(|n| integer(n, "9223372036854775807", []) | integer(n, "-9223372036854775808", []))
            .gives([i64::MAX, i64::MIN]);
        case!(|n| integer(n, "9223372036854775808", [])).ends_with(ErrorKind::Arithmetic, "overflow");
        case!(|n| integer(n, "", _) | integer(n, "-", _) | integer(n, "+1", _)).fails();
    }
}
