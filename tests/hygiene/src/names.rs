//! Users' names that generated code might have relied on.

mod hidden_prelude {
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]

    use renamed::{Logic, logic};

    struct Result;
    struct Vec;
    struct Option;
    struct String;
    struct Box;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Term;
    struct bool;
    struct usize;
    struct u64;
    struct str;
    struct state;
    const m: () = ();
    static value: () = ();
    trait Default {}
    trait IntoIterator {}
    trait Sized {}
    mod core {}
    mod std {}
    macro_rules! concat {
        () => {};
    }
    macro_rules! vec {
        () => {};
    }

    #[derive(Logic, Debug, PartialEq)]
    #[logic(crate = renamed)]
    enum Light {
        Off = 3,
        On,
    }

    #[derive(Logic, Debug, PartialEq)]
    #[logic(crate = renamed)]
    struct Pair<T> {
        state: T,
        m: Light,
    }

    logic! {
        facts seen(count: i64, letter: char);

        rel lit(pair: Pair<i64>);
        lit(Pair { state, m }) :- n in { 1..3 }, { n > 1 }, Some(state) == Some({ n + 1 }), m in [Light::On], "a" != "b";

        grammar word() over char;
        word() --> "word";
    }

    #[test]
    fn generated_code_names_none_of_them() {
        let limit = 3;
        answers!([Pair { state: 3, m: Light::On }], |pair| lit(pair), pair == Pair { state: limit, .. });
        answers!([()], || word("word", []));
        let mut facts = renamed::Facts::new();
        assert!(facts.insert(seen(1, 'm')));
        answers!([(1, 'm')], &facts, |state, m| seen(state, m));
    }
}

mod own_containers {
    use renamed::{Logic, logic};

    #[derive(Logic, Debug, PartialEq)]
    #[logic(crate = renamed)]
    enum Result {
        Won,
        Lost,
    }

    #[derive(Logic, Debug, PartialEq)]
    #[logic(crate = renamed)]
    struct Vec<T>(T, T);

    #[derive(Logic, Debug, PartialEq)]
    #[logic(crate = renamed)]
    struct Arc(Vec<i64>);

    logic! {
        rel played(result: Result, arc: Arc);
        played(Result::Won, Arc(Vec(1, 2)));
    }

    #[test]
    fn they_are_ordinary_types() {
        answers!([(Result::Won, Arc(Vec(1, 2)))], |result, arc| played(result, arc));
    }
}

mod relations {
    use renamed::{Logic, logic};

    #[derive(Logic, Debug, PartialEq)]
    #[logic(crate = renamed)]
    struct Token {
        r#type: u8,
    }

    logic! {
        rel rel(rel: i64, facts: i64);
        rel(rel, facts) :- facts == 1, rel in [facts];

        fun fun(lazy: i64) -> i64;
        fun(lazy) = lazy;

        grammar grammar(over: u8) over u8;
        grammar(over) --> [over];

        rel char(c: std::primitive::char);
        char('c');

        rel state(m: i64);
        state(m) :- rel(m, _), self::m(m);

        rel m(state: i64);
        m(1);

        rel r#match(r#in: Token);
        r#match(Token { r#type }) :- r#type == 1, { r#type > 0 };

        facts r#use(r#as: u8, r#as: u8, _: u8);
    }

    #[test]
    fn keywords_of_the_language_are_names_too() {
        answers!([(1, 1)], |rel, facts| self::rel(rel, facts));
        answers!([2], |n| n == fun(2));
        answers!([7], |byte| grammar(byte, [7], []));
        answers!(['c'], |c| char(c));
    }

    #[test]
    fn a_local_variable_may_share_a_name() {
        let (state, m) = (1, 2);
        answers!([()], || state(state), not m(m));
    }

    #[test]
    fn raw_identifiers() {
        let r#let = 1;
        answers!([Token { r#type: 1 }], |r#fn| r#match(r#fn), r#fn == Token { r#type: r#let });
        let mut facts = renamed::Facts::new();
        assert!(facts.insert(r#use(1, 2, 3)));
        answers!([2], &facts, |n| r#use(1, n, 3));
    }
}
