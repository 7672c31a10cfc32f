//! A matcher for nested lists, with named element and segment variables: every match of eight patterns in six texts.

use logic_runtime::Error;
use logic_runtime::lists::length;
use logic_runtime::prelude::*;
use logic_runtime::terms::{is_number, is_symbol};

use super::{list, rep};

logic! {
    pub rel work();
    work() :- pattern(p), subject(s), matches(p, s, [], _);

    rel matches(patterns, items, before, after);
    matches([], [], bindings, bindings);
    matches(['segment(name), ..patterns], items, before, after) :-
        lookup(name, before, run), !, app(run, rest, items), matches(patterns, rest, before, after);
    matches(['segment(name), ..patterns], items, before, after) :-
        !, app(run, rest, items), matches(patterns, rest, ['binding(name, run), ..before], after);
    matches([pattern, ..patterns], [item, ..items], before, after) :-
        matches_one(pattern, item, before, between), matches(patterns, items, between, after);

    rel matches_one(pattern, item, before, after);
    matches_one('literal(item), item, bindings, bindings);
    matches_one('element(name), item, before, after) :-
        if lookup(name, before, value) { value == item, after == before }
        else { after == ['binding(name, item), ..before] };
    matches_one('restricted(name, kind), item, before, after) :-
        has_kind(kind, item), matches_one('element(name), item, before, after);
    matches_one('alternatives(first, _), item, before, after) :- matches_one(first, item, before, after);
    matches_one('alternatives(_, second), item, before, after) :- matches_one(second, item, before, after);
    matches_one('nested(patterns), 'group(items), before, after) :- matches(patterns, items, before, after);

    rel has_kind(kind, item);
    has_kind('number, item) :- is_number(item);
    has_kind('word, item) :- is_symbol(item);

    rel lookup(name, bindings, value);
    lookup(name, ['binding(name, found), .._], value) :- !, value == found;
    lookup(name, [_, ..bindings], value) :- lookup(name, bindings, value);

    rel app(front, back, both);
    app([], back, back);
    app([x, ..front], back, [x, ..both]) :- app(front, back, both);

    rel pattern(patterns);
    pattern(['segment('opening), 'literal('remember), 'segment('memory)]);
    pattern(['segment('opening), 'element('repeated), 'segment('between), 'element('repeated), 'segment('closing)]);
    pattern(['segment('refrain), 'segment('between), 'segment('refrain)]);
    pattern(['segment('opening), 'element('first), 'segment('phrase), 'element('first), 'segment('phrase),
        'segment('closing)]);
    pattern(['segment('opening), 'restricted('quantity, 'number), 'restricted('measure, 'word), 'segment('closing)]);
    pattern(['segment('opening), 'alternatives('literal('yesterday), 'literal('tomorrow)), 'segment('closing)]);
    pattern([
        'segment('opening), 'nested(['segment('before), 'element('shared), 'segment('after)]), 'segment('between),
        'nested(['segment('earlier), 'element('shared), 'segment('later)]), 'segment('closing)
    ]);
    pattern(['segment('subject), 'literal('and), 'segment('object), 'literal('and), 'segment('closing)]);

    rel subject(items);
    subject(['i, 'remember, 'that, 'yesterday, 'you, 'promised, 'to, 'remember, 'everything, 'i, 'remember]);
    subject(['tomorrow, 'and, 'tomorrow, 'and, 'tomorrow, 'the, 'orchestra, 'rehearses, 'until, 'tomorrow]);
    subject(['combine, 200, 'grams, 'of, 'chocolate, 'and, 3, 'tablespoons, 'of, 'butter, 'and, 2, 'eggs]);
    subject(['multiply, 'group(['add, 'width, 'margin, 2]), 'group(['add, 'height, 'margin, 2]),
        'group(['negate, 'width])]);
    subject(['over, 'the, 'mountain, 'over, 'the, 'mountain, 'and, 'through, 'the, 'valley, 'over, 'the, 'mountain]);
    subject(['whenever, 'group(['pressure, 'exceeds, 40]), 'otherwise, 'group(['temperature, 'exceeds, 40]), 5,
        'warnings]);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    list::<S, usize>(query!(|n| pattern(_p), length([_b for subject(_s), matches(_p, _s, [], _b)], n)))
}
