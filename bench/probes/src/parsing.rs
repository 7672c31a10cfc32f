//! `prolog/json.pl`, rule for rule.

use harness::clock;
use logic_runtime::prelude::*;

use crate::Outcome;

#[derive(Logic)]
enum Json {
    Number(i64),
    Text(Vec<char>),
    Array(Vec<Json>),
    Object(Vec<(Vec<char>, Json)>),
}

logic! {
    grammar document(v: Json) over char;
    document(v) --> blanks(), value(v);

    grammar value(v: Json) over char;
    value(Json::Object(ms)) --> "{", !, blanks(), members(ms), "}", blanks();
    value(Json::Array(vs)) --> "[", !, blanks(), elements(vs), "]", blanks();
    value(Json::Text(cs)) --> "\"", !, characters(cs), blanks();
    value(Json::Number(n)) --> digit(d), digits(d, n), blanks();

    grammar members(ms: Vec<(Vec<char>, Json)>) over char;
    members([m, ..ms]) --> pair(m), !, more_members(ms);
    members([]) --> [];

    grammar more_members(ms: Vec<(Vec<char>, Json)>) over char;
    more_members([m, ..ms]) --> ",", !, blanks(), pair(m), more_members(ms);
    more_members([]) --> [];

    grammar pair(m: (Vec<char>, Json)) over char;
    pair((k, v)) --> "\"", characters(k), blanks(), ":", blanks(), value(v);

    grammar elements(vs: Vec<Json>) over char;
    elements([v, ..vs]) --> value(v), !, more_elements(vs);
    elements([]) --> [];

    grammar more_elements(vs: Vec<Json>) over char;
    more_elements([v, ..vs]) --> ",", !, blanks(), value(v), more_elements(vs);
    more_elements([]) --> [];

    grammar characters(cs: Vec<char>) over char;
    characters([]) --> "\"", !;
    characters([c, ..cs]) --> [c], characters(cs);

    grammar digits(so_far: i64, n: i64) over char;
    digits(a, n) --> digit(d), !, b == 10 * a + d, digits(b, n);
    digits(n, n) --> [];

    grammar digit(d: i64) over char;
    digit(d) --> [c], c >= '0', c <= '9', d == { c as i64 - '0' as i64 };

    grammar blanks() over char;
    blanks() --> " ", !, blanks();
    blanks() --> "\n", !, blanks();
    blanks() --> [];

    rel weigh(v: Json, so_far: i64, weight: i64);
    weigh(Json::Number(n), a, w) :- w == a + n;
    weigh(Json::Text(_), a, w) :- w == a + 1;
    weigh(Json::Array(vs), a, w) :- weigh_elements(vs, a, w);
    weigh(Json::Object(ms), a, w) :- weigh_members(ms, a, w);

    rel weigh_elements(vs: Vec<Json>, so_far: i64, weight: i64);
    weigh_elements([], w, w);
    weigh_elements([v, ..vs], a, w) :- weigh(v, a, b), weigh_elements(vs, b, w);

    rel weigh_members(ms: Vec<(Vec<char>, Json)>, so_far: i64, weight: i64);
    weigh_members([], w, w);
    weigh_members([(_, v), ..ms], a, w) :- weigh(v, a, b), weigh_members(ms, b, w);
}

pub fn json(file: &str) -> Outcome {
    let text = std::fs::read_to_string(file)?;
    let text = text.as_str();
    let (weight, cpu) = clock::timed(|| query!(|w| document(_v, text, []), weigh(_v, 0, w)).dfs().first());
    println!("answer={} cpu={cpu}", weight?.ok_or("no parse")?);
    Ok(())
}
