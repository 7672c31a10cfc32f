//! Proofs and traces.

use std::cell::RefCell;
use std::rc::Rc;

use logic_runtime::prelude::*;
use logic_runtime::search::{
    BreadthFirst, CheapestFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening, MiniKanren,
};
use logic_runtime::{Port, Proof, ProofKind};

/// The line of the block below, so that the expected lines need not move with it.
const BLOCK: u32 = line!() + 1;
logic! {
    facts parent(child: String, parent: String);

    #[table]
    rel ancestor(child: String, ancestor: String);
    ancestor(a, b) :- parent(a, b);
    ancestor(a, c) :- ancestor(a, b), parent(b, c);

    #[assumable]
    rel digit(x: i64);
    digit(1);
    digit(2);
    digit(3);

    rel largest(x: i64);
    largest(x) :- digit(x), not (digit(y), y > x);

    rel size(x: i64, size: char);
    size(x, 's') :- digit(x), x < 2, !;
    size(x, size) :- if digit(x) { size == 'm' } else { size == 'l' };

    lazy fun twice(x: i64) -> i64;
    twice(x) = 2 * x;

    rel same(a, b);
    same(x, x);
}

/// The proof as it displays, with each place as a line of the block.
fn show(proof: &Proof) -> String {
    let mut text = proof.to_string();
    for (_, step) in proof.walk() {
        let line = step
            .line()
            .checked_sub(BLOCK)
            .filter(|&line| line < 27)
            .map_or("query".to_owned(), |line| line.to_string());
        text = text.replace(&format!("{}:{}]", file!(), step.line()), &format!("{line}]"));
    }
    text
}

/// Checks the first proof under every strategy.
macro_rules! proves {
    (($($query:tt)*), $expected:expr) => {{
        fn first<S: Search>() -> String {
            let answers: Answers<S, _> = explain!($($query)*);
            show(&answers.first().unwrap().unwrap().1)
        }
        for found in [first::<DepthFirst>(), first::<Diagonal>(), first::<BreadthFirst>(), first::<IterativeDeepening>(), first::<Interleaved>(), first::<MiniKanren>(), first::<CheapestFirst>()] {
            assert_eq!(found, $expected.join("\n"));
        }
    }};
}

fn family() -> Facts {
    [("a", "b"), ("b", "c"), ("c", "a")].into_iter().map(|(child, older)| parent(child.into(), older.into())).collect()
}

#[test]
fn a_proof_is_the_successful_branch_with_its_final_bindings() {
    proves!((|x| largest(x)), ["largest(3)  [15]", "  digit(3)  [12]", "  not (digit(y), y > 3)  [15]"]);
    proves!((|s| size(2, s)), ["size(2, 'm')  [19]", "  digit(2)  [11]"]);
    proves!((|s| size(1, s)), ["size(1, 's')  [18]", "  digit(1)  [10]"]);
    proves!((|x: Term| same(x, [_y, _]), same(_y, 'a)), ["query  [query]", "  same(['a, _0], ['a, _0])  [25]", "  same('a, 'a)  [25]"]);
}

#[test]
fn a_tabled_answer_has_its_own_derivation() {
    proves!(
        (&family(), || ancestor("a", "c")),
        [
            r#"ancestor("a", "c")  [tabled, 6]"#,
            r#"  ancestor("a", "b")  [tabled, 5]"#,
            r#"    parent("a", "b")  [fact, 1]"#,
            r#"  parent("b", "c")  [fact, 1]"#,
        ]
    );
}

#[test]
fn assumptions_functions_and_collections_appear() {
    proves!((|| assume digit(3 + 4) { digit(7) }), ["assume digit(7)  [query]", "  digit(7)  [assumed, 9]"]);
    proves!((|x| x == twice(twice(1))), ["twice(2) = 4  [22]", "  twice(1) = 2  [22]"]);
    proves!((|xs| _n == 1, xs == [_x for digit(_x), _x > _n]), ["[_x for digit(_x), _x > 1]  [query]"]);
    proves!((|| refute digit(9)), ["refute digit(9)  [query]"]);
}

#[test]
fn a_proof_can_be_walked() {
    let (x, proof) = explain!(|x| largest(x)).bfs().first().unwrap().unwrap();
    assert_eq!((proof.relation(), proof.arguments(), proof.file()), (Some("largest"), &[Term::from(x)][..], file!()));
    let premises: Vec<_> = proof.premises().iter().map(|premise| (premise.kind(), premise.relation())).collect();
    assert_eq!(premises, [(ProofKind::Clause, Some("digit")), (ProofKind::Negation, None)]);
}

#[test]
fn text_stays_text_in_dot() {
    let text = "\"]; evil -> node [label=\"&lt;\\N\n";
    let (_, proof) = explain!(|| same(text, _)).dfs().first().unwrap().unwrap();
    let dot = proof.to_dot();
    let label = r#"\"\\\"]; evil -> node [label=\\\"&amp;lt;\\\\N\\n\""#;
    assert!(dot.contains(&format!("  n0 [label=\"same({label}, {label})\\n")), "{dot}");
    assert_eq!(dot.lines().count(), 4);
}

#[test]
fn a_long_label_is_wrapped_and_stays_within_what_graphviz_reads() {
    for text in ["x".repeat(20_000), "&".repeat(20_000), "😀".repeat(20_000)] {
        let (_, proof) = explain!(|| same(text, _)).dfs().first().unwrap().unwrap();
        let dot = proof.to_dot();
        assert!(dot.split("\" + \"").all(|string| string.len() < 16_384));
        let lines: Vec<String> =
            dot.replace("\" + \"", "").split("\\n").map(|line| line.replace("&amp;", "&")).collect();
        assert!(lines[1..].iter().all(|line| line.chars().count() < 200));
        assert_eq!(lines.concat().matches(&text).count(), 2);
    }
    let text = "x".repeat(1_000_000);
    let (_, proof) = explain!(|| same(text, _)).dfs().first().unwrap().unwrap();
    assert!(proof.to_dot().contains("… and 400012 more characters"));
}

fn traced<S: Search, T: 'static>(search: Answers<S, T>) -> Vec<(Port, String)> {
    let events = Rc::new(RefCell::new(Vec::new()));
    let log = events.clone();
    search.trace(move |event| log.borrow_mut().push((event.port(), event.to_string()))).to_vec().unwrap();
    events.take()
}

#[test]
fn a_trace_shows_why_a_query_fails() {
    let lines: Vec<String> =
        traced(query!(|x| digit(x), x > 1, size(x, 'l')).dfs()).into_iter().map(|(_, line)| line).collect();
    let attempt = |x: i64| {
        [
            format!("exit digit({x})"),
            format!("call size({x}, 'l')"),
            format!("  call digit({x})"),
            format!("  exit digit({x})"),
            format!("fail size({x}, 'l')"),
        ]
    };
    let start = ["call digit(_0)", "exit digit(1)", "redo digit(_0)"].map(String::from);
    assert_eq!(lines, [&start[..], &attempt(2), &["redo digit(_0)".to_owned()], &attempt(3)].concat());
}

#[test]
fn every_strategy_traces_all_four_ports() {
    fn count<S: Search>() -> [usize; 4] {
        let events = traced::<S, _>(query!(|x| digit(x), size(x, 'm')));
        [Port::Call, Port::Exit, Port::Redo, Port::Fail]
            .map(|port| events.iter().filter(|event| event.0 == port).count())
    }
    for counts in [count::<DepthFirst>(), count::<Diagonal>(), count::<BreadthFirst>(), count::<Interleaved>()] {
        assert_eq!(counts, [7, 9, 2, 0]);
    }
    let failed = traced(query!(|| size(7, 'm')).fair());
    assert_eq!(failed.last(), Some(&(Port::Fail, "fail size(7, 'm')".to_owned())));
}

#[test]
fn a_shared_proof_is_shown_once() {
    logic! {
        #[table]
        rel twice(n: i64);
        twice(0);
        twice(n) :- n > 0, twice(n - 1), twice(n - 1);
    }
    let shown = explain!(|| twice(60)).dfs().first().unwrap().unwrap().1.to_string();
    assert!(shown.lines().count() < 300 && shown.contains("] as above"), "{shown}");
}
