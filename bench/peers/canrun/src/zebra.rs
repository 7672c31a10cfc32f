//! The zebra puzzle, with one fork for each clue.

use std::rc::Rc;

use canrun::goals::Any;
use canrun::lvec::LVec;
use canrun::{Goal, Value, all, both, unify};

type Word = Value<&'static str>;
/// Colour, nation, pet, drink and smoke.
type House = Value<LVec<&'static str>>;

fn house(words: [&'static str; 5]) -> House {
    Value::new(words.into_iter().map(|word| if word == "_" { Value::var() } else { Value::new(word) }).collect())
}

fn same(a: &House, b: &House) -> impl Goal + use<> {
    unify(a, b)
}

pub fn puzzle(zebra_owner: Word, water_drinker: Word) -> impl Goal {
    let street: [House; 5] = std::array::from_fn(|_| Value::var());
    let somewhere = |wanted: House| street.iter().map(|at| Rc::new(same(at, &wanted)) as Rc<dyn Goal>).collect::<Any>();
    let member = |words| somewhere(house(words));
    let pairs = |left: House, right: House| {
        street.windows(2).map(move |at| Rc::new(both(same(&at[0], &left), same(&at[1], &right))) as Rc<dyn Goal>)
    };
    let beside = |a, b| pairs(house(a), house(b)).chain(pairs(house(b), house(a))).collect::<Any>();
    let owner = |nation, pet, drink| somewhere(Value::new(vec![Value::var(), nation, pet, drink, Value::var()].into()));
    all![
        member(["red", "english", "_", "_", "_"]),
        member(["_", "spanish", "dog", "_", "_"]),
        member(["green", "_", "_", "coffee", "_"]),
        member(["_", "ukrainian", "_", "tea", "_"]),
        pairs(house(["ivory", "_", "_", "_", "_"]), house(["green", "_", "_", "_", "_"])).collect::<Any>(),
        member(["_", "_", "snails", "_", "oldgold"]),
        member(["yellow", "_", "_", "_", "kools"]),
        same(&street[2], &house(["_", "_", "_", "milk", "_"])),
        same(&street[0], &house(["_", "norwegian", "_", "_", "_"])),
        beside(["_", "_", "_", "_", "chesterfield"], ["_", "_", "fox", "_", "_"]),
        beside(["_", "_", "_", "_", "kools"], ["_", "_", "horse", "_", "_"]),
        member(["_", "_", "_", "juice", "lucky"]),
        member(["_", "japanese", "_", "_", "parliament"]),
        beside(["_", "norwegian", "_", "_", "_"], ["blue", "_", "_", "_", "_"]),
        owner(zebra_owner, Value::new("zebra"), Value::var()),
        owner(water_drinker, Value::var(), Value::new("water")),
    ]
}
