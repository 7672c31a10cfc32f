//! `assume`.

use logic_runtime::ErrorKind;
use logic_runtime::lists::length;
use logic_runtime::prelude::*;

use crate::case;
use crate::common::{Strategy, scaled};

const FOUR: i64 = 4;

logic! {
    #[assumable]
    rel known(n: i64);
    known(1);
    known(n) :- n in 2..=2;
    known(1 + 2);
    known({ FOUR });

    #[assumable]
    rel alias(a: char, b: char);
    alias(x, x);

    #[assumable]
    rel many(n: i64);
    many(1); many(2); many(3); many(4); many(5); many(6); many(7); many(8); many(9); many(10); many(11); many(12);

    #[assumable]
    #[table]
    rel both(n: i64);
    both(1);
    both(n) :- both(m), n == m / 2, n > 0;

    #[assumable]
    #[allow(left_recursion)]
    rel endless(n: i64);
    endless(n) :- endless(n);

    facts stored(term: Term);

    #[assumable]
    rel on(n: i64);

    #[table]
    rel all_on(list: Vec<i64>);
    all_on([n for on(n)]);
}

#[test]
fn a_fact_that_a_clause_states_is_not_added() {
    case!(|x| assume known(1) { assume known(3) { assume known(4) { known(x) } } }).gives([1, 2, 3, 4]);
    case!(|x| assume known(5) { assume known(5) { known(x) } }).gives([1, 2, 3, 4, 5]);
    case!(|x| assume alias('a', 'a') { assume alias('a', 'b') { alias('a', x) } }).gives(["'a'", "'b'"]);
    case!(|x| assume many(12) { assume many(13) { many(x), x > 10 } }).gives([11, 12, 13]);
    case!(|x| assume both(1) { assume both(6) { both(x) } }).gives([1, 3, 6]);
}

#[test]
fn a_fact_that_a_row_covers_is_not_added() {
    fn store() -> Facts {
        let open = query!(|x: Term| x == 'f(_)).dfs().first().unwrap().unwrap();
        Facts::from_iter([stored(open), stored(Term::symbol("a"))])
    }
    case!(let facts = store(); &facts, || assume stored('a) { assume stored('f(1)) { stored('a), stored('f(1)) } })
        .holds();
    case!(|| assume stored('a) { true }).holds();
    case!(|| assume stored('a) { stored('a) }).ends_with(ErrorKind::NoFacts, "`stored`");
}

#[test]
fn assuming_runs_no_rule_and_takes_no_step() {
    case!(|x| assume known(2) { known(x) }).gives([1, 2, 3, 4, 2]);
    case!(|| assume endless(1) { assume known(1) { assume many(0) { true } } }).max_steps(0).holds();
}

#[test]
fn a_table_depends_on_the_set_of_assumptions_and_not_on_their_order() {
    logic! {
        #[table]
        rel subsets(size: i64);
        subsets(size) :- n in 1..=size, not on(n), assume on(n) { subsets(size) };
    }
    case!(|| subsets(8)).max_steps(10_000).under(&[Strategy::Dfs, Strategy::Bfs]).fails();
    case!(|list| assume on(2) { assume on(1) { all_on(list) } } | assume on(1) { assume on(2) { all_on(list) } })
        .gives(["[1, 2]"; 2]);
    case!(|list| assume on(2) { assume on(1) { list == [_n for on(_n)] } }).gives(["[2, 1]"]);
}

#[test]
fn a_long_chain_is_searched_by_argument() {
    logic! {
        #[assumable]
        rel square(n: usize, square: Opaque<usize>);

        rel nest(n: usize, found: Vec<usize>);
        nest(0, [n for square(n, { Opaque::new(9_usize) }) | square(n, _), n < 3]);
        nest(n, found) :- n > 0, not square(n, _), assume square(n, { Opaque::new(n * n) }) { nest(n - 1, found) };
    }
    // Without an index this would make 200 million comparisons.
    case!(let n = scaled(20_000); |found| nest(n, found)).gives(["[3, 2, 1]"]);
}

#[test]
fn a_table_outlives_the_bindings_of_its_caller() {
    logic! {
        #[assumable]
        rel noted(list: Vec<i64>);

        rel ones(list: Vec<i64>);
        ones([]);
        ones([1, ..rest]) :- ones(rest);

        #[table]
        rel outer(is_assumed: bool, total: i64);
        outer(_, 0);
        outer(is_assumed, total) :-
            length(list, 20), (true | false), ones(list), not list == [], list == [_, ..rest],
            if is_assumed == true { assume noted(rest) { inner(true, [], total) } }
            else { inner(false, rest, total) };

        #[table]
        rel inner(is_assumed: bool, list: Vec<i64>, total: i64);
        inner(false, list, total) :- outer(false, n), n == 0, logic_runtime::lists::sum(list, total);
        inner(true, _, total) :- outer(true, n), n == 0, noted(list), logic_runtime::lists::sum(list, total);
    }
    case!(|total| outer(false, total)).gives([0, 19]);
    case!(|total| outer(true, total)).gives([0, 19]);
}

#[test]
fn a_generic_relation_answers_only_at_the_types_of_its_call() {
    #[derive(Logic, Debug)]
    enum Colour {
        Red,
    }
    logic! {
        #[assumable]
        rel seen<T>(value: T);

        rel under_all(goal: Rel<()>);
        under_all(goal) :-
            assume seen(300) { assume seen("a") { assume seen([1]) { assume seen(['b']) { assume seen(Colour::Red) {
            assume seen((Some(1.5), true)) { assume seen({ Opaque::new('c') }) { goal() } } } } } } };

        rel names(names: Vec<String>);
        names([name for seen(name)]);

        rel is_new<T>(value: T);
        is_new(value) :- not seen(value);

        rel recalls<A, B>(given: A, found: Vec<B>);
        recalls(given, [found]) :- is_new(given), assume seen(given) { seen(found) };

        rel recalls_all<T>(found: Vec<T>);
        recalls_all([found for seen(found)]);
    }
    case!(|x: i64| under_all(|| seen(x))).gives([300]);
    case!(|x: u8| under_all(|| seen(x))).fails();
    case!(|x: String| under_all(seen(x, ..))).gives([r#""a""#]);
    case!(|x: Vec<char>| under_all(|| seen(x))).gives(["['b']"]);
    case!(|x: Colour| under_all(|| seen(x))).gives(["Red"]);
    case!(|x: (Option<f64>, bool)| under_all(|| seen(x))).gives(["(Some(1.5), true)"]);
    case!(|x: Opaque<char>| under_all(|| seen(x))).gives(["Opaque('c')"]);
    case!(|all| under_all(|| names(all))).gives([r#"["a"]"#]);
    case!(|| under_all(|| (not seen((_: bool)), is_new(7), not is_new(300)))).holds();
    case!(|x: Vec<String>| recalls(1, x) | recalls("b", x)).gives([r#"["b"]"#]);
    case!(|x: Vec<String>| under_all(|| recalls_all(x))).ends_with(ErrorKind::Type, "expected `String`");
    case!(|n| under_all(|| length([() for seen(_)], n))).gives([7]);
}

#[test]
fn a_generic_relation_knows_a_type_wherever_it_is_declared() {
    logic! {
        #[assumable]
        rel seen<T>(value: T);
    }
    struct Outer;
    impl Default for Outer {
        fn default() -> Self {
            #[derive(Logic, Debug)]
            struct Inner<T>(T);
            case!(|x: Inner<i64>| assume seen(1) { assume seen(Inner(1)) { seen(x) } }).gives(["Inner(1)"]);
            Self
        }
    }
    let Outer = Default::default();
}
