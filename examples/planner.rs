//! Measures four litres with a three-litre and a five-litre jug.
//!
//! The same query gives some plan as `Dfs`, a shortest plan as `Bfs`, and the one that draws least water as `Cheapest`.

use logic_runtime::lists::member;
use logic_runtime::prelude::*;
use logic_runtime::weights::cost;

#[derive(Logic, Debug)]
struct Jugs {
    small: u8,
    big: u8,
}

#[derive(Logic, Debug)]
enum Move {
    FillSmall,
    FillBig,
    EmptySmall,
    EmptyBig,
    SmallIntoBig,
    BigIntoSmall,
}

logic! {
    rel effect(action: Move, before: Jugs, after: Jugs);
    effect(Move::FillSmall, Jugs { big, .. }, Jugs { small: 3, big });
    effect(Move::FillBig, Jugs { small, .. }, Jugs { small, big: 5 });
    effect(Move::EmptySmall, Jugs { big, .. }, Jugs { small: 0, big });
    effect(Move::EmptyBig, Jugs { small, .. }, Jugs { small, big: 0 });
    effect(Move::SmallIntoBig, Jugs { small, big }, Jugs { small: small - poured, big: big + poured }) :-
        poured == { small.min(5 - big) };
    effect(Move::BigIntoSmall, Jugs { small, big }, Jugs { small: small + poured, big: big - poured }) :-
        poured == { big.min(3 - small) };

    /// The litres that came from the tap.
    fun drawn(before: Jugs, after: Jugs) -> u64;
    drawn(Jugs { small: a, big: b }, Jugs { small: c, big: d }) = { u64::from((c + d).saturating_sub(a + b)) };

    /// `steps` lead from `now` to `goal`, and never back to a state in `seen`.
    rel plan(now: Jugs, goal: Jugs, seen: Vec<Jugs>, steps: Vec<(Move, Jugs)>);
    plan(goal, goal, _, []);
    plan(now, goal, seen, [(action, next), ..steps]) :-
        effect(action, now, next), not member(next, [now, ..seen]), cost(drawn(now, next)),
        plan(next, goal, [now, ..seen], steps);
}

fn four_litres<S: Search>() -> Answers<S, Vec<(Move, Jugs)>> {
    query!(|steps| plan(Jugs { small: 0, big: 0 }, Jugs { big: 4, .. }, [], steps))
}

fn print(title: &str, plan: Option<Vec<(Move, Jugs)>>) {
    let Some(steps) = plan else { return println!("{title}: no plan") };
    println!("{title}: {} moves", steps.len());
    for (action, Jugs { small, big }) in steps {
        println!("  {small} {big}  after {action:?}");
    }
}

fn main() -> Result<(), logic_runtime::Error> {
    let any: Dfs<_> = four_litres();
    print("Depth-first", any.first()?);

    let shortest: Bfs<_> = four_litres();
    print("Breadth-first", shortest.first()?);

    let thriftiest: Cheapest<_> = four_litres();
    if let Some((plan, litres)) = thriftiest.with_costs().first()? {
        print(&format!("Cheapest, at {litres} litres"), Some(plan));
    }
    Ok(())
}
